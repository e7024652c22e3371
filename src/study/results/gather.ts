// From the stored runs of a study to its result.
import { InputError } from '../../base/errors.js';
import { thisProgram } from '../../io/disk/result-file.js';
import type { StudyGroup, StudyResult, StudyRow, Statistic } from './result.js';
import { isField } from './field-grid.js';
import { errorOf, outputOf, flattened, type OutputValue } from './outputs.js';
import { SUBVOLUME_SIZE, type Assignment, type Group, type Plan } from '../plan/plan.js';
import { statisticOf } from './statistic.js';
import type { Failure, RunStore, StoredRun } from '../runs/store.js';
import { memo } from '../../base/memo.js';
import type { Method } from '../plan/schema.js';

/** Fewer subvolumes than this say too little of their spread. */
const FEWEST = 4;

const MOST_KINDS = 5;
/** A variance whose relative error is above this draws a warning. */
const NOTABLE_ERROR = 0.25;

/** Messages that differ only in their numbers are told once, with the first row that gave one. */
function tally(byRow: string[][], verb: string): string[] {
  const kinds = new Map<string, { first: string; rows: Set<number> }>();
  byRow.forEach((messages, row) => {
    for (const message of messages) {
      const kind = message.replace(/-?\d[\d.e+-]*/g, '#');
      memo(kinds, kind, () => ({ first: `row ${row + 1}: ${message}`, rows: new Set<number>() })).rows.add(row);
    }
  });
  const told = [...kinds.values()].map(
    ({ first, rows }) => `${rows.size} of ${byRow.length} runs ${verb}, as in ${first}`,
  );
  return told.length > MOST_KINDS ? [...told.slice(0, MOST_KINDS), `More runs ${verb} for other causes.`] : told;
}

/** `told` holds the warnings of each row's own result. */
function runWarnings(rows: StudyRow[], told: string[][]): string[] {
  const failures = tally(
    rows.map(({ cause }) => (cause === undefined ? [] : [cause])),
    'failed',
  );
  const unconverged = rows.filter(({ status }) => status === 'unconverged').length;
  const missed = `${unconverged} of ${rows.length} runs did not reach their tolerance. Their values are used all the same.`;
  return [...failures, ...(unconverged > 0 ? [missed] : []), ...tally(told, 'gave a warning')];
}

function warningAbout(method: Method, { runs, leftOut, mean, variance, error }: Statistic): string | undefined {
  if (runs === 0) return 'has no statistics, as some runs lack it or give lists of different lengths.';
  if (leftOut > 0)
    return 'has statistics without the runs that lack it. Such runs are seldom typical, so expect a bias.';
  if (method === 'grid' || method === 'monte-carlo') return undefined;
  const sum = (value: unknown): number => flattened(value).reduce<number>((all, entry) => all + Number(entry), 0);
  const hint = method === 'chaos' ? 'Raise "degree" or "refinements"' : 'Raise "level"';
  if (mean !== null && variance === null) return `has no variance, as the grid is too coarse to give one. ${hint}.`;
  if (error.runs && Math.sqrt(sum(variance)) < error.runs) return "varies less than the runs' own error.";
  const isRounding = sum(variance) <= 1e-20 * sum(mean) ** 2;
  if (isRounding || sum(error.variance) <= NOTABLE_ERROR * sum(variance)) return undefined;
  return `may have its variance off by more than ${100 * NOTABLE_ERROR}%. ${hint}.`;
}

function statisticWarnings(method: Method, groups: StudyGroup[]): string[] {
  const warnings = groups.flatMap(({ statistics }) =>
    Object.entries(statistics).flatMap(([output, statistic]) => {
      const warning = warningAbout(method, statistic);
      return warning ? [`${output} ${warning}`] : [];
    }),
  );
  return [...new Set(warnings)];
}

/**
 * The representative elementary volume: the least size at and above which the standard deviation, and the mean's
 * difference from that at the largest size, are both `within` this fraction of that mean.
 */
function leastSize(series: StudyGroup[], output: string, within: number): number | null {
  const largest = series[series.length - 1].statistics[output].mean;
  if (typeof largest !== 'number' || largest === 0) return null;
  const agrees = ({ mean, variance, leftOut }: Statistic): boolean =>
    leftOut === 0 &&
    Math.max(Math.abs(Number(mean) - largest), Math.sqrt(Number(variance))) <= within * Math.abs(largest);
  const found = series[series.findLastIndex(({ statistics }) => !agrees(statistics[output])) + 1] as
    StudyGroup | undefined;
  return found && found.statistics[output].runs >= FEWEST ? Number(found.inputs[SUBVOLUME_SIZE]) : null;
}

/** The groups come with their sizes rising. */
function representativeSizes(groups: StudyGroup[], within = 0.05): StudyResult['representative'] {
  const othersOf = ({ inputs }: StudyGroup): StudyGroup['inputs'] =>
    Object.fromEntries(Object.entries(inputs).filter(([name]) => name !== SUBVOLUME_SIZE));
  const bySweep = new Map<string, StudyGroup[]>();
  for (const group of groups) memo(bySweep, JSON.stringify(othersOf(group)), () => []).push(group);
  return [...bySweep.values()].map((series) => {
    const outputs = Object.keys(series[0].statistics).filter((output) =>
      series.every(({ statistics }) => output in statistics && !Array.isArray(statistics[output].mean)),
    );
    const sizes = Object.fromEntries(outputs.map((output) => [output, leastSize(series, output, within)]));
    return { inputs: othersOf(series[0]), within, sizes };
  });
}

interface ReadRun {
  row: StudyRow;
  /** The outputs, with the fields. */
  values: Record<string, OutputValue>;
  /** By output, why the result does not have it. */
  missing: Record<string, InputError>;
  failure?: Failure;
  isSolid: boolean;
  warnings: string[];
}

function readRun({ study }: Plan, inputs: Assignment, key: string, stored?: StoredRun, lost?: string): ReadRun {
  const { result, failure = lost === undefined || stored ? undefined : { cause: lost, isBadInput: false } } =
    stored ?? {};
  const status = result ? (result.converged ? 'converged' : 'unconverged') : failure ? 'failed' : 'pending';
  const row: StudyRow = { inputs, outputs: {}, errors: {}, status, ...(failure && { cause: failure.cause }), key };
  const run: ReadRun = {
    row,
    values: {},
    missing: {},
    failure,
    isSolid: result?.porosity === 0,
    warnings: result?.warnings ?? [],
  };
  for (const path of study.description.outputs) {
    run.values[path] = null;
    try {
      if (stored?.result) run.values[path] = outputOf(stored, path, study.name);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      run.missing[path] = error;
    }
    if (!isField(path)) row.outputs[path] = run.values[path];
    const error = stored && errorOf(stored, path);
    if (typeof error === 'number') row.errors[path] = error;
  }
  return run;
}

/** Refuses a study whose every run was refused, and an output that no result has. */
function checkRuns({ study }: Plan, runs: ReadRun[]): void {
  if (runs.every(({ failure }) => failure?.isBadInput))
    throw new InputError(`${study.name}: every run was refused. The first: ${runs[0].failure?.cause}`);
  if (study.description.subvolumes && runs.every(({ isSolid }) => isSolid))
    throw new InputError(`${study.name}: options.pore: no subvolume has this value. Give that of the pores.`);
  const solved = runs.filter(({ row }) => row.status === 'converged' || row.status === 'unconverged');
  for (const [path, error] of Object.entries(solved.at(0)?.missing ?? {})) {
    if (solved.every(({ missing }) => path in missing)) throw error;
  }
}

function groupOf({ study, randomInputs }: Plan, { inputs, design }: Group, runs: ReadRun[]): StudyGroup[] {
  if (!design) return [];
  const entries = study.description.outputs.flatMap((path) => {
    const errors = runs.flatMap(({ row }) => row.errors[path] ?? []);
    const statistic = statisticOf(
      design,
      runs.map(({ values }) => values[path]),
      errors,
      randomInputs,
    );
    return statistic ? [[path, statistic] as const] : [];
  });
  return [{ inputs, statistics: Object.fromEntries(entries) }];
}

/** `lost` gives, by key, why a run that was started has not been stored. There are no statistics while runs are pending. */
export function gather(plan: Plan, store: RunStore, lost: ReadonlyMap<string, string>): StudyResult {
  const { file, description } = plan.study;
  const byGroup = plan.groups.map(({ runs }) =>
    runs.map(({ inputs, job: { key } }) => readRun(plan, inputs, key, store.read(key), lost.get(key))),
  );
  const all = byGroup.flat();
  checkRuns(plan, all);
  const rows = all.map(({ row }) => row);
  const runs = { total: rows.length, converged: 0, unconverged: 0, failed: 0, pending: 0 };
  for (const { status } of rows) runs[status]++;

  const groups = runs.pending > 0 ? [] : plan.groups.flatMap((group, k) => groupOf(plan, group, byGroup[k]));
  const isSwept = Object.keys(plan.groups[0].inputs).length > 0;
  const { subvolumes } = description;
  const told = all.map(({ warnings, missing }) => [
    ...warnings,
    ...Object.values(missing).map(({ message }) => message),
  ]);
  return {
    format: 'interstice/study-result',
    version: 1,
    converged: runs.converged === runs.total,
    method: plan.method,
    runs,
    ...(groups.length > 0 && (isSwept ? { groups } : { statistics: groups[0].statistics })),
    ...(groups.length > 0 &&
      subvolumes &&
      !subvolumes.cover && { representative: representativeSizes(groups, subvolumes.within) }),
    fields: plan.fields,
    rows,
    warnings: [...plan.warnings, ...runWarnings(rows, told), ...statisticWarnings(plan.method, groups)],
    input: { file, study: description },
    program: thisProgram(),
  };
}
