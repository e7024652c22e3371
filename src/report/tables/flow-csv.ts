// The profiles and the time series of a flow, as CSV.
import { csvText } from '../../io/text/csv.js';
import type { PorePointValues, Snapshot } from '../../results/solve.js';

export function profileText(points: readonly PorePointValues[]): string {
  const rows = points.map(({ at, region, velocity, pressure, head }) => {
    const distance = Math.hypot(...at.map((coordinate, axis) => coordinate - points[0].at[axis]));
    return [distance, ...at, ...velocity, pressure, region, ...(head === undefined ? [] : [head])];
  });
  const [axes, parts] = ['xyz', 'uvw'].map((names) => [...names].slice(0, points[0].at.length));
  return csvText([
    ['distance', ...axes, ...parts, 'p', 'region', ...(points[0].head === undefined ? [] : ['head'])],
    ...rows,
  ]);
}

/** A row for each saved time: the fluxes, then the flow at each probe. */
export function seriesText(series: readonly Snapshot[]): string {
  const rows = series.map(({ time, probes, fluxes }): [string, number][] => [
    ['t', time],
    ...fluxes.boundary.map(({ name, value }): [string, number] => [`out through ${name}`, value]),
    ['out of the bed', fluxes.interface?.value ?? 0],
    ['stored', fluxes.stored?.value ?? 0],
    ...(fluxes.beds ?? []).map(({ name, stored }): [string, number] => [`stored in ${name}`, stored?.value ?? 0]),
    ...probes.flatMap(({ velocity, pressure, head, matrix }, k): [string, number][] => [
      ...velocity.map((part, axis): [string, number] => [`${'uvw'[axis]}${k + 1}`, part]),
      [`p${k + 1}`, pressure],
      ...(head === undefined ? [] : [[`head${k + 1}`, head] as [string, number]]),
      ...(matrix ? [[`matrix p${k + 1}`, matrix.pressure] as [string, number]] : []),
    ]),
  ]);
  return csvText([(rows.at(0) ?? []).map(([name]) => name), ...rows.map((row) => row.map(([, value]) => value))]);
}
