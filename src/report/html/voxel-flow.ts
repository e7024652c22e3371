// The report of a resolved 3D flow, with planes through its grains.
import { arrayOf, axesIn, sliceOf, type GridFields } from '../../geometry/grid-fields.js';
import { porosityProfile, wholeBox } from '../../geometry/pore-image.js';
import { measureText, type ShownUnit } from '../tables/units.js';
import { meanOf } from '../../linalg/vector.js';
import type { PoreResult } from '../../results/pore.js';
import { poreFailure, poreTables } from '../tables/pore.js';
import { caseUnits, labellerOf, type Labeller } from '../tables/case-units.js';
import { profileCharts, uprightProfile, type FlowAt, type Profile } from './case-flow.js';
import { fieldMap, PICTURE_PIXELS } from './field-map.js';
import type { Figure } from './figure.js';
import { table } from './html.js';
import type { Report } from './page.js';

/**
 * The number of a plane across an axis that cuts at least as much solid as the usual one does. Of upright planes it is
 * the nearest to the middle, and of level ones the highest. With no solid it is the middle one.
 */
function planeThroughGrains(grid: GridFields, normal: number): number {
  const { shape } = grid;
  const pore = arrayOf(grid, 'pore').values as Uint8Array;
  const profile = porosityProfile({ dimension: 3, shape, pore }, wholeBox(shape), normal);
  const middle = Math.floor(shape[normal] / 2);
  const cutting = profile.filter((porosity) => porosity < 1);
  if (cutting.length === 0) return middle;
  const meanPorosity = meanOf(cutting) + 1e-9;
  const planes = [...profile.keys()].filter((plane) => profile[plane] <= meanPorosity);
  const wanted = normal === 2 ? shape[normal] : middle;
  return planes.reduce((best, plane) => (Math.abs(plane - wanted) < Math.abs(best - wanted) ? plane : best));
}

const placeOfPlane = ({ origin, spacing }: GridFields, normal: number, plane: number): number =>
  origin[normal] + spacing[normal] * (plane + 0.5);

/** The speed and the pressure in a plane across each axis. `level` is the height of the interface. */
function voxelMaps(grid: GridFields, withUnit: Labeller, level?: number): Figure[] {
  return [1, 0, 2].flatMap((normal) => {
    const plane = planeThroughGrains(grid, normal);
    const isLevel = normal === 2;
    const common = {
      picture: sliceOf(grid, normal, plane, PICTURE_PIXELS),
      axisTitles: axesIn(normal).map((axis) => withUnit('xyz'[axis], 'length')),
      level: isLevel ? undefined : level,
    };
    const place = `${'xyz'[normal]} = ${measureText(placeOfPlane(grid, normal, plane), withUnit('', 'length').unit)}`;
    const mark = common.level === undefined ? '' : 'The dashed line is the interface.';
    return [
      fieldMap({
        ...common,
        name: `speed-${'xyz'[normal]}`,
        title: `Speed at ${place}`,
        caption: `On a logarithmic scale, with the streamlines of the part of the flow that lies in the plane. ${mark}`,
        field: { name: 'velocity', title: withUnit('Speed', 'velocity'), isLog: true },
      }),
      fieldMap({
        ...common,
        name: `pressure-${'xyz'[normal]}`,
        title: `Pressure at ${place}`,
        caption: mark,
        field: { name: 'pressure', title: withUnit('Pressure', 'pressure') },
      }),
    ];
  });
}

function defaultProfile(grid: GridFields, flowAt: FlowAt, unit: ShownUnit): Profile {
  const { origin, spacing, shape } = grid;
  const [right, , top] = origin.map((start, axis) => start + spacing[axis] * shape[axis]);
  const frame = {
    points: Float64Array.of(origin[0], origin[2], 0, right, top, 0),
    triangles: new Int32Array(),
    data: [],
  };
  return uprightProfile(frame, flowAt, unit, placeOfPlane(grid, 1, planeThroughGrains(grid, 1)));
}

export function voxelFlowReport(result: PoreResult, grid: GridFields, flowAt: FlowAt): Report {
  const units = caseUnits(result.input.case);
  const profiles = result.profiles.length > 0 ? result.profiles : [defaultProfile(grid, flowAt, units.length)];
  const withUnit = labellerOf(result.input.case);
  return {
    title: `Resolved flow of ${result.input.file ?? 'a case'}`,
    description: result.input.case.description,
    failure: poreFailure(result),
    warnings: result.warnings,
    sections: [
      { title: 'Results', parts: poreTables(result, units).map(table) },
      { title: 'Fields', parts: voxelMaps(grid, withUnit, result.interface?.height) },
      { title: 'Profiles', parts: profiles.flatMap((profile, index) => profileCharts(profile, index, withUnit)) },
    ],
  };
}
