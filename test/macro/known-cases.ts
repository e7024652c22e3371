// Seeded cases whose answers are known in closed form, each with a feature that a plain mesh would miss.
import { join } from 'node:path';
import { total } from '../../src/linalg/vector.js';
import { randomStream } from '../random.js';
import { cutGrid, writeParts } from '../schemes/meshes.js';

export interface KnownCase {
  description: Record<string, unknown>;
  /** The flux out through each boundary piece, where it is known. */
  fluxes: (number | undefined)[];
  /** The flow at each probe. */
  probes?: { velocity?: number[]; pressure?: number }[];
}

interface Dice {
  between(low: number, high: number): number;
  /** Even in the logarithm. */
  decades(low: number, high: number): number;
  pick<Item>(...items: Item[]): Item;
}

function diceOf(seed: number): Dice {
  const next = randomStream(seed);
  const between = (low: number, high: number) => low + (high - low) * next();
  return {
    between,
    decades: (low, high) => low * (high / low) ** next(),
    pick: (...items) => items[Math.floor(between(0, items.length))],
  };
}

/** A box of any size and shape, with water in it, a background K and a pressure drop. */
function setting({ decades }: Dice) {
  const height = decades(1e-3, 30);
  const viscosity = decades(1e-3, 1);
  return {
    height,
    width: height * decades(0.3, 20),
    viscosity,
    fluid: { viscosity },
    K: height ** 2 * decades(1e-12, 1e-7),
    drop: decades(1, 1e5),
  };
}

/** One to three layers in a background of K, from 0 to `depth`. The first may be a skin at the far end. */
function layering(
  { between, decades, pick }: Dice,
  depth: number,
  K: number,
  contrasts: [number, number],
  axis: string,
) {
  const count = pick(1, 2, 3);
  const layers = Array.from({ length: count }, (_, k) => {
    const thickness = depth * decades(1e-5, 0.1);
    const from =
      k === 0 && pick(true, false, false) ? depth - thickness : (depth * (count - 1 - k + between(0.1, 0.6))) / count;
    return { from, to: from + thickness, K: K * decades(...contrasts) };
  });
  // No two parts differ by more than 1e8.
  const tightest = Math.min(K, ...layers.map((layer) => layer.K));
  for (const layer of layers) layer.K = Math.min(layer.K, 1e8 * tightest);
  const formula = layers.reduce((rest, { from, to, K: own }) => {
    const within = [
      `abs(${axis} - ${(from + to) / 2}) < ${(to - from) / 2}`,
      `(${axis} > ${from}) * (${axis} < ${to})`,
    ];
    return `if(${to >= depth * (1 - 1e-12) ? `${axis} > ${from}` : pick(...within)}, ${own}, ${rest})`;
  }, String(K));
  const overlap = ({ from, to }, end: number) => Math.max(0, Math.min(to, end) - from);
  return {
    formula,
    at: (place: number) => layers.find(({ from, to }) => place > from && place <= to * (1 + 1e-12))?.K ?? K,
    /** ∫ 1/K up to a place, and ∫ K and ∫ K s over the depth s. */
    resistance: (end = depth) => end / K + total(layers.map((layer) => overlap(layer, end) * (1 / layer.K - 1 / K))),
    transmissivity: depth * K + total(layers.map((layer) => overlap(layer, depth) * (layer.K - K))),
    moment: (depth ** 2 * K + total(layers.map(({ from, to, K: own }) => (to - from) * (to + from) * (own - K)))) / 2,
  };
}

const ANY: [number, number] = [1e-8, 1e8];

function inSeries(dice: Dice): KnownCase {
  const { height, width, viscosity, fluid, K, drop } = setting(dice);
  const layers = layering(dice, height, K, ANY, 'y');
  const speed = drop / viscosity / layers.resistance();
  const probe = [width * dice.between(0.1, 0.9), height * dice.between(0.1, 0.8)];
  const hasFluid = dice.pick(true, false);
  const sides = hasFluid ? ['left', 'right'].map((side) => ({ side, slip: true })) : [];
  return {
    description: {
      domain: { x: [0, width], y: [0, hasFluid ? 1.3 * height : height] },
      fluid,
      bed: { permeability: layers.formula, top: height },
      boundary: [{ side: 'top', pressure: drop }, { side: 'bottom', pressure: 0 }, ...sides],
      probes: [probe],
    },
    fluxes: [-speed * width, speed * width],
    probes: [{ velocity: [0, -speed], pressure: (drop * layers.resistance(probe[1])) / layers.resistance() }],
  };
}

function inParallel(dice: Dice): KnownCase {
  const { height, width, viscosity, fluid, K, drop } = setting(dice);
  const layers = layering(dice, height, K, ANY, 'y');
  const flux = (drop * layers.transmissivity) / viscosity / width;
  const probe = [width * dice.between(0.1, 0.9), height * dice.between(0.1, 0.8)];
  return {
    description: {
      domain: { x: [0, width], y: [0, height] },
      fluid,
      bed: { permeability: layers.formula, top: height },
      boundary: [
        { side: 'left', pressure: drop },
        { side: 'right', pressure: 0 },
      ],
      probes: [probe],
    },
    fluxes: [-flux, flux],
    probes: [
      { velocity: [(drop * layers.at(probe[1])) / viscosity / width, 0], pressure: drop * (1 - probe[0] / width) },
    ],
  };
}

/** Plugs across a long bed, of any contrast, with a given flux through them. */
function plugs(dice: Dice): KnownCase {
  const { height, width, viscosity, fluid, K } = setting(dice);
  const layers = layering(dice, width, K, ANY, 'x');
  const speed = dice.decades(1e-8, 1e-3);
  const probes = [0, dice.between(0.1, 0.8)].map((place) => [width * place, height * dice.between(0.1, 0.9)]);
  const pressureAt = ([x]: number[]) => speed * viscosity * (layers.resistance() - layers.resistance(x));
  return {
    description: {
      domain: { x: [0, width], y: [0, height] },
      fluid,
      bed: { permeability: layers.formula, top: height },
      boundary: [
        { side: 'left', flux: -speed },
        { side: 'right', pressure: 0 },
      ],
      probes,
    },
    fluxes: [-speed * height, speed * height],
    probes: probes.map((probe) => ({ velocity: [speed, 0], pressure: pressureAt(probe) })),
  };
}

/** A resistance 1/K with a Gaussian or a sech² bump. */
function smoothLayer(dice: Dice): KnownCase {
  const { height, width, viscosity, fluid, K, drop } = setting(dice);
  const [middle, thickness, contrast] = [
    height * dice.between(0.2, 0.8),
    height * dice.decades(1e-5, 0.01),
    dice.decades(3, 1e8),
  ];
  const s = `((y - ${middle}) / ${thickness})`;
  const [bump, area] = dice.pick<[string, number]>([`exp(-${s}^2)`, Math.sqrt(Math.PI)], [`(1 - tanh(${s})^2)`, 2]);
  const flux = (drop * K * width) / viscosity / (height + contrast * thickness * area);
  return {
    description: {
      domain: { x: [0, width], y: [0, height] },
      fluid,
      bed: { permeability: `${K} / (1 + ${contrast} * ${bump})`, top: height },
      boundary: [
        { side: 'top', pressure: drop },
        { side: 'bottom', pressure: 0 },
      ],
    },
    fluxes: [-flux, flux],
  };
}

/** Poiseuille's flow with Saffman's slip, over a layered lining. */
function linedChannel(dice: Dice): KnownCase {
  const { height, width, viscosity, fluid, K, drop } = setting(dice);
  const layers = layering(dice, height, K, [1e-4, 1e4], 'y');
  const [gap, gradient] = [height * dice.decades(0.02, 2), drop / width / viscosity];
  const slip = Math.sqrt(layers.at(height));
  const inFluid = (gradient * gap ** 3 * (gap + 4 * slip)) / (gap + slip) / 12;
  const y = gap * dice.between(0, 0.9);
  const ranges = [
    [height, height + gap],
    [0, height],
  ];
  return {
    description: {
      domain: { x: [0, width], y: [0, height + gap] },
      fluid,
      bed: { permeability: layers.formula, top: height },
      interface: { law: 'saffman' },
      boundary: [...ranges.map((range) => ({ side: 'right', range, pressure: 0 })), { side: 'left', pressure: drop }],
      probes: [[0.4 * width, height + y]],
    },
    fluxes: [inFluid, gradient * layers.transmissivity],
    probes: [{ velocity: [(gradient / 2) * (gap - y) * (y + (slip * gap) / (gap + slip)), 0], pressure: 0.6 * drop }],
  };
}

/** A pipe in a layered sleeve, under Saffman's law: the flow along both. */
function linedPipe(dice: Dice): KnownCase {
  const { height, width, viscosity, fluid, K, drop } = setting(dice);
  const radius = height * dice.decades(0.05, 2);
  const layers = layering(dice, height, K, [1e-4, 1e4], `(${radius + height} - y)`);
  const [gradient, slip] = [drop / width / viscosity, Math.sqrt(layers.at(height))];
  const r = radius * dice.between(0, 0.9);
  const ranges = [
    [0, radius],
    [radius, radius + height],
  ];
  return {
    description: {
      domain: { x: [0, width], y: [0, radius + height], axisymmetric: 'x' },
      fluid,
      beds: [{ y: ranges[1], permeability: layers.formula, interface: { law: 'saffman' } }],
      boundary: [...ranges.map((range) => ({ side: 'right', range, pressure: 0 })), { side: 'left', pressure: drop }],
      probes: [[0.4 * width, r]],
    },
    fluxes: [
      (Math.PI * gradient * radius ** 3 * (radius + 4 * slip)) / 8,
      2 * Math.PI * gradient * ((radius + height) * layers.transmissivity - layers.moment),
    ],
    probes: [{ velocity: [(gradient * (radius ** 2 - r ** 2 + 2 * slip * radius)) / 4, 0], pressure: 0.6 * drop }],
  };
}

/** A tight plug that fills a channel between slipping walls. */
function plugInChannel(dice: Dice): KnownCase {
  const { height, width, viscosity, fluid, K, drop } = setting(dice);
  const [from, length] = [width * dice.between(0.2, 0.5), width * dice.decades(1e-5, 0.3)];
  const speed = (K * drop) / viscosity / length;
  return {
    description: {
      domain: { x: [0, width], y: [0, height] },
      fluid,
      beds: [{ x: [from, from + length], permeability: K }],
      boundary: [
        { side: 'left', pressure: drop },
        { side: 'right', pressure: 0 },
        ...['top', 'bottom'].map((side) => ({ side, slip: true })),
      ],
      probes: [[from + 0.3 * length, 0.6 * height]],
    },
    fluxes: [-speed * height, speed * height],
    probes: [{ velocity: [speed, 0], pressure: 0.7 * drop }],
  };
}

/** A strip of the top takes a pressure or an inflow, by a formula. The rest is a cosine series. */
function boundaryStep(dice: Dice): KnownCase {
  const { height, viscosity, fluid, K, drop } = setting(dice);
  const width = height * dice.decades(0.5, 4);
  const [from, length] = [width * dice.between(0.1, 0.6), width * dice.decades(1e-4, 0.3)];
  const isPressure = dice.pick(true, false);
  const mobility = K / viscosity;
  const [x, y] = [width * dice.between(0.1, 0.9), height * dice.between(0.3, 0.9)];
  // With p = 0 at the bottom, the top has p = drop or ∂p/∂y = drop/height on the strip.
  const mean = (drop * length) / width / height;
  let [pressure, velocity] = [mean * y, [0, -mobility * mean]];
  for (let k = Math.PI / width; k * (height - y) < 35; k += Math.PI / width) {
    const coefficient = (2 * drop * (Math.sin(k * (from + length)) - Math.sin(k * from))) / (k * width);
    const atTop = isPressure ? 1 - Math.exp(-2 * k * height) : k * height * (1 + Math.exp(-2 * k * height));
    const [sinh, cosh] = [-1, 1].map(
      (sign) => (coefficient * (Math.exp(k * (y - height)) + sign * Math.exp(-k * (y + height)))) / atTop,
    );
    pressure += sinh * Math.cos(k * x);
    velocity = [
      velocity[0] + mobility * k * sinh * Math.sin(k * x),
      velocity[1] - mobility * k * cosh * Math.cos(k * x),
    ];
  }
  const strip = `(x > ${from}) * (x < ${from + length})`;
  const top = isPressure ? { pressure: `${drop} * ${strip}` } : { flux: `${(-mobility * drop) / height} * ${strip}` };
  return {
    description: {
      domain: { x: [0, width], y: [0, height] },
      fluid,
      bed: { permeability: K, top: height },
      boundary: [
        { side: 'top', ...top },
        { side: 'bottom', pressure: 0 },
      ],
      probes: [[x, y]],
    },
    fluxes: [-mobility * mean * width, mobility * mean * width],
    probes: [{ velocity, pressure }],
  };
}

/** Squares that are their own duals, and so conduct as √(K₁K₂) (Keller, 1964): a checkerboard, or drains that end at walls. */
function selfDual(dice: Dice): KnownCase {
  const { height: side, viscosity, fluid, K, drop } = setting(dice);
  const isCheckered = dice.pick(true, false);
  const [contrast, end] = [isCheckered ? dice.decades(2, 100) : 1, side * dice.decades(1e-3, 0.9)];
  const drains = [
    { side: 'left', range: [0, end], pressure: drop },
    { side: 'bottom', range: [end, side], pressure: 0 },
    { side: 'right', pressure: 0 },
  ];
  const board = dice.pick<unknown>(
    {
      values: [
        [K, K * contrast],
        [K * contrast, K],
      ],
    },
    `if((x - ${side / 2}) * (y - ${side / 2}) > 0, ${K * contrast}, ${K})`,
  );
  return {
    description: {
      domain: { x: [0, side], y: [0, side] },
      fluid,
      bed: { permeability: isCheckered ? board : K, top: side },
      boundary: isCheckered ? [{ side: 'left', pressure: drop }, drains[2]] : drains,
    },
    fluxes: [(-drop * K * Math.sqrt(contrast)) / viscosity],
  };
}

/** Layers in series on a distorted mesh file. They may dip, and then the whole mesh is turned with them. */
function onMeshFile(dice: Dice, path: string): KnownCase {
  const { height, viscosity, fluid, K, drop } = setting(dice);
  const width = height * dice.decades(0.5, 3);
  const angle = dice.pick(0, dice.between(-1, 1));
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const layers = layering(dice, height, K, ANY, `(${cos} * y - ${sin} * x)`);
  function place(i: number, j: number): number[] {
    const x = (width * (i + (i % 9 ? 0.3 * Math.sin(7 * i + 3 * j) : 0))) / 9;
    const y = (height * (j + (j % 7 ? 0.3 * Math.sin(5 * i + 11 * j) : 0))) / 7;
    return [cos * x - sin * y, sin * x + cos * y];
  }
  const tagAt = ([x, y]: number[]) => ({ 0: 'bottom', 1000: 'top' })[Math.round((1000 * (cos * y - sin * x)) / height)];
  writeParts(path, [cutGrid([9, 7], place, () => 'bed')], tagAt);
  const flux = (drop * width) / viscosity / layers.resistance();
  return {
    description: {
      domain: { mesh: path },
      fluid,
      bed: { permeability: layers.formula },
      boundary: [
        { tag: 'top', pressure: drop },
        { tag: 'bottom', pressure: 0 },
      ],
    },
    fluxes: [-flux, flux],
  };
}

/** A narrow well, round or Gaussian, between two drains. Each takes the part that the well's place gives it. */
function narrowWell(dice: Dice): KnownCase {
  const { height, fluid, K } = setting(dice);
  const width = height * dice.decades(0.5, 3);
  const [x, y, radius] = [
    width * dice.between(0.3, 0.7),
    height * dice.between(0.2, 0.8),
    height * dice.decades(1e-4, 0.02),
  ];
  const square = `((x - ${x})^2 + (y - ${y})^2) / ${radius ** 2}`;
  const rate = Math.PI * radius ** 2;
  return {
    description: {
      domain: { x: [0, width], y: [0, height] },
      fluid,
      bed: { permeability: K, top: height, source: dice.pick(`exp(-${square})`, `${square} < 1`) },
      boundary: [
        { side: 'top', pressure: 0 },
        { side: 'bottom', pressure: 0 },
      ],
    },
    fluxes: [(rate * y) / height, rate * (1 - y / height)],
  };
}

export const FAMILIES = {
  inSeries,
  inParallel,
  plugs,
  smoothLayer,
  linedChannel,
  linedPipe,
  plugInChannel,
  boundaryStep,
  selfDual,
  onMeshFile,
  narrowWell,
};

/** A mesh file, if the case has one, is written to `folder`. */
export function knownCase(family: keyof typeof FAMILIES, seed: number, folder: string): KnownCase {
  return FAMILIES[family](diceOf(seed), join(folder, `${seed}.msh`));
}

export interface Outcome {
  name: string;
  /** The true error over the value, and over the stated error. */
  relative: number;
  overStated: number;
}

/** Each value of a result that is known. */
export function outcomesOf({ fluxes, probes = [] }: KnownCase, result): Outcome[] {
  const outcome = (name: string, error: number, size: number, stated: number): Outcome => ({
    name,
    relative: Math.abs(error / size),
    overStated: error && Math.abs(error) / stated,
  });
  const ofFluxes = fluxes.flatMap((flux, k) => {
    const { value, error } = result.fluxes.boundary[k];
    return flux === undefined ? [] : outcome(`flux ${k}`, value - flux, flux, error);
  });
  const ofProbes = probes.flatMap(({ velocity = [], pressure = NaN }, k) => {
    const ours = result.probes[k];
    const miss = Math.max(...velocity.map((part, axis) => Math.abs(ours.velocity[axis] - part)));
    return [
      outcome(`velocity ${k}`, miss, Math.hypot(...velocity), ours.error.velocity),
      outcome(`pressure ${k}`, ours.pressure - pressure, pressure, ours.error.pressure),
    ];
  });
  return [...ofFluxes, ...ofProbes];
}
