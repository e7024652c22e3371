import { assembleLoads } from '../../fem/assemble.js';
import { overCells, overFacets } from '../../fem/domains.js';
import { load } from '../../fem/forms.js';
import { value } from '../../fem/operators.js';
import { transfer } from '../../fem/space.js';
import { dot } from '../../linalg/vector.js';
import type { BedMesh, StripeMesh } from './bed-mesh.js';
import type { Flows, Functional } from './functional.js';
import type { CellFlows } from './permeability.js';
import type { RowStokes } from './stokes.js';

/** The flows are −t, V¹ and V². */
export type StripeFlows = Flows<'N' | 'M1' | 'M2'>;

export interface StripeProblem {
  bed: BedMesh;
  stripe: StripeMesh;
  /** The interface's height above the highest solid point. */
  offset: number;
}

/** The interface's height above the probe line. */
export function riseOf({ bed: { outline }, offset }: StripeProblem): number {
  return outline.bedTop + offset - outline.probeLine.height;
}

/**
 * The boundary-layer problems of Eggenweiler and Rybak (2021), in continuous form, on a stripe with a free top.
 * With S the probe line: t has the load −δ_S e₁, and N = mean t₁ on S; Vʲ has the force eⱼ below S, and
 * Mⱼ = −mean V₁ʲ on S. On the floor t = 0, and Vʲ is the cell's own flow wʲ, so the cut-off error is of second order.
 */
export function solveBoundaryLayer(stokes: RowStokes, problem: StripeProblem, cell: CellFlows): StripeFlows {
  const { workspace } = stokes;
  const { bed, stripe } = problem;
  const { mesh, rows, inLastRow } = stripe;
  const { size, probeLine } = bed.outline;
  const system = stokes.systemOn(mesh);
  const { space, velocity, pressure, matrix, fixed } = system;
  const floor = mesh.taggedFacets('floor');
  for (const unknown of velocity.unknownsOn(floor)) fixed[unknown] = 1;

  const below = overCells(mesh, stripe.below);
  const [shear, ...forces] = assembleLoads(workspace, space, [
    load(overFacets(mesh, mesh.taggedFacets(probeLine.tag)), value(velocity), [1, 0]),
    load(below, value(velocity), [1, 0]),
    load(below, value(velocity), [0, 1]),
  ]);

  // Moving S up by a: N → N − a, and M₁ → M₁ + N a − a²/2, where the term N a comes from a t.
  const rise = riseOf(problem);
  workspace.kernels.addMultiple(forces[0].byteOffset, rise, shear.byteOffset, space.size);

  const solver = stokes.solverFor(system, rows);
  const solutions = [solver.solve(shear)];
  const [floorFlow, imbalance] = [0, 1].map(() => workspace.zeros(Float64Array, space.size));
  forces.forEach((force, j) => {
    transfer(cell.flows[j], cell.space, floorFlow, space, inLastRow);
    // The cell's flow conserves mass at the floor's pressure unknowns only together with the row beneath.
    matrix.subtractProduct(imbalance.fill(0), floorFlow);
    for (const unknown of pressure.unknownsOn(floor)) force[unknown] = -imbalance[unknown];
    solutions.push(solver.solve(force, floorFlow));
  });

  const factor = 1 / size[0];
  const meanOnLine = (flow: number, shift: number): Functional => ({
    value: -factor * dot(shear, solutions[flow].values) - shift,
    rounding: factor * Math.abs(dot(solutions[0].values, solutions[flow].residual)),
    pair: [0, flow],
    factor,
  });
  const functionals = { N: meanOnLine(0, rise), M1: meanOnLine(1, (rise * rise) / 2), M2: meanOnLine(2, 0) };
  return { space, matrix, flows: solutions.map((solution) => solution.values), functionals };
}
