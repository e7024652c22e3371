import { describe, expect, test } from 'vitest';
import { assemble, assembleSum, integrals } from '../../src/fem/assemble.js';
import { acrossFacets, overCells, overFacets } from '../../src/fem/domains.js';
import { discontinuous, polynomials } from '../../src/fem/elements.js';
import { known } from '../../src/fem/known.js';
import { load, plusTranspose, term } from '../../src/fem/forms.js';
import { along, average, grad, jump, normal, times, value } from '../../src/fem/operators.js';
import { createSpace } from '../../src/fem/space.js';
import { Workspace } from '../../src/kernels/dense.js';
import { DirectSolver } from '../../src/linalg/direct/solver.js';
import { dot, total } from '../../src/linalg/vector.js';
import { coupledMesh } from '../../src/macro/meshes/coupled-mesh.js';
import { Mesh } from '../../src/mesh/mesh.js';

const permutations = (list: number[]): number[][] =>
  list.length === 0
    ? [[]]
    : list.flatMap((first, k) => permutations(list.toSpliced(k, 1)).map((rest) => [first, ...rest]));

/** The unit square or cube in uneven simplices, with its vertices numbered out of order. */
function boxMesh(dimension: number, steps: number): Mesh {
  const axes = [...Array(dimension).keys()];
  const numberOf = (place: number[]) => (37 * place.reduce((sum, index) => sum * (steps + 1) + index, 0)) % 1009;
  const cells = Array.from({ length: steps ** dimension }, (_, box) =>
    permutations(axes).map((order) => {
      const places = [axes.map((axis) => Math.floor(box / steps ** axis) % steps)];
      for (const axis of order) places.push(places.at(-1).with(axis, places.at(-1)[axis] + 1));
      places.sort((a, b) => numberOf(a) - numberOf(b));
      const corners = places.map((place) => place.map((index) => (index / steps) ** 1.3));
      return { vertices: places.map(numberOf), corners, region: 'fluid', facetTags: [] };
    }),
  );
  return new Mesh(dimension, cells.flat());
}

// u is quadratic and κ linear, so each consistent form must give u exactly.
const exact = ([x, y, z = 0]) => 1 + x * x - 2 * x * y + y * z;
const gradientOf = ([x, y, z = 0]) => [2 * x - 2 * y, z - 2 * x, y];
const kappa = ({ x }) => 1 + x[1];
const diffusionOf = (x) => -(2 * (1 + x[1]) + gradientOf(x)[1]);
const WIND = [3, -2, 1];

describe.each([
  { dimension: 2, steps: 5 },
  { dimension: 3, steps: 2 },
])('in $dimension dimensions', ({ dimension, steps }) => {
  const mesh = boxMesh(dimension, steps);
  const [cells, inner] = [overCells(mesh), acrossFacets(mesh, mesh.interiorFacets())];
  const border = overFacets(mesh, coupledMesh(mesh, 0, () => -1).walls.fluid);
  const workspace = new Workspace();
  const continuous = polynomials(dimension, 2);
  const wind = WIND.slice(0, dimension);

  test.each([
    { name: 'symmetric interior penalty', element: discontinuous(continuous, dimension), hasWind: false },
    { name: 'interior penalty with upwind convection', element: discontinuous(continuous, dimension), hasWind: true },
    { name: 'Nitsche, with facet terms on a continuous field', element: continuous, hasWind: false },
  ])('$name holds a quadratic', ({ element, hasWind }) => {
    const space = createSpace(mesh, [{ element }]);
    const [u] = space.fields;
    const flux = times(kappa, along(grad(u), normal(dimension)));
    const across = (point) => dot(wind, point.normal);
    const convection = [
      term(cells, along(grad(u), wind), value(u)),
      term(inner, jump(value(u)), average(value(u)), (point) => -across(point)),
      term(inner, jump(value(u)), jump(value(u)), (point) => Math.abs(across(point)) / 2),
    ];
    const matrix = assemble(workspace, space, [
      term(cells, grad(u), grad(u), kappa),
      plusTranspose(term(inner, average(flux), jump(value(u)), -1)),
      term(inner, jump(value(u)), jump(value(u)), 500),
      plusTranspose(term(border, flux, value(u), -1)),
      term(border, value(u), value(u), 500),
      ...(hasWind ? convection : []),
    ]);
    const loads = assembleSum(workspace, space, [
      load(cells, value(u), [({ x }) => diffusionOf(x) + (hasWind ? dot(wind, gradientOf(x)) : 0)]),
      load(border, flux, [({ x }) => -exact(x)]),
      load(border, value(u), [({ x }) => 500 * exact(x)]),
    ]);
    const { values } = new DirectSolver(matrix, new Uint8Array(space.size)).solve(loads);

    expect(matrix.symmetric).toBe(!hasWind);
    mesh.cells.forEach(({ corners }, cell) => {
      corners.forEach((corner, vertex) => expect(values[u.unknown(cell, vertex)]).toBeCloseTo(exact(corner), 10));
    });
    // ∮ ∂u/∂n = ∫ Δu
    expect(total(integrals(workspace, load(border, grad(u), normal(dimension)), values))).toBeCloseTo(2, 9);
  });
});

test.each([2, 3])('in %iD, a solution serves as a coefficient in cells and on both sides of facets', (dimension) => {
  const [mesh, workspace] = [boxMesh(dimension, 2), new Workspace()];
  const space = createSpace(mesh, [{ element: discontinuous(polynomials(dimension, 2), dimension) }]);
  const [u] = space.fields;
  const [first, second] = [1, 2].map((seed) => Float64Array.from({ length: space.size }, (_, k) => Math.sin(seed * k)));
  for (const [domain, operator] of [
    [overCells(mesh), grad(u)],
    [acrossFacets(mesh, mesh.interiorFacets()), jump(along(grad(u), normal(dimension)))],
  ] as const) {
    const matrix = assemble(workspace, space, [term(domain, operator, operator)]);
    const energy = total(
      matrix.energies([workspace.copy(Float64Array, second)], [workspace.copy(Float64Array, first)])[0],
    );
    const integral = total(integrals(workspace, load(domain, operator, known(operator, first)), second));
    expect(integral / energy).toBeCloseTo(1, 11);
  }
});
