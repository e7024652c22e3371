// Finds what surrounds a sample: the constant value that fills the corners of a reconstruction, and the air, the sleeve
// or the holder around a round core.
import { axesIn } from '../geometry/grid-fields.js';
import { sizesOfBox, spreadOver, type Triple } from '../geometry/pore-image.js';
import { isInBands, type Band } from './bands.js';
import { distanceFrom, fitCircle, toleranceOf, type Circle, type Point } from './circle-fit.js';
import { isMasked, offsetFromAxis, type Cylinder, type Mask } from './mask.js';
import { placeOf, shapeOfVolume, valueReader, type HeldVolume } from './volume.js';

const SECTIONS = 12;
/** The lines along each axis of a section on which its outline is sought, and its phases are counted. */
const LINES = 64;
const DIRECTIONS = 72;
/** The middle of a volume is sampled at this many points along each axis, in 2D and in 3D. */
const MIDDLE_POINTS = { 2: 64, 3: 16 };
/** An outline begins with this many voxels in a row, which specks seldom make. */
const SOLID_RUN = 3;
const SMALLEST_RADIUS = 10;
/** This fraction of the sections must have the same circle, within this fraction of its radius. */
const AGREEMENT = { sections: 0.6, radius: 0.03 };
/** The outline must touch the circle in this fraction of the directions in which the circle lies within the image. */
const COVERAGE = { outermost: 0.6, withinAnother: 0.8 };
/** The surroundings take at least this fraction of a section, and hold at most this fraction of specks. */
const SURROUNDINGS = { area: 0.03, specks: 0.1 };
/** The surroundings reach at least this far into each corner, as a fraction of the image. */
const CORNER_DEPTH = 0.025;
/** Porous material has at least this fraction of each phase. A drawn tube, disc or fibre has only one. */
const LEAST_PHASE = 0.002;
/** From this radius up, in voxels, a core may be visibly out of round. */
const LARGE_RADIUS = 100;

const [SOLID, PORE, MASKED] = [0, 1, 2];

/** The phases in a preview. */
interface PhaseMap {
  volume: HeldVolume;
  shape: Triple;
  phaseAt(voxel: number[]): number;
}

function phaseMap(volume: HeldVolume, pore: Band[], mask: Mask): PhaseMap {
  const valueAt = valueReader(volume);
  function phaseAt(voxel: number[]): number {
    const value = valueAt(voxel);
    return isMasked(value, mask) ? MASKED : Number(isInBands(value, pore));
  }
  return { volume, shape: shapeOfVolume(volume), phaseAt };
}

/** The value that all corners of a volume have, if they have the same. */
export function cornerValue(volume: HeldVolume): number | undefined {
  const [shape, valueAt] = [shapeOfVolume(volume), valueReader(volume)];
  const corners = Array.from({ length: 8 }, (_, k) =>
    valueAt(shape.map((size, axis) => ((k >> axis) & 1) * (size - 1))),
  );
  return corners.every((value) => value === corners[0]) ? corners[0] : undefined;
}

/** Values from the middle of a volume, which is sample whatever surrounds it. */
export function middleValues(volume: HeldVolume): number[] {
  const points = MIDDLE_POINTS[volume.dimension];
  const [xs, ys, zs] = shapeOfVolume(volume).map((size) => spreadOver([size >> 2, size - (size >> 2)], points));
  const valueAt = valueReader(volume);
  return zs.flatMap((z) => ys.flatMap((y) => xs.map((x) => valueAt([x, y, z]))));
}

/** Whether the `middleValues` change more often along a line than one plug or one grain would make them. */
export function isFineGrained(values: number[], dimension: 2 | 3): boolean {
  const changes = values.filter((value, k) => k > 0 && value !== values[k - 1]).length;
  return changes > (2 * values.length) / MIDDLE_POINTS[dimension];
}

/** Whether a value is as good as absent from some values, which are of porous material. */
export function isAbsentFromMaterial(value: number, values: number[], pore: Band[]): boolean {
  const others = values.filter((other) => other !== value);
  const pores = others.filter((other) => isInBands(other, pore)).length;
  const least = LEAST_PHASE * values.length;
  return values.length - others.length <= least && pores > least && others.length - pores > least;
}

/** One search for a cylinder: along which axis, of which voxels it is made, and within which other one it lies. */
interface Search extends PhaseMap, Pick<Cylinder, 'axis' | 'edges'> {
  isBody(phase: number): boolean;
  within?: Cylinder;
}

const pointOf = ({ volume }: PhaseMap, voxel: number[]): number[] =>
  voxel.map((index, axis) => placeOf(volume, axis, index));

/** A point of the image, as one of the section through it. */
function inSection({ axis, edges }: Search, point: number[]): Point {
  const [u, v] = axesIn(axis);
  return [edges[0] * point[u], edges[1] * point[v]];
}

function isBodyAt(search: Search, voxel: number[]): boolean {
  const { within } = search;
  if (!search.isBody(search.phaseAt(voxel))) return false;
  return !within || Math.hypot(...offsetFromAxis(within, pointOf(search, voxel))) < within.radius - 1.5;
}

/** Where lines from the edges of a section first meet the body. */
function outlineOf(search: Search, section: number): Point[] {
  const { volume, shape, axis } = search;
  const plane = axesIn(axis);
  const outline: Point[] = [];
  plane.forEach((along, k) => {
    if (volume.picked && along === volume.axes[2]) return;
    const across = plane[1 - k];
    const voxel = [section, section, section];
    for (voxel[across] of spreadOver([0, shape[across]], LINES)) {
      for (const step of [1, -1]) {
        let [depth, run] = [0, 0];
        for (; depth < shape[along] && run < SOLID_RUN; depth++) {
          voxel[along] = step > 0 ? depth : shape[along] - 1 - depth;
          run = isBodyAt(search, voxel) ? run + 1 : 0;
        }
        // A body that reaches the edge of the image has no outline there.
        if (run < SOLID_RUN || depth === run) continue;
        const point = pointOf(search, voxel);
        point[along] -= step * (SOLID_RUN - 0.5);
        outline.push(inSection(search, point));
      }
    }
  });
  return outline;
}

interface Section extends Circle {
  index: number;
  place: number;
  outline: Point[];
}

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The cylinder through the circles of sections. The median of slopes (Theil, 1950) ignores a few bad circles. */
function cylinderThrough(sections: Section[], { axis, edges }: Search): Cylinder {
  const length = sections[sections.length - 1].place - sections[0].place;
  const lean = [0, 1].map((k) => {
    const slopes = sections.flatMap((a, i) =>
      sections.slice(0, i).map((b) => (a.centre[k] - b.centre[k]) / (a.place - b.place)),
    );
    return Math.abs(median(slopes) * length) > 0.5 ? median(slopes) : 0;
  });
  const centre = lean.map((slope, k) => median(sections.map((section) => section.centre[k] - slope * section.place)));
  return { axis, edges, centre, lean, radius: median(sections.map(({ radius }) => radius)) };
}

function circleAt({ centre, lean, radius }: Cylinder, place: number): Circle {
  return { centre: [centre[0] + lean[0] * place, centre[1] + lean[1] * place], radius };
}

/**
 * For each direction in which the cylinder's wall can be seen, how far the outline of any section reaches beyond it:
 * about 0 where the body touches it, and negative where a gap runs along all of it.
 */
function reachByDirection({ volume, axis, edges }: Search, cylinder: Cylinder, sections: Section[]): number[] {
  // A direction spans two voxels or more. A section through the slices of a preview has gaps, and needs wider ones.
  const hasGaps = volume.picked !== undefined && axis !== volume.axes[2];
  const count = hasGaps ? SECTIONS : Math.round(Math.min(DIRECTIONS, Math.PI * cylinder.radius));
  const reach = new Array<number>(count).fill(-Infinity);
  for (const { place, outline } of sections) {
    const circle = circleAt(cylinder, place);
    for (const point of outline) {
      const turn = Math.atan2(point[1] - circle.centre[1], point[0] - circle.centre[0]) / (2 * Math.PI);
      const direction = Math.floor((turn + 1) * count) % count;
      const distance = distanceFrom(circle, point);
      if (distance <= 2 * toleranceOf(circle.radius)) reach[direction] = Math.max(reach[direction], distance);
    }
  }
  const { centre, radius } = circleAt(cylinder, sections[sections.length >> 1].place);
  const isSeen = (direction: number): boolean => {
    const angle = (2 * Math.PI * (direction + 0.5)) / count;
    return axesIn(axis).every((other, k) => {
      const place = (centre[k] + radius * (k === 0 ? Math.cos(angle) : Math.sin(angle))) / edges[k];
      return place > volume.ranges[other][0] && place < volume.ranges[other][1] - 1;
    });
  };
  return reach.filter((_, direction) => isSeen(direction));
}

/** Whether a cylinder has empty surroundings and, if that is asked, porous material within. */
function partsBodyFromSurroundings(search: Search, sections: Section[], mustBePorous: boolean): boolean {
  const [u, v] = axesIn(search.axis);
  const [us, vs] = [u, v].map((axis) => spreadOver([0, search.shape[axis]], LINES / 2));
  const inside = [0, 0, 0];
  let [outside, specks] = [0, 0];
  for (const section of sections) {
    const margin = 2 * toleranceOf(section.radius);
    const voxel = [section.index, section.index, section.index];
    for (voxel[u] of us) {
      for (voxel[v] of vs) {
        const distance = distanceFrom(section, inSection(search, pointOf(search, voxel)));
        if (distance < -margin) inside[search.phaseAt(voxel)]++;
        if (distance <= margin / 2) continue;
        outside++;
        specks += Number(isBodyAt(search, voxel));
      }
    }
  }
  const isPorous = Math.min(inside[SOLID], inside[PORE]) > LEAST_PHASE * (inside[SOLID] + inside[PORE]);
  const isSurrounded = outside > SURROUNDINGS.area * sections.length * us.length * vs.length;
  return isSurrounded && specks <= SURROUNDINGS.specks * outside && (isPorous || !mustBePorous);
}

function findCylinder(search: Search, mustBePorous: boolean): Cylinder | undefined {
  const { volume, shape, axis, within } = search;
  const diagonal = Math.hypot(...inSection(search, sizesOfBox(volume.ranges)));
  const indices = spreadOver([0, shape[axis]], SECTIONS);
  function sectionAt(index: number): Section[] {
    const outline = outlineOf(search, index);
    const circle = fitCircle(outline, diagonal / 2);
    return circle ? [{ ...circle, index, place: placeOf(volume, axis, index), outline }] : [];
  }
  // Two sections suffice to dismiss almost every image that has no core.
  const probes = spreadOver([0, indices.length], 2).map((k) => indices[k]);
  if (!probes.some((index) => partsBodyFromSurroundings(search, sectionAt(index), mustBePorous))) return undefined;

  const fitted = indices.flatMap(sectionAt);
  const radius = median(fitted.map((section) => section.radius));
  const sections = fitted.filter((section) => Math.abs(section.radius - radius) <= 1 + AGREEMENT.radius * radius);
  if (sections.length < AGREEMENT.sections * indices.length || radius < SMALLEST_RADIUS) return undefined;
  if (within && radius > (1 - AGREEMENT.radius) * within.radius - 3) return undefined;

  const cylinder = cylinderThrough(sections, search);
  const reach = reachByDirection(search, cylinder, sections).sort((a, b) => a - b);
  const touching = reach.filter((distance) => distance >= -toleranceOf(radius)).length;
  if (reach.length < 8 || touching < reach.length * (within ? COVERAGE.withinAnother : COVERAGE.outermost))
    return undefined;
  if (!partsBodyFromSurroundings(search, sections, mustBePorous)) return undefined;
  // A gap between the wall and a core that is out of round would carry more flow than the pores.
  // The steps of voxels reach half a voxel beyond the surface.
  const gap = 0.5 - reach[Math.floor(reach.length / 10)];
  const closesGap = radius >= LARGE_RADIUS && gap > 0 && gap <= AGREEMENT.radius * radius;
  return { ...cylinder, radius: cylinder.radius - (closesGap ? gap : 0) };
}

/** Whether the four edges of a volume along an axis are almost wholly of one phase, as those around a core are. */
function hasUniformEdges({ shape, phaseAt }: PhaseMap, axis: number): boolean {
  const [u, v] = axesIn(axis);
  const counts = [0, 0, 0];
  const voxel = [0, 0, 0];
  function endsOf(other: number): number[] {
    const depths = [0, Math.ceil(CORNER_DEPTH * shape[other])];
    return depths.flatMap((depth) => [depth, shape[other] - 1 - depth]);
  }
  const [us, vs] = [endsOf(u), endsOf(v)];
  for (voxel[axis] of spreadOver([0, shape[axis]], SECTIONS)) {
    for (voxel[u] of us) for (voxel[v] of vs) counts[phaseAt(voxel)]++;
  }
  return Math.max(...counts) >= (1 - SURROUNDINGS.specks) * (counts[SOLID] + counts[PORE] + counts[MASKED]);
}

export interface Core {
  cylinder: Cylinder;
  /** What lies just outside it. */
  surroundings: 'masked' | 'pore' | 'solid';
}

/** The innermost core along one axis: within the reconstructed field, within the air, within a sleeve. */
function innermostCore(search: Omit<Search, 'isBody'>, mask: Mask, mustBePorous: boolean): Core | undefined {
  const layers: [Core['surroundings'], Search['isBody']][] = [
    ['pore', (phase) => phase === SOLID],
    ['solid', (phase) => phase === PORE],
    ['pore', (phase) => phase === SOLID],
  ];
  if (mask.values.length > 0 || mask.hasNaN) layers.unshift(['masked', (phase) => phase !== MASKED]);
  let core: Core | undefined;
  for (const [k, [surroundings, isBody]] of layers.entries()) {
    if (k === layers.length - 1 && core?.surroundings !== 'solid') break;
    const cylinder = findCylinder({ ...search, isBody, within: core?.cylinder }, mustBePorous || core !== undefined);
    if (cylinder) core = { cylinder, surroundings };
  }
  return core;
}

/** The round core in a preview whose voxels have these edges. Failing that, one that is round only in voxels. */
export function findCore(
  volume: HeldVolume,
  voxelEdges: Triple,
  pore: Band[],
  mask: Mask,
  mustBePorous: boolean,
): Core | undefined {
  const phases = phaseMap(volume, pore, mask);
  for (const axis of volume.dimension === 2 ? [2] : [2, 1, 0]) {
    const isWideEnough = axesIn(axis).every(
      (other) => volume.ranges[other][1] - volume.ranges[other][0] >= 2 * SMALLEST_RADIUS,
    );
    if (!isWideEnough || !hasUniformEdges(phases, axis)) continue;
    const across = axesIn(axis).map((other) => voxelEdges[other]);
    const coreWith = (edges: number[]): Core | undefined =>
      innermostCore({ ...phases, axis, edges }, mask, mustBePorous);
    const edges = across.map((edge) => edge / Math.max(...across));
    const core = coreWith(edges) ?? (edges[0] === edges[1] ? undefined : coreWith([1, 1]));
    if (core) return core;
  }
  return undefined;
}
