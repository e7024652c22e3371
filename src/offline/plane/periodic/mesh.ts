// The mesh of a periodic cell, with the coefficient of each triangle.
import { memo } from '../../../base/memo.js';
import type { Field } from '../../../fem/space.js';
import type { Point } from '../../../geometry/plane/point.js';
import { total } from '../../../linalg/vector.js';
import { componentsOf } from '../../../mesh/components.js';
import { Mesh } from '../../../mesh/mesh.js';
import { areaOf, cellsOf, type PlaneMeshCell } from '../../../mesh/plane/cells.js';
import { angleAt } from '../../../mesh/plane/quality.js';
import type { Triangle } from '../../../mesh/plane/triangulation.js';
import { spanningPores, type SpanningPores } from '../bed-mesh.js';

/** A vertex at which two different surfaces meet, so that the solution may be singular. */
export interface Corner {
  /** The angle that the mesh covers around it. */
  angle: number;
  hasWall: boolean;
  /** How many interfaces between materials end there. */
  interfaces: number;
  /** The coefficients of the triangles around it. */
  coefficients: number[];
}

/** A triangle has the material that a segment beside it names, or else that of its neighbours. */
function materialsOf(triangles: readonly Triangle[]): Map<Triangle, number> {
  const materials = new Map<Triangle, number>();
  for (const triangle of triangles) {
    const segment = triangle.segments.find(Boolean);
    if (segment) materials.set(triangle, segment.piece.materials?.[segment.triangle === triangle ? 0 : 1] ?? NaN);
  }
  for (const [{ neighbours }, material] of materials)
    for (const neighbour of neighbours) if (neighbour && !materials.has(neighbour)) materials.set(neighbour, material);
  return materials;
}

function cornersOf(cells: PlaneMeshCell[], coefficients: number[]): Map<number, Corner> {
  const corners = new Map<number, Corner>();
  cells.forEach(({ vertices, sources, triangle, facetTags }, cell) => {
    sources.forEach((source, k) => {
      if (!source.isCorner) return;
      const corner = memo(corners, vertices[k], (): Corner => ({
        angle: 0,
        hasWall: false,
        interfaces: 0,
        coefficients: [],
      }));
      const beside = facetTags.toSpliced(k, 1);
      corner.angle += angleAt(triangle, triangle.vertices.indexOf(source));
      corner.hasWall ||= beside.includes('wall');
      // Each interface is met from both its sides.
      corner.interfaces += beside.filter((tag) => tag === 'interface').length / 2;
      corner.coefficients.push(coefficients[cell]);
    });
  });
  return corners;
}

export class PeriodicMesh extends Mesh {
  declare readonly cells: PlaneMeshCell[];
  /** The material of each cell. */
  readonly coefficients: number[];
  /** The cells of each connected part, closed ones included. */
  readonly parts: number[][];
  readonly spanning: SpanningPores;
  /** By vertex number. */
  readonly corners: Map<number, Corner>;
  /** That of the whole period. */
  readonly area: number;

  constructor(
    triangles: readonly Triangle[],
    readonly size: Point,
  ) {
    super(
      2,
      cellsOf(triangles, () => 'cell'),
    );
    const materials = materialsOf(triangles);
    const components = componentsOf(this, Math.min(...size));
    this.coefficients = triangles.map((triangle) => materials.get(triangle) ?? NaN);
    this.parts = components.map(({ cells }) => cells);
    this.spanning = spanningPores(components, size);
    this.corners = cornersOf(this.cells, this.coefficients);
    this.area = size[0] * size[1];
  }

  /** The fraction of the period that these cells cover; by default, all of them. */
  fractionIn(cells = [...this.cells.keys()]): number {
    return total(cells.map((cell) => areaOf(this.cells[cell].triangle))) / this.area;
  }

  /** One unknown in each connected part. Fixing them removes the constants that a periodic problem leaves free. */
  anchorsOf(field: Field): number[] {
    return this.parts.map(([cell]) => field.unknown(cell, 0));
  }
}
