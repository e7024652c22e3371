import { inCaseUnits } from '../tables/units.js';
import type { StudyGroup, StudyResult } from '../../study/results/result.js';
import type { FieldGrid } from '../../study/results/field-grid.js';
import { fieldStatistics } from '../../study/results/field-statistics.js';
import { groupsOf, runTable, summaryTables, wholeIndices } from '../tables/study.js';
import { studyFailure } from '../tables/study.js';
import { barChart } from './bar-chart.js';
import { fieldMap } from './field-map.js';
import type { Figure } from './figure.js';
import { markup, table } from './html.js';
import type { Report } from './page.js';
import { labelOf, listCurves, sampleCurves, sweepCurves } from './study-curves.js';

const MOST_ROWS = 200;
/** Further points of a sweep are in the tables and files only. */
const MOST_GROUPS = 4;

function sensitivityBars({ inputs, statistics }: StudyGroup, group: number): Figure[] {
  return Object.entries(statistics).flatMap(([output, statistic], index) => {
    const bars = wholeIndices(statistic).map(([label, { total, error }]) => ({ label, value: total, error }));
    if (bars.length === 0) return [];
    const where = statistic.averaged ? ', averaged over the points' : '';
    return barChart({
      name: `sensitivity-${group + 1}-${index + 1}`,
      title: `What ${output} depends on`,
      caption: `The fraction of the variance in which each input has a part${where}. ${labelOf(Object.entries(inputs))}`,
      axis: { title: 'total Sobol index' },
      bars: bars.sort((a, b) => b.value - a.value),
    });
  });
}

function fieldMaps(grid: FieldGrid, group: StudyGroup, index: number): Figure[] {
  const { data, ...frame } = fieldStatistics(grid, group);
  return data.slice(1).flatMap((array, k) => {
    const pore = Uint8Array.from(array.values, (value) => Number(Number.isFinite(value)));
    if (!pore.includes(1)) return [];
    return fieldMap({
      name: `field-${index + 1}-${k + 1}`,
      title: array.name,
      caption: labelOf(Object.entries(group.inputs)),
      picture: { ...frame, data: [{ ...data[0], values: pore }, array] },
      axisTitles: ['x', 'y'].map(inCaseUnits),
      field: { name: array.name, title: array.name },
    });
  });
}

export function studyReport(result: StudyResult): Report {
  const { input, fields, runs, method } = result;
  const groups = groupsOf(result).slice(0, MOST_GROUPS);
  const curves = Object.keys(result.rows[0].outputs).flatMap((output, index) =>
    [sweepCurves, listCurves, sampleCurves].flatMap((draw) => draw(result, output, index)),
  );
  const lead = markup`<p>${runs.total} runs of ${input.study.run}, by the method ${method}. All are in <a href="table.csv">table.csv</a>.</p>`;
  return {
    title: `Study ${input.file ?? ''}`.trim(),
    description: input.study.description,
    failure: studyFailure(result),
    warnings: result.warnings,
    sections: [
      { title: 'Statistics', parts: summaryTables(result).map(table) },
      { title: 'Curves', parts: curves },
      { title: 'Sensitivity', parts: groups.flatMap(sensitivityBars) },
      { title: 'Fields', parts: fields ? groups.flatMap((group, k) => fieldMaps(fields, group, k)) : [] },
      { title: 'Runs', parts: [lead, table(runTable(result, MOST_ROWS))] },
    ],
  };
}
