// Dirichlet conditions for polynomials on triangles and tetrahedra. They may prescribe any directions of a vector, such as
// the normal of a slanted face. A field takes the data's values at the vertices. On an edge in 2D it takes their moments,
// so the flux through the edge is right whatever happens at its ends. In 3D it interpolates them.
import { compositions } from '../base/compositions.js';
import { memo } from '../base/memo.js';
import { sweptLength } from '../geometry/sweep.js';
import type { Constraints } from '../linalg/constraints.js';
import { denseAlgebra } from '../linalg/dense.js';
import { identity, transpose } from '../linalg/small-matrix.js';
import { centroid, faceOf, isCurved, subSimplices, type Cell, type Facet } from '../mesh/mesh.js';
import { CellMap } from './cell-map.js';
import type { Element } from './elements.js';
import { correctFlux } from './flux-correction.js';
import type { QuadraturePoint } from './operators.js';
import {
  prescribedAlong,
  reconcile,
  reconcileSurfaces,
  smoothSurfacesAt,
  type PrescribedComponent,
} from './prescribed.js';
import { simplexRule, type Barycentric } from './quadrature.js';
import type { Field } from './space.js';

/** What is prescribed of a field on some facets: one component for each direction that is not free. */
export interface DirichletCondition {
  facets: readonly Facet[];
  prescribedAt(point: QuadraturePoint): PrescribedComponent[];
}

/** Boundary data may vary faster than the field. */
const EDGE_RULE = simplexRule(1, 19);
/** Unit vectors whose components differ by less are the same. */
const ROUNDING = 1e-12;

/**
 * A vertex, edge or face of the reference cell that owns modes. For each of those it has a functional: a sum, with
 * weights, of the values at its points.
 */
interface Part {
  vertices: number[];
  ownModes: number[];
  /** The modes that do not vanish on it, and the `table` of all modes at its points. */
  modes: number[];
  table: Float64Array;
  functionals: number[][];
  map: CellMap;
}

/** ∫ ψ u for each edge mode ψ, over λ₀λ₁ if that vanishes at the vertices. It is orthogonal to the other edge modes. */
function edgeMoments(ownValues: number[][], vanishesAtEnds: boolean): number[][] {
  const { points, weights } = EDGE_RULE;
  return ownValues.map((values) => points.map(([a, b], q) => (weights[q] * values[q]) / (vanishesAtEnds ? a * b : 1)));
}

/** Evenly spaced points within a simplex of so many vertices. */
function innerNodes(degree: number, vertices: number): Barycentric[] {
  return [...compositions(degree - vertices, vertices)].map((steps) => steps.map((step) => (step + 1) / degree));
}

function partOf(element: Element, dimension: number, vertices: number[]): Part[] {
  const all = [...element.modes.keys()];
  const modes = all.filter((mode) => element.modes[mode].owner.every((vertex) => vertices.includes(vertex)));
  const ownModes = modes.filter((mode) => element.modes[mode].owner.length === vertices.length);
  if (ownModes.length === 0) return [];
  const takesMoments = dimension === 2 && vertices.length === 2;
  const points = (takesMoments ? EDGE_RULE.points : innerNodes(element.degree, vertices.length)).map((within) =>
    Array.from({ length: dimension + 1 }, (_, vertex) => within[vertices.indexOf(vertex)] ?? 0),
  );
  const table = element.tabulate(points);
  const ownValues = ownModes.map((mode) => points.map((_, q) => table[mode + all.length * q]));
  let functionals = [[1]];
  if (takesMoments) functionals = edgeMoments(ownValues, modes.length > ownModes.length);
  else if (vertices.length > 1) functionals = denseAlgebra().inverse(transpose(ownValues)).to2DArray();
  return [{ vertices, ownModes, modes, table, functionals, map: new CellMap(points, element.degree) }];
}

const partsByElement = new Map<Element, Part[]>();

/** The vertices first, then the edges, then the faces. */
function partsOf({ element, mesh: { dimension } }: Field): Part[] {
  return memo(partsByElement, element, () => {
    const simplices = [...Array(dimension).keys()].flatMap((own) => subSimplices(dimension, own));
    return simplices.flatMap((vertices) => partOf(element, dimension, vertices));
  });
}

/** The points of a part, as one of the facets around it sees them. */
function pointsOn({ mesh: { cells, dimension } }: Field, { map }: Part, facet: Facet): QuadraturePoint[] {
  const cell = cells[facet.cell];
  map.moveTo(cell);
  const flatNormal = dimension === 3 && !isCurved(cell) ? faceOf(cell, facet.index).normal : undefined;
  return Array.from({ length: map.positions.length / dimension }, (_, q) => ({
    x: cell.corners[0].map((_, axis) => map.positions[dimension * q + axis]),
    normal: flatNormal ?? map.normal(q, facet.index),
    cell,
    facet: facet.index,
  }));
}

/** A facet around a part of the mesh, with the condition on it and the part's points as it sees them. */
interface View {
  condition: DirichletCondition;
  points: QuadraturePoint[];
}

/** What is prescribed at one of a part's points. */
function prescribedFrom(views: View[], q: number, { mesh, components }: Field): PrescribedComponent[] {
  // In 2D all data are read, which shows if they have no value at a corner.
  if (mesh.dimension === 2)
    return reconcile(
      views.map(({ condition, points }) => condition.prescribedAt(points[q])),
      components,
    );
  const bySurface: PrescribedComponent[][] = [];
  for (const condition of new Set(views.map((view) => view.condition))) {
    const own = views.filter((view) => view.condition === condition);
    bySurface.push(
      ...smoothSurfacesAt(own.map(({ points }) => points[q])).map((point) => condition.prescribedAt(point)),
    );
    if (bySurface.some(({ length }) => length === components)) break;
  }
  return reconcileSurfaces(bySurface, components);
}

/**
 * The functionals of an edge in 2D, weighted by the area around each point where the flux through it would otherwise be
 * missed: on a curved edge with a free direction, and around an axis if the edge has but one moment.
 */
function areaWeighted(field: Field, { vertices, functionals, map }: Part, cell: Cell, isPartial: boolean): number[][] {
  const { dimension, sweep } = field.mesh;
  if (dimension !== 2 || vertices.length !== 2 || field.components === 1) return functionals;
  const isArc = cell.arcs?.[3 - vertices[0] - vertices[1]] !== undefined;
  if (!(isArc && isPartial) && !(sweep?.axis !== undefined && functionals.length === 1)) return functionals;
  map.moveTo(cell);
  const areas = functionals[0].map((_, q) => {
    const tangent = map.edgeTangent(q, vertices);
    return Math.hypot(...tangent) * Math.abs(sweptLength(sweep, map.positions.subarray(2 * q)));
  });
  const most = Math.max(...areas);
  // An edge on the axis has no area.
  if (areas.includes(0)) return functionals;
  return functionals.map((functional) => functional.map((weight, q) => (weight * areas[q]) / most));
}

/** Each functional of the part vanishes on direction · u − value. `prescribed` has a list for each of its points. */
function constrainPart(
  constraints: Constraints,
  field: Field,
  part: Part,
  cell: number,
  prescribed: PrescribedComponent[][],
): void {
  const { modes, table } = part;
  const { components, element, mesh } = field;
  const isPartial = prescribed[0].length < components;
  // The directions differ from point to point of a curved face, so there each point has its own constraints.
  const [directions] = prescribed.map((list) => list.flatMap(({ direction }) => direction));
  const isTurning = prescribed.some((list) =>
    list.flatMap(({ direction }) => direction).some((entry, k) => Math.abs(entry - directions[k]) > ROUNDING),
  );
  const functionals =
    mesh.dimension === 3 && isTurning
      ? identity(prescribed.length)
      : areaWeighted(field, part, mesh.cells[cell], isPartial);
  const unknowns: number[] = [];
  for (const mode of modes)
    for (let axis = 0; axis < components; axis++) unknowns.push(field.unknown(cell, mode, axis));
  const position = centroid(mesh.cells[cell]);
  for (const functional of functionals) {
    for (const k of prescribed[0].keys()) {
      const constraint = { unknowns, weights: unknowns.map(() => 0), value: 0, position };
      functional.forEach((weight, q) => {
        const { direction, value } = prescribed[q][k];
        constraint.value += weight * value;
        for (let slot = 0; slot < unknowns.length; slot++) {
          const mode = modes[Math.floor(slot / components)];
          constraint.weights[slot] += weight * table[mode + element.modes.length * q] * direction[slot % components];
        }
      });
      constraints.add(constraint);
    }
  }
}

/** Where conditions meet, an earlier one that fixes the whole value comes first. */
export function imposeDirichlet(
  constraints: Constraints,
  field: Field,
  conditions: readonly DirichletCondition[],
): void {
  // A part of the mesh is known by its first unknown.
  const found = new Map<number, { part: Part; facet: Facet; condition: DirichletCondition }[]>();
  for (const condition of conditions) {
    for (const facet of condition.facets) {
      for (const part of partsOf(field).filter(({ vertices }) => !vertices.includes(facet.index)))
        memo(found, field.unknown(facet.cell, part.ownModes[0]), () => []).push({ part, facet, condition });
    }
  }
  for (const around of [...found.values()].sort(([a], [b]) => a.part.vertices.length - b.part.vertices.length)) {
    const views = around.map(({ part, facet, condition }) => ({ condition, points: pointsOn(field, part, facet) }));
    const prescribed = views[0].points.map((_, q) => prescribedFrom(views, q, field));
    // Along a curved edge, two surfaces may meet at a corner at one point and smoothly at the next. Then the first holds.
    const isUniform = prescribed.every(({ length }) => length === prescribed[0].length);
    const first = (): PrescribedComponent[][] => views[0].points.map((point) => views[0].condition.prescribedAt(point));
    constrainPart(constraints, field, around[0].part, around[0].facet.cell, isUniform ? prescribed : first());
  }
  if (field.components < 3) return;
  for (const { facets, prescribedAt } of conditions) {
    correctFlux(constraints, field, facets, (point) => {
      const prescribed = prescribedAt(point);
      return prescribed.length === 3 ? prescribedAlong(prescribed, point.normal) : undefined;
    });
  }
}
