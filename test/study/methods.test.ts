import { expect, test } from 'vitest';
import { dot, total } from '../../src/linalg/vector.js';
import { upTo } from '../../src/base/combinations.js';
import {
  betaDistribution,
  logNormalDistribution,
  normalDistribution,
  sampledDistribution,
  uniformDistribution,
} from '../../src/study/sampling/distributions.js';
import { karhunenLoeve } from '../../src/study/sampling/karhunen-loeve.js';
import { randomPack } from '../../src/study/sampling/packs.js';
import { pattersonRule, collocationDesign } from '../../src/study/statistics/collocation.js';
import { seededUniforms } from '../../src/study/sampling/random.js';
import { subvolumes } from '../../src/study/plan/subvolumes.js';
import { chaosDesign } from '../../src/study/statistics/chaos.js';
import { sampleDesign } from '../../src/study/statistics/design.js';

const summary = (design, model) => design.summarise(design.points.map(model));

test.each([
  ['uniform', uniformDistribution([2, 5]), 3.5, 0.75],
  ['normal', normalDistribution(1e-9, 2e-10), 1e-9, 4e-20],
  ['half-normal', normalDistribution(0, 1, [0, 100]), Math.sqrt(2 / Math.PI), 1 - 2 / Math.PI],
  ['log-normal', logNormalDistribution(2, 0.5), 2 * Math.exp(0.125), 4 * Math.exp(0.25) * Math.expm1(0.25)],
  ['beta', betaDistribution(2, 10, [0, 10]), 10 / 6, 2000 / (144 * 13)],
  ['arcsine', betaDistribution(0.5, 0.5, [0, 1]), 0.5, 1 / 8],
  ['sampled', sampledDistribution([7, 1, 2, 3, 4, 5, 6]), 4, 4],
])('every method finds the moments of a %s input', (_, input, mean, variance) => {
  for (const design of [collocationDesign([input], 'gauss-patterson', 3), chaosDesign([input], 2, 1)]) {
    const found = summary(design, ([x]) => x);
    expect(found.mean / mean).toBeCloseTo(1, 6);
    expect(found.variance / variance).toBeCloseTo(1, 6);
  }
  const random = seededUniforms(1);
  const found = summary(sampleDesign(upTo(4000).map(() => [input.quantile(random())])), ([x]) => x);
  expect(found.error.mean / Math.sqrt(variance / 4000)).toBeCloseTo(1, 0.7);
  expect(Math.abs(found.mean - mean)).toBeLessThan(4 * found.error.mean);
  expect(Math.abs(found.variance - variance)).toBeLessThan(4 * found.error.variance);
});

test('neighbouring seeds give unrelated first draws', () => {
  const firsts = upTo(2001).map((seed) => seededUniforms(seed)() - 0.5);
  expect(Math.abs(dot(firsts.slice(1), firsts) * (12 / 2000))).toBeLessThan(4 / Math.sqrt(2000));
});

test("Patterson's rule of 15 points is exact to degree 23", () => {
  const { nodes, weights } = pattersonRule(23);
  expect(nodes).toHaveLength(15);
  expect(
    dot(
      nodes.map((x) => x ** 22),
      weights,
    ),
  ).toBeCloseTo(1 / 23, 13);
});

test('a sparse grid in normal inputs bounds its error, and gives no negative variance', () => {
  const inputs = Array(4).fill(normalDistribution(0, 0.3));
  const found = summary(collocationDesign(inputs, 'gauss-legendre', 4), (x) => Math.exp(total(x)));
  expect(Math.abs(found.mean - Math.exp(0.18))).toBeLessThan(found.error.mean);
  expect(Math.abs(found.variance - Math.exp(0.36) * Math.expm1(0.36))).toBeLessThan(found.error.variance);
  expect(found.error.mean).toBeLessThan(2e-3);
  expect(summary(collocationDesign(inputs, 'gauss-legendre', 2), (x) => dot(x, x)).variance).toBeNaN();
});

test.each([3, 5, 6])(
  "the error covers an axis at level %i, where Patterson's rule is that of the level below",
  (level) => {
    const found = summary(
      collocationDesign([uniformDistribution([0, 1])], 'gauss-patterson', level),
      ([x]) => x ** 0.25,
    );
    expect(Math.abs(found.mean - 0.8)).toBeLessThan(found.error.mean);
    expect(Math.abs(found.variance - (2 / 3 - 0.64))).toBeLessThan(found.error.variance);
  },
);

test.each(['exponential', 'gaussian'] as const)('the terms of a %s field sum to its covariance', (kind) => {
  const { terms, fraction } = karhunenLoeve(kind, [{ name: 'x', range: [1, 3], correlationLength: 0.9 }], 400);
  const at = (x) => terms.map(([{ amplitude, frequency, phase }]) => amplitude * Math.cos(frequency * x + phase));
  for (const [a, b] of [
    [1.2, 1.2],
    [1.3, 2],
    [1, 3],
  ]) {
    const distance = (b - a) / 0.9;
    expect(dot(at(a), at(b))).toBeCloseTo(Math.exp(kind === 'gaussian' ? -(distance ** 2) : -distance), 2);
  }
  expect(fraction).toBeCloseTo(1, 2);
});

test.each([
  [2, 0.8],
  [2, 0.3],
  [3, 0.5],
] as const)('a %iD pack has the porosity %f and keeps its gap', (dimension, porosity) => {
  const pack = { grains: 40, porosity, spread: 0.3, dimension, seed: 5 };
  const { solids } = randomPack(pack);
  const radii = solids.map(({ radius }) => radius);
  const volume = total(radii.map((r) => (dimension === 2 ? Math.PI * r ** 2 : (4 / 3) * Math.PI * r ** 3)));
  expect(1 - volume).toBeCloseTo(porosity, 12);
  const apart = (a, b) => Math.hypot(...a.center.map((x, k) => x - b.center[k] - Math.round(x - b.center[k])));
  const gaps = solids.flatMap((a, k) => solids.slice(0, k).map((b) => apart(a, b) - a.radius - b.radius));
  expect(Math.min(...gaps)).toBeGreaterThanOrEqual((0.1 * total(radii)) / 40);
  expect(randomPack(pack).solids).toEqual(solids);
  expect(randomPack({ ...pack, seed: 6 }).solids).not.toEqual(solids);
  expect(() => randomPack({ ...pack, grains: 8, porosity: 0.05 })).toThrow(/do not fit/);
});

test('subvolumes tile the middle of a region, and a draw never repeats one', () => {
  const region = [
    [10, 35],
    [0, 10],
  ] as const;
  expect(subvolumes(region, 10, Infinity, 1).map(String)).toEqual(['12,22,0,10', '22,32,0,10']);
  expect(new Set(subvolumes(region, 5, 9, 1).map(String)).size).toBe(9);
});
