// Where the cells of each bed stand. As on the macroscale, `top` is the edge of a row of cells, and any other face that
// meets the fluid lies `offset` cell units outside the outermost grains. A face between beds is the edge of a row, and
// at the domain's boundary the cells go on and are cut.
import { InputError } from '../base/errors.js';
import { boundsOf, contains, holds, intersection, sideLengths, type Box } from '../geometry/box.js';
import { grainsOf } from '../geometry/plane/cell.js';
import { porosityProfile, wholeBox } from '../geometry/pore-image.js';
import { heightOver, type Bed, type CellBed, type FlowCase } from '../model/case.js';
import { domainHolds, placeTolerance, type BoxDomain } from '../model/domain.js';
import type { BedGrains, Neighbour, PoreBed, PorousBed } from './bed.js';
import { evenPointsIn } from './even-points.js';

/** The voxels of a 2D and of a 3D image that count as a grain. */
const [GRAIN_PIXELS, GRAIN_VOXELS] = [1000, 8000];
/** Whole cells fit a range if they miss it by less than this fraction of one. */
const FIT = 0.01;
/** Beyond a wall inside the domain's bounds the cells go on for so many periods, which an ensemble's shifts need. */
const OVERHANG = 1.5;
const POINTS_PER_FACE = 89;

/** A bed of the case with its grains, and the `offset` of its interface. */
export interface GivenBed {
  bed: Bed & CellBed;
  grains: BedGrains;
  offset: number;
}

function cellSize(grains: BedGrains): readonly number[] {
  return grains.kind === 'image' ? grains.image.shape.slice(0, grains.image.dimension) : grains.cell.size;
}

/** The coordinate in the cell of its outermost solid point, towards the low (−1) or the high (+1) end of an axis. */
function outermost(grains: BedGrains, axis: number, sign: number): number {
  if (grains.kind === 'solids') return grains.cell.outermost(axis, sign);
  if (grains.kind === 'shapes') {
    const { low, high } = boundsOf(grainsOf(grains.cell).map(({ box }) => box));
    return (sign < 0 ? low : high)[axis];
  }
  const profile = porosityProfile(grains.image, wholeBox(grains.image.shape), axis);
  const hasSolid = (porosity: number): boolean => porosity < 1;
  return sign < 0 ? profile.findIndex(hasSolid) : profile.findLastIndex(hasSolid) + 1;
}

function traitsOf(grains: BedGrains, neighbours: Neighbour[][]): Pick<PoreBed, 'grainsPerCell' | 'hasCorners'> {
  if (grains.kind === 'solids') {
    const { shapeCount, hasEdges, hasOnlyRoundGrains, size } = grains.cell;
    // A solid that never ends has an edge where the bed cuts it.
    const isCut = (pair: Neighbour[], axis: number): boolean =>
      !hasOnlyRoundGrains && pair.some((next) => next !== 'outside') && outermost(grains, axis, 1) === size[axis];
    return { grainsPerCell: shapeCount, hasCorners: hasEdges || neighbours.some(isCut) };
  }
  if (grains.kind === 'image') {
    const { pore, dimension } = grains.image;
    return {
      grainsPerCell: Math.ceil(pore.length / (dimension === 2 ? GRAIN_PIXELS : GRAIN_VOXELS)),
      hasCorners: true,
    };
  }
  const { solids } = grains.cell;
  const hasCorners = solids.some(({ shape }) => shape === 'polygon' || shape === 'rectangle');
  return { grainsPerCell: solids.length, hasCorners };
}

function rangeOf(bed: Bed, { bounds }: BoxDomain, offset = 0): Box {
  const { low, high } = bed.box ?? bounds;
  if (bed.top === undefined) return { low, high };
  return { low, high: high.with(-1, bed.kind === 'cell' ? heightOver(bed, offset) : bed.top) };
}

/** A face meets the fluid if any part of it does. `others` are the ranges of the other beds. */
function neighbourOf(domain: BoxDomain, range: Box, others: Box[], axis: number, sign: number): Neighbour {
  const { bounds, periodic } = domain;
  let place = (sign < 0 ? range.low : range.high)[axis] + 4 * sign * placeTolerance(domain);
  const isBeyondBounds = place < bounds.low[axis] || place > bounds.high[axis];
  if (isBeyondBounds && periodic[axis]) place -= sign * sideLengths(bounds)[axis];
  const face = { low: range.low.with(axis, place), high: range.high.with(axis, place) };
  const beyond = evenPointsIn(face, POINTS_PER_FACE).filter((x) => domainHolds(domain, x) && !holds(range, x));
  if (beyond.length === 0) return 'outside';
  return beyond.every((point) => others.some((other) => holds(other, point))) ? 'bed' : 'fluid';
}

/** How a bed's cells stand along one axis. Each pair is for the low and the high end. */
interface Row {
  origin: number;
  region: number[];
  box: number[];
  /** How far the range's far face lies from where whole cells would put it. */
  misfit: number;
}

function rowAlong(given: GivenBed, domain: BoxDomain, range: Box, neighbours: Neighbour[], axis: number): Row {
  const { bed, grains, offset } = given;
  const { scale } = bed;
  const period = scale * cellSize(grains)[axis];
  const isVertical = axis === range.low.length - 1;
  const faces = [range.low[axis], range.high[axis]];
  const signs = [-1, 1];
  /** Where each face stands in the cell next to it. */
  const inCell = neighbours.map((neighbour, end) =>
    neighbour === 'fluid' ? scale * (outermost(grains, axis, signs[end]) + signs[end] * offset) : end * period,
  );
  const top = isVertical ? bed.top : undefined;
  if (top !== undefined) inCell[1] = faces[1] - top + period;
  const ends = neighbours.includes('fluid') ? neighbours.lastIndexOf('fluid') : neighbours.lastIndexOf('bed');
  const anchor = top === undefined && ends >= 0 ? ends : Number(isVertical);
  const origin = faces[anchor] - inCell[anchor];

  const row: Row = { origin, region: [], box: [], misfit: 0 };
  neighbours.forEach((neighbour, end) => {
    const sign = signs[end];
    const clearance = neighbour === 'fluid' ? sign * scale * offset : 0;
    const isTop = end === 1 && top !== undefined && !(domain.periodic[axis] && neighbour === 'outside');
    row.box[end] = isTop ? heightOver(bed) : faces[end] - clearance;
    if (isTop) row.region[end] = origin + period;
    else if (neighbour === 'outside') {
      const bound = (end === 0 ? domain.bounds.low : domain.bounds.high)[axis];
      const isBound = Math.abs(faces[end] - bound) <= placeTolerance(domain);
      row.region[end] = faces[end] + sign * (isBound ? Infinity : OVERHANG * period);
    } else {
      const steps = (sign * (faces[end] - inCell[end] - origin)) / period;
      const whole = Math.floor(steps + FIT);
      const isCut = grains.kind === 'image' && end !== anchor && (grains.isMirrored || whole < 0);
      row.region[end] = isCut ? row.box[end] : origin + period * (sign * whole + end);
      if (isCut) return;
      row.box[end] -= sign * period * (steps - whole);
      if (Math.abs(steps - whole) > FIT) row.misfit = period * (steps - whole);
    }
  });
  return row;
}

function checkApart({ name }: FlowCase, beds: readonly Bed[], ranges: readonly Box[], margin: number): void {
  ranges.forEach((range, k) => {
    const isNested = (other: Box): boolean => contains(range, other, margin) !== contains(other, range, margin);
    const overlapped = ranges.slice(0, k).findIndex((other) => intersection(range, other, margin) && !isNested(other));
    if (overlapped < 0) return;
    const [key, otherKey] = [beds[k].key, beds[overlapped].key];
    throw new InputError(`${name}: ${key}: it overlaps ${otherKey}. Let them touch, or let one lie within the other.`);
  });
}

/** Whether a bed that lies within another ends inside the cells of that one, which are kept or left out whole. */
function splitsCells({ origin, period, range, holes, grains }: PoreBed, margin: number): boolean {
  const isOffEdge = (place: number, axis: number): boolean => {
    const steps = (place - origin[axis]) / period[axis];
    const isInside = place > range.low[axis] + margin && place < range.high[axis] - margin;
    return isInside && Math.abs(steps - Math.round(steps)) > FIT;
  };
  return grains.kind !== 'image' && holes.some(({ low, high }) => low.some(isOffEdge) || high.some(isOffEdge));
}

const roundedLength = (length: number): number => Number(length.toPrecision(6));

/** Places the cells of a case's beds. The warnings say where whole cells do not fill a bed. */
export function placeBeds(
  flowCase: FlowCase,
  domain: BoxDomain,
  given: readonly GivenBed[],
): { beds: PoreBed[]; porousBeds: PorousBed[]; warnings: string[] } {
  const margin = placeTolerance(domain);
  const porousBeds = flowCase.beds.flatMap((bed) =>
    bed.kind === 'cell' ? [] : { ...bed, range: rangeOf(bed, domain) },
  );
  const ranges = [
    ...given.map(({ bed, offset }) => rangeOf(bed, domain, offset)),
    ...porousBeds.map(({ range }) => range),
  ];
  checkApart(flowCase, [...given.map(({ bed }) => bed), ...porousBeds], ranges, margin);
  const warnings: string[] = [];

  const beds = given.map((one, k): PoreBed => {
    const { bed, grains } = one;
    const [range, others] = [ranges[k], ranges.toSpliced(k, 1)];
    const neighbours = range.low.map((_, axis): [Neighbour, Neighbour] => [
      // A single `bed` goes on downwards for ever.
      bed.key === 'bed' ? 'outside' : neighbourOf(domain, range, others, axis, -1),
      neighbourOf(domain, range, others, axis, 1),
    ]);
    const rows = neighbours.map((pair, axis) => rowAlong(one, domain, range, pair, axis));
    rows.forEach(({ region, misfit }, axis) => {
      const [name, length] = ['xyz'[axis], sideLengths(range)[axis]];
      if (region[1] - region[0] <= margin) {
        throw new InputError(
          `${flowCase.name}: ${bed.key}.${name}: the bed is ${roundedLength(length)} thick, which holds no whole cell. ` +
            'Lower its scale, or widen it.',
        );
      }
      if (misfit === 0) return;
      warnings.push(
        `${bed.key}: whole cells leave ${roundedLength(misfit)} of its range along ${name} open, which the macroscale fills. ` +
          `They would fit a length of ${roundedLength(length - misfit)}.`,
      );
    });
    const boxOf = (key: 'region' | 'box'): Box => ({
      low: rows.map((row) => row[key][0]),
      high: rows.map((row) => row[key][1]),
    });
    return {
      ...bed,
      ...traitsOf(grains, neighbours),
      grains,
      origin: rows.map(({ origin }) => origin),
      period: cellSize(grains).map((length) => bed.scale * length),
      region: boxOf('region'),
      holes: others.filter((other) => contains(range, other, margin)),
      range,
      box: boxOf('box'),
      crest: rows[rows.length - 1].box[1],
      neighbours,
    };
  });
  for (const { key } of beds.filter((bed) => splitsCells(bed, margin)))
    warnings.push(`${key}: a bed within it ends inside its cells. Those whose middles it covers are left out whole.`);
  return { beds, porousBeds, warnings };
}
