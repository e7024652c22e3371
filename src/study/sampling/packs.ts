import { InputError } from '../../base/errors.js';
import { total } from '../../linalg/vector.js';
import { seededUniforms } from './random.js';

/** Circles or spheres that do not touch, in a periodic unit cell. */
export interface Pack {
  grains: number;
  porosity: number;
  seed: number;
  /** Radii are uniform within this fraction of their mean; 0 by default. */
  spread?: number;
  /** The least distance between grains, in mean radii; 0.1 by default. */
  gap?: number;
  dimension?: 2 | 3;
}

export interface Ball {
  shape: 'circle' | 'sphere';
  center: number[];
  radius: number;
}

const PLACES_TRIED = 1000;
const MAX_SWEEPS = 5000;
/** Grains are pushed a little further than needed, so that the pushing ends. */
const OVERSHOOT = 1.002;

const wrapped = (difference: number): number => difference - Math.round(difference);

function distance({ center: a }: Ball, { center: b }: Ball): number {
  let square = 0;
  for (let axis = 0; axis < a.length; axis++) square += wrapped(a[axis] - b[axis]) ** 2;
  return Math.sqrt(square);
}

/** The radii, largest first, and scaled to give the porosity exactly. */
function drawRadii({ grains, porosity, spread = 0, dimension = 2 }: Pack, random: () => number): number[] {
  const sizes = Array.from({ length: grains }, () => 1 + spread * (2 * random() - 1));
  const volume = (dimension === 2 ? 1 : 4 / 3) * Math.PI * total(sizes.map((size) => size ** dimension));
  return sizes.map((size) => size * ((1 - porosity) / volume) ** (1 / dimension)).sort((a, b) => b - a);
}

/** Moves each two grains that are too close away from each other. False if there were none. */
function pushApart(balls: Ball[], gap: number): boolean {
  let hasMoved = false;
  balls.forEach((a, index) => {
    for (let other = 0; other < index; other++) {
      const b = balls[other];
      const [apart, wanted] = [distance(a, b), a.radius + b.radius + gap];
      if (apart >= wanted) continue;
      hasMoved = true;
      const steps = a.center.map((x, axis) => (wrapped(x - b.center[axis]) * ((OVERSHOOT * wanted) / apart - 1)) / 2);
      a.center = a.center.map((x, axis) => (x + steps[axis] + 1) % 1);
      b.center = b.center.map((x, axis) => (x - steps[axis] + 1) % 1);
    }
  });
  return hasMoved;
}

/** Random sequential addition (Widom, 1966). Where that jams, the rest are put anywhere and all are pushed apart. */
export function randomPack(pack: Pack): { size: number[]; solids: Ball[] } {
  const { grains, porosity, seed, dimension = 2 } = pack;
  const random = seededUniforms('pack', seed);
  const radii = drawRadii(pack, random);
  const gap = ((pack.gap ?? 0.1) * total(radii)) / grains;
  const refusal = new InputError(
    `pack: ${grains} grains do not fit at a porosity of ${porosity}. Raise the porosity or the number of grains, or lower the gap.`,
  );
  if (2 * radii[0] + gap > 1) throw refusal;

  const size = Array<number>(dimension).fill(1);
  const solids: Ball[] = [];
  for (const radius of radii) {
    const ball: Ball = { shape: dimension === 2 ? 'circle' : 'sphere', center: [], radius };
    for (let tries = 0; tries < PLACES_TRIED; tries++) {
      ball.center = size.map(random);
      if (solids.every((other) => distance(ball, other) >= radius + other.radius + gap)) break;
    }
    solids.push(ball);
  }
  for (let sweep = 0; pushApart(solids, gap); sweep++) if (sweep === MAX_SWEEPS) throw refusal;
  return { size, solids };
}
