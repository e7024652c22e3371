import { givenVelocity } from '../../geometry/case/conditions.js';
import { boundaryFaces, middleOf, placeTolerance, sideHolds, type Side } from '../../geometry/case/domain.js';
import { distance, type Point } from '../../geometry/plane/point.js';
import type { PoreCase } from '../../pore/pore-case.js';

/** A jump below this share of the largest speed on the boundary is not told from a smooth corner. */
const NOTABLE = 1e-2;

interface Sample {
  at: Point;
  velocity: Point;
}

/** The velocity at a face's ends and middle, if all of it is given there. */
function samplesOn({ axis, sign, within }: Side, { boundary, domain }: PoreCase): Sample[] {
  const middle = middleOf(within);
  const piece = boundary.find(
    ({ place }) => 'axis' in place && sideHolds(place, axis, sign, middle, placeTolerance(domain) / 4),
  );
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
export function velocityJumps(flow: PoreCase): Point[] {
  const { domain, boundary } = flow;
  const cuts = boundary.flatMap(({ place }) => ('within' in place ? place.within : []));
  const samples = boundaryFaces(domain, cuts).flatMap((face) => samplesOn(face, flow));
  const speed = samples.reduce((most, { velocity }) => Math.max(most, Math.hypot(...velocity)), 0);
  const tolerance = placeTolerance(domain);
  const differ = (a: Sample, b: Sample): boolean =>
    distance(a.at, b.at) <= tolerance && distance(a.velocity, b.velocity) > NOTABLE * speed;
  return samples.filter((sample, k) => samples.slice(0, k).some((other) => differ(sample, other))).map(({ at }) => at);
}
