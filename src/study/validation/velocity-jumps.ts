import type { BoundaryPiece } from '../../model/case.js';
import { givenVelocity } from '../../model/conditions.js';
import { placeTolerance, type Side } from '../../model/domain.js';
import { middleOf } from '../../geometry/box.js';
import { facesOf } from '../../model/faces.js';
import { distance, type Point } from '../../geometry/plane/point.js';
import type { PoreCase } from '../../pore/pore-case.js';

/** A jump below this fraction of the largest speed on the boundary is not told from a smooth corner. */
const NOTABLE = 1e-2;

interface Sample {
  at: Point;
  velocity: Point;
}

/** The velocity at a face's ends and middle, if all of it is given there. */
function samplesOn({ axis, sign, within }: Side, piece?: BoundaryPiece): Sample[] {
  const middle = middleOf(within);
  if (piece && piece.condition.kind !== 'velocity' && piece.condition.kind !== 'flux') return [];
  const normal = [0, 0].with(axis, sign);
  return [within.low, middle, within.high].map(([x, y]) => {
    // A formula need not have a value at the very end.
    const inside = [x, y].map((place, k) => place + 1e-6 * (middle[k] - place));
    const [u, v] = piece ? givenVelocity(piece.condition, inside, normal) : [0, 0];
    return { at: [x, y], velocity: [u, v] };
  });
}

/** Where two stretches of the boundary meet with different velocities, as at the ends of a lid. The pressure goes as 1/r there. */
export function velocityJumps({ domain, boundary }: PoreCase): Point[] {
  const samples = facesOf(domain, boundary).flatMap((face) => samplesOn(face, boundary[face.piece]));
  const speed = samples.reduce((most, { velocity }) => Math.max(most, Math.hypot(...velocity)), 0);
  const tolerance = placeTolerance(domain);
  const differ = (a: Sample, b: Sample): boolean =>
    distance(a.at, b.at) <= tolerance && distance(a.velocity, b.velocity) > NOTABLE * speed;
  return samples.filter((sample, k) => samples.slice(0, k).some((other) => differ(sample, other))).map(({ at }) => at);
}
