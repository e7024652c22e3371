// Essential conditions on the edges of a 2D mesh, for continuous polynomials. A trace takes the data's values at the
// vertices and its moments on each edge, so the flux through an edge is right whatever happens at its ends. A field that
// is not continuous from edge to edge takes the moments alone.
import { memo } from '../base/memo.js';
import type { Constraints } from '../linalg/constraints.js';
import { dot } from '../linalg/vector.js';
import { centroid, type Facet } from '../mesh/mesh.js';
import { CellMap } from './cell-map.js';
import { constrainFaces } from './face-traces.js';
import type { QuadraturePoint } from './operators.js';
import { simplexRule, type Barycentric } from './quadrature.js';
import type { Field } from './space.js';

/** direction · u = value. A direction has unit length; for a scalar field it is [1]. */
export interface PrescribedComponent {
  direction: readonly number[];
  value: number;
}

/** What is demanded of a field on some edges: one demand for each direction that is not free. */
export interface DirichletCondition {
  facets: readonly Facet[];
  prescribedAt(point: QuadraturePoint): PrescribedComponent[];
}

/** Boundary data may vary faster than the field. */
const EDGE_RULE = simplexRule(1, 19);
/** Two directions with a smaller sine between them belong to one smooth curve. This is 26°. */
const CORNER_SINE = 0.44;

/** The two ends of an edge, then its quadrature points. */
const POINTS_ON_FACET: Barycentric[][] = [0, 1, 2].map((facet) =>
  [[1, 0], [0, 1], ...EDGE_RULE.points].map((point) => point.toSpliced(facet, 0, 0)),
);

const endsOf = (facet: number): number[] => [0, 1, 2].filter((vertex) => vertex !== facet);

/** Returns a function that gives a facet's points, in the order of `POINTS_ON_FACET`. */
function pointFinder({ mesh, element }: Field): (facet: Facet) => QuadraturePoint[] {
  const maps = POINTS_ON_FACET.map((points) => new CellMap(points, Math.max(2, element.degree)));
  return ({ cell: number, index }) => {
    const cell = mesh.cells[number];
    maps[index].moveTo(cell);
    return POINTS_ON_FACET[index].map((_, point) => ({
      x: [...maps[index].positions.subarray(2 * point, 2 * point + 2)],
      normal: maps[index].edgeNormal(point, index),
      cell,
      facet: index,
    }));
  };
}

/**
 * Reconciles what the edges at a vertex demand. The first that leaves nothing free has its way. Otherwise directions
 * that nearly agree become their mean, and at a corner both hold.
 */
export function reconcile(prescribed: PrescribedComponent[][], components: number): PrescribedComponent[] {
  const whole = prescribed.find((list) => list.length === components);
  if (whole || prescribed.length === 1) return whole ?? prescribed[0];
  const [[a], [b]] = prescribed;
  const [cosine, sine] = [dot(a.direction, b.direction), dot(a.direction, [b.direction[1], -b.direction[0]])];
  if (Math.abs(sine) < CORNER_SINE) {
    const sign = Math.sign(cosine);
    return [
      { direction: a.direction.map((entry, k) => entry + sign * b.direction[k]), value: a.value + sign * b.value },
    ];
  }
  return [
    { direction: [1, 0], value: (a.value * b.direction[1] - b.value * a.direction[1]) / sine },
    { direction: [0, 1], value: (b.value * a.direction[0] - a.value * b.direction[0]) / sine },
  ];
}

function constrainVertices(constraints: Constraints, field: Field, traces: readonly DirichletCondition[]): void {
  const pointsOn = pointFinder(field);
  const vertices = new Map<
    number,
    { unknowns: number[]; position: readonly number[]; prescribed: PrescribedComponent[][] }
  >();
  for (const { facets, prescribedAt } of traces) {
    for (const facet of facets) {
      const points = pointsOn(facet);
      endsOf(facet.index).forEach((vertex, end) => {
        const unknowns = Array.from({ length: field.components }, (_, k) => field.unknown(facet.cell, vertex, k));
        const position = centroid(points[end].cell);
        memo(vertices, unknowns[0], () => ({ unknowns, position, prescribed: [] })).prescribed.push(
          prescribedAt(points[end]),
        );
      });
    }
  }
  for (const { unknowns, position, prescribed } of vertices.values()) {
    for (const { direction, value } of reconcile(prescribed, field.components))
      constraints.add({ unknowns, weights: [...direction], value, position });
  }
}

const hasVertexModes = ({ element }: Field): boolean => element.modes.some(({ owner }) => owner.length === 1);

/**
 * ∫ ψ (direction · u − value) = 0, where ψ is an edge mode, over λ₀λ₁ if it vanishes at the vertices. It is orthogonal
 * to the other edge modes.
 */
function constrainEdge(
  constraints: Constraints,
  field: Field,
  facet: Facet,
  prescribed: PrescribedComponent[][],
): void {
  const { modes } = field.element;
  const table = field.element.tabulate(POINTS_ON_FACET[facet.index]).subarray(2 * modes.length);
  const onEdge = [...modes.keys()].filter((mode) => !modes[mode].owner.includes(facet.index));
  const slots = onEdge.flatMap((mode) => Array.from({ length: field.components }, (_, k) => [mode, k]));
  const unknowns = slots.map(([mode, component]) => field.unknown(facet.cell, mode, component));
  const position = centroid(field.mesh.cells[facet.cell]);
  const isContinuous = hasVertexModes(field);
  for (const edgeMode of onEdge.slice(isContinuous ? 2 : 0)) {
    const test = EDGE_RULE.points.map(
      ([a, b], q) => (EDGE_RULE.weights[q] * table[edgeMode + modes.length * q]) / (isContinuous ? a * b : 1),
    );
    const moment = (integrand: (q: number) => number): number =>
      test.reduce((sum, weight, q) => sum + weight * integrand(q), 0);
    for (const d of prescribed[0].keys()) {
      const weights = slots.map(([mode, k]) =>
        moment((q) => table[mode + modes.length * q] * prescribed[q][d].direction[k]),
      );
      constraints.add({ unknowns, weights, value: moment((q) => prescribed[q][d].value), position });
    }
  }
}

/** Where traces meet, an earlier one that fixes the whole value comes first. */
export function imposeDirichlet(constraints: Constraints, field: Field, traces: readonly DirichletCondition[]): void {
  if (field.mesh.dimension === 3) return constrainFaces(constraints, field, traces);
  if (hasVertexModes(field)) constrainVertices(constraints, field, traces);
  const pointsOn = pointFinder(field);
  for (const { facets, prescribedAt } of traces) {
    for (const facet of facets) constrainEdge(constraints, field, facet, pointsOn(facet).slice(2).map(prescribedAt));
  }
}
