import type { Workspace } from '../../../kernels/dense.js';
import { AlgebraicMultigrid } from '../../../linalg/sparse/algebraic-multigrid.js';
import { Freedom } from '../../../linalg/sparse/freedom.js';
import { sharedFloats } from '../../../linalg/sparse/matrix.js';
import { linearSpace, type NodalSystem } from './nodal-system.js';
import type { FlowVector } from './nodes.js';
import { PressureBlock, type PressureGeometry } from './pressure-block.js';
import { RobinCoupling } from './robin-coupling.js';

/**
 * A block-triangular preconditioner: the pressure first, and then the velocity between two solves in the beds. Each block
 * gets one cycle of multigrid, from the element's degree to the linear functions and on by aggregation.
 */
export class Preconditioner {
  readonly coupling: RobinCoupling;
  private readonly viscous: AlgebraicMultigrid;
  private readonly bed: AlgebraicMultigrid;
  readonly pressure?: PressureBlock;
  private readonly bedPressure: Float64Array;
  private readonly isTight: boolean;

  /** From here on, the system's A holds the penalty of the `coupling`. */
  constructor(
    private readonly system: NodalSystem,
    workspace: Workspace,
    geometry: PressureGeometry,
  ) {
    const { nodes, threads, freedoms, A } = system;
    this.coupling = new RobinCoupling(system, workspace);
    this.coupling.penalise();
    this.isTight = this.coupling.nodes.every(({ isTight }) => isTight);
    const isConvective = nodes.setting.problem.flowCase.fluid.inertia;
    const coarse = linearSpace(nodes.velocity, freedoms.velocity);
    this.viscous = new AlgebraicMultigrid(threads, A, freedoms.velocity, { coarse, isConvective });

    const inBed = new Freedom(nodes.pressure.count, 1);
    for (let node = 0; node < nodes.pressure.count; node++)
      if (node < nodes.firstInBed || freedoms.pressure.isFixed(node)) inBed.fix(node);
    this.bed = new AlgebraicMultigrid(threads, this.coupling.bedMatrix, inBed, {
      coarse: linearSpace(nodes.pressure, inBed),
    });
    this.bedPressure = sharedFloats(nodes.pressure.count);
    if (A.rows > 0) this.pressure = new PressureBlock(system, workspace, this.viscous, geometry);
  }

  /** r = b − 𝒜 x, where r may be b. The rows of constrained unknowns hold the reactions. */
  residual(r: FlowVector, b: FlowVector, x: FlowVector): void {
    const { threads, A, G, C, levelled } = this.system;
    threads.run('subtractProduct', A.rows, r.velocity, b.velocity, A, x.velocity);
    threads.run('subtractProduct', G.rows, r.velocity, r.velocity, G, x.pressure);
    this.coupling.addPenalty(r.velocity, x.velocity);
    threads.run('subtractProduct', C.rows, r.pressure, b.pressure, C, x.velocity);
    threads.run('subtractDifferences', C.rows, r.pressure, r.pressure, levelled, x.pressure);
  }

  /** z ≈ 𝒜⁻¹ r, within the constraints. It overwrites r. */
  solve(z: FlowVector, r: FlowVector): void {
    const { threads, nodes, freedoms, ties, G, C, levelled } = this.system;
    const { bedPressure, coupling } = this;
    const { count } = nodes.pressure;
    const bedRows = [nodes.firstInBed, count] as const;
    ties.distribute(r.all);
    freedoms.pressure.project(r.pressure);
    // The mass balances have a negative sign, and so has each block that stands for them.
    if (this.pressure) {
      this.pressure.solve(z.pressure, r.pressure);
      threads.run('setMultiple', count, z.pressure, -1, z.pressure);
      threads.run('subtractDifferences', bedRows, r.pressure, r.pressure, levelled, z.pressure);
      if (coupling.nodes.length > 0) {
        // Over a tight bed, the first solve need only find the pressure that the fluid meets.
        if (this.isTight) coupling.solveOnInterface(bedPressure.fill(0), r.pressure);
        else this.solveInBed(r.pressure);
        threads.run('setMultiple', count, bedPressure, -1, bedPressure);
        threads.run('addMultiple', count, bedPressure, 1, z.pressure);
      }
      threads.run(
        'subtractProduct',
        G.rows,
        r.velocity,
        r.velocity,
        G,
        coupling.nodes.length > 0 ? bedPressure : z.pressure,
      );
      this.viscous.solve(z.velocity, r.velocity);
      ties.impose(z.all);
      threads.run('subtractProduct', bedRows, r.pressure, r.pressure, C, z.velocity);
    } else {
      z.pressure.fill(0);
    }
    if (nodes.firstInBed === count) return;
    this.solveInBed(r.pressure);
    threads.run('addMultiple', count, z.pressure, -1, bedPressure);
  }

  private solveInBed(b: Float64Array): void {
    this.bed.solve(this.bedPressure, b);
    this.coupling.solveOnInterface(this.bedPressure, b);
  }
}
