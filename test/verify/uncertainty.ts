// The methods for random inputs, on functions whose answers are known.
import { upTo } from '../../src/base/combinations.js';
import { sampledDistribution, uniformDistribution } from '../../src/study/sampling/distributions.js';
import { karhunenLoeve } from '../../src/study/sampling/karhunen-loeve.js';
import { orthonormalPolynomials } from '../../src/study/sampling/orthonormal.js';
import { seededUniforms } from '../../src/study/sampling/random.js';
import { ruleSequence, sparseGrid, collocationDesign } from '../../src/study/statistics/collocation.js';
import { chaosDesign } from '../../src/study/statistics/chaos.js';
import type { Check } from './check.js';

export const YANG = 'Yang et al. (2021)';
export const KROEKER = 'Kröker et al. (2023)';

/** In halves, as the weights of a large grid cancel and a running sum would lose them. */
const sum = (values: number[], from = 0, to = values.length): number =>
  to - from === 1 ? values[from] : sum(values, from, (from + to) >> 1) + sum(values, (from + to) >> 1, to);
const copies = <Entry>(count: number, entry: Entry): Entry[] => Array(count).fill(entry);

/** From level 2 up. */
const NODE_COUNTS = [
  [5, 'gauss-patterson', [11, 51, 151, 391, 903, 1743]],
  [5, 'gauss-legendre', [11, 61, 241, 781, 2203, 5593]],
  [10, 'gauss-patterson', [21, 201, 1201, 5281, 19105]],
  [10, 'gauss-legendre', [21, 221, 1581, 8761, 40405]],
] as const;

/** The largest error over some monomials of this total degree, on [0, 1]ᴺ, where the mean of xᵖ is 1/(p + 1). */
function monomialError(grid, inputs: number, degree: number): number {
  const errors = [1, 2, 3, inputs].map((used) => {
    const powers = upTo(used).map((k) => Math.floor((degree + k) / used));
    const found = sum(
      grid.map(({ point, weight }) => powers.reduce((all, p, k) => all * (p + 1) * point[k] ** p, weight)),
    );
    return Math.abs(found - 1);
  });
  return Math.max(...errors);
}

function* nodeCounts(): Iterable<Check> {
  for (const [inputs, rule, counts] of NODE_COUNTS) {
    const sequences = copies(inputs, ruleSequence(uniformDistribution([0, 1]), rule, counts.length + 1));
    const grids = counts.map((_, k) => [...sparseGrid(sequences, k + 2).values()]);
    const name = `${rule}, ${inputs} inputs`;
    for (const [k, expected] of counts.entries())
      yield {
        kind: 'published',
        source: YANG,
        quantity: `${name}: nodes at level ${k + 2}`,
        expected,
        ours: grids[k].length,
        tolerance: 0,
      };
    const exact = { kind: 'closed form', source: 'Closed form', expected: 0, tolerance: 1e-10 } as const;
    yield {
      ...exact,
      quantity: `${name}: Σ weights − 1`,
      ours: Math.max(...grids.map((grid) => monomialError(grid, inputs, 0))),
    };
    const errors = grids.map((grid, k) => monomialError(grid, inputs, 2 * (k + 2) - 1));
    yield { ...exact, quantity: `${name}: error at degree 2s − 1`, ours: Math.max(...errors) };
  }
}

/** K = 0.5 + exp(1 + Σ aₙ Zₙ) at x = 0.3. The errors by level are from an independent program. */
function* conductivityMoments(): Iterable<Check> {
  const { terms } = karhunenLoeve('gaussian', [{ name: 'x', range: [0, 1], correlationLength: 1 / 64 }], 5);
  const sizes = terms.map(([{ amplitude, frequency, phase }]) => amplitude * Math.cos(0.3 * frequency + phase));
  const exact = { mean: 3.3137403175, variance: 0.5596149184 };
  const errors = { mean: [1.3e-3, 9.9e-6, 4.4e-8, 1.2e-10], variance: [5.2e-2, 1.7e-3, 3.1e-5, 3.5e-7] };
  const moment = (power: number) =>
    sizes.map((a) => power * Math.sqrt(3) * a).reduce((product, a) => (product * Math.sinh(a)) / a, Math.exp(power));
  const closed = { mean: 0.5 + moment(1), variance: moment(2) - moment(1) ** 2 };
  for (const key of ['mean', 'variance'] as const) {
    yield {
      kind: 'closed form',
      source: 'Closed form',
      quantity: `${key} of the random K`,
      expected: exact[key],
      ours: closed[key],
      tolerance: 1e-10,
    };
    for (const [k, expected] of errors[key].entries()) {
      const design = collocationDesign(
        copies(5, uniformDistribution([-Math.sqrt(3), Math.sqrt(3)])),
        'gauss-legendre',
        k + 2,
      );
      const found = design.summarise(design.points.map((Z) => 0.5 + Math.exp(1 + sum(Z.map((z, n) => z * sizes[n])))));
      const quantity = `error of its ${key} at level ${k + 2}`;
      yield {
        kind: 'independent',
        source: `${YANG}, recomputed`,
        quantity,
        expected,
        ours: Math.abs(found[key] - closed[key]),
        tolerance: 0.1,
      };
    }
  }
}

export async function* sparseGrids(): AsyncIterable<Check> {
  yield* nodeCounts();
  yield* conductivityMoments();
}

const ishigami = ([a, b, c]: number[]) => Math.sin(a) * (1 + 0.1 * c ** 4) + 7 * Math.sin(b) ** 2;

/** Refinements, degree, S₁, S₂, S₁₃. */
const ISHIGAMI_TABLE = [
  [0, 2, 0.5473, 0.4527, 0],
  [1, 2, 0.2909, 0.5808, 0.1283],
  [2, 2, 0.3211, 0.4376, 0.2414],
  [3, 2, 0.3141, 0.4425, 0.2434],
  [0, 3, 0.5622, 0.3319, 0.1059],
  [0, 5, 0.4112, 0.2763, 0.3125],
  [0, 7, 0.3198, 0.4316, 0.2485],
  [0, 9, 0.314, 0.4422, 0.2438],
];

function* ishigamiRows(inputs, rows: number[][], label: string, absolute: number): Iterable<Check> {
  for (const [refinements, degree, ...indices] of rows) {
    const design = chaosDesign(inputs, degree, refinements);
    const { variance, parts } = design.summarise(design.points.map(ishigami));
    const ours = [parts.first[0], parts.first[1], parts.pairs[1]].map((part) => part / variance);
    for (const [k, expected] of indices.entries()) {
      const quantity = `Ishigami${label}, Nr = ${refinements}, No = ${degree}: ${['S1', 'S2', 'S13'][k]}`;
      const tolerance = expected ? Math.floor((1e5 * absolute) / expected) / 1e5 : absolute;
      yield { kind: 'published', source: KROEKER, quantity, expected, ours: ours[k], tolerance };
    }
  }
}

function* skewedData(): Iterable<Check> {
  const random = seededUniforms('skewed');
  const samples = upTo(4000).map(() => 1e-8 * Math.log(random()) ** 2);
  const input = sampledDistribution(samples);
  const departures = upTo(4).flatMap((piece) => {
    const { at } = orthonormalPolynomials(input.between(piece / 4, (piece + 1) / 4), 4);
    const values = samples
      .toSorted((a, b) => a - b)
      .slice(1000 * piece, 1000 * (piece + 1))
      .map(at);
    return upTo(5).flatMap((i) =>
      upTo(5).map((j) => Math.abs(sum(values.map((row) => row[i] * row[j])) / 1000 - Number(i === j))),
    );
  });
  yield {
    kind: 'closed form',
    source: 'Closed form',
    quantity: 'skewed samples: Gram matrix − I',
    expected: 0,
    ours: Math.max(...departures),
    tolerance: 1e-8,
  };

  const design = chaosDesign([input, input], 3, 2);
  const { variance, parts } = design.summarise(design.points.map(([a, b]) => Math.sqrt(a) * Math.log(b)));
  const ours = sum([...parts.first, ...parts.pairs]) / variance;
  yield {
    kind: 'closed form',
    source: 'Closed form',
    quantity: 'skewed samples: sum of all indices',
    expected: 1,
    ours,
    tolerance: 1e-10,
  };
  const rest = (parts.total[0] + parts.first[1]) / variance;
  yield {
    kind: 'closed form',
    source: 'Closed form',
    quantity: 'skewed samples: total index of one + S of the other',
    expected: 1,
    ours: rest,
    tolerance: 1e-10,
  };
}

export async function* chaosIndices(): AsyncIterable<Check> {
  const even = uniformDistribution([-Math.PI, Math.PI]);
  yield* ishigamiRows(copies(3, even), ISHIGAMI_TABLE, '', 3e-4);
  const sampled = upTo(3).map((k) => {
    const random = seededUniforms('ishigami', k);
    return sampledDistribution(upTo(1e6).map(() => even.quantile(random())));
  });
  yield* ishigamiRows(sampled, [ISHIGAMI_TABLE[2]], ' from samples', 5e-3);
  yield* skewedData();

  const design = chaosDesign(copies(2, even), 2, 1);
  const { mean, variance, parts } = design.summarise(design.points.map(([x]) => Number(x > 0)));
  for (const [name, expected, ours] of [
    ['mean', 0.5, mean],
    ['variance', 0.25, variance],
    ['S1', 1, parts.first[0] / variance],
  ] as const)
    yield {
      kind: 'closed form',
      source: 'Closed form',
      quantity: `a step at the median: ${name}`,
      expected,
      ours,
      tolerance: 1e-10,
    };
}
