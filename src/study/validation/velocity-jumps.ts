// Where two parts of the boundary meet with different velocities, as at the ends of a lid. The pressure goes as 1/r
// there. No mesh resolves that, and its error would hide every law's.
import { middleOf, pointWithin, volumeOf } from '../../geometry/box.js';
import { rightNormal } from '../../geometry/plane/arcs.js';
import type { BoundaryPiece } from '../../model/case.js';
import { givenVelocity } from '../../model/conditions.js';
import { placeTolerance } from '../../model/domain.js';
import { facesOf } from '../../model/faces.js';
import type { Window } from '../../pore/averaging/windows.js';
import type { MeshEdge } from '../../pore/mesh-edges.js';
import type { PoreCase } from '../../pore/pore-case.js';
import { combinations } from '../../base/combinations.js';

/** The radius left out around a jump, over the side of a square or cube as large as the domain: two steps of a coarse mesh. */
const JUMP_RADIUS = 0.2;
/** A jump below this fraction of the largest speed on the boundary is not told from a smooth corner. */
const NOTABLE = 1e-2;
/** Each side of a face is sampled in so many steps. */
const STEPS = 8;

/** Points on a flat part of the boundary, its edges included. `piece` is −1 on a wall. */
interface SampledFace {
  points: (readonly number[])[];
  middle: readonly number[];
  normal: number[];
  piece: number;
}

const distance = (a: readonly number[], b: readonly number[]): number => Math.hypot(...a.map((x, k) => x - b[k]));

function sampledEdge(edge: MeshEdge): SampledFace {
  const middle = edge.curve.at((edge.from + edge.to) / 2);
  return { points: [...edge.ends, middle], middle, normal: [...rightNormal(edge)], piece: edge.piece };
}

function sampledFaces({ domain, boundary, meshEdges }: PoreCase): SampledFace[] {
  if (meshEdges) return meshEdges.filter(({ right }) => right === 'outside').map(sampledEdge);
  const fractions = Array.from({ length: STEPS + 1 }, (_, step) => step / STEPS);
  return facesOf(domain, boundary).map(({ axis, sign, within, piece }) => {
    const grid = combinations(within.low.map((_, k) => (k === axis ? [0] : fractions)));
    const normal = within.low.map((_, k) => (k === axis ? sign : 0));
    return { points: grid.map((place) => pointWithin(within, place)), middle: middleOf(within), normal, piece };
  });
}

/** Undefined where the velocity is not wholly given. */
function velocityOn(
  { middle, normal }: SampledFace,
  at: readonly number[],
  piece?: BoundaryPiece,
): number[] | undefined {
  if (!piece) return at.map(() => 0);
  if (piece.condition.kind !== 'velocity' && piece.condition.kind !== 'flux') return undefined;
  // A formula need not have a value at the very end.
  const inside = at.map((place, k) => place + 1e-6 * (middle[k] - place));
  return givenVelocity(piece.condition, inside, normal);
}

function velocityJumps(flow: PoreCase): (readonly number[])[] {
  const samples = sampledFaces(flow).flatMap((face) =>
    face.points.flatMap((at) => {
      const velocity = velocityOn(face, at, flow.boundary[face.piece]);
      return velocity ? { at, velocity, piece: face.piece } : [];
    }),
  );
  const speed = samples.reduce((most, { velocity }) => Math.max(most, Math.hypot(...velocity)), 0);
  const tolerance = placeTolerance(flow.domain);
  const differ = (a: (typeof samples)[number], b: typeof a): boolean =>
    a.piece > b.piece && distance(a.at, b.at) <= tolerance && distance(a.velocity, b.velocity) > NOTABLE * speed;
  return samples.filter((sample) => samples.some((other) => differ(sample, other))).map(({ at }) => at);
}

/** The windows that lie away from every jump; or all, if those are less than half. */
export function clearOfJumps(windows: Window[], flow: PoreCase): Window[] {
  const radius = JUMP_RADIUS * volumeOf(flow.domain.bounds) ** (1 / flow.dimension);
  const jumps = velocityJumps(flow);
  const clear = windows.filter((window) => jumps.every((jump) => distance(jump, middleOf(window)) > radius));
  return clear.length >= windows.length / 2 ? clear : windows;
}
