// Whole fields, at points that are the same in every run.
import type { MacroSolution } from '../../macro/solve.js';
import { upTo } from '../../base/combinations.js';
import { errorAt } from '../../io/schema.js';
import { stepsOf } from '../plan/paths.js';
import type { Study } from '../plan/read.js';
import { regionOf } from '../plan/region.js';

/** The points are the centres of a grid's rectangles. */
export interface FieldGrid {
  /** The least and the largest x. */
  x: number[];
  /** The least and the largest y. */
  y: number[];
  /** The number of rectangles along x and y. */
  points: number[];
}

/** Rows from the bottom up. Null outside the domain. */
export type SampledFlow = Record<'u' | 'v' | 'p', (number | null)[][]>;

const POINTS_ALONG_LONGER_SIDE = 48;

export const isField = (output: string): boolean => stepsOf(output)[0] === 'fields';

export async function fieldGridOf(study: Study): Promise<FieldGrid | undefined> {
  const { run, outputs, fields } = study.settings;
  if (!outputs.some(isField)) {
    if (fields) throw errorAt(study.name, ['fields'], 'no output is a field. Add fields.u, fields.v or fields.p');
    return undefined;
  }
  if (run !== 'solve') throw errorAt(study.name, ['outputs'], 'only "run: solve" gives fields. Leave them out');
  const { x, y } = await regionOf(study, fields ?? {}, 'domain');
  const sides = [x[1] - x[0], y[1] - y[0]];
  const even = sides.map((side) => Math.ceil((POINTS_ALONG_LONGER_SIDE * side) / Math.max(...sides)));
  return { x: [...x], y: [...y], points: [...(fields?.points ?? even)] };
}

export function sampleFlow(solution: MacroSolution, { x, y, points }: FieldGrid): SampledFlow {
  const [columns, rows] = [x, y].map(([low, high], axis) =>
    upTo(points[axis]).map((k) => low + ((k + 0.5) * (high - low)) / points[axis]),
  );
  const values = rows.map((height) => columns.map((across) => solution.at([across, height])));
  return {
    u: values.map((row) => row.map((at) => at?.velocity[0] ?? null)),
    v: values.map((row) => row.map((at) => at?.velocity[1] ?? null)),
    p: values.map((row) => row.map((at) => at?.pressure ?? null)),
  };
}
