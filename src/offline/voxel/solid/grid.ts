import { type Clusters, PORE, SHUT, type VoxelGrid } from '../../../geometry/clusters.js';
import type { Triple } from '../../../geometry/pore-image.js';
import type { PorousPhases, SolidCell, SolidField } from '../../../geometry/solid-field.js';
import { type Bed, bedTraits } from '../layer/bed.js';
import { type LineDrag, cutPorousLine } from './porous.js';
import type { Division } from './division.js';
import type { Walls } from '../flow/staggered-grid.js';

/** A face whose centre is nearer to the solid than this share of a voxel counts as solid. */
const LEAST_DISTANCE = 1e-3;

interface SolidGrid {
  grid: VoxelGrid;
  walls: Walls;
}

/**
 * Marks the points 0 … count − 1 of a line that lie in its solid `spans`, and tells each point next to a span how far
 * off it is. A span between two points takes the nearer one, so that no wall is too thin to stop the flow.
 */
function cutLine(
  spans: number[][],
  count: number,
  bury: (point: number) => void,
  approach: (point: number, distance: number) => void,
): void {
  spans.forEach(([from, to], index) => {
    const below = Math.ceil(from - LEAST_DISTANCE) - 1;
    const above = Math.floor(to + LEAST_DISTANCE) + 1;
    for (let point = Math.max(0, below + 1); point < Math.min(count, above); point++) bury(point);
    const nearest = Math.round((from + to) / 2);
    if (above === below + 1 && nearest >= 0 && nearest < count) bury(nearest);
    const isFirst = index === 0 || spans[index - 1][1] <= below;
    const isLast = index === spans.length - 1 || spans[index + 1][0] >= above;
    if (isFirst && below >= 0 && below < count) approach(below, Math.min(1, from - below));
    if (isLast && above >= 0 && above < count) approach(above, Math.min(1, above - to));
  });
}

/** A voxel takes part if any of its faces is in the fluid. */
function markVoxels(shape: Triple, shut: Uint8Array, wrapsInZ: boolean): Uint8Array {
  const [nx, ny, nz] = shape;
  const marks = new Uint8Array(shut.length);
  for (let z = 0, voxel = 0; z < nz; z++) {
    const up = z + 1 < nz ? nx * ny : wrapsInZ ? -z * nx * ny : 0;
    for (let y = 0; y < ny; y++) {
      const north = y + 1 < ny ? nx : -y * nx;
      for (let x = 0; x < nx; x++, voxel++) {
        const east = x + 1 < nx ? 1 : -x;
        const high = (shut[voxel + east] & SHUT) | (shut[voxel + north] & (2 * SHUT)) | (shut[voxel + up] & (4 * SHUT));
        if ((shut[voxel] & high) !== 7 * SHUT) marks[voxel] = PORE | shut[voxel];
      }
    }
  }
  return marks;
}

/** Follows the grid lines through the centres of all faces, for the true distances to the walls (Gibou et al., 2002). */
function cutGrid(
  field: SolidField,
  { shape, edges, unit, uniform }: Division,
  bottom: number,
  wrapsInZ: boolean,
  phases?: PorousPhases,
): SolidGrid {
  const strides = [1, shape[0], shape[0] * shape[1]];
  const shut = new Uint8Array(strides[2] * shape[2]);
  const nearness = new Float32Array(3 * shut.length);
  const [centres, resistivity] = [0, 1].map(() => new Float32Array(phases ? nearness.length : 0));
  const spacing = edges.map((edge) => edge / unit) as Triple;

  for (let face = 0; face < 3; face++) {
    const origin = edges.map((edge, axis) => (axis === face ? 0 : edge / 2) + (axis === 2 ? bottom : 0));
    for (let along = 0; along < 3; along++) {
      if (uniform.includes(along)) continue;
      const [a, b] = [(along + 1) % 3, (along + 2) % 3];
      const [start, edge, stride] = [origin[along], edges[along], strides[along]];
      let first = 0;
      const bury = (point: number): void => void (shut[first + point * stride] |= SHUT << face);
      const approach = (point: number, distance: number): void => {
        nearness[3 * (first + point * stride) + face] += (1 / distance - 1) / spacing[along] ** 2;
      };
      const adding =
        (values: Float32Array) =>
        (point: number, value: number): void => {
          if (point >= 0 && point < shape[along])
            values[3 * (first + point * stride) + face] += value / spacing[along] ** 2;
        };
      const drag: LineDrag = {
        setCentre: (point, value) => void (centres[3 * (first + point * stride) + face] = value / spacing[along] ** 2),
        addResistance: adding(resistivity),
        addDrag: adding(nearness),
      };
      for (let line = 0; line < shape[a] * shape[b]; line++) {
        const [i, j] = [line % shape[a], Math.floor(line / shape[a])];
        const point: Triple = [0, 0, 0];
        [point[a], point[b]] = [origin[a] + i * edges[a], origin[b] + j * edges[b]];
        first = i * strides[a] + j * strides[b];
        const spans = field.spans(along, point, start - 2 * edge, start + (shape[along] + 1) * edge);
        const inVoxels = spans.map(([from, to]) => [(from - start) / edge, (to - start) / edge]);
        cutLine(inVoxels, shape[along], bury, approach);
        if (phases)
          cutPorousLine(phases, { point, along, start, edge, count: shape[along], isNormal: along === face }, drag);
      }
    }
  }
  // Corrections from several lines may take more than a face has.
  centres.forEach((centre, face) => {
    resistivity[face] = Math.max(0, resistivity[face] + centre);
    nearness[face] = Math.max(nearness[face], -resistivity[face]);
  });
  const walls = { spacing, nearness, resistivity: phases && resistivity };
  return { grid: { shape, marks: markVoxels(shape, shut, wrapsInZ) }, walls };
}

export function periodicGrid(cell: SolidCell, division: Division): SolidGrid {
  return cutGrid(cell.phases?.solid ?? cell.periodic, division, 0, true, cell.phases);
}

/** The bed on a grid that has a plane at its highest point. */
export function solidBed(cell: SolidCell, division: Division, clusters: Clusters, label: string): Bed {
  const [nx, ny, nz] = division.shape;
  const [dx, dy, dz] = division.edges;
  return {
    ...bedTraits(clusters),
    label,
    isMirrored: false,
    isCut: false,
    width: [nx, ny],
    period: { along: Math.max(nx * dx, ny * dy) / dz, down: nz },
    stripe: (depth, height) =>
      cutGrid(cell.bed, { ...division, shape: [nx, ny, depth + height] }, cell.bedTop - depth * dz, false),
  };
}
