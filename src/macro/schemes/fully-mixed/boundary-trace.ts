// The traces of the fully mixed scheme are continuous, and linear on segments of two edges: there must be fewer of them
// than of the fluxes that they constrain. They live on the interface, and the fluid's boundary where its velocity is free.
import { memo } from '../../../base/memo.js';
import { edgePolynomials } from '../../../fem/facet-elements.js';
import { sum, times, value, type Operator, type QuadraturePoint } from '../../../fem/operators.js';
import { Field } from '../../../fem/space.js';
import { distance, dot, minus, type Point } from '../../../geometry/plane/point.js';
import { dot as product, total } from '../../../linalg/vector.js';
import { verticesOf, type Cell, type Facet, type Mesh } from '../../../mesh/mesh.js';
import { chordOf, endsOf } from '../../meshes/coupled-mesh.js';

/** No segment bends by more than the angle with this cosine, 26°. */
const SMOOTH = 0.9;
const ON_EDGES = edgePolynomials(0);

/** Edges in a row, and the vertices from its start to its end. */
export interface Run {
  facets: Facet[];
  vertices: number[];
}

/** Sorts edges into runs that end at corners, or close on themselves. */
export function runsOf(mesh: Mesh, facets: readonly Facet[]): Run[] {
  const facetsAt = new Map<number, Facet[]>();
  for (const facet of facets)
    for (const vertex of verticesOf(mesh, facet)) memo(facetsAt, vertex, () => []).push(facet);
  function isEnd(vertex: number): boolean {
    const normals = (facetsAt.get(vertex) ?? []).map((facet) => chordOf(mesh, facet).normal);
    return normals.length !== 2 || product(normals[0], normals[1]) < SMOOTH;
  }
  const left = new Set(facets);
  const runs: Run[] = [];
  for (const start of [...[...facetsAt.keys()].filter(isEnd), ...facetsAt.keys()]) {
    for (const first of facetsAt.get(start) ?? []) {
      const run: Run = { facets: [], vertices: [start] };
      for (let [facet, vertex]: [Facet | undefined, number] = [first, start]; facet && left.delete(facet);) {
        vertex = total(verticesOf(mesh, facet)) - vertex;
        run.facets.push(facet);
        run.vertices.push(vertex);
        facet = isEnd(vertex) ? undefined : facetsAt.get(vertex)?.find((other) => left.has(other));
      }
      if (run.facets.length > 0) runs.push(run);
    }
  }
  return runs;
}

/** Pairs of edges. In a run with an odd count, the last segment has three. */
export function segmentsOf({ facets, vertices }: Run): Run[] {
  const count = Math.max(1, facets.length >> 1);
  return Array.from({ length: count }, (_, k) => {
    const end = k === count - 1 ? facets.length : 2 * k + 2;
    return { facets: facets.slice(2 * k, end), vertices: vertices.slice(2 * k, end + 1) };
  });
}

/** A function on segments, with an unknown at each of their ends. Its operators hold on side 0 of their edges. */
export class BoundaryTrace {
  /** Each has one value on an edge: that at the start of its segment, and that at the end. */
  readonly ends: Field[];
  readonly value: Operator;
  /** The derivative along `TANGENT`. */
  readonly slope: Operator;
  /** For each edge of a cell: how far along its segment its two vertices lie, from 0 to 1. */
  private readonly fractions = new Map<Cell, number[][]>();

  /** `start` is the number of its first unknown. */
  constructor(mesh: Mesh, segments: readonly Run[], components: number, start: number) {
    const nodes = new Map<number, number>();
    const numbers = [0, 1].map(() => new Int32Array(3 * mesh.cells.length).fill(-1));
    for (const { facets, vertices } of segments) {
      const lengths = facets.map((facet) => distance(...endsOf(mesh, facet)));
      const own = [vertices[0], vertices[facets.length]].map((vertex) => memo(nodes, vertex, () => nodes.size));
      facets.forEach(({ cell, index }, k) => {
        const fractions = [k, k + 1].map((passed) => total(lengths.slice(0, passed)) / total(lengths));
        memo(this.fractions, mesh.cells[cell], () => [])[index] =
          vertices[k] < vertices[k + 1] ? fractions : fractions.reverse();
        numbers.forEach((list, end) => {
          // The modes of a cell's other edges are zero on this one, so any node will do for them.
          if (list[3 * cell] < 0) list.fill(own[end], 3 * cell, 3 * cell + 3);
          list[3 * cell + 2 - index] = own[end];
        });
      });
    }
    this.ends = numbers.map(
      (list) => new Field(mesh, { element: ON_EDGES, components, numbers: list, count: nodes.size }, start),
    );
    const [first, last] = this.ends.map(value);
    const rise = sum(last, times(-1, first));
    this.value = sum(
      first,
      times((point) => this.placeOf(point).fraction, rise),
    );
    this.slope = times((point) => this.placeOf(point).slope, rise);
  }

  get end(): number {
    return this.ends[0].end;
  }

  /** The unknowns at the start (0) or the end (1) of an edge's segment. */
  unknownsAt(facet: Facet, end: number): number[] {
    return this.ends[end].unknownsOn([facet]);
  }

  private placeOf({ x, normal, cell, facet = 0 }: QuadraturePoint): { fraction: number; slope: number } {
    const [from, to] = this.fractions.get(cell)?.[facet] ?? [];
    const [a, b] = cell.corners.toSpliced(facet, 1) as Point[];
    const rate = (step: Point): number => ((to - from) * dot(step, minus(b, a))) / distance(a, b) ** 2;
    return { fraction: from + rate(minus(x as Point, a)), slope: rate([normal[1], -normal[0]]) };
  }
}
