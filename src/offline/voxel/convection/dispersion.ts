// Brenner's problem (1980), for ψⱼ = xⱼ + Bⱼ: v·∇ψⱼ − Δψⱼ = ⟨vⱼ⟩ in the pores, with insulating walls and ⟨⟩ the mean over
// the pores. Then D*ᵢⱼ/D₀ = ∫∇ψᵢ·∇ψⱼ / |sample|. Convection takes central differences, which add no diffusion of their
// own. Only the preconditioner is upwinded.
import { percolates, spanning } from '../../../geometry/clusters.js';
import { arraySpace, Gcr, type GcrSystem } from '../../../linalg/gcr.js';
import { KCycle } from '../../../linalg/multigrid/k-cycle.js';
import { applyGraph, type WeightedGraph } from '../../../linalg/multigrid/pairwise.js';
import { addMultiple } from '../../../linalg/vector.js';
import { DEFAULT_MAX_ITERATIONS, type Run } from '../flow/run.js';
import { effectiveTensor, type GridTensor, isFailure, type Outcome } from '../grid-tensors.js';
import { type GridValue, mutual, ZERO } from '../grid-value.js';
import { Network } from '../network.js';
import { type FlowGrid, withHeldFlux } from './held-flux.js';
import { linkFluxes, meanVelocityLoads } from './tracer-flow.js';

const GCR_DEPTH = 20;
/** The solver goes in stages that each reduce the residual by this, until one changes the energy by less than the tolerance. */
const STAGE_REDUCTION = 0.1;
const SOLVER_TOLERANCE = 1e-3;
/** A residual of this fraction of the load is rounding. */
const ROUNDING = 1e-7;
/**
 * What the flow adds to the dispersion goes as the square of the velocity, and inversely as the diffusivity across it.
 * These weigh their relative errors, and Σ (Δj)². `npm run verify -- voxel-coefficients` tests them.
 */
const ERROR_WEIGHTS = { flow: 1.5, diffusion: 1, fluxChanges: 0.3 };

class DispersionProblem {
  /** By axis: Bⱼ at the last speed, from which the next one starts. */
  readonly solutions: Float64Array[];
  private readonly gcr: Gcr<Float64Array>;

  constructor(
    private readonly run: Run,
    private readonly network: Network,
    private readonly fluxes: Float32Array,
    private readonly sources: Float64Array[],
  ) {
    this.solutions = sources.map(() => new Float64Array(network.size));
    this.gcr = new Gcr(arraySpace(network.size), GCR_DEPTH);
  }

  /** ∫|∇ψⱼ|² for each of the axes, at a mean flux of `speed` in the grid's units. Undefined if the solver fails. */
  solve(axes: number[], speed: number, stage: string): GridValue[] | undefined {
    const { network, fluxes } = this;
    const { starts, neighbours } = network;
    const strengths = network.weights.map((weight, k) => Math.max(weight, Math.abs(speed * fluxes[k]) / 2));
    const convected = (weights: Float32Array): Float32Array =>
      weights.map((weight, k) => weight - (speed * fluxes[k]) / 2);
    const [central, upwind] = [convected(network.weights), convected(strengths)];
    let periodic: KCycle | undefined;
    const energies = new Array<GridValue>(3);
    for (const axis of axes) {
      const leaks = network.leaksOf(axis);
      const build = (): KCycle => new KCycle({ starts, neighbours, weights: upwind, strengths, leaks });
      const multigrid = network.ends[axis].length > 0 ? build() : (periodic ??= build());
      const load = network.loadOf(axis, central);
      addMultiple(load, speed, this.sources[axis]);
      const energy = this.solveAxis(axis, { starts, neighbours, weights: central, leaks }, multigrid, load, stage);
      if (!energy) return undefined;
      energies[axis] = energy;
    }
    return energies;
  }

  private solveAxis(
    axis: number,
    graph: WeightedGraph,
    multigrid: KCycle,
    load: Float64Array,
    stage: string,
  ): GridValue | undefined {
    const { network, gcr } = this;
    const { maxIterations = DEFAULT_MAX_ITERATIONS, onProgress, tolerance: wanted = Infinity } = this.run.options;
    const tolerance = Math.min(SOLVER_TOLERANCE, wanted);
    const { inverseDiagonal } = multigrid;
    const system: GcrSystem<Float64Array> = {
      apply: (given, product) => applyGraph(graph, given, product),
      precondition: (residual, correction) => multigrid.apply(residual, correction),
      weigh(residual, weighed) {
        for (let i = 0; i < residual.length; i++) weighed[i] = inverseDiagonal[i] * residual[i];
      },
    };
    const x = this.solutions[axis];
    const residual = new Float64Array(x.length);
    applyGraph(graph, x, residual);
    for (let i = 0; i < x.length; i++) residual[i] = load[i] - residual[i];
    const floor = ROUNDING * Math.max(gcr.norm(system, load), 1);
    const lastStep = gcr.steps + maxIterations;
    let value = network.energy(axis, x);
    for (let stages = 1; gcr.norm(system, residual) > floor; stages++) {
      if (!gcr.reduce(system, x, residual, STAGE_REDUCTION, lastStep)) {
        x.fill(0);
        return undefined;
      }
      const before = value;
      value = network.energy(axis, x);
      const change = Math.abs(value - before);
      onProgress?.({ stage, error: Math.min(1, change / value) });
      // The first stage may have smoothed the residual and no more.
      if (stages > 2 && change <= tolerance * value) return { value, solver: change, grid: 0 };
    }
    return { value, solver: ROUNDING * value, grid: 0 };
  }
}

/** The discretisation error of an entry on the diagonal, for an image. All are per volume of the sample. */
function imageError(value: number, diffusivity: GridValue, flowError: number, fluxChanges: number): number {
  const relative = ERROR_WEIGHTS.flow * flowError + (ERROR_WEIGHTS.diffusion * diffusivity.grid) / diffusivity.value;
  const added = relative * Math.abs(value - diffusivity.value);
  return added + Math.hypot(diffusivity.grid, ERROR_WEIGHTS.fluxChanges * fluxChanges);
}

/** D*ᵢⱼ/D₀ on one grid, for a flux along an axis of it, at each of some rising Péclet numbers with the length `grain`. */
export function dispersionOn(run: Run, grid: FlowGrid, axis: number, numbers: number[], grain: number): Outcome[] {
  const flow = withHeldFlux(run, grid, axis, (system, creeping) => ({
    velocities: system.faceVelocities(creeping),
    error: system.relativeError(creeping),
  }));
  if (isFailure(flow)) return numbers.map(() => flow);
  const flowError = flow.error;
  const { space, diffusivity } = grid.tracer();
  const { axes, volume } = grid;
  const open = axes.filter((other) => percolates(space.clusters, other));
  const network = new Network(space, spanning(...open));
  const fluxes = linkFluxes(network, flow.velocities);
  const { loads, channelSpeeds } = meanVelocityLoads(network, fluxes, axis);
  if (channelSpeeds.some((speed) => Math.abs(speed / channelSpeeds[0] - 1) > 0.05)) {
    run.warnings.add(
      'The flow runs in separate channels, and the dispersion is that within them. Their mean speeds differ, so a ' +
        'tracer spreads faster than any dispersion can describe.',
    );
  }
  const problem = new DispersionProblem(run, network, fluxes, loads);
  const isPeriodic = axes.every((other) => space.isPeriodic[other]);

  function tensorOf(energies: GridValue[]): GridTensor {
    const { solutions } = problem;
    for (const j of diffusivity ? open : []) {
      const changes = network.fluxChanges(j, solutions[j]) / volume;
      energies[j].grid =
        volume * imageError(energies[j].value / volume, diffusivity?.[j][j] ?? ZERO, flowError, changes);
    }
    return effectiveTensor({ axes, open, isPeriodic, volume }, (i, j) =>
      i === j ? energies[i] : mutual(network.energy(i, solutions[i], j, solutions[j]), energies[i], energies[j]),
    );
  }

  let hasFailed = false;
  return numbers.map((peclet, k) => {
    const stage = `the dispersion at Pe ${peclet} (${k + 1} of ${numbers.length})${grid.label}`;
    const energies = hasFailed ? undefined : problem.solve(open, (peclet * grid.unit) / grain, stage);
    hasFailed = !energies;
    return energies ? tensorOf(energies) : { cause: 'the solver does not converge on these voxels.' };
  });
}
