// The marker-and-cell scheme (Harlow and Welch, 1965), written as the work of its stresses: normal ones in the cells
// and shear at the nodes. The half volumes on a border then need no cases of their own.
import type { Problem } from '../../problem.js';
import type { Layout } from './layout.js';
import { difference, single, type Equations, type Product, type Stencil } from './stencils.js';

export function addFluidCell(
  equations: Equations,
  layout: Layout,
  problem: Problem,
  column: number,
  row: number,
): void {
  const { fluid, loads } = problem.flowCase;
  const area = layout.width(0, column) * layout.width(1, row);
  const viscosity = (problem.stress === 'symmetric' ? 2 : 1) * fluid.viscosity;
  const pressure = single(layout.pressure(0, column, row));
  const products: Product[] = [];
  for (const axis of [0, 1]) {
    const [along, across] = axis === 0 ? [column, row] : [row, column];
    const faces = [along, along + 1].map((line) => layout.velocity(axis, line, across));
    const stretch = difference(faces[0], faces[1], layout.width(axis, along));
    products.push([viscosity * area, stretch, stretch], [-area, pressure, stretch], [-area, stretch, pressure]);

    const force = loads.force?.[axis];
    if (force)
      faces.forEach(
        (face, end) => (equations.load[face] += (area / 2) * force(layout.point(axis, along + end, across, 0.5))),
      );
  }
  equations.add(layout.grid.centre(column, row), products, true);
}

/** The derivative across `axis` of the velocity along it, at a node. */
function shearRate(layout: Layout, axis: number, along: number, across: number): Stencil {
  let distance = 0;
  const [from, to] = [across - 1, across].map((step) => {
    const face = layout.velocity(axis, along, step);
    if (face < 0) return layout.borderVelocity(axis, along, across);
    distance += layout.width(1 - axis, step) / 2;
    return face;
  });
  return difference(from, to, distance);
}

/** `isLoose` tells whether a border velocity is left to the traction alone. */
export function addFluidNode(
  equations: Equations,
  layout: Layout,
  problem: Problem,
  [column, row]: number[],
  isLoose: (unknown: number) => boolean,
): void {
  let area = 0;
  for (const i of [column - 1, column]) {
    for (const j of [row - 1, row])
      if (layout.region(0, i, j) === 'fluid') area += (layout.width(0, i) * layout.width(1, j)) / 4;
  }
  if (area === 0) return;
  const weight = problem.flowCase.fluid.viscosity * area;
  const rates = [shearRate(layout, 0, column, row), shearRate(layout, 1, row, column)];
  const position = layout.point(0, column, row, 0);
  const apart = (factor: number): Product[] => rates.map((rate) => [factor * weight, rate, rate]);
  if (problem.stress === 'gradient') return equations.add(position, apart(1), true);

  // Where two tractions meet they fix only the sum of the rates. Each rate then carries half of it.
  if (isLoose(layout.borderVelocity(0, column, row)) && isLoose(layout.borderVelocity(1, row, column)))
    return equations.add(position, apart(2), true);
  const sum = rates.flat();
  equations.add(position, [[weight, sum, sum]], true);
}
