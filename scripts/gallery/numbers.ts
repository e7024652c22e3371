// The one number of an entry, with its name, its error and its unit.
import { errorCell, supportedDigits } from '../../src/io/text/digits.js';
import { caseUnits } from '../../src/report/tables/case-units.js';
import { cellOutput, flowOutput, StudyNames, type Named } from '../../src/report/tables/study-names.js';
import { groupsOf, valueText } from '../../src/report/tables/study.js';
import { measureText, placeText } from '../../src/report/tables/units.js';
import type { CellResult } from '../../src/results/cell.js';
import type { SolveResult } from '../../src/results/solve.js';
import { readStudy } from '../../src/study/plan/read.js';
import { errorOf, outputOf } from '../../src/study/results/outputs.js';
import type { StudyResult } from '../../src/study/results/result.js';
import type { StoredRun } from '../../src/study/runs/store.js';
import type { Entry } from './entries.js';

export type Result = CellResult | SolveResult | StudyResult;

function numberText({ name, unit }: Named, value: number, error: number | null | undefined): string {
  const [shown, shownError] = [value / unit.size, (error ?? 0) / unit.size];
  const digits = shownError ? `${supportedDigits(shown, shownError)} ${errorCell(shownError)}` : valueText(shown);
  const symbol = unit.symbol === 'case units' ? '' : unit.symbol;
  return `${name}: **${`${digits} ${symbol}`.trim()}**${typeof error === 'number' ? '' : ', with no error estimate'}`;
}

/** The mean at the last point of the sweep; or else the last run. Of a field, the mean where that is largest. */
async function studyNumber({ file, number }: Entry, result: StudyResult): Promise<string> {
  const names = new StudyNames(await readStudy(file));
  const path = number ?? result.input.study.outputs[0];
  const { name, unit } = names.output(path);
  const [group, row] = [groupsOf(result).at(-1), result.rows[result.rows.length - 1]];
  const places = Object.entries((group ?? row).inputs).map(([input, value]) => {
    const named = names.input(input);
    return `, at ${named.name.toLowerCase()} ${measureText(Number(names.inputValue(input, value)), named.unit)}`;
  });
  if (!group) return numberText({ name: name + places.join(''), unit }, Number(row.outputs[path]), row.errors[path]);
  const { mean, error } = group.statistics[path];
  const [means, errors] = [mean, error.mean].map((nested) => ([nested] as unknown[]).flat(3).map(Number));
  const at = means.reduce((best, own, k) => (Math.abs(own) > Math.abs(means[best]) ? k : best), 0);
  const which = means.length > 1 ? 'largest mean' : 'mean';
  const named = { name: `${name}, ${which} over ${group.statistics[path].runs} runs${places.join('')}`, unit };
  return numberText(named, means[at], errors[at] + (error.runs ?? 0));
}

export async function numberOf(entry: Entry, result: Result): Promise<string> {
  if (result.format === 'interstice/study-result') return studyNumber(entry, result);
  const { file, number: path = 'probes.0.velocity.0' } = entry;
  const steps = path.split('.');
  const run = { result } as StoredRun;
  const [value, error] = [Number(outputOf(run, path, file)), errorOf(run, path)];
  if (result.format === 'interstice/cell-result') {
    const named = cellOutput(steps, result.image ? 'voxels' : 'cell units');
    const point = steps[0] === 'dispersion' ? result.dispersion?.[Number(steps[1])] : undefined;
    return numberText(
      point ? { ...named, name: named.name.replace(/, point \d+/, ` at Pe ${point.peclet}`) } : named,
      value,
      error,
    );
  }
  const units = caseUnits(result.input.case);
  const { name, unit } = flowOutput(steps, result.input.case, units, result.dimension);
  const place = steps[0] === 'probes' ? placeText(result.probes[Number(steps[1])].at, units.length) : '';
  const time = result.time ? ` at t = ${measureText(result.time.reached, units.time)}` : '';
  return numberText({ name: name.replace(/probe \d+/, place) + time, unit }, value, error);
}
