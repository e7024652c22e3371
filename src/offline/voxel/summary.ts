import { type Clusters, percolates, spanning } from '../../geometry/clusters.js';
import type { Estimate, Tensor } from '../coefficients.js';
import type { FlowField, GridCoefficients } from './coefficients.js';
import type { Run } from './flow/run.js';
import type { GridValues } from './grid-tensors.js';
import { type GridValue, errorOf } from './grid-value.js';

/** An entry of a tensor. It is undefined where it is not determined. */
export type Entry = GridValue | undefined;

function pick(entries: Entry[], part: (entry: GridValue) => number): (number | null)[] {
  // Adding 0 turns −0 into 0.
  return entries.map((entry) => (entry ? part(entry) + 0 : null));
}

export function vectorOf(entries: Entry[]): Estimate<(number | null)[]> {
  return { value: pick(entries, ({ value }) => value), error: pick(entries, errorOf) };
}

export function tensorOf(entries: Entry[][]): Estimate<Tensor> {
  const rows = entries.map(vectorOf);
  return { value: rows.map(({ value }) => value), error: rows.map(({ error }) => error) };
}

/** The directions asked for that no pore crosses. */
export function blockedAxes(run: Run, clusters: Clusters): number[] {
  return run.directions.filter((axis) => !percolates(clusters, axis));
}

/** Gathers what images and shapes report alike, on the user's axes. */
export function gridCoefficients(
  run: Pick<Run, 'axes' | 'directions' | 'nameOf' | 'converged' | 'iterations' | 'warnings'>,
  clusters: Clusters,
  values: GridValues,
  fields: FlowField[],
): Omit<GridCoefficients<never>, 'interface'> {
  const { axes } = run;
  const voxels = clusters.grid.marks.length;
  const K = axes.map((i) => axes.map((j) => values.permeability?.[i][j]));
  return {
    converged: run.converged,
    porosity: clusters.count() / voxels,
    connectedPorosity: clusters.count(spanning(...axes)) / voxels,
    percolates: axes.map((axis) => percolates(clusters, axis)),
    permeability: tensorOf(K),
    solverError: K.map((row) => pick(row, ({ solver }) => solver)),
    discretisationError: K.map((row) => pick(row, ({ grid }) => grid)),
    iterations: run.iterations,
    fields,
    warnings: [...run.warnings],
  };
}
