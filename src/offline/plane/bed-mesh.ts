import type { BedOutline } from '../../geometry/plane/bed.js';
import { cross, type Point } from '../../geometry/plane/point.js';
import { componentsOf } from '../../mesh/components.js';
import { Mesh, type Cell } from '../../mesh/mesh.js';
import { areaOf, cellsOf, type PlaneMeshCell } from '../../mesh/plane/cells.js';
import { Mesher } from '../../mesh/plane/mesher.js';
import type { Triangle } from '../../mesh/plane/triangulation.js';

const MAX_TRIANGLES = 400_000;
/** The longest edge, in periods: under a half, so that two vertices name one edge. */
const LONGEST_EDGE = 0.499;

/** The unit cell's pores that carry flow. */
export interface CellMesh {
  mesh: Mesh;
  /** For each cell of `mesh`, its number in the bed's mesh. */
  sources: number[];
  /** A cell in each connected part. */
  anchors: number[];
  /** Projects a force onto the directions in which the pores run through: all, one or none. */
  projector: [Point, Point];
}

/** The cap, on top of copies of the row; only what is connected to the free fluid. */
export interface StripeMesh {
  mesh: Mesh;
  rows: number;
  sources: number[];
  /** For each cell, the row that it lies in, from 0 at the top; −1 in the cap. */
  depths: number[];
}

export function bedMesher(outline: BedOutline): Mesher {
  const { size, seamHeight } = outline;
  const [width, height] = size;
  const rowTop = seamHeight + 1e-9 * height;
  return new Mesher(outline, {
    periods: [
      { tags: ['left', 'right'], shift: [width, 0] },
      { tags: ['bottom', 'seam'], shift: [0, height] },
    ],
    allowsEdge: (a, b) =>
      Math.abs(a[0] - b[0]) < LONGEST_EDGE * width &&
      (Math.abs(a[1] - b[1]) < LONGEST_EDGE * height || Math.max(a[1], b[1]) > rowTop),
    leastEdge: 1e-12 * Math.max(width, height),
    maxTriangles: MAX_TRIANGLES,
  });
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

/** One mesh of the bed's top, from which both the unit cell and stripes of any depth are put together. */
export class BedMesh {
  /** In the regions 'row', 'cap' (up to the probe line) and 'free'. The row's top and bottom share vertex numbers. */
  readonly cells: PlaneMeshCell[];
  readonly unitCell: CellMesh;
  private readonly row: number[];

  constructor(
    readonly outline: BedOutline,
    triangles: readonly Triangle[],
  ) {
    this.cells = cellsOf(triangles, ({ vertices }) => {
      const y = (vertices[0].point[1] + vertices[1].point[1] + vertices[2].point[1]) / 3;
      if (y < outline.seamHeight) return 'row';
      return y < outline.probeLine.height ? 'cap' : 'free';
    });
    this.row = [...this.cells.keys()].filter((cell) => this.cells[cell].region === 'row');
    this.unitCell = this.findSpanningPores();
  }

  /** The share of the unit cell that these cells cover; by default, all its pores. */
  porosity(cells = this.row): number {
    const [width, height] = this.outline.size;
    return cells.reduce((area, cell) => area + areaOf(this.cells[cell].triangle), 0) / (width * height);
  }

  stripe(rows: number): StripeMesh {
    const cap = [...this.cells.keys()].filter((cell) => this.cells[cell].region !== 'row');
    const placed = [
      ...cap.map((source) => ({ source, depth: -1 })),
      ...Array.from({ length: rows }, (_, depth) => this.row.map((source) => ({ source, depth }))).flat(),
    ];
    const whole = new Mesh(
      2,
      placed.map(({ source, depth }) => this.copyOf(this.cells[source], depth, rows)),
    );
    const isFree = (cell: number): boolean => whole.cells[cell].region === 'free';
    const open = componentsOf(whole, Infinity).flatMap(({ cells }) => (cells.some(isFree) ? cells : []));
    const kept = open.length === placed.length ? [...placed.keys()] : open;
    return {
      mesh:
        open.length === placed.length
          ? whole
          : new Mesh(
              2,
              kept.map((cell) => whole.cells[cell]),
            ),
      rows,
      sources: kept.map((cell) => placed[cell].source),
      depths: kept.map((cell) => placed[cell].depth),
    };
  }

  /** The vertices keep their order, so a copy has the same basis functions as its original. */
  private copyOf(original: Cell, depth: number, rows: number): Cell {
    const { seamHeight, size } = this.outline;
    const level = Math.max(depth, 0);
    const bottom = seamHeight - size[1] * (1 - 1e-13);
    const retag = (tag: string | undefined): string | undefined => {
      if (tag === 'bottom') return depth === rows - 1 ? 'floor' : undefined;
      return tag === 'seam' && depth > 0 ? undefined : tag;
    };
    return {
      vertices: original.vertices.map(
        (vertex, k) => vertex * (rows + 1) + level + (original.corners[k][1] <= bottom ? 1 : 0),
      ),
      corners: original.corners.map(([x, y]) => [x, y - level * size[1]]),
      region: original.region,
      facetTags: original.facetTags.map(retag),
      arcs: original.arcs,
      original,
    };
  }

  private findSpanningPores(): CellMesh {
    const { size } = this.outline;
    const meshOf = (cells: number[]): Mesh =>
      new Mesh(
        2,
        cells.map((cell) => this.cells[cell]),
      );
    const spanning = componentsOf(meshOf(this.row), Math.min(...size)).filter(({ windings }) => windings.length > 0);
    const sources: number[] = [];
    const anchors: number[] = [];
    for (const { cells } of spanning) {
      const areas = cells.map((cell) => areaOf(this.cells[this.row[cell]].triangle));
      anchors.push(sources.length + areas.indexOf(areas.reduce((a, b) => Math.max(a, b))));
      for (const cell of cells) sources.push(this.row[cell]);
    }
    const projector = projectorOnto(
      spanning.flatMap(({ windings }) => windings),
      size,
    );
    return { mesh: meshOf(sources), sources, anchors, projector };
  }
}
