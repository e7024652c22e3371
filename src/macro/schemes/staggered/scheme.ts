import { unreachable } from '../../../base/errors.js';
import { simplexRule } from '../../../fem/quadrature.js';
import { byRegion } from '../../meshes/coupled-mesh.js';
import type { Field } from '../../../model/case.js';
import type { Workspace } from '../../../kernels/dense.js';
import type { Problem } from '../../problem.js';
import type { Discretisation, SchemeSettings, Scheme } from '../scheme.js';
import { Interaction } from './bed.js';
import { applyBoundary } from './boundary.js';
import { StaggeredFlow } from './flow.js';
import { addFluidCell, addFluidNode } from './fluid.js';
import { addInterface } from './interface.js';
import { Layout } from './layout.js';
import { Equations } from './stencils.js';

const { points: GAUSS_POINTS, weights: GAUSS_WEIGHTS } = simplexRule(1, 5);

function meanOverCell({ grid }: Layout, column: number, row: number, data: Field): number {
  const [x, y] = grid.axes;
  let mean = 0;
  GAUSS_POINTS.forEach(([, s], i) => {
    GAUSS_POINTS.forEach(([, t], j) => {
      const point = [x.lines[column] + s * x.widths[column], y.lines[row] + t * y.widths[row]];
      mean += GAUSS_WEIGHTS[i] * GAUSS_WEIGHTS[j] * data(point);
    });
  });
  return mean;
}

function discretise(workspace: Workspace, problem: Problem, { resolution }: SchemeSettings): Discretisation {
  const layout = new Layout(problem.gridAt(resolution) ?? unreachable('the staggered scheme has no grid'));
  const equations = new Equations(workspace, layout.size);
  const constraints = applyBoundary(equations.load, layout, problem);
  const slips = new Set(
    layout.interface.flatMap(([column, line]) =>
      [column, column + 1].map((node) => layout.borderVelocity(0, node, line)),
    ),
  );
  const isLoose = (unknown: number): boolean => unknown >= 0 && !constraints.fixed[unknown] && !slips.has(unknown);

  const areas = byRegion(() => new Float64Array(layout.size));
  let sources = 0;
  layout.forEachNode(0, (column, row) => {
    addFluidNode(equations, layout, problem, [column, row], isLoose);
    new Interaction(layout, problem, column, row).addTo(equations);
    const region = layout.region(0, column, row);
    if (!region) return;
    if (region === 'fluid') addFluidCell(equations, layout, problem, column, row);
    const pressure = layout.pressure(0, column, row);
    areas[region][pressure] = layout.width(0, column) * layout.width(1, row);
    const { source } = problem.loads[region];
    const inflow = source ? areas[region][pressure] * meanOverCell(layout, column, row, source) : 0;
    equations.load[pressure] -= inflow;
    sources += inflow;
  });
  addInterface(equations, layout, problem);

  const unitPressure = areas.fluid.map((area, unknown) => Math.sign(area + areas.bed[unknown]));
  for (const { axis, along, across } of layout.borders.bed)
    unitPressure[layout.borderPressure(axis, along, across)] = 1;
  for (const [column, line] of layout.interface) unitPressure[layout.borderPressure(1, line, column)] = 1;
  const { load } = equations;
  return {
    system: { matrix: equations.matrix(), load, constraints, unitPressure, pressureWeights: (region) => areas[region] },
    flowOf(values) {
      const flow = new StaggeredFlow(layout, problem, values, sources);
      return { balance: flow.balance, at: (point, region) => flow.at(point, region), fields: () => flow.fields() };
    },
  };
}

/** Finite volumes on a staggered grid, with multipoint fluxes in the bed (Eggenweiler, 2022). Each cell conserves mass. */
export const staggered: Scheme = {
  steps: 192,
  // A cut along a diagonal crosses fewer than the fluid's two unknowns a step.
  footprints: () => ({ fluid: { unknowns: 3, shared: 1.5, heap: 620 }, bed: { unknowns: 1, shared: 1, heap: 310 } }),
  role: 'reproduces a paper',
  lacks: ['mesh'],
  discretise,
};
