import { assembleSum } from '../../../fem/assemble.js';
import type { Element } from '../../../fem/elements.js';
import { joined, type WeakForm } from '../../../fem/forms.js';
import { createSpace } from '../../../fem/space.js';
import type { Workspace } from '../../../kernels/dense.js';
import type { CoupledMesh } from '../../meshes/coupled-mesh.js';
import type { Problem } from '../../problem.js';
import { stokesForm } from '../parts/stokes.js';
import { systemOf } from '../parts/system.js';
import type { Discretisation, Storage } from '../scheme.js';
import { balanceOf } from './balance.js';
import { naturalLoads, dirichletConstraints } from './boundary.js';
import { evaluatedFlow } from './flow.js';
import { darcyForm, interfaceForm } from './forms.js';
import { matrixForm } from './matrix.js';
import { inertiaOf, storageForm } from './physics.js';
import type { Setting } from './setting.js';

/** Where a scheme departs from the plain method. */
interface Departures extends Pick<Setting, 'upscaling'> {
  fluidForm?(setting: Setting): WeakForm;
  /** The fields in which the solution is handed out. */
  shown?(setting: Setting): Setting;
}

/** Stokes in velocity and pressure, and Darcy in its pressure alone, on continuous elements. */
export function discretiseContinuously(
  workspace: Workspace,
  problem: Problem,
  coupled: CoupledMesh,
  elements: Record<'velocity' | 'pressure' | 'bedPressure', Element>,
  { fluidForm = stokesForm, shown = (setting) => setting, upscaling }: Departures = {},
): Discretisation & { setting: Setting } {
  const { mesh, cells } = coupled;
  const space = createSpace(mesh, [
    { element: elements.velocity, components: mesh.dimension, cells: cells.fluid },
    { element: elements.pressure, cells: cells.fluid },
    { element: elements.bedPressure, cells: cells.bed },
    ...(problem.flowCase.bedModel?.matrix ? [{ element: elements.bedPressure, cells: cells.bed }] : []),
  ]);
  const [velocity, pressure, bedPressure] = space.fields;
  const setting: Setting = {
    ...coupled,
    problem,
    space,
    velocity,
    pressure,
    bedPressure,
    rockPressure: space.fields.at(3),
    upscaling,
  };

  function formOf(own: Setting): WeakForm {
    const natural = { terms: [], loads: naturalLoads(own) };
    return joined([fluidForm(own), darcyForm(own), matrixForm(own), interfaceForm(own), natural]);
  }
  const pressures = { fluid: pressure, bed: bedPressure, others: [setting.rockPressure] };
  const system = systemOf(workspace, setting, formOf(setting), dirichletConstraints(setting), pressures);
  function flowOn(own: Setting): Discretisation['flowOf'] {
    return (values, solved = system) => evaluatedFlow(shown(own), values, balanceOf(own, solved, values));
  }
  const at: Storage['at'] = (instant) => {
    const own = { ...setting, problem: instant };
    const load = assembleSum(workspace, space, formOf(own).loads);
    return { load, constraints: dirichletConstraints(own), flowOf: flowOn(own) };
  };
  return {
    setting,
    system,
    flowOf: flowOn(setting),
    partition: { ...setting, bedFields: [bedPressure], trace: bedPressure },
    inertia: inertiaOf(setting),
    storage: { space, form: (rate) => storageForm(setting, rate), at },
  };
}
