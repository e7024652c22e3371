// Essential conditions on the faces of tetrahedra that lie across the axes, for continuous polynomials.
import { memo } from '../base/memo.js';
import type { Constraints } from '../linalg/constraints.js';
import { denseAlgebra } from '../linalg/dense.js';
import { dot, total } from '../linalg/vector.js';
import { faceOf, subSimplices, type Facet } from '../mesh/mesh.js';
import type { Element } from './elements.js';
import { compositions } from '../base/compositions.js';
import type { QuadraturePoint } from './operators.js';
import { facetRule, type Barycentric } from './quadrature.js';
import type { Field } from './space.js';
import type { DirichletCondition } from './dirichlet.js';

/** A vertex, edge or face. Its modes' amplitudes are `fit` times what the lower modes leave at its nodes. */
interface Part {
  owner: number[];
  modes: number[];
  nodes: Barycentric[];
  table: Float64Array;
  fit: number[][];
}

const partsByElement = new Map<Element, Part[]>();
const FACE_RULES = [0, 1, 2, 3].map((facet) => facetRule(3, 6, facet));

/** The vertices first, then the edges, then the faces. The nodes are evenly spaced. */
function partsOf(element: Element): Part[] {
  const owners = [0, 1, 2].slice(0, element.degree).flatMap((dimension) => subSimplices(3, dimension));
  return owners.map((owner) => {
    const modes = [...element.modes.keys()].filter((mode) => String(element.modes[mode].owner) === String(owner));
    const nodes = [...compositions(element.degree - owner.length, owner.length)].map((steps) =>
      [0, 1, 2, 3].map((vertex) => (owner.includes(vertex) ? (steps[owner.indexOf(vertex)] + 1) / element.degree : 0)),
    );
    const table = element.tabulate(nodes);
    const atNodes = nodes.map((_, node) => modes.map((mode) => table[mode + element.modes.length * node]));
    const fit = denseAlgebra().inverse(atNodes).to2DArray();
    return { owner, modes, nodes, table, fit };
  });
}

/** One component of a field on a face, and what is demanded of it. */
interface Held {
  facet: Facet;
  unknowns: number[];
  demandAt(point: Barycentric): number;
  /** Whether it is the velocity across the face. */
  isFlux: boolean;
  /** Whether no component is left free. */
  isWhole: boolean;
  area: number;
}

function heldOn(field: Field, { prescribedAt }: DirichletCondition, facet: Facet): Held[] {
  const cell = field.mesh.cells[facet.cell];
  const { middle, normal, area } = faceOf(cell, facet.index);
  const placeOf = (lambda: Barycentric): QuadraturePoint => ({
    x: middle.map((_, axis) => cell.corners.reduce((place, corner, k) => place + lambda[k] * corner[axis], 0)),
    normal,
    cell,
  });
  return prescribedAt({ x: middle, normal, cell }).map(({ direction }, d, { length }) => {
    const component = direction.findIndex((entry) => Math.abs(entry) > 0.5);
    return {
      facet,
      unknowns: field.element.modes.map((_, mode) => field.unknown(facet.cell, mode, component)),
      demandAt: (lambda) => prescribedAt(placeOf(lambda))[d].value / direction[component],
      isFlux: field.components > 1 && Math.abs(normal[component]) > 0.5,
      isWhole: length === field.components,
      area,
    };
  });
}

/** What the demand exceeds the values given so far by, at each of some points of the face. */
function lackAt(
  { given }: Constraints,
  { unknowns, demandAt }: Held,
  points: Barycentric[],
  table: Float64Array,
): number[] {
  const amplitudes = unknowns.map((unknown) => given[unknown]);
  return points.map((point, k) => demandAt(point) - dot(amplitudes, table.subarray(k * unknowns.length)));
}

/**
 * A wall that holds the rim of an inlet takes away some of its flux. Each face hands what it lacks to its edges within
 * the trace, whose quadratic modes λᵢλⱼ integrate to a twelfth of the area. So the whole flux is right.
 */
function restoreFlux(constraints: Constraints, element: Element, edges: Part[], faces: Held[]): void {
  const bulgesOf = ({ facet, unknowns }: Held): number[] =>
    edges.filter(({ owner }) => !owner.includes(facet.index)).map(({ modes }) => unknowns[modes[0]]);
  const areasAt = new Map<number, number[]>();
  for (const face of faces) for (const bulge of bulgesOf(face)) memo(areasAt, bulge, () => []).push(face.area);
  const lacks = faces.map((face) => {
    const { points, weights } = FACE_RULES[face.facet.index];
    return 2 * face.area * dot(weights, lackAt(constraints, face, points, element.tabulate(points)));
  });
  faces.forEach((face, k) => {
    const inner = bulgesOf(face).filter((bulge) => areasAt.get(bulge)?.length === 2);
    for (const bulge of inner)
      constraints.given[bulge] += (12 * lacks[k]) / inner.length / total(areasAt.get(bulge) ?? []);
  });
}

/** Interpolates the data. Where traces meet, an earlier one that fixes the whole value comes first. */
export function constrainFaces(constraints: Constraints, field: Field, traces: readonly DirichletCondition[]): void {
  const parts = memo(partsByElement, field.element, () => partsOf(field.element));
  const byTrace = traces.map((trace) => trace.facets.flatMap((facet) => heldOn(field, trace, facet)));
  for (const held of byTrace.flat().sort((a, b) => Number(b.isWhole) - Number(a.isWhole))) {
    for (const { owner, modes, nodes, table, fit } of parts) {
      if (owner.includes(held.facet.index) || constraints.fixed[held.unknowns[modes[0]]]) continue;
      const lack = lackAt(constraints, held, nodes, table);
      modes.forEach((mode, k) => constraints.fix(held.unknowns[mode], dot(fit[k], lack)));
    }
  }
  const edges = parts.filter(({ owner }) => owner.length === 2);
  for (const all of byTrace)
    restoreFlux(
      constraints,
      field.element,
      edges,
      all.filter(({ isFlux }) => isFlux),
    );
}
