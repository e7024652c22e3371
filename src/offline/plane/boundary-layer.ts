import { assembleLoads, type KnownBlocks } from '../../fem/assemble.js';
import { overCells, overFacets } from '../../fem/domains.js';
import { load } from '../../fem/forms.js';
import { value } from '../../fem/operators.js';
import { transfer } from '../../fem/space.js';
import type { Workspace } from '../../kernels/dense.js';
import { DirectSolver } from '../../linalg/direct/solver.js';
import { dot, plusMultiple } from '../../linalg/vector.js';
import type { BedMesh, StripeMesh } from './bed-mesh.js';
import type { Flows, Functional } from './functional.js';
import type { CellFlows } from './permeability.js';
import { stokesSystem } from './stokes.js';

/** The flows are −t, V¹ and V². */
export type StripeFlows = Flows<'N' | 'M1' | 'M2'>;

export interface StripeProblem {
  bed: BedMesh;
  stripe: StripeMesh;
  /** The interface's height above the highest solid point. */
  offset: number;
}

/**
 * The boundary-layer problems of Eggenweiler and Rybak (2021), in continuous form, on a stripe with a free top.
 * With S the probe line: t has the load −δ_S e₁, and N = mean t₁ on S; Vʲ has the force eⱼ below S, and
 * Mⱼ = −mean V₁ʲ on S. On the floor t = 0, and Vʲ is the cell's own flow wʲ, so the cut-off error is of second order.
 */
export function solveBoundaryLayer(
  workspace: Workspace,
  { bed, stripe, offset }: StripeProblem,
  cell: CellFlows,
  known: KnownBlocks,
): StripeFlows {
  const { mesh, sources, depths, rows } = stripe;
  const { size, probeLine, bedTop } = bed.outline;
  const { degree } = cell.space.fields[0].element;
  const { space, velocity, pressure, matrix, fixed } = stokesSystem(workspace, mesh, degree, known);
  const floor = mesh.taggedFacets('floor');
  for (const unknown of velocity.unknownsOn(floor)) fixed[unknown] = 1;

  const below = overCells(
    mesh,
    [...mesh.cells.keys()].filter((index) => mesh.cells[index].region !== 'free'),
  );
  const [shear, ...forces] = assembleLoads(workspace, space, [
    load(overFacets(mesh, mesh.taggedFacets(probeLine.tag)), value(velocity), [1, 0]),
    load(below, value(velocity), [1, 0]),
    load(below, value(velocity), [0, 1]),
  ]);

  // Moving S up by a: N → N − a, and M₁ → M₁ + N a − a²/2, where the term N a comes from a t.
  const rise = bedTop + offset - probeLine.height;
  forces[0] = plusMultiple(forces[0], rise, shear);

  const inUnitCell = new Map(bed.unitCell.sources.map((source, index) => [source, index]));
  const lastRowSource = (index: number): number | undefined =>
    depths[index] === rows - 1 ? inUnitCell.get(sources[index]) : undefined;
  const solutions = workspace.scope(() => {
    const solver = new DirectSolver(matrix, fixed);
    const driven = forces.map((force, j) => {
      const floorFlow = transfer(cell.flows[j], cell.space, space, lastRowSource);
      // The cell's flow conserves mass at the floor's pressure unknowns only together with the row beneath.
      const imbalance = workspace.zeros(Float64Array, space.size);
      matrix.subtractProduct(imbalance, workspace.copy(Float64Array, floorFlow));
      for (const unknown of pressure.unknownsOn(floor)) force[unknown] = -imbalance[unknown];
      return solver.solve(force, floorFlow);
    });
    return [solver.solve(shear), ...driven];
  });

  const factor = 1 / size[0];
  const meanOnLine = (flow: number, shift: number): Functional => ({
    value: -factor * dot(shear, solutions[flow].values) - shift,
    rounding: factor * Math.abs(dot(shear, solutions[flow].uncertainty)),
    pair: [0, flow],
    factor,
  });
  const functionals = { N: meanOnLine(0, rise), M1: meanOnLine(1, (rise * rise) / 2), M2: meanOnLine(2, 0) };
  return { space, matrix, flows: solutions.map((solution) => solution.values), functionals };
}
