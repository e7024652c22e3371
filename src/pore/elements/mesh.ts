import { InputError } from '../../base/errors.js';
import { distance } from '../../geometry/plane/point.js';
import { total } from '../../linalg/vector.js';
import { componentsOf } from '../../mesh/components.js';
import { Mesh } from '../../mesh/mesh.js';
import { areaOf, cellsOf, type PlaneMeshCell } from '../../mesh/plane/cells.js';
import { Mesher } from '../../mesh/plane/mesher.js';
import type { PoreCase } from '../pore-case.js';
import { gradeCorners } from './grading.js';
import { pieceTag, poreOutline } from './outline.js';

const MAX_TRIANGLES = 300_000;
/** The longest edge, as a fraction of the domain's shorter side. */
const LONGEST_EDGE = 1 / 10;

/** The pores in which anything can flow. */
export interface PoreMesh {
  mesh: Mesh;
  /** The cells of each connected part, the largest first. */
  parts: number[][];
}

/** A pore that no boundary drives, and that runs round no period, is at rest and has no pressure of its own. */
function flowingParts(flow: PoreCase, cells: PlaneMeshCell[], leastPeriod: number): PlaneMeshCell[][] {
  const driving = flow.boundary.flatMap(({ condition }, piece) => (condition.kind === 'slip' ? [] : pieceTag(piece)));
  const components = componentsOf(new Mesh(2, cells), leastPeriod).map(({ cells: numbers, windings }) => {
    const part = numbers.map((number) => cells[number]);
    const isDriven =
      windings.length > 0 || part.some(({ facetTags }) => driving.some((tag) => facetTags.includes(tag)));
    return { part, isDriven, area: total(part.map(({ triangle }) => areaOf(triangle))) };
  });
  return components
    .sort((a, b) => b.area - a.area)
    .flatMap(({ part, isDriven }, rank) => (isDriven || rank === 0 ? [part] : []));
}

export function poreMesh(flow: PoreCase): PoreMesh {
  const { low, high } = flow.domain.bounds;
  const shorter = Math.min(high[0] - low[0], high[1] - low[1]);
  const { outline, periods } = poreOutline(flow);
  if (outline.pieces.length === 0) throw new InputError(`${flow.name}: bed: the grains fill the whole domain.`);
  const mesher = new Mesher(outline, {
    periods,
    allowsEdge: (a, b) => distance(a, b) < LONGEST_EDGE * shorter,
    leastEdge: 1e-10 * shorter,
    maxTriangles: MAX_TRIANGLES,
  });
  gradeCorners(mesher);

  const parts = flowingParts(
    flow,
    cellsOf(mesher.triangles, () => 'pore'),
    shorter,
  );
  let next = 0;
  return {
    mesh: new Mesh(2, parts.flat()),
    parts: parts.map((part) => part.map(() => next++)),
  };
}
