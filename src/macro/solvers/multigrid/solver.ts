// The `multigrid` solver: its work and its memory grow in proportion to the unknowns.
import { unreachable } from '../../../base/errors.js';
import { Threads } from '../../../linalg/sparse/threads.js';
import { addMultiple } from '../../../linalg/vector.js';
import type { LinearSystem } from '../../schemes/parts/system.js';
import type { Solve, Solver, SolverContext } from '../solver.js';
import { compress } from './compression.js';
import { FlowIteration } from './iteration.js';
import { levelledPressures, nodalConstraints, type NodalSystem } from './nodal-system.js';
import { Nodes } from './nodes.js';
import { pressureGeometry, type PressureGeometry } from './pressure-block.js';

/** The most steps for one system: by default, and where the direct solver can take over. */
const MAX_STEPS = { alone: 2000, withFallback: 400 };
/** The solutions that are kept as starts. A system may be solved for the level of its pressure too. */
const REMEMBERED = 3;

/** Solves the linear systems of one discretisation, one after another. */
class SystemSequence {
  private readonly nodes: Nodes;
  private geometry?: PressureGeometry;
  private readonly recent: Float64Array[] = [];
  /** Ends the threads of the last system, and lets its memory go. */
  private release?: () => void;

  constructor(private readonly context: SolverContext) {
    this.nodes = new Nodes(context.discretisation.setting ?? unreachable('multigrid lacks the fields of its scheme'));
    context.closers.push(() => this.release?.());
  }

  prepare(system: LinearSystem): Solve {
    const { nodes, context } = this;
    const { history, fallback, method } = context;
    const { matrix, constraints } = system;
    const { workspace } = matrix;
    this.release?.();
    if (history.failure) return (_, given) => given.slice();
    if (fallback && history.hasFallenBack) return fallback(system);

    const threads = new Threads(method.threads);
    this.release = () => {
      threads.stop();
      matrix.assembled = undefined;
    };
    this.geometry ??= pressureGeometry(workspace, nodes);
    const parts = compress(nodes, matrix);
    const nodal = {
      nodes,
      threads,
      ...parts,
      levelled: levelledPressures(nodes, parts.D),
      ...nodalConstraints(nodes, constraints),
    };
    threads.start(nodes.size);
    const iteration = new FlowIteration(nodal, workspace, this.geometry);
    matrix.assembled = (x) => iteration.negatedProduct(x);

    return (load, given, tieValues) => {
      if (history.failure) return given.slice();
      if (!history.hasFallenBack) {
        nodes.readLoad(iteration.load.all, load);
        this.start(iteration, nodal, constraints.fixed, given, tieValues);
        const failure = iteration.run({
          tolerance: history.tolerance,
          maxSteps: method.maxIterations ?? (fallback ? MAX_STEPS.withFallback : MAX_STEPS.alone),
          onStep: (residual) => history.residuals.push(residual),
        });
        if (failure && fallback) history.hasFallenBack = true;
        else history.failure = failure;
      }
      if (fallback && history.hasFallenBack) return workspace.scope(() => fallback(system)(load, given, tieValues));
      return this.remember(nodes.valuesOf(iteration.x.all));
    };
  }

  private remember(values: Float64Array): Float64Array {
    const { fluid, time, beds } = this.context.problem.flowCase;
    const isRepeated = fluid.inertia || time || beds.some(({ forchheimer }) => forchheimer);
    if (isRepeated && this.recent.push(values.slice()) > REMEMBERED) this.recent.shift();
    return values;
  }

  /** Sets x to the best of the recent solutions and zero, each made to meet the constraints. */
  private start(
    iteration: FlowIteration,
    { ties }: NodalSystem,
    fixed: Uint8Array,
    given: Float64Array,
    tieValues?: readonly number[],
  ): void {
    const { nodes } = this;
    const [x, lifted] = [iteration.x.all, new Float64Array(nodes.size)];
    nodes.readValues(lifted, given);
    function startFrom(guess?: Float64Array): void {
      if (guess)
        nodes.readValues(
          x,
          guess.map((value, unknown) => (fixed[unknown] ? 0 : value)),
        );
      else x.fill(0);
      ties.impose(x, tieValues);
      addMultiple(x, 1, lifted);
      if (!guess) iteration.raiseToLevel();
    }
    const guesses = [undefined, ...this.recent];
    const errors = guesses.map((guess) => {
      startFrom(guess);
      return guesses.length > 1 ? iteration.estimateError() : 0;
    });
    const best = errors.indexOf(Math.min(...errors));
    if (best < guesses.length - 1) startFrom(guesses[best]);
  }
}

export const multigrid: Solver = {
  role: 'recommended',
  schemes: ['taylor-hood'],
  lacks: ['rheology'],
  lacksLaws: ['oneWay'],
  options: ['tolerance', 'maxIterations'],
  defersBlocks: true,
  linearSolver(context) {
    const sequence = new SystemSequence(context);
    const massError = context.history.tolerance / 100;
    return Object.assign((system: LinearSystem) => sequence.prepare(system), { massError });
  },
};
