import vtkDataArray from '@kitware/vtk.js/Common/Core/DataArray.js';
import vtkImageData from '@kitware/vtk.js/Common/DataModel/ImageData.js';
import type vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData.js';
import vtkImageMarchingCubes from '@kitware/vtk.js/Filters/General/ImageMarchingCubes.js';
import type { Triple } from '../geometry/pore-image.js';
import { SOLID_COLOUR } from '../report/pictures/colours.js';
import { poreFractions } from '../report/pictures/pore-fractions.js';
import type { GridFields } from '../geometry/grid-fields.js';
import { actorOf, rgbOf, type Actor } from './actors.js';

/** A larger sample is averaged down to about this many voxels, so that it turns smoothly. */
const MOST_VOXELS = 2.2e6;

/** The walls of the pores. */
export function surfaceActor(grid: GridFields): Actor {
  const { shape, spacing, values } = poreFractions(grid, MOST_VOXELS);
  const origin = grid.origin.map((corner, axis) => corner + spacing[axis] / 2) as Triple;
  const image = vtkImageData.newInstance({ origin, spacing });
  image.setDimensions(shape);
  image.getPointData().setScalars(vtkDataArray.newInstance({ values }));

  const contour = vtkImageMarchingCubes.newInstance({ contourValue: 0.5, computeNormals: true });
  contour.setInputData(image);
  const actor = actorOf(contour.getOutputData() as vtkPolyData, true);
  actor.getProperty().setColor(...rgbOf(SOLID_COLOUR));
  actor.getProperty().setAmbient(0.15);
  return actor;
}
