import { modelOf } from '../src/api/model.js';
import { readCase } from '../src/input/case/read.js';
import { Workspace } from '../src/kernels/dense.js';
import type { Problem } from '../src/macro/problem.js';
import type { Scheme } from '../src/macro/schemes/scheme.js';
import { SCHEMES, type SchemeName } from '../src/macro/schemes/schemes.js';
import { methodFor, type Method } from '../src/macro/method.js';
import { solveWith, type MacroSolution } from '../src/macro/solve.js';
import { DOUBLE_LID_CASE, doubleLidErrors, DOUBLE_LID } from '../test/macro/double-lid.js';

type Solution = Omit<MacroSolution, 'warnings'>;

const GOALS = [5e-2, 1e-3];
const RESOLUTIONS = [6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192];
const MOST_UNKNOWNS = 70_000;
const REFERENCE: Partial<Method> = { degree: 6, resolution: 16 };

/** Points that fill the unit square evenly, and lie on no line of a grid. */
const SPREAD = Array.from({ length: 2000 }, (_, k) => [0.7548776662, 0.569840291].map((step) => ((k + 1) * step) % 1));

/** Returns a function that gives the velocity's relative error in L², in the region where that is larger. */
function judgeBy(reference: Solution): (solution: Solution) => number {
  const { low, high } = reference.problem.flowCase.domain.bounds;
  const points = SPREAD.map((shares) => shares.map((share, axis) => low[axis] + share * (high[axis] - low[axis])));
  const wanted = points.flatMap((point) => reference.at(point) ?? []);
  return ({ at }) => {
    const sums = { fluid: [0, 0], bed: [0, 0] };
    wanted.forEach(({ region, velocity: [u, v] }, k) => {
      const ours = at(points[k], region)?.velocity ?? [NaN, NaN];
      sums[region][0] += (ours[0] - u) ** 2 + (ours[1] - v) ** 2;
      sums[region][1] += u ** 2 + v ** 2;
    });
    return Math.max(...Object.values(sums).map(([error, size]) => Math.sqrt(error / size)));
  };
}

const workspace = new Workspace();

/** With the processor time of its mesh, assembly and solve. */
function timedSolve(problem: Problem, method: Partial<Method>): Solution & { seconds: number } {
  const start = process.cpuUsage();
  const solution = solveWith(problem, methodFor(problem, method), workspace);
  const { user, system } = process.cpuUsage(start);
  return { ...solution, seconds: (user + system) / 1e6 };
}

/** The time that each scheme takes to a given error on the double lid, under the generalized law. */
export async function schemesToAnError(): Promise<void> {
  const problem = (await modelOf(await readCase(DOUBLE_LID_CASE))).problem();
  const reference = timedSolve(problem, REFERENCE);
  const { velocity } = doubleLidErrors(DOUBLE_LID.flatMap(([x, y]) => reference.at([x, y]) ?? []));
  console.log(`The reference is within ${velocity.toExponential(0)} of the closed form's velocity at its probes.\n`);
  const errorOf = judgeBy(reference);

  const names = (Object.keys(SCHEMES) as SchemeName[]).filter(
    (name) => !(SCHEMES[name] as Scheme).lacks?.includes('darcy'),
  );
  const methods: Partial<Method>[] = [
    ...names.map((scheme) => ({ scheme })),
    ...(['taylor-hood', 'hdiv-hdg'] as const).map((scheme) => ({ scheme, degree: 4 })),
  ];
  console.log(`| Scheme | ${GOALS.map((goal) => `To ${100 * goal}%`).join(' | ')} | Last error |\n|---|---|---|---|`);
  for (const method of methods) {
    const cells: string[] = [];
    let error = Infinity;
    for (const resolution of RESOLUTIONS) {
      const run = (): ReturnType<typeof timedSolve> => timedSolve(problem, { ...method, resolution });
      const first = run();
      error = errorOf(first);
      if (error <= GOALS[cells.length]) {
        const seconds = Math.min(first.seconds, run().seconds, run().seconds);
        while (error <= GOALS[cells.length]) cells.push(`${seconds.toPrecision(2)} s (${first.unknowns} unknowns)`);
      }
      if (cells.length === GOALS.length || first.unknowns > MOST_UNKNOWNS) break;
    }
    const label = method.degree ? `${method.scheme}, degree ${method.degree}` : method.scheme;
    console.log(
      `| ${label} | ${GOALS.map((_, k) => cells.at(k) ?? 'not reached').join(' | ')} | ${error.toExponential(1)} |`,
    );
  }
}
