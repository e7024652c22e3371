import { total } from '../../linalg/vector.js';
import { pairsOf, type Design, type Summary, type VarianceParts } from '../statistics/design.js';
import type { SobolIndices, Statistic } from './result.js';
import { flattened, shapedLike, type OutputValue } from './outputs.js';

const UNKNOWN: Summary = { mean: NaN, variance: NaN, error: { mean: NaN, variance: NaN } };

/** A spread below this fraction of an output's size is rounding, and has no indices. */
const ROUNDING = 1e-10;

const isNumeric = (entry: unknown): boolean => typeof entry === 'number' || typeof entry === 'boolean';

function indicesOf(summaries: Summary[], model: OutputValue, inputs: string[]): Partial<Statistic> {
  const size = summaries.reduce((most, { mean, variance }) => Math.max(most, mean ** 2 + variance || 0), 0);
  const varies = ({ variance }: Summary): boolean => variance > ROUNDING ** 2 * size;
  const varying = summaries.filter(varies);
  const indexOf = ({ parts, variance }: Summary, part: keyof VarianceParts, k: number): number =>
    Math.min(1, (parts?.[part][k] ?? NaN) / variance);
  const averaged = (part: keyof VarianceParts, k: number): number | null =>
    varying.length > 0 ? total(varying.map((at) => indexOf(at, part, k))) / varying.length : null;
  const byInput = <Value>(find: (part: keyof VarianceParts, k: number) => Value): Record<string, SobolIndices<Value>> =>
    Object.fromEntries(
      inputs.map((name, k) => [name, { first: find('first', k), total: find('total', k), error: find('error', k) }]),
    );
  const atEachPoint = (part: keyof VarianceParts, k: number): number[] =>
    summaries.map((at) => (varies(at) ? indexOf(at, part, k) : NaN));
  return {
    sobol: byInput((part, k) => shapedLike(model, atEachPoint(part, k))),
    ...(Array.isArray(model) && { averaged: byInput(averaged) }),
    interactions: pairsOf(inputs).map((pair, k) => ({ inputs: pair, share: averaged('pairs', k) })),
  };
}

/**
 * From one output of each run of a design; null where a run has none. A sample goes on without those runs, but a
 * rule with weights cannot. Undefined for an output that is text.
 */
export function statisticOf(
  design: Design,
  values: OutputValue[],
  errors: number[],
  inputs: string[],
): Statistic | undefined {
  const present = values.filter((value) => value !== null);
  const model = present.at(0) ?? null;
  const runs = present.map(flattened);
  if (runs.some((entries) => entries.some((entry) => typeof entry === 'string'))) return undefined;

  const isUsable =
    runs.every((entries) => entries.length === runs[0].length) &&
    (design.allowsMissingRuns || runs.length === values.length);
  const summaries = flattened(model).map((_, place) => {
    const entries = runs.map((each) => each[place]);
    return isUsable && entries.length > 0 && entries.every(isNumeric) ? design.summarise(entries.map(Number)) : UNKNOWN;
  });
  const shaped = (pick: (summary: Summary) => number): Statistic['mean'] => shapedLike(model, summaries.map(pick));
  const entered = isUsable ? runs.length : 0;
  return {
    mean: shaped(({ mean }) => mean),
    variance: shaped(({ variance }) => variance),
    error: {
      mean: shaped(({ error }) => error.mean),
      variance: shaped(({ error }) => error.variance),
      runs: errors.length > 0 ? total(errors) / errors.length : null,
    },
    runs: entered,
    leftOut: values.length - entered,
    ...(summaries.some(({ parts }) => parts) && indicesOf(summaries, model, inputs)),
  };
}
