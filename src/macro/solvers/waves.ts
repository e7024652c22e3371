// On two half planes, a wave of wavenumber k in the normal velocity needs a pressure of 2μk from the fluid, and of
// 1/(κk) from the bed, where κ = K/μ. The solvers take their parameters from the waves that the interface's mesh holds.
import { distance } from '../../geometry/plane/point.js';
import { total } from '../../linalg/vector.js';
import type { Facet, Mesh } from '../../mesh/mesh.js';
import { endsOf } from '../meshes/coupled-mesh.js';
import type { Problem } from '../problem.js';
import type { Regions } from './regions.js';

export interface Waves {
  viscosity: number;
  mobility: number;
  /** The least and the greatest wavenumber. */
  low: number;
  high: number;
}

/** In a bed that is sealed in one direction, the mean of K is taken as this fraction of its trace. */
const LEAST_FRACTION = 1e-3;

/** √(det K)/μ */
export function mobilityAt({ bed: { permeability }, flowCase }: Problem, x: readonly number[]): number {
  const [a, b, c, d] = permeability(x);
  return Math.sqrt(Math.max(a * d - b * c, (LEAST_FRACTION * (a + d)) ** 2)) / flowCase.fluid.viscosity;
}

export const chordLength = (mesh: Mesh, facet: Facet): number => distance(...endsOf(mesh, facet));

/** Returns the waves at a point. Half of the shortest spans this many of the trace's `nodes`, and at most one facet. */
export function wavesOn(
  { context: { problem }, partition, trace }: Regions,
  nodes: number,
): (x: readonly number[]) => Waves {
  const { mesh, interface: pairs } = partition;
  const low = Math.PI / total(pairs.map(([facet]) => chordLength(mesh, facet)));
  const high = low * pairs.length * Math.max(1, Math.round(trace.length / pairs.length) / nodes);
  return (x) => ({ viscosity: problem.flowCase.fluid.viscosity, mobility: mobilityAt(problem, x), low, high });
}
