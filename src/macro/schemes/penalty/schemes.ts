// The interior penalty schemes of Chidyagwai (2010). They differ in the fluid's elements, and in the bed's finite volumes.
import { brokenPolynomials, linearWithBubble, polynomials, type Element } from '../../../fem/elements.js';
import { broken, MINI, modeCount, taylorHoodPair } from '../parts/footprint.js';
import { sufficientPenalty } from '../parts/interior-penalty.js';
import type { SchemeSettings, Scheme, Balance, Discretisation, Inertia } from '../scheme.js';
import { assembleSum } from '../../../fem/assemble.js';
import { overCells, overFacets } from '../../../fem/domains.js';
import { joined, load, type WeakForm } from '../../../fem/forms.js';
import { value } from '../../../fem/operators.js';
import { createSpace } from '../../../fem/space.js';
import { imposeDirichlet } from '../../../fem/dirichlet.js';
import { isOpen } from '../../../model/conditions.js';
import type { Workspace } from '../../../kernels/dense.js';
import { Constraints } from '../../../linalg/constraints.js';
import { addMultiple, dot, total } from '../../../linalg/vector.js';
import { interfaceOf, type CoupledMesh } from '../../meshes/coupled-mesh.js';
import type { Problem } from '../../problem.js';
import { bedOutflow, naturalLoads } from '../continuous/boundary.js';
import { evaluatedFlow } from '../continuous/flow.js';
import { bedForm } from '../continuous/forms.js';
import { inertiaOf } from '../continuous/physics.js';
import { fluidConditions, givenOutflow } from '../parts/boundary.js';
import { brokenInterfaceForm, confine, smoothTraceFor } from '../parts/coupling.js';
import { interfaceFlows, outflows, totalOf } from '../parts/outflows.js';
import { stokesForm } from '../parts/stokes.js';
import { assembleSystem, type LinearSystem } from '../parts/system.js';
import { bedEdgeForm, levelLoads, openBedFluxes } from './bed.js';
import { fluidEdgeForm, upwindForm, type PenaltySetting } from './fluid.js';
import { addVolumeSources, volumeNumbers, volumeZone } from './volumes.js';

const DEFAULT_LAYERS = 2;

type FluidElements = Record<'velocity' | 'pressure', Element>;

const isBroken = ({ velocity }: PenaltySetting): boolean =>
  velocity.element.modes.every(({ owner }) => owner.length === 3);

function penaltySetting(
  problem: Problem,
  coupled: CoupledMesh,
  fluid: FluidElements,
  settings: SchemeSettings,
): PenaltySetting {
  const { mesh, cells } = coupled;
  const { degree, form, penalty, layers } = settings;
  const volumes = layers === undefined ? new Set<number>() : volumeZone(problem, coupled, layers);
  const numbers = volumes.size > 0 ? volumeNumbers(coupled, volumes) : undefined;
  const space = createSpace(mesh, [
    { element: fluid.velocity, components: 2, cells: cells.fluid },
    { element: fluid.pressure, cells: cells.fluid },
    { element: brokenPolynomials(2, degree), cells: cells.bed, numbers },
    ...smoothTraceFor(problem, coupled, degree),
  ]);
  const [velocity, pressure, bedPressure] = space.fields;
  const fields = { velocity, pressure, bedPressure, smoothTrace: space.fields.at(3) };
  return { ...coupled, ...fields, problem, space, degree, form, penalty, volumes };
}

/** The finite volumes take their source in another way. */
function bedCellForm(setting: PenaltySetting): WeakForm {
  const { problem, mesh, cells, bedPressure, volumes } = setting;
  const { source } = problem.bed.loads;
  const beds = problem.flowCase.beds.map((bed) => ({ ...bed, loads: { ...bed.loads, source: undefined } }));
  const unfed = problem.withData({ ...problem.flowCase, beds });
  const triangles = overCells(
    mesh,
    cells.bed.filter((cell) => !volumes.has(cell)),
  );
  const sinks = source ? [load(triangles, value(bedPressure), [({ x }) => -source(x)])] : [];
  return joined([bedForm({ ...setting, problem: unfed }), { terms: [], loads: sinks }]);
}

function fluidConstraints(setting: PenaltySetting): Constraints {
  const { space, velocity, smoothTrace } = setting;
  const constraints = new Constraints(space.size);
  if (!isBroken(setting)) imposeDirichlet(constraints, velocity, fluidConditions(setting));
  if (smoothTrace) confine(constraints, smoothTrace, interfaceOf(setting, 'bed'));
  return constraints;
}

/** Through a closed piece, a broken velocity conserves the given flux and not its own. */
function edgeFluxBalance(
  setting: PenaltySetting,
  system: LinearSystem,
  values: Float64Array,
  sources: number,
): Balance {
  const { problem, mesh, pieces, velocity, pressure } = setting;
  const fluxes = openBedFluxes(setting, system, values).map((open, k) => {
    const { condition } = problem.flowCase.boundary[k];
    const side = { ...overFacets(mesh, pieces[k].fluid), ruleDegree: 2 * setting.degree + 2 };
    const fluid =
      isBroken(setting) && !isOpen(condition)
        ? totalOf(system, load(side, value(pressure), [givenOutflow(condition)]))
        : total(outflows(system, values, velocity, pieces[k].fluid));
    return open + totalOf(system, bedOutflow(setting, condition, pieces[k].bed)) + fluid;
  });
  return { pieces: fluxes, ...interfaceFlows(system, values, velocity, setting), sources };
}

function upwinded(setting: PenaltySetting): Inertia {
  const inCells = inertiaOf(setting);
  return { ...inCells, form: (about) => joined([inCells.form(about), upwindForm(setting, about)]) };
}

/** A broken pressure in the bed, beside a fluid whose elements are continuous or broken. */
export function discretiseWithPenalties(
  workspace: Workspace,
  problem: Problem,
  fluid: FluidElements,
  settings: SchemeSettings,
): Discretisation {
  const setting = penaltySetting(problem, problem.meshAt(settings.resolution), fluid, settings);
  const { space, pressure, bedPressure, smoothTrace } = setting;
  const inCells = joined([stokesForm(setting), bedCellForm(setting)]);
  const form = joined([
    inCells,
    bedEdgeForm(setting),
    brokenInterfaceForm(setting, bedPressure),
    { terms: [], loads: naturalLoads(setting) },
    ...(isBroken(setting) ? [fluidEdgeForm(setting)] : []),
  ]);
  const pressures = { fluid: pressure, bed: bedPressure, others: [smoothTrace] };
  const system = {
    ...assembleSystem(
      workspace,
      setting,
      { terms: form.terms, loads: inCells.loads },
      fluidConstraints(setting),
      pressures,
    ),
    levelLoad: assembleSum(workspace, space, levelLoads(setting)),
  };
  addVolumeSources(setting, system.load);
  const sources = -dot(system.load, system.unitPressure);
  addMultiple(system.load, 1, assembleSum(workspace, space, form.loads.slice(inCells.loads.length)));
  return {
    system,
    inertia: isBroken(setting) ? upwinded(setting) : inertiaOf(setting),
    partition: isBroken(setting) ? undefined : { ...setting, bedFields: [bedPressure], trace: bedPressure },
    flowOf: (values) => evaluatedFlow(setting, values, edgeFluxBalance(setting, system, values, sources)),
  };
}

function warnings({ form = 'symmetric', penalty = Infinity, degree }: SchemeSettings): string[] {
  const least = sufficientPenalty(Math.max(1, degree));
  if (form === 'non-symmetric' || penalty >= least) return [];
  return [`The ${form} form may be unstable with a method.penalty below ${least}. Leave it out for one that is safe.`];
}

const SHARED = {
  role: 'reproduces a paper',
  takes: ['inertia', 'non-matching'],
  options: ['form', 'penalty'],
  warnings,
} as const;

/** The MINI element at degree 1, and Taylor–Hood above it. */
const continuous = (degree: number): Record<'velocity' | 'pressure', Element> => ({
  velocity: degree === 1 ? linearWithBubble() : polynomials(2, degree),
  pressure: polynomials(2, Math.max(1, degree - 1)),
});

export const cgDg: Scheme = {
  ...SHARED,
  degrees: [1, 6],
  defaultDegree: 2,
  nextDegree: (degree) => Math.max(3, degree + 1),
  steps: 96,
  footprints: (degree) => ({
    fluid: degree === 1 ? MINI.fluid : taylorHoodPair(degree),
    bed: broken(modeCount(degree)),
  }),
  discretise: (workspace, problem, settings) =>
    discretiseWithPenalties(workspace, problem, continuous(settings.degree), settings),
};

export const dgDg: Scheme = {
  ...SHARED,
  degrees: [1, 6],
  defaultDegree: 2,
  steps: 64,
  footprints: (degree) => ({
    fluid: broken(2 * modeCount(degree) + modeCount(degree - 1)),
    bed: broken(modeCount(degree)),
  }),
  discretise(workspace, problem, settings) {
    const [velocity, pressure] = [0, 1].map((less) => brokenPolynomials(2, settings.degree - less));
    return discretiseWithPenalties(workspace, problem, { velocity, pressure }, settings);
  },
};

export const dgFv: Scheme = {
  ...SHARED,
  options: [...SHARED.options, 'layers'],
  steps: 128,
  footprints: () => MINI,
  discretise: (workspace, problem, { layers = DEFAULT_LAYERS, ...settings }) =>
    discretiseWithPenalties(workspace, problem, continuous(1), { ...settings, degree: 1, layers }),
};
