// Charts against time: of a flow at its saved times, and of a solute.
import { hasWholeFluxes } from '../../input/case/sweep.js';
import { largest } from '../../linalg/vector.js';
import type { Snapshot, SolveResult } from '../../results/solve.js';
import { amountCurves, concentrationCurves, type NamedCurve } from '../../results/transport.js';
import type { CaseUnits } from '../tables/case-units.js';
import { amountUnit } from '../tables/solve.js';
import { placeText, type Title } from '../tables/units.js';
import type { Figure, Heading } from './figure.js';
import { lineChart, type Series } from './line-chart.js';

function againstTime(heading: Heading, title: Title, units: CaseUnits, series: Series[]): Figure {
  return lineChart({ ...heading, x: { title: { name: 'Time', unit: units.time } }, y: { title }, series });
}

/** The fluxes, and at each probe the pressure and the largest component of the velocity. */
export function flowHistoryCharts({ time, input, dimension }: SolveResult, units: CaseUnits): Figure[] {
  const last = time?.series.at(-1);
  if (!time || !last) return [];
  const line = (label: string, read: (snapshot: Snapshot) => number | undefined): Series => ({
    label,
    points: time.series.map((snapshot) => [snapshot.time, read(snapshot) ?? NaN]),
    style: 'marked',
  });
  const places = last.probes.map(({ at }) => placeText(at, units.length));
  const pressures = places.map((place, k) => line(`at ${place}`, ({ probes }) => probes[k].pressure));
  const velocities = places.map((place, k) => {
    const reaches = last.probes[k].at.map((_, axis) =>
      largest(time.series.map(({ probes }) => probes[k].velocity[axis])),
    );
    const axis = reaches.indexOf(Math.max(...reaches));
    return line(`${'uvw'[axis]} at ${place}`, ({ probes }) => probes[k].velocity[axis]);
  });
  const fluxes = [
    ...last.fluxes.boundary.map(({ name }, k) => line(`out through ${name}`, (own) => own.fluxes.boundary[k].value)),
    ...(last.fluxes.interface ? [line('out of the bed', (own) => own.fluxes.interface?.value)] : []),
  ];
  const flux = hasWholeFluxes(input.case.domain, dimension)
    ? { name: 'Flux', unit: units['volume rate'] }
    : { name: 'Flux per unit depth', unit: units['volume rate per depth'] };
  const chart = (name: string, title: Exclude<Title, string>, series: Series[]): Figure => {
    const caption = `At the saved times${series.length === 1 ? `, ${series[0].label}` : ''}.`;
    return againstTime({ name: `${name}-in-time`, title: `${title.name} against time`, caption }, title, units, series);
  };
  return [
    chart('flux', flux, fluxes),
    chart('velocity', { name: 'Velocity', unit: units.velocity }, velocities),
    chart('pressure', { name: 'Pressure', unit: units.pressure }, pressures),
  ];
}

/** The breakthrough curves and the mass balance. */
export function transportCharts(result: SolveResult, units: CaseUnits): Figure[] {
  const { transport } = result;
  if (!transport) return [];
  const linesOf = (curves: NamedCurve[]): Series[] =>
    curves.map(([label, { value }]) => ({ label, points: transport.times.map((t, k) => [t, value[k]]) }));
  const breakthrough = {
    name: 'breakthrough',
    title: 'Breakthrough curves',
    caption: 'The concentration of what leaves through each outlet, and that at each probe.',
  };
  const balance = {
    name: 'solute-balance',
    title: 'Mass balance',
    caption: 'The solute in each region, and the totals that have come and gone since the start.',
  };
  const concentrations = concentrationCurves(transport, (at) => placeText(at, units.length));
  return [
    againstTime(breakthrough, { name: 'Concentration c', unit: units.concentration }, units, linesOf(concentrations)),
    againstTime(balance, { name: 'Amount', unit: amountUnit(result, units) }, units, linesOf(amountCurves(transport))),
  ];
}
