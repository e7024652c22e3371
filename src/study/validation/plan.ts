import { InputError } from '../../base/errors.js';
import { option } from '../../base/option-names.js';
import { placeTolerance, type BoxDomain, type Side } from '../../model/domain.js';
import { distance, type Point } from '../../geometry/plane/point.js';
import { windowsAlong, windowsOver, type Averaging, type Window } from '../../pore/averaging/windows.js';
import type { PoreBed } from '../../pore/bed.js';
import { dragObstacle, type PoreCase } from '../../pore/pore-case.js';
import { listsBeds, type BoundaryPiece } from '../../model/case.js';
import { givenVelocity } from '../../model/conditions.js';
import { middleOf, pointWithin, sideLengths } from '../../geometry/box.js';
import { facesOf } from '../../model/faces.js';

const COLUMNS = 16;
const OVERALL = { perRow: 8, inFluid: 32 };
const SECTION = { perRow: 32, inFluid: 120 };
/** The radius left out around a jump, in units of √area: two steps of the coarser of the laws' default meshes. */
const JUMP_RADIUS = 0.2;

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
function velocityJumps({ domain, boundary }: PoreCase): Point[] {
  const samples = facesOf(domain, boundary).flatMap((face) => samplesOn(face, boundary[face.piece]));
  const speed = samples.reduce((most, { velocity }) => Math.max(most, Math.hypot(...velocity)), 0);
  const tolerance = placeTolerance(domain);
  const differ = (a: Sample, b: Sample): boolean =>
    distance(a.at, b.at) <= tolerance && distance(a.velocity, b.velocity) > NOTABLE * speed;
  return samples.filter((sample, k) => samples.slice(0, k).some((other) => differ(sample, other))).map(({ at }) => at);
}

/** The windows of a comparison. The lists hold places in `windows`. */
export interface Plan {
  flow: PoreCase;
  bed: PoreBed;
  windows: Window[];
  /** Spread over the domain. */
  overall: number[];
  sections: { x: number; places: number[] }[];
  probes: number[];
}

/** The sections at a quarter, a half and three quarters of the bed's width. */
function defaultSections({ boxes }: BoxDomain, { crest }: PoreBed): number[] {
  const inBed = boxes.filter(({ low }) => low[1] < crest);
  const left = Math.min(...inBed.map(({ low }) => low[0]));
  const right = Math.max(...inBed.map(({ high }) => high[0]));
  return [0.25, 0.5, 0.75].map((fraction) => Number((left + fraction * (right - left)).toPrecision(12)));
}

/** No mesh resolves the flow beside a jump in the given velocity, and its error there would hide every law's. */
function clearOfJumps(windows: Window[], flow: PoreCase): Window[] {
  const [width, height] = sideLengths(flow.domain.bounds);
  const radius = JUMP_RADIUS * Math.sqrt(width * height);
  const jumps = velocityJumps(flow);
  const clear = windows.filter((window) =>
    jumps.every((jump) => distance(jump, pointWithin<Point>(window, [0.5, 0.5])) > radius),
  );
  return clear.length >= windows.length / 2 ? clear : windows;
}

export function planComparison(flow: PoreCase, averaging: Averaging, sections?: readonly number[]): Plan {
  const { name, domain } = flow;
  const bed = flow.beds.at(0);
  if (listsBeds(flow))
    throw new InputError(
      `${name}: beds: laws are validated for one bed under the fluid. Give it as "bed", with its "top".`,
    );
  if (flow.dimension === 3) throw new InputError(`${name}: domain.z: laws are validated in 2D only. Leave out z.`);
  const obstacle = dragObstacle(flow);
  if (obstacle) throw new InputError(`${name}: ${obstacle}`);
  if (flow.fluid.rheology)
    throw new InputError(
      `${name}: fluid.rheology: laws are validated for Newtonian fluids only. Compare solve with pore --method fem.`,
    );
  if (!bed) throw new InputError(`${name}: bed: without one there is no interface. Give bed.cell.`);
  const { low, high } = domain.bounds;
  if (bed.crest >= high[1])
    throw new InputError(`${name}: bed.top: the bed fills the domain, so there is no interface.`);

  const windows: Window[] = [];
  const add = (more: Window[]): number[] => more.map((window) => windows.push(window) - 1);
  const sectionAt = (x: number): Plan['sections'][number] => {
    if (x >= low[0] && x <= high[0]) return { x, places: add(windowsAlong(flow, [x], averaging, SECTION)) };
    throw new InputError(
      `${name}: ${option('sections')}: x = ${x} is outside the domain. Give values from ${low[0]} to ${high[0]}.`,
    );
  };
  return {
    flow,
    bed,
    windows,
    overall: add(clearOfJumps(windowsOver(flow, averaging, OVERALL, COLUMNS), flow)),
    sections: (sections ?? defaultSections(domain, bed)).map(sectionAt),
    probes: add(flow.probes.map((at) => ({ low: at, high: at, weight: 1 }))),
  };
}
