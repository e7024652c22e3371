import { assembleLoads } from '../../fem/assemble.js';
import { overCells, overFacets } from '../../fem/domains.js';
import { load } from '../../fem/forms.js';
import { value } from '../../fem/operators.js';
import { dot } from '../../linalg/vector.js';
import type { BedMesh, StripeMesh } from './bed-mesh.js';
import type { Flows, Functional, RowStokes, StokesSystem } from './stokes.js';
import type { CellFlows } from './permeability.js';
import { transfer, type Space } from '../../fem/space.js';
import { constantOn } from '../../fem/stokes.js';
import { BlockMatrix } from '../../linalg/block-matrix.js';
import type { Facet } from '../../mesh/mesh.js';

/** Where a stripe is cut off from the bed beneath it, which has the cell's own flows wʲ. */
class Floor {
  /** w¹ and w² on the last row, in the workspace. */
  readonly cellFlows: Float64Array[];
  readonly velocityUnknowns: number[];
  private readonly facets: Facet[];
  private readonly space: Space;
  /** The cells that touch it, and their part of the matrix. */
  private readonly cells: number[];
  private readonly matrix: BlockMatrix;

  constructor({ space, velocity, matrix }: StokesSystem, { mesh, inLastRow }: StripeMesh, cell: CellFlows) {
    const { workspace } = matrix;
    this.space = space;
    this.facets = mesh.taggedFacets('floor');
    this.velocityUnknowns = velocity.unknownsOn(this.facets);
    this.cellFlows = cell.flows.map((flow) => {
      const copy = workspace.zeros(Float64Array, space.size);
      transfer(flow, cell.space, copy, space, inLastRow);
      return copy;
    });

    const vertices = new Set(this.facets.flatMap((facet) => mesh.cells[facet.cell].vertices.toSpliced(facet.index, 1)));
    this.cells = [...mesh.cells.keys()].filter((index) => mesh.cells[index].vertices.some((v) => vertices.has(v)));
    const blocks = this.cells.map((index) => matrix.blocks[index]);
    this.matrix = new BlockMatrix(workspace, space.size, blocks, true);
  }

  /** wʲ conserves mass at the floor's pressure unknowns only together with the row beneath. This adds that row's part. */
  balanceMass(force: Float64Array, j: number): void {
    const imbalance = this.matrix.residual(this.cellFlows[j]);
    for (const unknown of this.space.fields[1].unknownsOn(this.facets)) force[unknown] = -imbalance[unknown];
  }

  /**
   * What the pressures of −t, V¹ and V² tend to far below, apart from the cell's own. The work of such a constant c on
   * the flux w² through the floor gives it to second order: ∫ T(Vʲ − wʲ) n · w² = c K₂₂ × width.
   */
  deepPressures(flows: Float64Array[]): number[] {
    const flux = new Float64Array(this.space.size);
    for (const unknown of this.velocityUnknowns) flux[unknown] = this.cellFlows[1][unknown];
    const work = this.matrix.residual(flux);
    let workOfConstant = 0;
    for (const unknown of constantOn(this.space.fields[1], this.cells)) workOfConstant += work[unknown];
    const cellWork = [0, ...this.cellFlows.map((flow) => dot(work, flow))];
    return flows.map((flow, j) => (dot(work, flow) - cellWork[j]) / workOfConstant);
  }
}

/** The solutions of the boundary-layer problems, in the order −t, V¹ and V². */
export interface StripeFlows extends Flows<'N' | 'M1' | 'M2'> {
  /** Ns, −A₁ and −A₂ at the probe line. They have a meaning only if a pore leads downwards. */
  deepPressures: number[];
}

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
  const { mesh, rows } = stripe;
  const { size, probeLine } = bed.outline;
  const system = stokes.systemOn(mesh);
  const { space, velocity, matrix, fixed } = system;
  const floor = new Floor(system, stripe, cell);
  for (const unknown of floor.velocityUnknowns) fixed[unknown] = 1;

  const below = overCells(mesh, stripe.below);
  const [shear, ...forces] = assembleLoads(workspace, space, [
    load(overFacets(mesh, mesh.taggedFacets(probeLine.tag)), value(velocity), [1, 0]),
    load(below, value(velocity), [1, 0]),
    load(below, value(velocity), [0, 1]),
  ]);

  // Moving S up by a: N → N − a, and M₁ → M₁ + N a − a²/2, where the term N a comes from a t.
  const rise = riseOf(problem);
  workspace.kernels.addMultiple(forces[0].byteOffset, rise, shear.byteOffset, space.size);

  forces.forEach((force, j) => floor.balanceMass(force, j));
  const driven = forces.map((force, j) => ({ load: force, given: floor.cellFlows[j] }));
  const solutions = stokes.solve(system, rows, [{ load: shear }, ...driven]);

  const factor = 1 / size[0];
  const meanOnLine = (flow: number, shift: number): Functional => ({
    value: -factor * dot(shear, solutions[flow].values) - shift,
    rounding: factor * Math.abs(dot(solutions[0].values, solutions[flow].residual)),
    pair: [0, flow],
    factor,
  });
  const functionals = { N: meanOnLine(0, rise), M1: meanOnLine(1, (rise * rise) / 2), M2: meanOnLine(2, 0) };
  const flows = solutions.map((solution) => solution.values);
  return { space, matrix, flows, functionals, deepPressures: floor.deepPressures(flows) };
}
