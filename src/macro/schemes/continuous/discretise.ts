import { assembleSum } from '../../../fem/assemble.js';
import { joined, type WeakForm } from '../../../fem/forms.js';
import type { Workspace } from '../../../kernels/dense.js';
import type { CoupledMesh } from '../../meshes/coupled-mesh.js';
import { curvedSlipTerms, slipSealingTerms } from '../../physics/curved-slip.js';
import type { Problem } from '../../problem.js';
import { stokesForm } from '../parts/stokes.js';
import { assembleSystem } from '../parts/system.js';
import type { Discretisation, SchemeSettings, Storage } from '../scheme.js';
import { balanceOf } from './balance.js';
import { closedBodies, naturalLoads, dirichletConstraints } from './boundary.js';
import { evaluatedFlow } from './flow.js';
import { bedForm, interfaceForm, matrixForm } from './forms.js';
import { bedStorageForm, inertiaOf, storageForm } from './physics.js';
import { bedsOf, continuousSetting, pressuresOf, type Elements, type Setting } from './setting.js';
import { listsBeds } from '../../../model/case.js';

/** Where a scheme departs from the plain method. */
interface Departures extends Pick<Setting, 'upscaling'>, Pick<SchemeSettings, 'defersBlocks'> {
  fluidForm?(setting: Setting): WeakForm;
  /** The fields in which the solution is handed out. */
  shown?(setting: Setting): Setting;
}

/** Stokes and Brinkman in velocity and pressure, and Darcy in its pressure alone, on continuous elements. */
export function discretiseContinuously(
  workspace: Workspace,
  problem: Problem,
  coupled: CoupledMesh,
  elements: Elements,
  { fluidForm = stokesForm, shown = (setting) => setting, upscaling, defersBlocks }: Departures = {},
): Discretisation & { setting: Setting } {
  const setting = { ...continuousSetting(problem, coupled, elements), upscaling };
  const { space, bedPressure } = setting;

  function formOf(own: Setting): WeakForm {
    const viscousPressures = [own.pressure, ...(own.brinkmanPressures?.values() ?? [])];
    const natural = {
      terms: [...curvedSlipTerms(own), ...slipSealingTerms(own, viscousPressures)],
      loads: naturalLoads(own),
    };
    return joined([fluidForm(own), bedForm(own), matrixForm(own), interfaceForm(own), natural]);
  }
  const system = assembleSystem(
    workspace,
    setting,
    formOf(setting),
    dirichletConstraints(setting),
    pressuresOf(setting),
    defersBlocks,
  );
  if (listsBeds(problem)) system.closedBodies = closedBodies(setting);
  function flowOn(own: Setting): Discretisation['flowOf'] {
    return (values, solved = system, stored) =>
      evaluatedFlow(shown(own), values, balanceOf(own, solved, values, stored));
  }
  const at: Storage['at'] = (instant) => {
    const own = { ...setting, problem: instant };
    const load = assembleSum(workspace, space, formOf(own).loads);
    return { load, constraints: dirichletConstraints(own), flowOf: flowOn(own) };
  };
  const ofBeds = listsBeds(problem) ? bedsOf(setting).map((bed) => bedStorageForm(setting, bed, 1)) : undefined;
  return {
    setting,
    system,
    flowOf: flowOn(setting),
    partition: { ...setting, bedFields: [bedPressure], trace: bedPressure },
    inertia: inertiaOf(setting),
    storage: { space, form: (rate) => storageForm(setting, rate), ofBeds, at },
  };
}
