// The report of a resolved 3D flow, with planes through its grains.
import { axesIn, sliceOf, type GridFields } from '../../geometry/grid-fields.js';
import { measureText, type ShownUnit } from '../tables/units.js';
import type { PoreResult } from '../../results/pore.js';
import { poreFailure, poreTables } from '../tables/pore.js';
import { caseUnits, labellerOf, type Labeller } from '../tables/case-units.js';
import { profileCharts, uprightProfile, type FlowAt, type Profile } from './case-flow.js';
import { fieldMap, PICTURE_PIXELS } from './field-map.js';
import type { Figure } from './figure.js';
import { table } from './html.js';
import type { Report } from './page.js';
import { placeOfPlane, planeThroughGrains } from '../pictures/planes.js';

/** The speed and the pressure in a plane across each axis. `level` is the height of the interface. */
function voxelMaps(grid: GridFields, withUnit: Labeller, level?: number): Figure[] {
  return [1, 0, 2].flatMap((normal) => {
    const isLevel = normal === 2;
    // A level plane lies in the top row of grains.
    const plane = planeThroughGrains(grid, normal, isLevel ? grid.shape[normal] : undefined);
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
