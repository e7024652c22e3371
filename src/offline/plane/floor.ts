import { transfer, type Space } from '../../fem/space.js';
import { constantOn } from '../../fem/stokes.js';
import { BlockMatrix } from '../../linalg/block-matrix.js';
import { dot } from '../../linalg/vector.js';
import type { Facet } from '../../mesh/mesh.js';
import type { StripeMesh } from './bed-mesh.js';
import type { CellFlows } from './permeability.js';
import type { StokesSystem } from './stokes.js';

/** Where a stripe is cut off from the bed beneath it, which has the cell's own flows wʲ. */
export class Floor {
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
