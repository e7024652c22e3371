// A study's result as its report shows it: keyed by names with units in place of paths, and with its numbers in those units.
import { memo } from '../../base/memo.js';
import type { Statistic, StudyGroup, StudyResult } from '../../study/results/result.js';
import type { Named, StudyNames } from './study-names.js';
import { inUnit, squared, titleText, type ShownUnit } from './units.js';

/** Every number in a value, in a unit. */
function converted<Value>(value: Value, unit: ShownUnit): Value {
  if (unit.size === 1) return value;
  if (Array.isArray(value)) return value.map((entry: unknown) => converted(entry, unit)) as Value;
  return typeof value === 'number' ? (inUnit(value, unit) as Value) : value;
}

/** Remembers the name of each path. If two would read alike, the later one also shows its path. */
function distinct(nameOf: (path: string) => Named): (path: string) => Named {
  const known = new Map<string, Named>();
  return (path) =>
    memo(known, path, () => {
      const named = nameOf(path);
      const isTaken = [...known.values()].some((other) => titleText(other) === titleText(named));
      return isTaken ? { ...named, name: `${named.name} [${path}]` } : named;
    });
}

function mapEntries<Value>(
  record: Record<string, Value>,
  change: (path: string, value: Value) => [string, Value],
): Record<string, Value> {
  return Object.fromEntries(Object.entries(record).map(([path, value]) => change(path, value)));
}

export function shownStudy(result: StudyResult, names: StudyNames): StudyResult {
  const input = distinct((path) => names.input(path));
  const output = distinct((path) => names.output(path));
  const inputsOf = (inputs: StudyGroup['inputs']): StudyGroup['inputs'] =>
    mapEntries(inputs, (path, value) => [
      titleText(input(path)),
      converted(names.inputValue(path, value), input(path).unit),
    ]);
  const byOutput = <Value>(values: Record<string, Value>, change = converted<Value>): Record<string, Value> =>
    mapEntries(values, (path, value) => [titleText(output(path)), change(value, output(path).unit)]);
  const byInput = <Value>(values?: Record<string, Value>): Record<string, Value> | undefined =>
    values && mapEntries(values, (path, value) => [input(path).name, value]);

  const statisticIn = ({ mean, variance, error, sobol, averaged, ...rest }: Statistic, unit: ShownUnit): Statistic => ({
    ...rest,
    mean: converted(mean, unit),
    variance: converted(variance, squared(unit)),
    error: {
      mean: converted(error.mean, unit),
      variance: converted(error.variance, squared(unit)),
      runs: converted(error.runs, unit),
    },
    sobol: byInput(sobol),
    averaged: byInput(averaged),
  });
  const { rows, statistics, groups, representative } = result;
  return {
    ...result,
    rows: rows.map((row) => ({
      ...row,
      inputs: inputsOf(row.inputs),
      outputs: byOutput(row.outputs),
      errors: byOutput(row.errors),
    })),
    statistics: statistics && byOutput(statistics, statisticIn),
    groups: groups?.map((group) => ({
      inputs: inputsOf(group.inputs),
      statistics: byOutput(group.statistics, statisticIn),
    })),
    representative: representative?.map((own) => ({
      ...own,
      inputs: inputsOf(own.inputs),
      sizes: byOutput(own.sizes, (size) => size),
    })),
  };
}
