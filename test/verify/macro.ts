import { join } from 'node:path';
import { modelOf } from '../../src/api/model.js';
import { solveCase } from '../../src/index.js';
import { readCase } from '../../src/input/case/read.js';
import { solveProblem } from '../../src/macro/solve.js';
import { DOUBLE_LID, DOUBLE_LID_CASE } from '../macro/double-lid.js';
import { LAW_CASES, leastOrders, manufactured, ordersWith } from '../macro/law-cases.js';
import { ERROR_NAMES } from '../manufactured/problem.js';
import type { Check } from './check.js';

const THESIS = 'A problem of Eggenweiler (2022)';

async function* doubleLid(): AsyncIterable<Check> {
  const problem = (await modelOf(await readCase(DOUBLE_LID_CASE))).problem();
  const { at } = solveProblem(problem, { degree: 6, resolution: 16 });
  for (const [x, y, ...exact] of DOUBLE_LID) {
    const { velocity, pressure } = at([x, y]);
    for (const [k, ours] of [...velocity, pressure].entries()) {
      // To the last decimal that is given.
      const tolerance = (k < 2 ? 1e-7 : 2e-6) / Math.abs(exact[k]);
      const quantity = `double lid: ${'uvp'[k]} at (${x}, ${y})`;
      yield {
        kind: 'closed form',
        source: 'Closed form',
        quantity,
        expected: exact[k],
        ours,
        tolerance: Number(tolerance.toPrecision(1)),
      };
    }
  }
}

async function* thesisCases(): AsyncIterable<Check> {
  const solved = (name: string) => solveCase(`examples/${name}.yaml`);
  const [ours] = (await solved('pressure-driven')).probes[0].velocity;
  yield {
    kind: 'consistency',
    source: THESIS,
    quantity: 'pressure-driven flow: top speed',
    expected: 1,
    ours,
    tolerance: 0.01,
  };

  const outflows = {
    'forced-infiltration': 0.2 / Math.PI,
    't-shaped': 0.1 / Math.PI,
    'general-filtration': 1.4 / Math.PI,
    'general-filtration-ellipses': 0.4 / Math.PI,
  };
  for (const [name, expected] of Object.entries(outflows)) {
    const outflow = (await solved(name)).fluxes.boundary.slice(1).reduce((sum, { value }) => sum + value, 0);
    yield {
      kind: 'consistency',
      source: 'Mass balance',
      quantity: `${name}: outflow`,
      expected,
      ours: outflow,
      tolerance: 1e-10,
    };
  }
}

/** Each thesis case in both schemes, against elements of degree 4 on a fine grid. */
async function* estimates(): AsyncIterable<Check> {
  for (const name of ['lid-driven-cavity', 't-shaped', 'general-filtration', 'general-filtration-ellipses']) {
    const { description } = await readCase(`examples/${name}.yaml`);
    const bed = { ...description.bed, cell: join('examples', description.bed.cell) };
    const probesWith = async (method) => (await solveCase({ ...description, bed, method })).probes;
    const best = await probesWith({ degree: 4, resolution: name === 't-shaped' ? 120 : 64 });
    for (const [scheme, resolution] of [
      ['taylor-hood', 40],
      ['staggered', 80],
    ]) {
      const shares = (await probesWith({ scheme, resolution })).flatMap(({ velocity, pressure, error }, k) => [
        ...velocity.map(
          (part, axis) => Math.abs(part - best[k].velocity[axis]) / (error.velocity + best[k].error.velocity),
        ),
        Math.abs(pressure - best[k].pressure) / (error.pressure + best[k].error.pressure),
      ]);
      const quantity = `${name}, ${scheme}: largest difference over the two estimates`;
      yield {
        kind: 'consistency',
        source: 'A finer solve',
        quantity,
        expected: 1,
        ours: Math.max(...shares),
        tolerance: 0,
        bound: 'at most',
      };
    }
  }
}

export async function* macroFlows(): AsyncIterable<Check> {
  yield* doubleLid();
  yield* thesisCases();
  yield* estimates();
}

export async function* macroOrders(): AsyncIterable<Check> {
  for (const lawCase of LAW_CASES) {
    for (const scheme of ['taylor-hood', 'staggered'] as const) {
      const orders = ordersWith(await manufactured(lawCase), { scheme, resolution: 32 });
      for (const [k, expected] of leastOrders(lawCase, { scheme }).entries()) {
        const quantity = `${lawCase.name}, ${scheme}: order of the ${ERROR_NAMES[k]}`;
        yield {
          kind: 'closed form',
          source: 'Manufactured solution',
          quantity,
          expected,
          ours: orders[k],
          tolerance: 0,
          bound: 'at least',
        };
      }
    }
  }
}
