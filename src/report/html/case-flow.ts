// Pictures of the flow in a case, on the macroscale or in the pores.
import type { SampledFields } from '../../mesh/sampled.js';
import type { Labeller } from '../tables/units.js';
import { frameOf, pixelsFor, rasterise } from '../pictures/raster.js';
import { roundedText } from '../../io/text/digits.js';
import { fieldMap, PICTURE_PIXELS } from './field-map.js';
import type { Figure } from './figure.js';
import { lineChart } from './line-chart.js';
import { pointWithin } from '../../geometry/box.js';

export interface Profile {
  name: string;
  /** A point in a grain or outside the domain has no values. */
  points: {
    at: readonly number[];
    velocity?: readonly number[] | null;
    pressure?: number | null;
    bed?: number | string;
  }[];
}

export type FlowAt = (point: [number, number, ...number[]]) => Omit<Profile['points'][number], 'at'> | undefined;

const PROFILE_POINTS = 400;

/** `level` is the height of the interface. `y` is given for a slice of a 3D flow. */
export function flowMaps(fields: SampledFields, withUnit: Labeller, level?: number | null, y?: number): Figure[] {
  const frame = frameOf(fields);
  const common = {
    picture: rasterise(fields, frame, pixelsFor(frame, PICTURE_PIXELS)),
    axisTitles: ['x', y === undefined ? 'y' : 'z'].map((axis) => withUnit(axis, 'length')),
    level: level ?? undefined,
  };
  const plane = y === undefined ? '' : `In the plane y = ${roundedText(y, 4)}. `;
  const outlined = fields.data.some(({ name }) => name === 'bed') ? 'Black lines are the edges of the beds.' : '';
  const mark = plane + (typeof level === 'number' ? 'The dashed line is the interface.' : outlined);
  return [
    fieldMap({
      ...common,
      name: 'speed',
      title: 'Speed and streamlines',
      caption: `On a logarithmic scale, so that slow flow shows. ${mark}`,
      field: { name: 'velocity', title: withUnit('speed', 'velocity'), isLog: true },
    }),
    fieldMap({
      ...common,
      name: 'pressure',
      title: 'Pressure',
      caption: mark,
      field: { name: 'pressure', title: withUnit('pressure', 'pressure') },
    }),
  ];
}

/** The profile of a case that names none. It lies a third of the way across, as the middle is often symmetric. */
export function uprightProfile(fields: SampledFields, flowAt: FlowAt, y?: number): Profile {
  const { low, high } = frameOf(fields);
  const x = Number(((2 * low[0] + high[0]) / 3).toPrecision(12));
  const points = Array.from({ length: PROFILE_POINTS }, (_, k) => {
    const height = low[1] + ((k + 0.5) * (high[1] - low[1])) / PROFILE_POINTS;
    const at: Parameters<FlowAt>[0] = y === undefined ? [x, height] : [x, y, height];
    return { ...flowAt(at), at };
  });
  return { name: `x = ${roundedText(x, 4)}`, points };
}

/** The coordinate that changes most along a line. */
function leadingAxis(from: readonly number[], to: readonly number[]): number {
  const changes = from.map((start, axis) => Math.abs(to[axis] - start));
  return changes.indexOf(Math.max(...changes));
}

export function profileCharts({ name, points }: Profile, index: number, withUnit: Labeller): Figure[] {
  const axis = leadingAxis(points[0].at, points[points.length - 1].at);
  const x = { title: withUnit('xyz'[axis], 'length') };
  const along = (value: (point: Profile['points'][number]) => number | null | undefined): number[][] =>
    points.map((point) => [point.at[axis], value(point) ?? NaN]);
  return [
    lineChart({
      name: `profile-${index + 1}-velocity`,
      title: `Velocity along ${name}`,
      caption: '',
      x,
      y: { title: withUnit('velocity', 'velocity') },
      series: [
        { label: 'u', points: along(({ velocity }) => velocity?.[0]) },
        { label: 'v', points: along(({ velocity }) => velocity?.[1]), style: 'dashed' },
        ...(points[0].at.length === 3 ? [{ label: 'w', points: along(({ velocity }) => velocity?.[2]) }] : []),
      ],
    }),
    lineChart({
      name: `profile-${index + 1}-pressure`,
      title: `Pressure along ${name}`,
      caption: '',
      x,
      y: { title: withUnit('pressure', 'pressure') },
      series: [{ label: 'p', points: along(({ pressure }) => pressure) }],
    }),
  ];
}

/** Rectangles along each side of the slice. */
const STEPS = 80;

interface Slice {
  y: number;
  /** The fields on the axes x and z. The velocity is (u, w, v). */
  fields: SampledFields;
}

/** The plane through the middle of a 3D flow that holds the x and z axes. */
export function uprightSlice(solid: SampledFields, flowAt: FlowAt): Slice {
  const frame = frameOf(solid, 3);
  const [, y] = pointWithin(frame, [0, 1 / 2, 0]);
  const [points, velocity, pressure, beds] = [3, 3, 1, 1].map((size) => new Float64Array(size * (STEPS + 1) ** 2));
  const isInside = Array.from(pressure, (_, k) => {
    const [x, , z] = pointWithin(frame, [(k % (STEPS + 1)) / STEPS, 0, Math.floor(k / (STEPS + 1)) / STEPS]);
    const values = flowAt([x, y, z]);
    const [u, v, w] = values?.velocity ?? [0, 0, 0];
    points.set([x, z], 3 * k);
    velocity.set([u, w, v], 3 * k);
    pressure[k] = values?.pressure ?? 0;
    beds[k] = typeof values?.bed === 'number' ? values.bed + 1 : 0;
    return values !== undefined;
  });
  const triangles = isInside.flatMap((_, k) => {
    const [right, above] = [k + 1, k + STEPS + 1];
    const isWhole = right % (STEPS + 1) > 0 && [k, right, above, above + 1].every((corner) => isInside[corner]);
    return isWhole ? [k, right, above + 1, k, above + 1, above] : [];
  });
  const data = [
    { name: 'velocity', components: 3, values: velocity },
    { name: 'pressure', components: 1, values: pressure },
    ...(beds.some(Boolean) ? [{ name: 'bed', components: 1, values: beds }] : []),
  ];
  return { y, fields: { points, triangles: Int32Array.from(triangles), data } };
}
