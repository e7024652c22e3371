// How many voxels lie across a domain's width. Only a wall can lie anywhere between two nodes: a side of another
// kind, and the end of a boundary piece, must lie half way, or they move there.
import { memoised } from '../../../base/memo.js';
import { volumeOf } from '../../../geometry/box.js';
import { breaksAlong, domainHolds } from '../../../model/domain.js';
import { evenPointsIn } from '../../even-points.js';
import { isWall } from '../crossings.js';
import { maxNodes, memoryLoad } from '../limits.js';
import { stencilOf } from '../stencil.js';
import type { LatticeCase } from './problem.js';

/** The coarsest lattice has this many voxels across the domain, and across its narrowest part. */
const [ACROSS_DOMAIN, ACROSS_3D_DOMAIN, ACROSS_PART, ACROSS_SLICE] = [24, 12, 6, 2];
/** The largest factor by which a resolution is raised so that the boundaries fit the lattice. */
const LEEWAY = 1.35;
/** The resolution is raised, unasked, up to this many voxels. */
const MAX_UNASKED_VOXELS = 3e6;
const MAX_POPULATIONS_FOR_TOLERANCE = 8e7;
/** The points that measure the fraction of fluid, and what is added to it for their error and for the solid's bytes. */
const [SURVEY_POINTS, FLUID_MARGIN] = [2000, 0.04];

function breaksOf({ domain, faces }: LatticeCase): number[][] {
  const extents = faces.map(({ within }) => within);
  return domain.periodic.map((_, axis) =>
    breaksAlong(domain, axis, extents).map((place) => place - domain.bounds.low[axis]),
  );
}

/** The distances from the domain's low corner of all that must lie half way between nodes. */
function fixedPlaces(problem: LatticeCase): number[] {
  const { domain, faces } = problem;
  const { low } = domain.bounds;
  const boxBreaks = domain.periodic.map((_, axis) => breaksAlong(domain, axis));
  const places = faces.flatMap(({ within, axis, edge }) => {
    const ends = [...low.keys()]
      .toSpliced(axis, 1)
      .flatMap((along) =>
        [within.low[along], within.high[along]].flatMap((end) =>
          boxBreaks[along].includes(end) ? [] : end - low[along],
        ),
      );
    return [...ends, ...(isWall(edge) ? [] : [within.low[axis] - low[axis]])];
  });
  return [...places, ...problem.size.filter((_, axis) => domain.periodic[axis])];
}

function misfitOf(places: number[], spacing: number): number {
  const misfit = places.reduce(
    (most, place) => Math.max(most, Math.abs(place / spacing - Math.round(place / spacing))),
    0,
  );
  return misfit < 1e-6 ? 0 : misfit;
}

/** How far a boundary moves on this lattice, in voxels. */
export function misfit(problem: LatticeCase, resolution: number): number {
  return misfitOf(fixedPlaces(problem), problem.width / resolution);
}

/** The order at which the error falls, from a lattice of this resolution on. */
export function orderAt(problem: LatticeCase, resolution: number): 1 | 2 {
  return problem.isSmooth && misfit(problem, resolution) === 0 ? 2 : 1;
}

/** The least resolution from `wanted` up that fits best: what must fit first, then walls and the bed's period. */
export function fitted(problem: LatticeCase, wanted: number): number {
  const lists = [fixedPlaces(problem), breaksOf(problem).flat(), problem.bed?.periods ?? []];
  const cost = (resolution: number): number => {
    const [fixed, walls, periods] = lists.map((places) => misfitOf(places, problem.width / resolution));
    return 1e6 * fixed + 2 * Math.sign(walls) + Math.sign(periods);
  };
  const most = finestPossible(problem);
  let best = Math.max(1, Math.min(most, Math.ceil(wanted - 1e-6)));
  for (let resolution = best + 1; resolution <= Math.min(most, LEEWAY * wanted) && cost(best) > 0; resolution++) {
    if (cost(resolution) < cost(best) - 1e-3) best = resolution;
  }
  return best;
}

/** The lowest resolution that shows the domain and its grains. */
export function coarsest(problem: LatticeCase): number {
  const { size, domain } = problem;
  const spacings = breaksOf(problem).map((breaks, axis) => {
    // A 3D domain may be a thin periodic slice of a wide one.
    if (size.length === 3 && domain.periodic[axis] && breaks.length === 2) return size[axis] / ACROSS_SLICE;
    const parts = breaks.slice(1).map((place, k) => (place - breaks[k]) / ACROSS_PART);
    return Math.min(size[axis] / (size.length === 2 ? ACROSS_DOMAIN : ACROSS_3D_DOMAIN), ...parts);
  });
  const longest = Math.max(...size) / ACROSS_3D_DOMAIN;
  return problem.width / Math.min(...spacings, longest, problem.bed?.spacing ?? Infinity);
}

/** The resolution at which the box around the domain has this many voxels. */
export function resolutionWith({ width, size, domain }: LatticeCase, voxels: number): number {
  return Math.floor(width * (voxels / volumeOf(domain.bounds)) ** (1 / size.length) + 1e-9);
}

/** A little more than the fraction of the box around the domain that holds fluid. */
function fluidFraction({ domain, bed }: LatticeCase): number {
  const points = evenPointsIn(domain.bounds, SURVEY_POINTS);
  const inFluid = points.filter((point) => domainHolds(domain, point) && !bed?.holds(point));
  return Math.min(1, inFluid.length / points.length + FLUID_MARGIN);
}

/** The highest resolution that fits in memory. */
export const finestPossible = memoised((problem: LatticeCase): number => {
  const { width, size, bed, domain } = problem;
  const dimension = size.length;
  const fraction = fluidFraction(problem);
  const loadAt = (resolution: number): number => {
    const spacing = width / resolution;
    const cuts = Math.max(0, bed?.cutArea ?? 0) / spacing ** (dimension - 1);
    return memoryLoad(dimension, (fraction * volumeOf(domain.bounds)) / spacing ** dimension, cuts);
  };
  let resolution = resolutionWith(problem, maxNodes(dimension) / fraction);
  while (resolution > 1 && loadAt(resolution) > 1) resolution = Math.floor(0.99 * resolution);
  return resolution;
});

/** The resolution with so many voxels, or less: `fitted` may raise it, and coarser lattices need room too. */
function withinMemory(problem: LatticeCase, voxels: number): number {
  return Math.min(
    resolutionWith(problem, voxels),
    Math.floor(finestPossible(problem) / 2 ** (1 / problem.size.length)),
  );
}

/** The highest resolution that is chosen automatically. */
export function finestUnasked(problem: LatticeCase): number {
  return withinMemory(problem, MAX_UNASKED_VOXELS);
}

/** The highest resolution that is chosen for a tolerance that the user gives, if that is likely to be met. */
export function finestForTolerance(problem: LatticeCase): number {
  return withinMemory(problem, MAX_POPULATIONS_FOR_TOLERANCE / stencilOf(problem.size.length).size);
}
