// One velocity over the fluid and a Brinkman bed. Each region has its own pressure, which jumps where the viscosity does.
import { assembleSum } from '../../../fem/assemble.js';
import { overCells, type Domain } from '../../../fem/domains.js';
import type { Element } from '../../../fem/elements.js';
import { joined, plusTranspose, term, type WeakForm } from '../../../fem/forms.js';
import { transformed, value, type Coefficient } from '../../../fem/operators.js';
import { createSpace } from '../../../fem/space.js';
import {
  stokesLoads,
  stokesTerms,
  tractionLoads,
  velocityConditions,
  type StokesFields,
  type Stretch,
} from '../../../fem/stokes.js';
import { imposeDirichlet } from '../../../fem/dirichlet.js';
import type { Region } from '../../../model/case.js';
import type { Workspace } from '../../../kernels/dense.js';
import { Constraints } from '../../../linalg/constraints.js';
import { total } from '../../../linalg/vector.js';
import { REGIONS, type CoupledMesh } from '../../meshes/coupled-mesh.js';
import type { Problem } from '../../problem.js';
import { evaluatedFlow } from '../continuous/flow.js';
import { inertiaOf, storageForm } from '../continuous/physics.js';
import type { Setting } from '../continuous/setting.js';
import { outflows, supplyOf, upflows } from '../parts/outflows.js';
import { resistance } from '../parts/resistance.js';
import { systemOf } from '../parts/system.js';
import type { Balance, Discretisation, LinearSystem, Storage } from '../scheme.js';

/** One region, in which −∇·T + Σv = f. */
export interface Medium extends StokesFields {
  region: Region;
  domain: Domain;
  viscosity: number;
  /** Σ = μK⁻¹, row by row. It is zero in the fluid. */
  drag: Coefficient[];
}

export function mediaOf({ problem, mesh, cells, velocity, pressure, bedPressure }: Setting): Medium[] {
  const { fluid, bedModel } = problem.flowCase;
  return REGIONS.filter((region) => cells[region].length > 0).map((region) => ({
    region,
    domain: overCells(mesh, cells[region]),
    velocity,
    ...(region === 'bed'
      ? { pressure: bedPressure, viscosity: bedModel?.effectiveViscosity ?? 0, drag: resistance(problem) }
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
  const [velocity, pressure, bedPressure] = space.fields;
  return { ...coupled, problem, space, velocity, pressure, bedPressure };
}

/** Each boundary piece, over both regions. */
function wholePieces({ problem, pieces }: Setting): Stretch[] {
  return problem.flowCase.boundary.map(({ condition }, k) => ({
    condition,
    facets: [...pieces[k].fluid, ...pieces[k].bed],
  }));
}

/** The Stokes forms, (Σv, w), and the tractions of the open boundaries. */
export function galerkinForm(setting: Setting, media: Medium[]): WeakForm {
  const { flowCase, stress } = setting.problem;
  const v = value(setting.velocity);
  const inside = media.map((medium) => ({
    terms: [
      ...stokesTerms(medium.domain, medium, medium.viscosity, stress),
      plusTranspose(term(medium.domain, transformed(medium.drag, v), v, 1 / 2)),
    ],
    loads: stokesLoads(medium.domain, medium, flowCase.loads[medium.region]),
  }));
  return joined([...inside, { terms: [], loads: tractionLoads(setting.velocity, wholePieces(setting)) }]);
}

/** Every flux is that of the one velocity. */
export function velocityBalance(setting: Setting, system: LinearSystem, values: Float64Array): Balance {
  const { problem, cells, velocity } = setting;
  const { loads } = problem.flowCase;
  return {
    pieces: wholePieces(setting).map(({ facets }) => total(outflows(system, values, velocity, facets))),
    interface: upflows(system, values, velocity, setting),
    sources: total(
      mediaOf(setting).map(({ region, pressure }) => supplyOf(system, pressure, cells[region], loads[region].source)),
    ),
  };
}

/** For a stable pair of elements, with the velocity imposed on the boundary. */
export function discretiseBrinkman(workspace: Workspace, setting: Setting): Discretisation {
  const { space, walls, velocity, pressure, bedPressure } = setting;
  const formOf = (own: Setting): WeakForm => galerkinForm(own, mediaOf(own));
  function constraintsOf(own: Setting): Constraints {
    const constraints = new Constraints(space.size);
    imposeDirichlet(constraints, velocity, velocityConditions([...walls.fluid, ...walls.bed], wholePieces(own)));
    return constraints;
  }
  const pressures = { fluid: pressure, bed: bedPressure };
  const system = systemOf(workspace, setting, formOf(setting), constraintsOf(setting), pressures);
  function flowOn(own: Setting): Discretisation['flowOf'] {
    return (values) => evaluatedFlow(own, values, velocityBalance(own, system, values));
  }
  const at: Storage['at'] = (instant) => {
    const own = { ...setting, problem: instant };
    const load = assembleSum(workspace, space, formOf(own).loads);
    return { load, constraints: constraintsOf(own), flowOf: flowOn(own) };
  };
  return {
    system,
    flowOf: flowOn(setting),
    inertia: inertiaOf(setting),
    storage: { space, form: (rate) => storageForm(setting, rate), at },
  };
}
