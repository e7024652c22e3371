import { readCase } from '../src/input/case/read.js';
import { Problem } from '../src/macro/problem.js';
import type { Method } from '../src/macro/method.js';
import { requireConverged, solveProblem } from '../src/macro/solve.js';

const RESOLUTION = 96;

function timeOf(problem: Problem, method: Partial<Method>): { seconds: number; text: string } {
  const start = performance.now();
  const { unknowns, history } = requireConverged(solveProblem(problem, { resolution: RESOLUTION, ...method }));
  const seconds = (performance.now() - start) / 1000;
  return { seconds, text: `${unknowns} unknowns, ${history?.length ?? 0} iterations, ${seconds.toFixed(2)} s` };
}

/** Each solver beside the direct one on the same scheme, with assembly and without the error estimate. */
export async function solversAgainstDirect(): Promise<void> {
  const { flowCase } = await readCase('examples/partitioned.yaml');
  const problem = new Problem(flowCase, undefined, { law: 'saffman' });
  const solvers = {
    'taylor-hood': ['robin-robin', 'optimized-robin', 'neumann-neumann', 'nested', 'two-grid'],
    mixed: ['interface-cg', 'minres'],
  } as const;
  timeOf(problem, { resolution: RESOLUTION / 2 });
  for (const scheme of ['taylor-hood', 'mixed'] as const) {
    const direct = timeOf(problem, { scheme });
    console.log(`direct, ${scheme}: ${direct.text}`);
    for (const solver of solvers[scheme]) {
      const { seconds, text } = timeOf(problem, { scheme, solver });
      console.log(`${solver}: ${text}, ${(seconds / direct.seconds).toFixed(1)} times the direct solver's time`);
    }
  }
  console.log(`interface-cg on one core: ${timeOf(problem, { solver: 'interface-cg', threads: 1 }).text}`);
}
