// One velocity over the fluid and a Brinkman bed. Each region has its own pressure, which jumps where the viscosity does.
import { assemble, assembleSum, integrals } from '../../../fem/assemble.js';
import { overCells, overFacets, type Domain } from '../../../fem/domains.js';
import type { Element } from '../../../fem/elements.js';
import { joined, load, symmetric, term, type Load, type WeakForm } from '../../../fem/forms.js';
import { normal, transformed, value, type Coefficient } from '../../../fem/operators.js';
import { createSpace } from '../../../fem/space.js';
import {
  coefficientOf,
  stokesLoads,
  stokesTerms,
  tractionLoads,
  velocityTraces,
  type StokesFields,
  type Stretch,
} from '../../../fem/stokes.js';
import { constrainTraces } from '../../../fem/traces.js';
import type { Region } from '../../../geometry/case/case.js';
import type { Workspace } from '../../../kernels/dense.js';
import { Constraints } from '../../../linalg/constraints.js';
import { total } from '../../../linalg/vector.js';
import type { Facet } from '../../../mesh/mesh.js';
import { REGIONS, type CoupledMesh } from '../../meshes/coupled-mesh.js';
import type { Problem } from '../../problem.js';
import { pressuresOf } from '../continuous/discretise.js';
import { evaluatedFlow } from '../continuous/flow.js';
import { inertiaOf, storageForm } from '../continuous/physics.js';
import type { Setting } from '../continuous/setting.js';
import { resistance } from '../resistance.js';
import type { Balance, Discretisation, LinearSystem, Storage } from '../scheme.js';

/** One region, in which −∇·T + Σv = f. */
export interface Medium extends StokesFields {
  region: Region;
  domain: Domain;
  viscosity: number;
  /** Σ = μK⁻¹, row by row. It is zero in the fluid. */
  drag: Coefficient[];
}

export function mediaOf({ problem, mesh, cells, velocity, pressure, head }: Setting): Medium[] {
  const { fluid, bedModel } = problem.flow;
  return REGIONS.filter((region) => cells[region].length > 0).map((region) => ({
    region,
    domain: overCells(mesh, cells[region]),
    velocity,
    ...(region === 'bed'
      ? { pressure: head, viscosity: bedModel?.effectiveViscosity ?? 0, drag: resistance(problem) }
      : { pressure, viscosity: fluid.viscosity, drag: [0, 0, 0, 0] }),
  }));
}

export function brinkmanSetting(
  problem: Problem,
  coupled: CoupledMesh,
  elements: Record<'velocity' | 'pressure', Element>,
): Setting {
  const { mesh, cells } = coupled;
  const space = createSpace(mesh, [
    { element: elements.velocity, components: mesh.dimension },
    ...REGIONS.map((region) => ({ element: elements.pressure, cells: cells[region] })),
  ]);
  const [velocity, pressure, head] = space.fields;
  return { ...coupled, problem, space, velocity, pressure, head };
}

function stretchesOf({ problem, pieces }: Setting): Stretch[] {
  return problem.flow.boundary.map(({ condition }, k) => ({
    condition,
    facets: [...pieces[k].fluid, ...pieces[k].bed],
  }));
}

/** The Stokes forms, (Σv, w), and the tractions of the open boundaries. */
export function galerkinForm(setting: Setting, media: Medium[]): WeakForm {
  const { flow, stress } = setting.problem;
  const v = value(setting.velocity);
  const inside = media.map((medium) => ({
    terms: [
      ...stokesTerms(medium.domain, medium, medium.viscosity, stress),
      symmetric(term(medium.domain, transformed(medium.drag, v), v, 1 / 2)),
    ],
    loads: stokesLoads(medium.domain, medium, flow.loads[medium.region]),
  }));
  return joined([...inside, { terms: [], loads: tractionLoads(setting.velocity, stretchesOf(setting)) }]);
}

export function balanceOf(workspace: Workspace, setting: Setting, system: LinearSystem, values: Float64Array): Balance {
  const { problem, mesh, velocity } = setting;
  const through = (facets: readonly Facet[]): Float64Array =>
    integrals(workspace, load(overFacets(mesh, facets), value(velocity), normal(mesh.dimension)), values);
  const sources = mediaOf(setting).flatMap(({ region, domain, pressure }): Load[] => {
    const { source } = problem.flow.loads[region];
    return source ? [load(domain, value(pressure), [coefficientOf(source)])] : [];
  });
  return {
    pieces: stretchesOf(setting).map(({ facets }) => total(through(facets))),
    interface: through(setting.interface.map(([bedSide]) => bedSide)),
    sources: total(sources.map((source) => total(integrals(workspace, source, system.unitPressure)))),
  };
}

/** For a stable pair of elements, with the velocity imposed on the boundary. */
export function discretiseBrinkman(workspace: Workspace, setting: Setting): Discretisation {
  const { space, walls, velocity } = setting;
  const { terms, loads } = galerkinForm(setting, mediaOf(setting));
  const dataNow: Storage['dataNow'] = () => {
    const constraints = new Constraints(space.size);
    constrainTraces(constraints, velocity, velocityTraces([...walls.fluid, ...walls.bed], stretchesOf(setting)));
    return { constraints, load: assembleSum(workspace, space, loads) };
  };
  const system = { ...dataNow(), matrix: assemble(workspace, space, terms), ...pressuresOf(workspace, setting) };
  return {
    system,
    flowOf: (values) => evaluatedFlow(setting, values, balanceOf(workspace, setting, system, values)),
    inertia: inertiaOf(setting),
    storage: { space, form: (rate) => storageForm(setting, rate), dataNow },
  };
}
