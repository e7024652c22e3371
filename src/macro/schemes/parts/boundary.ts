// A case's boundary on a mesh, sorted by region and by what is given there.
import type { KnownValue } from '../../../fem/known.js';
import { velocityConditions, type Stretch } from '../../../fem/stokes.js';
import type { DirichletCondition } from '../../../fem/dirichlet.js';
import type { OnMesh } from '../../problem.js';
import { uniform, type Condition, type Region } from '../../../model/case.js';
import { givenPressure, givenVelocity, isOpen } from '../../../model/conditions.js';
import { dot } from '../../../linalg/vector.js';
import type { Facet } from '../../../mesh/mesh.js';
import { bedNumber } from '../../meshes/coupled-mesh.js';

export const WALL: Condition = { kind: 'flux', flux: uniform(0) };

/** v·n, as a condition gives it. */
export function givenOutflow(condition: Condition): KnownValue {
  return ({ x, normal }) => dot(givenVelocity(condition, x, normal), normal);
}

/** The two components of the velocity that a condition gives in 2D. */
export function givenVelocityParts(condition: Condition): KnownValue[] {
  return [0, 1].map((axis) => (point) => givenVelocity(condition, point.x, point.normal)[axis]);
}

/** Each boundary piece's part in a region. */
export function piecesIn({ problem, pieces }: OnMesh, region: Region): Stretch[] {
  return problem.flowCase.boundary.map(({ condition }, k) => ({ condition, facets: pieces[k][region] }));
}

/** A region's facets on which a pressure or a traction is given. */
export function openFacets(on: OnMesh, region: Region): Facet[] {
  return piecesIn(on, region).flatMap(({ condition, facets }) => (isOpen(condition) ? facets : []));
}

/** A region's walls, and then its pieces. */
export function boundaryOf(on: OnMesh, region: Region): Stretch[] {
  return [{ condition: WALL, facets: on.walls[region] }, ...piecesIn(on, region)];
}

/** The bed's boundary where v·n is given, walls included. */
export function closedBed(on: OnMesh): { piece?: number; facets: readonly Facet[]; outflowAt: KnownValue }[] {
  const given = piecesIn(on, 'bed').flatMap(({ condition, facets }, piece) =>
    isOpen(condition) ? [] : { piece, facets, outflowAt: givenOutflow(condition) },
  );
  return [{ facets: on.walls.bed, outflowAt: () => 0 }, ...given];
}

/** The bed's boundary where the pressure is given. */
export function openBed(on: OnMesh): { piece: number; facets: readonly Facet[]; pressureAt: KnownValue }[] {
  return piecesIn(on, 'bed').flatMap(({ condition, facets }, piece) => {
    if (!isOpen(condition)) return [];
    const pressureAt: KnownValue = ({ x, normal }) => givenPressure(condition, x, normal);
    return { piece, facets, pressureAt };
  });
}

function givenScalar(facets: readonly Facet[], valueAt: KnownValue): DirichletCondition {
  return { facets, prescribedAt: (point) => [{ direction: [1], value: valueAt(point) }] };
}

/** The fluid's velocity, where it is given. */
export function fluidConditions(on: OnMesh): DirichletCondition[] {
  return velocityConditions(on.walls.fluid, piecesIn(on, 'fluid'));
}

/** The bed's pressure, where it is given. */
export function bedPressureConditions(on: OnMesh): DirichletCondition[] {
  return openBed(on).map(({ facets, pressureAt }) => givenScalar(facets, pressureAt));
}

/** The pressure of a dual-porosity bed's matrix, where it is given. */
export function rockPressureConditions({ problem, mesh, pieces }: OnMesh): DirichletCondition[] {
  const hasMatrix = (facet: Facet): unknown => problem.beds[bedNumber(mesh, facet)].matrix;
  return problem.flowCase.boundary.flatMap(({ matrixPressure }, k) =>
    matrixPressure ? givenScalar(pieces[k].bed.filter(hasMatrix), ({ x }) => matrixPressure(x)) : [],
  );
}
