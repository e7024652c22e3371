import type { Constraints } from '../../linalg/constraints.js';
import type { Facet } from '../../mesh/mesh.js';
import { CellMap } from '../cell-map.js';
import type { QuadraturePoint } from '../operators.js';
import { legendre } from '../polynomials.js';
import { facetRule } from '../quadrature.js';
import type { Field } from '../space.js';

/** Quadrature of high degree, since boundary data may vary faster than the field. */
const RULES = [0, 1, 2].map((facet) => facetRule(2, 19, facet));

/** Fixes u·n of an H(div) field on some edges, by its moments. The flux through each edge is that of the data. */
export function constrainNormalTraces(
  constraints: Constraints,
  field: Field,
  facets: readonly Facet[],
  outflowAt: (point: QuadraturePoint) => number,
): void {
  const maps = RULES.map(({ points }) => new CellMap(points, field.element.degree));
  for (const facet of facets) {
    const [cell, map, rule] = [field.mesh.cells[facet.cell], maps[facet.index], RULES[facet.index]];
    const [from, to] = [0, 1, 2].toSpliced(facet.index, 1);
    const unknowns = field.unknownsOn([facet], [0]);
    const moments = unknowns.map(() => 0);
    map.moveTo(cell);
    rule.points.forEach((lambda, point) => {
      const tangent = map.edgeTangent(point, [from, to]);
      const normal = map.edgeNormal(point, facet.index);
      const x = [...map.positions.subarray(2 * point, 2 * point + 2)];
      const density = outflowAt({ x, normal, cell }) * (normal[0] * tangent[1] - normal[1] * tangent[0]);
      const series = legendre(moments.length, lambda[to] - lambda[from]);
      for (const n of moments.keys()) moments[n] += (2 * n + 1) * rule.weights[point] * density * series[n].value;
    });
    unknowns.forEach((unknown, n) => constraints.fix(unknown, moments[n]));
  }
}
