import type { BedOutline } from '../../geometry/plane/bed.js';
import { cross, type Point } from '../../geometry/plane/point.js';
import { componentsOf, type Component } from '../../mesh/components.js';
import { Mesh, type Cell } from '../../mesh/mesh.js';
import { areaOf, cellsOf, type PlaneMeshCell } from '../../mesh/plane/cells.js';
import type { Triangle } from '../../mesh/plane/triangulation.js';

/** The row's pores that carry flow. */
export interface SpanningPores {
  /** The cells of each connected part. */
  parts: number[][];
  /** Projects a force onto the directions in which the pores run through: all, one or none. */
  projector: [Point, Point];
}

/** The mesh of the boundary-layer stripe: copies of the row, from the top down, and then the cap. */
export interface StripeMesh {
  mesh: Mesh;
  rows: number;
  /** For each cell, its number in the bed's mesh. */
  sources: number[];
  /** The cells under the probe line. */
  below: number[];
  /** For a cell of the last row, its number in the unit cell. */
  inLastRow: (cell: number) => number | undefined;
}

function projectorOnto(windings: number[][], size: Point): [Point, Point] {
  const steps = windings.map(([x, y]): Point => [Math.round(x / size[0]), Math.round(y / size[1])]);
  if (steps.some((step) => cross(step, steps[0]) !== 0))
    return [
      [1, 0],
      [0, 1],
    ];
  const [x, y] = steps.length > 0 ? [steps[0][0] * size[0], steps[0][1] * size[1]] : [0, 0];
  const squared = x * x + y * y || 1;
  return [
    [(x * x) / squared, (x * y) / squared],
    [(x * y) / squared, (y * y) / squared],
  ];
}

export function spanningPores(components: Component[], size: Point): SpanningPores {
  const parts = components.filter(({ windings }) => windings.length > 0);
  const windings = parts.flatMap((part) => part.windings);
  return { parts: parts.map((part) => part.cells), projector: projectorOnto(windings, size) };
}

/** One mesh of the bed's top, from which both the unit cell and stripes of any depth are put together. */
export class BedMesh {
  /** The region 'row' first; then 'cap', up to the probe line, and 'free'. */
  readonly cells: PlaneMeshCell[];
  /** The periodic unit cell: the row, with its top joined to its bottom. */
  readonly unitCell: Mesh;
  /** The row, with its top ('seam') and bottom ('floor') apart. */
  readonly openRow: Mesh;
  readonly spanning: SpanningPores;

  constructor(
    readonly outline: BedOutline,
    triangles: readonly Triangle[],
  ) {
    const cells = cellsOf(triangles, ({ vertices }) => {
      const y = (vertices[0].point[1] + vertices[1].point[1] + vertices[2].point[1]) / 3;
      if (y < outline.seamHeight) return 'row';
      return y < outline.probeLine.height ? 'cap' : 'free';
    });
    const row = cells.filter((cell) => cell.region === 'row');
    this.cells = [...row, ...cells.filter((cell) => cell.region !== 'row')];
    this.unitCell = new Mesh(2, row);
    this.openRow = new Mesh(
      2,
      row.map((cell) => this.copyOf(cell, 0, 1)),
    );

    this.spanning = spanningPores(componentsOf(this.unitCell, Math.min(...outline.size)), outline.size);
  }

  /** The fraction of the unit cell that these cells cover; by default, all its pores. */
  porosity(cells = [...this.unitCell.cells.keys()]): number {
    const [width, height] = this.outline.size;
    return cells.reduce((area, cell) => area + areaOf(this.cells[cell].triangle), 0) / (width * height);
  }

  stripe(rows: number): StripeMesh {
    const rowCells = this.unitCell.cells.length;
    const cells: Cell[] = [];
    const sources: number[] = [];
    const add = (source: number, depth: number): void => {
      cells.push(this.copyOf(this.cells[source], depth, rows));
      sources.push(source);
    };
    for (let depth = 0; depth < rows; depth++) for (let source = 0; source < rowCells; source++) add(source, depth);
    for (let source = rowCells; source < this.cells.length; source++) add(source, 0);
    return {
      mesh: new Mesh(2, cells),
      rows,
      sources,
      below: [...cells.keys()].filter((cell) => cells[cell].region !== 'free'),
      inLastRow: (cell) => (Math.floor(cell / rowCells) === rows - 1 ? sources[cell] : undefined),
    };
  }

  /** The vertices keep their order, so a copy has the same basis functions as its original. */
  private copyOf(original: Cell, depth: number, rows: number): Cell {
    const { seamHeight, size } = this.outline;
    const bottom = seamHeight - size[1] + 1e-13 * Math.max(...size);
    const retag = (tag: string | undefined): string | undefined => {
      if (tag === 'bottom') return depth === rows - 1 ? 'floor' : undefined;
      return tag === 'seam' && depth > 0 ? undefined : tag;
    };
    return {
      vertices: original.vertices.map(
        (vertex, k) => vertex * (rows + 1) + depth + (original.corners[k][1] <= bottom ? 1 : 0),
      ),
      corners: original.corners.map(([x, y]) => [x, y - depth * size[1]]),
      region: original.region,
      facetTags: original.facetTags.map(retag),
      arcs: original.arcs,
      original,
    };
  }
}
