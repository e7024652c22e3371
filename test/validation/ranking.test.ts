import { describe, expect, test } from 'vitest';
import { bestOf } from '../../src/study/validation/calibration.js';
import { Comparison } from '../../src/study/validation/comparison.js';
import { differenceOf } from '../../src/study/validation/difference.js';
import { rankLaws, QUANTITIES } from '../../src/study/validation/ranking.js';
import { verdictOn } from '../../src/study/validation/verdict.js';
import { recordOf } from '../../src/base/records.js';

const law = (name: string, velocity: number, pressure: number, more = {}) => ({
  law: name,
  calibrated: false,
  errors: { velocity, pressure },
  ...more,
});

/** Ranks made-up errors, whose differences are known to within `ofReference` and `ofMesh`. */
function ranked(laws: ReturnType<typeof law>[], { ofReference = 1e-5, ofMesh = 0 } = {}) {
  const difference = (a, b) =>
    recordOf(QUANTITIES, (quantity) => {
      const value = a.errors[quantity] - b.errors[quantity];
      const margin = a === b ? 0 : ofReference;
      return { least: value - margin, most: value + margin, ofMesh: a === b ? 0 : ofMesh };
    });
  const ranking = rankLaws(laws, difference, 1e-3);
  const verdict = verdictOn(ranking.laws, { velocity: ofReference, pressure: ofReference }, 0);
  return { ...ranking, verdict, order: ranking.laws.map((entry) => `${entry.rank} ${entry.law}`) };
}

describe('the ranking', () => {
  test('a large common error of the pressure does not hide a tenfold one of the velocity', () => {
    const { order, laws, limits, verdict } = ranked([law('a', 1.4e-3, 6.2e-2), law('b', 1.1e-4, 6.7e-2, { alpha: 2 })]);
    expect(order).toEqual(['1 b', '2 a']);
    expect(laws[1].ranks).toEqual({ velocity: 2, pressure: 1 });
    expect(limits).toEqual([]);
    expect(verdict.text).toBe(
      'Use the b law with α = 2 and offset 0: its error is 0.011% in the velocity and 6.7% in the pressure.',
    );
  });

  test('laws that are each better in one error share a rank, and the verdict names both', () => {
    const { order, verdict } = ranked([law('a', 1e-3, 5e-2), law('b', 4e-3, 1e-2), law('c', 4e-3, 5e-2)]);
    expect(order).toEqual(['1 b', '1 a', '3 c']);
    expect(verdict.text).toMatch(/^Use the b law.*; for the velocity alone, a is better, with 0.1%\.$/);
  });

  test('a chain of small steps does not tie its ends', () => {
    const chain = [1, 1.15, 1.3, 1.5].map((error, k) => law('abcd'[k], error / 100, 0.01));
    expect(ranked(chain).order).toEqual(['1 a', '1 b', '3 c', '3 d']);
  });

  test('of laws that agree, the preferred one leads', () => {
    const { order, verdict } = ranked([law('a', 0.01, 0.02), law('b', 0.0101, 0.02, { preference: 1 })]);
    expect(order).toEqual(['1 b', '1 a']);
    expect(verdict).toMatchObject({ law: 'b', equal: [1], undecided: [], poor: false });
    expect(verdict.text).toMatch(/a agrees with it/);
  });

  test.each([
    [{ ofReference: 5e-3 }, ['reference']],
    [{ ofMesh: 5e-3 }, ['mesh']],
    [{ ofReference: 3e-3, ofMesh: 5e-3 }, ['mesh', 'reference']],
  ])('a comparison that is too coarse says so, and what to refine: %o', (noise, expected) => {
    const { order, limits, verdict } = ranked([law('a', 1e-3, 0.1), law('b', 4e-3, 0.1)], noise);
    expect(order).toEqual(['1 a', '1 b']);
    expect(limits).toEqual(expected);
    expect(verdict.text).toMatch(/too coarse to tell it from b/);
  });

  test('an error below its uncertainty is given as a bound', () => {
    expect(ranked([law('a', 1e-3, 0.05)], { ofReference: 4e-3 }).verdict.text).toMatch(/at most 0.5% in the velocity/);
  });

  test('a fitted offset that does better is named after the best law', () => {
    const fit = { ...law('b', 0.01, 0.002, { alpha: 1 }), offset: 0.0761 };
    const { text, betterFit } = verdictOn(ranked([law('a', 0.01, 0.02)]).laws, { velocity: 0, pressure: 0 }, 0, fit);
    expect(text).toMatch(
      /^Use the a law.*offset fitted to this flow, 0.076, b \(α = 1\) does better.* 0.2% in the pressure/,
    );
    expect(betterFit.offset).toBe(0.0761);
  });

  test('where all laws are poor, none is advised', () => {
    const { verdict } = ranked([law('a', 0.02, 0.3), law('b', 0.05, 0.4)]);
    expect(verdict.poor).toBe(true);
    expect(verdict.text).toMatch(/^No law is accurate here: the best, the a law.* 30% in the pressure/);
  });
});

describe('the difference of two errors, on one window with the reference (1, 0) and 10 ± 0.5', () => {
  const flow = {
    dimension: 2,
    beds: [],
    porousBeds: [],
    boundary: [],
    fluid: { viscosity: 1 },
    domain: { bounds: { low: [0], high: [1] } },
  };
  const plan = { flow, overall: [0], windows: [{ low: [0, 0], high: [0, 0], weight: 1 }] };
  const comparison = new Comparison(plan, { values: [[1, 0, 10]], errors: [[0, 0, 0.5]], porosities: [1] });
  const at = (p: number, onOtherMesh = p) => ({ samples: [[1, 0, p]], onOtherMesh: [[1, 0, onOtherMesh]] });

  test.each([
    ['cancels where both laws err to one side', at(11.25), at(11), { least: 0.25, most: 0.25, ofMesh: 0 }],
    ['counts twice where they err to opposite sides', at(11.25), at(9), { least: -0.75, most: 1.25, ofMesh: 0 }],
    ['counts no more than the laws differ', at(10.125), at(10), { least: -0.125, most: 0.125, ofMesh: 0 }],
    [
      'is joined by what the laws do not share of the mesh’s',
      at(12, 14),
      at(11, 12.75),
      { least: 1, most: 1, ofMesh: 0.25 },
    ],
  ])('the reference’s error %s', (_, a, b, expected) => {
    expect(differenceOf(comparison, a, b).pressure).toEqual(expected);
  });
});

test.each([
  ['a clear dip', (x) => Math.hypot(0.1, x - 4.3), 0.01, true],
  ['a dip within the noise', (x) => Math.hypot(0.1, x - 4.3), 2, false],
  ['a dip of a hundredth of the error', (x) => Math.hypot(30, x - 4.3), 0, false],
  ['an error that falls to the end', (x) => 11 - x, 0, false],
])('a fit is determined by %s: $3', (_, errorAt, noise, determined) => {
  const values = [...Array(11).keys()];
  expect(bestOf({ values, widest: 5 }, values.map(errorAt), noise).determined).toBe(determined);
});
