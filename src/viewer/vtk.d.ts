declare module '@kitware/vtk.js/Filters/General/ImageMarchingCubes.js' {
  import type { vtkAlgorithm } from '@kitware/vtk.js/interfaces.js';

  const filter: { newInstance(settings: { contourValue: number; computeNormals: boolean }): vtkAlgorithm };
  export default filter;
}
