import { memo } from '../../base/memo.js';
import type { Statistic, StudyGroup, StudyResult } from './result.js';
import { SUBVOLUME_SIZE } from '../plan/plan.js';

/** Fewer subvolumes than this say too little of their spread. */
const FEWEST = 4;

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
export function representativeSizes(groups: StudyGroup[], within = 0.05): StudyResult['representative'] {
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
