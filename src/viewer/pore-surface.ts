import vtkDataArray from '@kitware/vtk.js/Common/Core/DataArray.js';
import vtkImageData from '@kitware/vtk.js/Common/DataModel/ImageData.js';
import type vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData.js';
import vtkImageMarchingCubes from '@kitware/vtk.js/Filters/General/ImageMarchingCubes.js';
import type { Triple } from '../geometry/pore-image.js';
import { SOLID_COLOUR } from '../report/pictures/colours.js';
import { arrayOf, type GridFields } from '../geometry/grid-fields.js';
import { actorOf, rgbOf, type Actor } from './actors.js';

/** A larger sample is averaged down to about this many voxels, so that it turns smoothly. */
const MOST_VOXELS = 2.2e6;
/** The fraction of its six neighbours in a voxel's value. Below a half, so that no voxel changes sides. */
const SMOOTHING = 0.48;

/** The fraction of pore in each block of `factor`³ voxels. */
function averaged(grid: GridFields, factor: number, [nx, ny, nz]: Triple): Float32Array {
  const pore = arrayOf(grid, 'pore').values;
  const [sums, counts] = [0, 1].map(() => new Float32Array(nx * ny * nz));
  for (let z = 0, voxel = 0; z < grid.shape[2]; z++) {
    for (let y = 0; y < grid.shape[1]; y++) {
      const row = nx * (Math.floor(y / factor) + ny * Math.floor(z / factor));
      for (let x = 0; x < grid.shape[0]; x++) {
        sums[row + Math.floor(x / factor)] += pore[voxel++];
        counts[row + Math.floor(x / factor)]++;
      }
    }
  }
  return sums.map((sum, block) => sum / counts[block]);
}

function smoothed(fractions: Float32Array, shape: Triple): Float32Array {
  return fractions.map((fraction, voxel) => {
    let sum = 0;
    for (let axis = 0, stride = 1; axis < 3; stride *= shape[axis++]) {
      const index = Math.floor(voxel / stride) % shape[axis];
      sum +=
        fractions[index > 0 ? voxel - stride : voxel] + fractions[index < shape[axis] - 1 ? voxel + stride : voxel];
    }
    return (1 - SMOOTHING) * fraction + (SMOOTHING * sum) / 6;
  });
}

/** The walls of the pores. */
export function surfaceActor(grid: GridFields): Actor {
  const factor = Math.ceil(Math.cbrt(arrayOf(grid, 'pore').values.length / MOST_VOXELS));
  const shape = grid.shape.map((size) => Math.ceil(size / factor)) as Triple;
  const spacing = grid.spacing.map((edge) => edge * factor) as Triple;
  const origin = grid.origin.map((corner, axis) => corner + spacing[axis] / 2) as Triple;
  const image = vtkImageData.newInstance({ origin, spacing });
  image.setDimensions(shape);
  image.getPointData().setScalars(vtkDataArray.newInstance({ values: smoothed(averaged(grid, factor, shape), shape) }));

  const contour = vtkImageMarchingCubes.newInstance({ contourValue: 0.5, computeNormals: true });
  contour.setInputData(image);
  const actor = actorOf(contour.getOutputData() as vtkPolyData, true);
  actor.getProperty().setColor(...rgbOf(SOLID_COLOUR));
  actor.getProperty().setAmbient(0.15);
  return actor;
}
