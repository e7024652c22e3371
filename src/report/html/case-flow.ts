// Pictures of the flow in a case, on the macroscale or in the pores.
import { largest } from '../../linalg/vector.js';
import type { SampledFields } from '../../mesh/sampled.js';
import type { Labeller } from '../tables/case-units.js';
import { frameOf, rasterise } from '../pictures/raster.js';
import { measureText, type ShownUnit } from '../tables/units.js';
import { fieldMap, pixelsOfMap } from './field-map.js';
import type { Figure } from './figure.js';
import { lineChart } from './line-chart.js';
import { axesIn } from '../../geometry/grid-fields.js';
import type { Plane } from './solid-flow.js';

export interface Profile {
  name: string;
  /** A point in a grain or outside the domain has no values. */
  points: {
    at: readonly number[];
    velocity?: readonly number[] | null;
    pressure?: number | null;
    bed?: number | string;
    region?: string;
  }[];
}

export type FlowAt = (point: [number, number, ...number[]]) => Omit<Profile['points'][number], 'at'> | undefined;

const PROFILE_POINTS = 400;
/** The flow in a bed gets a chart of its own if it is slower than this fraction of the fastest on the line. */
const SLOW_BED = 0.1;

/** Marks a single bed as one of a list is, so that it gets an outline. */
function withBedMarked(fields: SampledFields): SampledFields {
  const region = fields.data.find(({ name }) => name === 'region');
  const isMarked = fields.data.some(({ name }) => name === 'bed');
  return isMarked || !region?.values.some(Boolean)
    ? fields
    : { ...fields, data: [...fields.data, { ...region, name: 'bed' }] };
}

/** `level` is the height of the interface. `plane` is given for a slice of a 3D flow. */
export function flowMaps(given: SampledFields, withUnit: Labeller, level?: number | null, plane?: Plane): Figure[] {
  const fields = typeof level === 'number' ? given : withBedMarked(given);
  const frame = frameOf(fields);
  const common = {
    picture: rasterise(fields, frame, pixelsOfMap(frame)),
    axisTitles: axesIn(plane?.axis ?? 2).map((axis) => withUnit('xyz'[axis], 'length')),
    level: level ?? undefined,
  };
  const place = plane
    ? `In the plane ${'xyz'[plane.axis]} = ${measureText(plane.at, withUnit('', 'length').unit)}. `
    : '';
  // The upright slice across y is the one that every 3D report has.
  const suffix = plane && plane.axis !== 1 ? `-${'xyz'[plane.axis]}` : '';
  const outlined = fields.data.some(({ name }) => name === 'bed') ? 'Black lines are the edges of the beds.' : '';
  const mark = place + (typeof level === 'number' ? 'The dashed line is the interface.' : outlined);
  return [
    fieldMap({
      ...common,
      name: `speed${suffix}`,
      title: 'Speed and streamlines',
      caption: `On a logarithmic scale, so that slow flow shows. ${mark}`,
      field: { name: 'velocity', title: withUnit('Speed', 'velocity'), isLog: true },
    }),
    fieldMap({
      ...common,
      name: `pressure${suffix}`,
      title: 'Pressure',
      caption: mark,
      field: { name: 'pressure', title: withUnit('Pressure', 'pressure') },
    }),
  ];
}

/** The profile of a case that names none. It lies a third of the way across, as the middle is often symmetric. */
export function uprightProfile(fields: SampledFields, flowAt: FlowAt, unit: ShownUnit, y?: number): Profile {
  const { low, high } = frameOf(fields);
  const x = Number(((2 * low[0] + high[0]) / 3).toPrecision(12));
  const points = Array.from({ length: PROFILE_POINTS }, (_, k) => {
    const height = low[1] + ((k + 0.5) * (high[1] - low[1])) / PROFILE_POINTS;
    const at: Parameters<FlowAt>[0] = y === undefined ? [x, height] : [x, y, height];
    return { ...flowAt(at), at };
  });
  const across = y === undefined ? '' : `, y = ${measureText(y, unit)}`;
  return { name: `x = ${measureText(x, unit)}${across}`, points };
}

/** The coordinate that changes most along a line. */
function leadingAxis(from: readonly number[], to: readonly number[]): number {
  const changes = from.map((start, axis) => Math.abs(to[axis] - start));
  return changes.indexOf(Math.max(...changes));
}

type ProfilePoint = Profile['points'][number];

const topSpeed = (points: ProfilePoint[]): number =>
  largest(points.map(({ velocity }) => Math.hypot(...(velocity ?? []))));

export function profileCharts({ name, points }: Profile, index: number, withUnit: Labeller): Figure[] {
  const axis = leadingAxis(points[0].at, points[points.length - 1].at);
  const x = { title: withUnit('xyz'[axis], 'length') };
  const along = (value: (point: ProfilePoint) => number | null | undefined): number[][] =>
    points.map((point) => [point.at[axis], value(point) ?? NaN]);
  const velocityChart = (suffix: string, title: string, isShown: (point: ProfilePoint) => boolean): Figure =>
    lineChart({
      name: `profile-${index + 1}-${suffix}`,
      title: `${title} along ${name}`,
      caption: '',
      x,
      y: { title: withUnit(title, 'velocity') },
      series: points[0].at.map((_, k) => ({
        label: 'uvw'[k],
        points: along((point) => (isShown(point) ? point.velocity?.[k] : NaN)),
        style: ([undefined, 'dashed', 'dotted'] as const)[k],
      })),
    });
  const isInBed = ({ region }: ProfilePoint): boolean => region === 'bed';
  const bedSpeed = topSpeed(points.filter(isInBed));
  const isBedSlow = bedSpeed > 0 && bedSpeed < SLOW_BED * topSpeed(points);
  return [
    velocityChart('velocity', 'Velocity', () => true),
    ...(isBedSlow ? [velocityChart('bed-velocity', 'Velocity in the bed', isInBed)] : []),
    lineChart({
      name: `profile-${index + 1}-pressure`,
      title: `Pressure along ${name}`,
      caption: '',
      x,
      y: { title: withUnit('Pressure', 'pressure') },
      series: [{ label: 'p', points: along(({ pressure }) => pressure) }],
    }),
  ];
}
