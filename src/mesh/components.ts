import type { Mesh } from './mesh.js';

/** A connected part of a mesh. */
export interface Component {
  cells: number[];
  /** The net displacements of closed paths in it. There are none unless it runs right through a periodic mesh. */
  windings: number[][];
}

/** Lays the cells out next to one another; a vertex that turns up in a second place closes a winding path. */
export function componentsOf(mesh: Mesh, leastPeriod: number): Component[] {
  const { count, perCell, ofCell } = mesh.entities(0);
  const cornersAt = Array.from({ length: count }, (): number[] => []);
  ofCell.forEach((vertex, corner) => cornersAt[vertex].push(corner));
  const places: (number[] | undefined)[] = new Array<undefined>(count);
  const isLaid = new Uint8Array(mesh.cells.length);

  const components: Component[] = [];
  for (let seed = 0; seed < count; seed++) {
    if (places[seed]) continue;
    const component: Component = { cells: [], windings: [] };
    const reached = [{ vertex: seed, place: new Array<number>(mesh.dimension).fill(0) }];
    places[seed] = reached[0].place;
    for (const { vertex, place } of reached) {
      for (const corner of cornersAt[vertex]) {
        const cell = Math.floor(corner / perCell);
        if (isLaid[cell]) continue;
        isLaid[cell] = 1;
        component.cells.push(cell);
        const { corners } = mesh.cells[cell];
        corners.forEach((point, k) => {
          const other = ofCell[cell * perCell + k];
          const laid = place.map((origin, axis) => origin + point[axis] - corners[corner % perCell][axis]);
          if (!places[other]) reached.push({ vertex: other, place: laid });
          const winding = (places[other] ??= laid).map((earlier, axis) => laid[axis] - earlier);
          if (winding.some((step) => Math.abs(step) > leastPeriod / 2)) component.windings.push(winding);
        });
      }
    }
    components.push(component);
  }
  return components;
}
