// Section 4.2 of Kolařík, Patzák and Zeman: a block of 4 × 4 bars in a channel with frictionless walls. The channel's
// size, the speed and the block's angle stand only in their figures. These are 12 × 8, 1 and 30°.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { solveCase } from '../../src/index.js';
import { mshText } from '../macro/write-mesh.js';
import { checksOfPaper, knownMiss, type Check } from '../verify/check.js';
import { scratchFolder } from '../verify/programs.js';
import { bars, CONCRETE } from './fluids.js';

export interface Block {
  radius: number;
  /** The paper's β. Its τ = μD with μ = 20 is a viscosity of 10, so the slip length is 10/β. */
  friction: number;
  isBingham?: boolean;
  angle?: number;
}

const POINTS = 40;
const NO_FRICTION = 1e-6;

function turned([x, y]: number[], degrees: number): number[] {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return [cos * x - sin * y, sin * x + cos * y];
}

/** Unit squares, which turn with the block, and less and less towards the channel's walls. */
function writeTurnedBlock(path: string, angle: number): void {
  const node = (i: number, j: number) => 1 + i + 13 * j;
  const [nodes, elements]: number[][][] = [[], []];
  const add = (type: number, group: number, ...corners: number[]) =>
    elements.push([elements.length + 1, type, 1, group, ...corners]);
  for (let j = 0; j <= 8; j++) {
    for (let i = 0; i <= 12; i++) {
      const [x, y] = [i - 6, j - 4];
      const weight = Math.min(1, (6 - Math.abs(x)) / 4, (4 - Math.abs(y)) / 2);
      nodes.push([node(i, j), ...turned([x, y], weight * angle), 0]);
      const isBed = Math.max(Math.abs(x + 0.5), Math.abs(y + 0.5)) < 2;
      if (i < 12 && j < 8) add(3, isBed ? 1 : 2, node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1));
      if (i % 12 === 0 && j < 8) add(1, i ? 4 : 3, node(i, j), node(i, j + 1));
      if (j % 8 === 0 && i < 12) add(1, j ? 6 : 5, node(i, j), node(i + 1, j));
    }
  }
  const groups = ['bed', 'fluid', 'left', 'right', 'bottom', 'top'].map((name, k) => [
    k < 2 ? 2 : 1,
    k + 1,
    `"${name}"`,
  ]);
  writeFileSync(path, mshText(groups, nodes, elements));
}

/** The mean velocity across the third column of bars, and the pressure gradient from the first column to the last. */
export async function blockFlow({ radius, friction, isBingham, angle = 0 }: Block, method = {}) {
  using folder = scratchFolder();
  const mesh = join(folder.path, 'block.msh');
  if (angle) writeTurnedBlock(mesh, angle);
  const place = angle ? { tag: 'bed', angle } : { x: [-2, 2], y: [-2, 2] };
  const side = (name: string) => (angle ? { tag: name } : { side: name });
  const reach = 2 - 2 / POINTS;
  const result = await solveCase(
    {
      domain: angle ? { mesh } : { x: [-6, 6], y: [-4, 4] },
      fluid: isBingham ? CONCRETE : { viscosity: 10 },
      beds: [{ ...place, cell: bars(radius), scale: 1 }],
      interface: { law: 'navier-slip', slipLength: 10 / (friction || NO_FRICTION) },
      boundary: [
        { ...side('left'), velocity: [1, 0] },
        { ...side('right'), traction: [0, 0] },
        { ...side('bottom'), slip: true },
        { ...side('top'), slip: true },
      ],
      method: { estimate: false, ...method },
      profiles: [0.5, -1.5, 1.5].map((x) => ({
        from: turned([x, -reach], angle),
        to: turned([x, reach], angle),
        points: POINTS,
      })),
    } as never,
    { threads: 1 },
  );
  const mean = (profile: number, of) => result.profiles[profile].points.reduce((sum, at) => sum + of(at), 0) / POINTS;
  const [first, last] = [1, 2].map((profile) => mean(profile, ({ pressure }) => pressure));
  const along = ({ velocity }) => turned(velocity, -angle)[0];
  const inner = result.profiles[0].points.slice(POINTS / 8, -POINTS / 8).map(along);
  return {
    velocity: mean(0, along),
    gradient: (first - last) / 3,
    inner: inner.reduce((a, b) => a + b) / inner.length,
  };
}

const { published, independent } = checksOfPaper('Kolařík, Patzák and Zeman');

/**
 * The resolved values are those of block.edp. From 20 to 32 sides on a bar, the first case's change by 0.1%.
 * `printed` are the paper's bounds on the errors, and `missed` are our errors where they exceed those.
 */
const CASES = [
  {
    block: { radius: 0.125, friction: 0 },
    resolved: { velocity: 0.1695, gradient: 15.41 },
    printed: { velocity: 0.01, gradient: 0.05 },
    missed: { velocity: 0.609, gradient: 0.181 },
  },
  {
    block: { radius: 0.125, friction: 0, isBingham: true },
    resolved: { velocity: 0.2082, gradient: 60.18 },
    printed: { velocity: 0.01 },
    missed: { velocity: 0.774 },
  },
  {
    block: { radius: 0.25, friction: 3, isBingham: true, angle: 30 },
    resolved: { velocity: 0.05955, gradient: 61.51 },
    printed: { velocity: 0.05 },
    missed: { velocity: 0.783 },
  },
];

const REASONS = {
  velocity:
    "the resolved mean holds the shear layers inside the block's faces, which Darcy's law lacks; the paper does not define its mean",
  gradient: "the gradient rises with β, and the paper's β = 0 was fitted in a channel whose size it does not give",
};

export async function* blockChecks(): AsyncIterable<Check> {
  for (const { block, resolved, printed, missed } of CASES as { block: Block; resolved; printed; missed }[]) {
    const ours = await blockFlow(block, block.angle ? {} : { resolution: block.isBingham ? 12 : 48 });
    const name = `${block.isBingham ? 'Bingham' : 'Newtonian'} block, ξ = ${block.radius}, at ${block.angle ?? 0}°`;
    for (const key in printed) {
      const error = Math.abs(ours[key] / resolved[key] - 1);
      const check = published.atMost(`${name}: error of the mean ${key}, against FreeFEM`, error, printed[key]);
      yield knownMiss(check, [missed[key] - 0.01, missed[key] + 0.01], REASONS[key]);
    }
    if (block.isBingham) yield independent.near(`${name}: pressure gradient`, ours.gradient, resolved.gradient, 0.1);
  }
  for (const [radius, friction, inner, gradient] of [
    [0.25, 3, 0.03603, 18.77],
    [0.35, 10, 0.0105, 21.4],
  ]) {
    const ours = await blockFlow({ radius, friction }, { resolution: 48 });
    const quantity = `Newtonian block, ξ = ${radius}: velocity between the outermost bars, over the pressure gradient`;
    yield independent.near(quantity, ours.inner / ours.gradient, inner / gradient, 0.05);
  }
}
