// What rounding does in thin cells of high K. A cell's matrix should give no flux for a uniform pressure p, and gives
// about ε p times its conductance. Beside a flow that tighter parts hold back, that leak can be notable.
import { sweptLength } from '../../geometry/sweep.js';
import { largest, total } from '../../linalg/vector.js';
import { centroid, diameter } from '../../mesh/mesh.js';
import type { Balance } from '../schemes/scheme.js';
import type { Solution } from '../solve.js';
import { measureOf } from './case-data.js';

export interface Leak {
  flux: number;
  /** What it may change of any value, as a fraction. */
  relative: number;
}

/** The pressure is read at this many cells, which share the whole conductance equally. */
const SAMPLES = 8;

/**
 * A layer of cells with a larger aspect ratio than this also leaks beside its own flow along it, however small a part of
 * the whole that is. Values near it are off by that ratio, up to `most`.
 */
const THIN_LAYER = { aspect: 100, most: 1e-6 };

export const massDefectOf = ({ pieces, stored = 0, sources }: Balance): number =>
  Math.abs(total(pieces) + stored - sources);

/** Between beds of very different K, rounding may be the larger error of a flux. The mass defect shows it. */
export const roundingBetweenBeds = (balance: Balance): number => (balance.beds ? massDefectOf(balance) : 0);

/** `throughput` is the sum of the magnitudes of all fluxes. */
export function roundingLeak({ problem, method, at }: Solution, throughput: number): Leak {
  const { dimension, fluid, sweep } = problem.flowCase;
  if (!problem.isFitted) return { flux: 0, relative: 0 };
  const { mesh, cells } = problem.meshAt(method.resolution);
  let [sum, leastK, alongLayers] = [0, Infinity, 0];
  const sums = cells.bed.map((number) => {
    const cell = mesh.cells[number];
    const K = largest(problem.beds[cell.bed ?? 0].permeability(centroid(cell)));
    // The conductance across a cell is K × area / thickness.
    const area = diameter(cell) ** (dimension - 1);
    const thickness = (dimension * measureOf(cell.corners)) / area;
    const aspect = diameter(cell) / thickness;
    leastK = Math.min(leastK, K);
    if (aspect > THIN_LAYER.aspect)
      alongLayers = Math.max(alongLayers, (Number.EPSILON * aspect * problem.size) / thickness);
    return (sum += (K * area) / thickness);
  });
  if (sum === 0) return { flux: 0, relative: 0 };
  const pressures = Array.from({ length: SAMPLES }, (_, k) => {
    const cell = cells.bed[sums.findIndex((below) => below >= (sum * (k + 0.5)) / SAMPLES)];
    const middle = centroid(mesh.cells[cell]);
    return Math.abs(at(middle, 'bed')?.pressure ?? 0) * sweptLength(sweep, middle);
  });
  const flux = (Number.EPSILON * sum * total(pressures)) / SAMPLES / fluid.viscosity;
  // In still water any leak is large beside the flow, yet it moves the pressure only by what the tightest part resists.
  const byResistance = (Number.EPSILON * sum) / leastK / problem.size ** (dimension - 2);
  return { flux, relative: Math.min(flux / throughput || 0, byResistance) + Math.min(alongLayers, THIN_LAYER.most) };
}
