import type { Arc } from '../geometry/plane/curves.js';
import type { Sweep } from '../geometry/sweep.js';
import { cross, dot } from '../linalg/vector.js';

/** A triangle or a tetrahedron. Facet k lies opposite vertex k. */
export interface Cell {
  /** The vertex numbers, in rising order, so that neighbours see a shared edge or face the same way round. */
  vertices: readonly number[];
  /** The vertices' coordinates. On a periodic mesh, two cells may see one vertex a period apart. */
  corners: readonly (readonly number[])[];
  region: string;
  /** In a case with several beds, the number of the one that it lies in. */
  bed?: number;
  facetTags: readonly (string | undefined)[];
  /** For a triangle: the exact curve of each facet that is not straight, from its lower vertex to its higher. */
  arcs?: readonly (Arc | undefined)[];
  /**
   * For a curved tetrahedron: how far the middle of each of its `TETRAHEDRON_EDGES` lies from that of the chord. The map
   * from the reference cell gains 4λᵢλⱼ times that. Undefined for a straight edge.
   */
  bulges?: readonly (readonly number[] | undefined)[];
  /** The cell of which this is a shifted copy. Integrals with constant coefficients are the same on both. */
  original?: Cell;
  /** Triangles that were cut from one rectangle or other polygon share this number. */
  polygon?: number;
}

export interface Facet {
  cell: number;
  index: number;
  /** For a part of an edge: where it starts and ends, from 0 at the edge's lower vertex to 1 at its higher. */
  span?: readonly [number, number];
}

/** The edges or faces of a mesh: `ofCell[cell × perCell + k]` numbers the k-th one in `subSimplices`. */
export interface Entities {
  count: number;
  perCell: number;
  ofCell: Int32Array;
}

/** The vertex lists of a simplex's parts of one dimension, in lexicographic order. */
export function subSimplices(dimension: number, partDimension: number): number[][] {
  if (partDimension < 0) return [[]];
  const vertices = Array.from({ length: dimension + 1 }, (_, vertex) => vertex);
  return subSimplices(dimension, partDimension - 1).flatMap((part) =>
    vertices.filter((vertex) => vertex > (part.at(-1) ?? -1)).map((vertex) => [...part, vertex]),
  );
}

export const TETRAHEDRON_EDGES = subSimplices(3, 1);

export const isCurved = ({ arcs, bulges }: Cell): boolean => arcs !== undefined || bulges !== undefined;

/** Whether the facet opposite a vertex has an edge that is not straight. A face may then still lie in a plane. */
function hasCurvedEdge({ arcs, bulges }: Cell, index: number): boolean {
  return Boolean(arcs?.[index] ?? bulges?.some((bulge, edge) => bulge && !TETRAHEDRON_EDGES[edge].includes(index)));
}

export function centroid({ corners }: Pick<Cell, 'corners'>): number[] {
  return corners[0].map((_, axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length);
}

const INWARDS = 1e-8;

/** The point, moved a hair towards the cell's centre. A coefficient that jumps on the cell's border is read there. */
export function justInside(cell: Cell, point: ArrayLike<number>): number[] {
  return centroid(cell).map((middle, axis) => point[axis] + INWARDS * (middle - point[axis]));
}

/** The vertex numbers of a facet, in rising order. */
export const verticesOf = ({ cells }: Mesh, { cell, index }: Facet): number[] =>
  cells[cell].vertices.toSpliced(index, 1);

/** The longest distance between two corners. */
export function diameter({ corners }: Cell): number {
  const lengths = corners.flatMap((a, k) =>
    corners.slice(0, k).map((b) => Math.hypot(...a.map((x, axis) => x - b[axis]))),
  );
  return Math.max(...lengths);
}

/** The middle, the outward unit normal and the area of a tetrahedron's face. */
export function faceOf({ corners }: Cell, index: number): { middle: number[]; normal: number[]; area: number } {
  const [a, b, c] = corners.toSpliced(index, 1);
  const [u, v, inward] = [b, c, corners[index]].map((corner) => corner.map((x, axis) => x - a[axis]));
  const across = cross(u, v);
  const length = Math.hypot(...across);
  const factor = -Math.sign(dot(across, inward)) / length;
  const middle = a.map((x, axis) => (x + b[axis] + c[axis]) / 3);
  return { middle, normal: across.map((entry) => entry * factor), area: length / 2 };
}

/** A face that bulges by less than this fraction of its width is flat. */
const FLAT = 1e-7;

/** Whether the facet opposite a vertex leaves the line or the plane of its corners. */
export function isBent(cell: Cell, index: number): boolean {
  if (!cell.bulges) return hasCurvedEdge(cell, index);
  const { normal, area } = faceOf(cell, index);
  return cell.bulges.some(
    (bulge, edge) =>
      bulge && !TETRAHEDRON_EDGES[edge].includes(index) && Math.abs(dot(bulge, normal)) > FLAT * Math.sqrt(area),
  );
}

/** Unit tangents at right angles. In 2D the normal turned clockwise; in 3D, over a level surface, the x and y axes. */
export function tangentsOf(normal: readonly number[]): number[][] {
  if (normal.length === 2) return [[normal[1], -normal[0]]];
  const second = cross(normal, Math.abs(normal[0]) < 0.9 ? [1, 0, 0] : [0, 1, 0]);
  const unit = second.map((entry) => entry / Math.hypot(...second));
  return [cross(unit, normal), unit];
}

/** The tangents and then the normal, which make right-handed axes. */
export const frameOf = (normal: readonly number[]): (readonly number[])[] => [...tangentsOf(normal), normal];

/** A conforming simplex mesh. An edge is known by its two vertices, so each is shorter than half of any period. */
export class Mesh {
  private entitiesByDimension: Entities[] = [];

  /** With a `sweep`, integrals are over the solid that the plane mesh sweeps out. */
  constructor(
    readonly dimension: number,
    readonly cells: readonly Cell[],
    readonly sweep?: Sweep,
  ) {}

  swept(sweep: Sweep): Mesh {
    const mesh = new Mesh(this.dimension, this.cells, sweep);
    mesh.entitiesByDimension = this.entitiesByDimension;
    return mesh;
  }

  /** Whether shifted copies of a cell have the same integrals. Around an axis they depend on the radius. */
  get sharesIntegrals(): boolean {
    return this.sweep?.axis === undefined;
  }

  /** Vertices (0), edges (1), faces or cells, numbered without gaps. */
  entities(dimension: number): Entities {
    return (this.entitiesByDimension[dimension] ??= this.numberEntities(dimension));
  }

  /** The number of a facet, the same from both its sides. */
  facetNumber({ cell, index }: Facet): number {
    const { perCell, ofCell } = this.entities(this.dimension - 1);
    return ofCell[cell * perCell + this.dimension - index];
  }

  /** Each facet with one of these tags once, from the first cell that has it. */
  taggedFacets(...tags: string[]): Facet[] {
    const facets = new Map<number, Facet>();
    this.cells.forEach(({ facetTags }, cell) => {
      facetTags.forEach((tag, index) => {
        if (tag === undefined || !tags.includes(tag)) return;
        const number = this.facetNumber({ cell, index });
        if (!facets.has(number)) facets.set(number, { cell, index });
      });
    });
    return [...facets.values()];
  }

  /** Each facet between two cells, from both its sides. */
  interiorFacets(): [Facet, Facet][] {
    const firstSides: (Facet | undefined)[] = [];
    const pairs: [Facet, Facet][] = [];
    for (let cell = 0; cell < this.cells.length; cell++) {
      for (let index = 0; index <= this.dimension; index++) {
        const facet = { cell, index };
        const first = (firstSides[this.facetNumber(facet)] ??= facet);
        if (first !== facet) pairs.push([first, facet]);
      }
    }
    return pairs;
  }

  private numberEntities(dimension: number): Entities {
    const parts = subSimplices(this.dimension, dimension);
    const perCell = parts.length;
    const ofCell = new Int32Array(this.cells.length * perCell);
    if (dimension === this.dimension) return { count: ofCell.length, perCell, ofCell: ofCell.map((_, cell) => cell) };

    // A part is known by its last vertex and the lower part that the others form.
    const lower = dimension > 0 ? this.entities(dimension - 1) : undefined;
    const lowerNames = subSimplices(this.dimension, dimension - 1).map(String);
    const lowerPlaces = parts.map((part) => lowerNames.indexOf(String(part.slice(0, -1))));
    const numbers = new Map<number, number>();
    this.cells.forEach(({ vertices }, cell) => {
      for (let k = 0; k < perCell; k++) {
        const last = vertices[parts[k][dimension]];
        const key = lower ? last * lower.count + lower.ofCell[cell * lower.perCell + lowerPlaces[k]] : last;
        const number = numbers.get(key) ?? numbers.size;
        numbers.set(key, number);
        ofCell[cell * perCell + k] = number;
      }
    });
    return { count: numbers.size, perCell, ofCell };
  }
}
