// GMRES, preconditioned from the left. The preconditioned residual is then an estimate of the error, so each field can be
// held to the tolerance on its own scale: over a tight bed, the flux is tiny beside the pressure.
import type { Workspace } from '../../../kernels/dense.js';
import { Gmres } from '../../../linalg/sparse/gmres.js';
import { meanDiagonal, type SparseMatrix } from '../../../linalg/sparse/matrix.js';
import { addMultiple, dot, largest } from '../../../linalg/vector.js';
import { FluidBalance } from './fluid-balance.js';
import type { NodalSystem } from './nodal-system.js';
import type { FlowVector } from './nodes.js';
import { Preconditioner } from './preconditioner.js';
import type { PressureGeometry } from './pressure-block.js';

/** The steps between restarts: as many as so many bytes hold, within these bounds. Only a flow with inertia takes many. */
const DEPTH = { least: 60, most: 250, bytes: 2 ** 30 };
/** The estimate may be this many times below the true error. */
const SAFETY = 5;
/** The first cycle aims this far below the tolerance, since the first estimate is far above the solution. */
const FIRST_AIM = 1e-2;
/** Each cycle gains at least this factor, so that it shows if the true residual does not follow. */
const LEAST_GAIN = 0.15;
/** No cycle aims lower, since rounding then parts its residual from the true one. */
const DEEPEST = 1e-11;
/** A pressure that is uniform has no scale of its own. It takes this fraction of the viscous stress. */
const LEAST_STRESS = 1e-2;
/** Where rounding ends the iteration, the error must be below this fraction of the whole flow. */
const ROUNDING_LIMIT = 1e-7;
/** So many cycles that each leave half of the residual end the iteration. */
const SLOW_CYCLES = 3;

/** In the norm of GMRES, a velocity counts as this fraction of the stress that it makes across one cell. */
const SPEED_WEIGHT = 0.05;
/** The fraction of the squared forces that a level of the pressure must take up. */
const MOSTLY_LEVEL = 0.4;

export interface Goal {
  tolerance: number;
  maxSteps: number;
  /** Takes the residual after each step, over the first. */
  onStep(residual: number): void;
}

/** The geometric mean of the diagonal over the first rows. */
function typicalDiagonal(matrix: SparseMatrix, rows: number): number {
  const stride = Math.ceil(rows / 1000);
  let sum = 0;
  for (let row = 0; row < rows; row += stride) sum += Math.log(Math.abs(meanDiagonal(matrix, row)));
  return Math.exp(sum / Math.ceil(rows / stride));
}

export class FlowIteration {
  private readonly preconditioner: Preconditioner;
  private readonly balance: FluidBalance;
  private readonly gmres: Gmres;
  private readonly speedWeight: number;
  readonly x: FlowVector;
  readonly load: FlowVector;
  private readonly residual: FlowVector;
  private readonly error: FlowVector;
  private readonly work: FlowVector;

  constructor(
    private readonly system: NodalSystem,
    workspace: Workspace,
    geometry: PressureGeometry,
  ) {
    const { nodes, threads, A } = system;
    this.preconditioner = new Preconditioner(system, workspace, geometry);
    this.balance = new FluidBalance(system, new Set(this.preconditioner.coupling.nodes.map(({ node }) => node)));
    const depth = Math.min(DEPTH.most, Math.max(DEPTH.least, Math.floor(DEPTH.bytes / (8 * nodes.size))));
    this.gmres = new Gmres(threads, nodes.size, depth);
    this.speedWeight =
      SPEED_WEIGHT * Math.sqrt(typicalDiagonal(A, A.rows) / typicalDiagonal(geometry.mass, nodes.firstInBed)) || 1;
    [this.x, this.load, this.residual, this.error, this.work] = Array.from({ length: 5 }, () => nodes.vector(A));
  }

  /** −𝒜 x, for the scheme's own unknowns. */
  negatedProduct(values: Float64Array): Float64Array {
    const { work, residual, system } = this;
    system.nodes.readValues(work.all, values);
    residual.all.fill(0);
    this.preconditioner.residual(residual, residual, work);
    return system.nodes.loadOf(residual.all);
  }

  /** The norm of the estimated error of x. */
  estimateError(): number {
    this.preconditioner.residual(this.residual, this.load, this.x);
    return this.precondition();
  }

  /** Improves x, which must meet the constraints. Returns why it is no solution, if it is none. */
  run({ tolerance, maxSteps, onStep }: Goal): string | undefined {
    const { x, error, gmres } = this;
    let [steps, slowCycles, first] = [0, 0, 0];
    let last = { norm: Infinity, gain: 1 };
    for (;;) {
      if (steps > 0) this.balanceMass();
      this.preconditioner.residual(this.residual, this.load, x);
      const ofBed = this.bedImbalance();
      const ofFluid = this.localPressureError();
      const norm = this.precondition();
      if (!Number.isFinite(norm)) return 'broke down';
      const { byField, ofWhole } = this.relativeErrors(ofFluid);
      const excess = Math.max(SAFETY * byField, ofBed) / tolerance;
      if (norm === 0 || (excess <= 1 && steps > 0)) return undefined;
      if (norm > last.norm / 2) {
        const isRounding = last.gain <= LEAST_GAIN;
        if (isRounding && ofWhole <= ROUNDING_LIMIT) return undefined;
        if (++slowCycles === SLOW_CYCLES) return `stalled above its tolerance after ${steps} iterations`;
      }
      if (steps >= maxSteps) return `did not reach its tolerance in ${steps} iterations`;

      first ||= norm;
      const target = Math.min(LEAST_GAIN, Math.max(steps === 0 ? FIRST_AIM * tolerance : DEEPEST, 0.3 / excess));
      last = { norm, gain: 1 };
      this.weigh(error.all, this.speedWeight, error.all);
      gmres.cycle(this.apply, error.all, (gain) => {
        last.gain = gain;
        onStep((gain * norm) / first);
        return ++steps < maxSteps && gain > target;
      });
      this.weigh(error.all, 1 / this.speedWeight, error.all);
      this.system.threads.run('addMultiple', x.all.length, x.all, 1, error.all);
    }
  }

  /** The preconditioned operator, on vectors whose velocity is weighted. */
  private readonly apply = (vector: Float64Array, product: Float64Array): void => {
    const { preconditioner, work, residual } = this;
    this.weigh(work.all, -1 / this.speedWeight, vector, -1);
    residual.all.fill(0);
    preconditioner.residual(residual, residual, work);
    preconditioner.solve(work, residual);
    this.weigh(product, this.speedWeight, work.all);
  };

  /** y = x, with one factor on the velocity and one on the pressures. */
  private weigh(y: Float64Array, onVelocity: number, x: Float64Array, onPressure = 1): void {
    const { threads, nodes } = this.system;
    threads.run('setMultiple', nodes.pressure.start, y, onVelocity, x);
    threads.run('setMultiple', [nodes.pressure.start, nodes.size], y, onPressure, x);
  }

  /** Turns the residual into the `error`, and returns its norm. */
  private precondition(): number {
    const { error, system } = this;
    this.preconditioner.solve(error, this.residual);
    const [speed, pressure] = [error.velocity, error.pressure].map((part) =>
      system.threads.run('dot', part.length, part, part),
    );
    return Math.sqrt(this.speedWeight ** 2 * speed + pressure);
  }

  /** The change on the interface comes first, since it alters what the fluid's balance lacks. */
  private balanceMass(): void {
    const { x, load, residual, work, preconditioner } = this;
    const { threads, ties, C, levelled } = this.system;
    for (const step of ['interface', 'fluid']) {
      threads.run('subtractProduct', C.rows, residual.pressure, load.pressure, C, x.velocity);
      threads.run('subtractDifferences', C.rows, residual.pressure, residual.pressure, levelled, x.pressure);
      work.all.fill(0);
      if (step === 'interface') preconditioner.coupling.balanceMass(work.velocity, work.pressure, residual.pressure);
      else this.balance.restore(work.velocity, residual.pressure);
      ties.impose(work.all);
      threads.run('addMultiple', x.all.length, x.all, 1, work.all);
    }
  }

  /** The pressure that would mend the worst mass balance of the fluid by itself. This does not rest on the preconditioner. */
  private localPressureError(): number {
    const { freedoms } = this.system;
    let most = 0;
    this.preconditioner.pressure?.compliances.forEach((compliance, row) => {
      if (compliance > 0 && !freedoms.pressure.isFixed(row))
        most = Math.max(most, Math.abs(this.residual.pressure[row]) / compliance);
    });
    return most / SAFETY;
  }

  /**
   * Raises all free pressures by the level that best balances the forces, if that takes up most of them. Before a tight bed,
   * or at a high ambient pressure, the iteration would spend its first digits on that level.
   */
  raiseToLevel(): void {
    const { x, load, residual, error: forces, work: unit, preconditioner } = this;
    const { threads, freedoms, G, levelled } = this.system;
    unit.pressure.set(levelled.unit);
    freedoms.pressure.project(unit.pressure);
    forces.all.fill(0);
    threads.run('subtractProduct', G.rows, forces.velocity, forces.velocity, G, unit.pressure);
    preconditioner.residual(residual, load, x);
    for (const { velocity } of [forces, residual]) freedoms.velocity.project(velocity);
    const [overlap, square] = [residual, forces].map(({ velocity }) => dot(velocity, forces.velocity));
    if (overlap ** 2 > MOSTLY_LEVEL * square * dot(residual.velocity, residual.velocity))
      addMultiple(x.pressure, -overlap / square, unit.pressure);
  }

  /** The mass that the residual leaves in the beds, over all that enters and leaves them. */
  private bedImbalance(): number {
    const { residual, load, work, x } = this;
    const { threads, nodes, freedoms, C } = this.system;
    const { firstInBed, pressure } = nodes;
    threads.run('subtractProduct', [firstInBed, pressure.count], work.pressure, load.pressure, C, x.velocity);
    let [sum, squares, throughput] = [0, 0, 0];
    for (let row = firstInBed; row < pressure.count; row++) {
      const isFixed = freedoms.pressure.isFixed(row);
      throughput += Math.abs(isFixed ? residual.pressure[row] : work.pressure[row]);
      if (isFixed) continue;
      sum += residual.pressure[row];
      squares += residual.pressure[row] ** 2;
    }
    return (Math.abs(sum) + Math.sqrt(squares)) / throughput || 0;
  }

  /** The largest error of a field over its own size, a pressure's being its range; and over the size of the whole flow. */
  private relativeErrors(ofFluid: number): { byField: number; ofWhole: number } {
    const { x, error } = this;
    const { nodes } = this.system;
    const { problem } = nodes.setting;
    const { vertices } = nodes.pressure;
    const stressPerSpeed = problem.flowCase.fluid.viscosity / problem.size;
    const [stress, stressError] = [x, error].map(({ velocity }) => stressPerSpeed * largest(velocity));
    const ofPressures = [
      [0, nodes.firstInBed],
      [nodes.firstInBed, vertices.length],
    ].map(([from, to]) => {
      let [low, high] = [Infinity, -Infinity];
      for (let node = from; node < to; node++) {
        if (vertices[node] < 0) continue;
        low = Math.min(low, x.pressure[node]);
        high = Math.max(high, x.pressure[node]);
      }
      return (
        Math.max(largest(error.pressure.subarray(from, to)), to === nodes.firstInBed ? ofFluid : 0) /
          Math.max(high - low, LEAST_STRESS * stress) || 0
      );
    });
    return {
      byField: Math.max(stressError / stress || 0, ...ofPressures),
      ofWhole: Math.max(stressError, largest(error.pressure), ofFluid) / Math.max(stress, largest(x.pressure)),
    };
  }
}
