// Zhao and Park (2019). The velocity in the fluid and the pressure in the bed have one value on each side of a polygon,
// and the fluid's pressure one in each polygon. Stress and flux are constant on each triangle of the polygon's fan, and
// continuous across its spokes. With a multiplier on each spoke to make them so, they follow from the gradient of the
// linear function that takes the side's value and the two multipliers. The multipliers condense within the polygon.
import { facetsWithin, overCells, overFacets, type Domain } from '../../fem/domains.js';
import { brokenPolynomials, type Element } from '../../fem/elements.js';
import { CROUZEIX_RAVIART } from '../../fem/facet-elements.js';
import { load, term, type Load, type Term, type WeakForm } from '../../fem/forms.js';
import { along, jump, normal, value, type QuadraturePoint } from '../../fem/operators.js';
import { Field } from '../../fem/space.js';
import { stokesLoads, stokesTerms } from '../../fem/stokes.js';
import { dot } from '../../linalg/vector.js';
import { edgeLengthAt } from '../meshes/coupled-mesh.js';
import { fanMesh, HUB } from '../meshes/fan-mesh.js';
import { discretiseContinuously } from './continuous/discretise.js';
import type { Setting } from './continuous/setting.js';
import type { Scheme } from './scheme.js';

/** The side's value all over the triangle, with the linear function's gradient. */
const ON_SIDES: Element = {
  ...CROUZEIX_RAVIART,
  tabulate(points) {
    const tables = CROUZEIX_RAVIART.tabulate(points).slice();
    tables.set(points.flatMap(() => [1, 0, 0]));
    return tables;
  },
};

const IN_POLYGONS: Element = { ...brokenPolynomials(2, 0), modes: [{ owner: [HUB], place: HUB }] };

/** The linear functions of a field's unknowns. */
function linear({ mesh, components, start }: Field, cells: readonly number[]): Field {
  return new Field(mesh, { element: CROUZEIX_RAVIART, components, cells }, start);
}

/**
 * (f, w) − (s, q). The uniform part g of the force acts as ⟨g·(x − hub), w·n⟩ around each polygon, which the pressure
 * can balance exactly. In the paper's form, the weight of still water would stir a flow of the size ρgh²/μ.
 */
function fluidLoads(fluid: Domain, setting: Setting): Load[] {
  const { problem, mesh, cells, velocity } = setting;
  const { force, weight, source } = problem.flowCase.loads;
  if (!force) return stokesLoads(fluid, setting, { source });
  const g = force.map((part, axis) => part.constant ?? weight?.[axis] ?? 0);
  const rest = force.map((part, axis) => (point: ArrayLike<number>) => part(point) - g[axis]);
  const sides = cells.fluid.map((cell) => ({ cell, index: HUB }));
  const work = ({ x, cell }: QuadraturePoint): number => dot(g, x) - dot(g, cell.corners[HUB]);
  return [
    ...stokesLoads(fluid, setting, { force: rest, source }),
    load(overFacets(mesh, sides), along(value(velocity), normal(2)), [work]),
  ];
}

/** The symmetric stress does not feel triangles that turn against each other. This does (Hansbo and Larson, 2003). */
function jumpPenalty({ problem, mesh, cells, velocity }: Setting): Term {
  const difference = jump(value(linear(velocity, cells.fluid)));
  const weight = (point: QuadraturePoint): number => problem.flowCase.fluid.viscosity / edgeLengthAt(point);
  return term({ ...facetsWithin(mesh, 'fluid'), ruleDegree: 2 }, difference, difference, weight); //  (μ/h) ⟨[v], [w]⟩
}

function fluidForm(setting: Setting): WeakForm {
  const { flowCase, stress } = setting.problem;
  const fluid = overCells(setting.mesh, setting.cells.fluid);
  return {
    terms: [
      ...stokesTerms(fluid, setting, flowCase.fluid.viscosity, stress),
      ...(stress === 'symmetric' ? [jumpPenalty(setting)] : []),
    ],
    loads: fluidLoads(fluid, setting),
  };
}

/** It hands out the linear functions, which are up to an order better than the sides' constants. */
export const staggeredDg: Scheme = {
  steps: 96,
  footprints: (_, { stress }) => ({
    fluid: { unknowns: 13, shared: 2, heap: stress === 'symmetric' ? 5600 : 3450 },
    bed: { unknowns: 6, shared: 1, heap: 3450 },
  }),
  role: 'reproduces a paper',
  takes: ['non-matching'],
  discretise(workspace, problem, { resolution }) {
    const fans = fanMesh(problem.meshAt(resolution));
    const shown = (setting: Setting): Setting => ({
      ...setting,
      mesh: fans.curved,
      velocity: linear(setting.velocity, fans.cells.fluid),
      bedPressure: linear(setting.bedPressure, fans.cells.bed),
    });
    const elements = { velocity: ON_SIDES, pressure: IN_POLYGONS, bedPressure: ON_SIDES };
    return discretiseContinuously(workspace, problem, fans, elements, { fluidForm, shown });
  },
};
