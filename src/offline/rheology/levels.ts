import type { PlaneCell } from '../../geometry/plane/cell.js';
import { diameter } from '../../mesh/plane/quality.js';
import { BedMesh } from '../plane/bed-mesh.js';
import { meshBed } from '../plane/bed-mesher.js';

/** The cell's mesh is the row of a bed's, which needs some room above it. */
const FREE_HEIGHT = 0.5;

/** Returns the cell's meshes: the coarsest that its shapes allow, and then each with edges about half as long. */
export function meshesOf(cell: PlaneCell): (refinements: number) => BedMesh {
  const { outline, mesher } = meshBed(cell, FREE_HEIGHT);
  const meshes = [new BedMesh(outline, mesher.triangles)];
  return (refinements) => {
    while (meshes.length <= refinements) {
      const row = meshes[meshes.length - 1].cells.filter(({ region }) => region === 'row');
      for (const { sources, triangle } of row) {
        for (const vertex of sources) vertex.sizeLimit = Math.min(vertex.sizeLimit, 0.7 * diameter(triangle));
      }
      mesher.refine(row.map(({ triangle }) => triangle));
      meshes.push(new BedMesh(outline, mesher.triangles));
    }
    return meshes[refinements];
  };
}
