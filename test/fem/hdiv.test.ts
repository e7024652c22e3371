import { describe, expect, test } from 'vitest';
import { assemble, assembleSum, integrals } from '../../src/fem/assemble.js';
import { acrossFacets, overCells, overFacets } from '../../src/fem/domains.js';
import { gradientAt, locator, valueAt } from '../../src/fem/evaluate.js';
import { load, term } from '../../src/fem/forms.js';
import { brezziDouglasMarini, raviartThomas } from '../../src/fem/hdiv/elements.js';
import { constrainNormalTraces } from '../../src/fem/hdiv/traces.js';
import { along, div, jump, normal, value } from '../../src/fem/operators.js';
import { createSpace } from '../../src/fem/space.js';
import { Workspace } from '../../src/kernels/dense.js';
import { Constraints } from '../../src/linalg/constraints.js';
import { DirectSolver } from '../../src/linalg/direct/solver.js';
import { dot, total } from '../../src/linalg/vector.js';
import { Mesh } from '../../src/mesh/mesh.js';

// Four triangles round vertex 2, of both orientations.
const POINTS = [[0, 0], [1.1, 0.9], [0.4, 0.55], [1, 0], [-0.1, 1]]; // prettier-ignore
const TRIANGLES = [[0, 2, 3], [1, 2, 3], [1, 2, 4], [0, 2, 4]]; // prettier-ignore
const cells = TRIANGLES.map((vertices) => ({
  vertices,
  corners: vertices.map((vertex) => POINTS[vertex]),
  region: 'bed',
  facetTags: [undefined, 'edge', undefined],
}));
const workspace = new Workspace();

describe.each([
  ...[0, 1, 2, 5].map((k) => ({ name: 'RT', k, element: raviartThomas(k), size: (k + 1) * (k + 3), radial: 1 })),
  ...[1, 2, 3, 6].map((k) => ({ name: 'BDM', k, element: brezziDouglasMarini(k), size: (k + 1) * (k + 2), radial: 0 })),
])('$name $k', ({ k, element, size, radial }) => {
  const exact = ([x, y]: readonly number[]) => [
    (1 + x - 2 * y) ** k + radial * x * (x + y) ** k,
    (y + 0.3 * x) ** k + radial * y * (x + y) ** k,
  ];

  test('holds its polynomials, with their normal traces given', () => {
    const mesh = new Mesh(2, cells);
    const space = createSpace(mesh, [{ element }]);
    const [u] = space.fields;
    const all = overCells(mesh);
    const constraints = new Constraints(space.size);
    constrainNormalTraces(constraints, u, mesh.taggedFacets('edge'), (at) => dot(exact(at.x), at.normal));
    const data = [0, 1].map((axis) => (at) => exact(at.x)[axis]);
    const solver = new DirectSolver(assemble(workspace, space, [term(all, value(u), value(u))]), constraints.fixed);
    const { values } = solver.solve(assembleSum(workspace, space, [load(all, value(u), data)]), constraints.given);

    expect(element.modes.length).toBe(size);
    for (const [x, y] of [[0.5, 0.2], [0.8, 0.5], [0.1, 0.6]] /* prettier-ignore */) {
      const location = locator(mesh, 2)([x, y], 'bed');
      for (const axis of [0, 1]) {
        const slope = (exact([x, y + 1e-5])[axis] - exact([x, y - 1e-5])[axis]) / 2e-5;
        expect(valueAt(u, values, location, axis)).toBeCloseTo(exact([x, y])[axis], 10);
        expect(gradientAt(u, values, location, axis)[1]).toBeCloseTo(slope, 6);
      }
    }
  });

  test('has no normal jump, and keeps the divergence theorem on a curved cell', () => {
    const curve = { at: (s) => [s, 0.3 * s * (s - 1)], tangent: (s) => [1, 0.3 * (2 * s - 1)] };
    const arcs = [undefined, { curve, from: 0, to: 1 }, undefined];
    const mesh = new Mesh(2, cells.with(0, { ...cells[0], arcs } as never));
    const space = createSpace(mesh, [{ element }]);
    const [u] = space.fields;
    const values = Float64Array.from({ length: space.size }, (_, i) => Math.sin(i * i));
    const flux = along(value(u), normal(2));
    const over = (domain, operator, weight) => integrals(workspace, load(domain, operator, [weight]), values);

    const jumps = over(acrossFacets(mesh, mesh.interiorFacets()), jump(flux), ({ x }) => Math.exp(3 * x[0] + x[1]));
    expect(Math.max(...jumps.map(Math.abs))).toBeLessThan(1e-11);
    const outflow = total(over(overFacets(mesh, mesh.taggedFacets('edge')), flux, 1));
    expect(total(over(overCells(mesh), div(u), 1))).toBeCloseTo(outflow, 11);

    const locate = locator(mesh, element.degree);
    const at = (y: number) => valueAt(u, values, locate([0.5, y], 'bed'), 0);
    expect(gradientAt(u, values, locate([0.5, 0.1], 'bed'))[1]).toBeCloseTo((at(0.100001) - at(0.099999)) / 2e-6, 5);
  });
});
