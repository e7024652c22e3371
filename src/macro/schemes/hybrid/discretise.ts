import { integrals } from '../../../fem/assemble.js';
import { joined } from '../../../fem/forms.js';
import type { Workspace } from '../../../kernels/dense.js';
import { total } from '../../../linalg/vector.js';
import { systemOf, type LinearSystem } from '../parts/system.js';
import { velocityFlow } from '../parts/velocity-flow.js';
import type { DiscreteFlow, Discretisation } from '../scheme.js';
import { boundaryForm, edgeConstraints, openFluidFacets } from './boundary.js';
import { edgeInterfaceForm, hybridDarcyForm, hybridMatrixForm, hybridStokesForm, volumeLoads } from './forms.js';
import { allContinua, type HybridSetting } from './setting.js';

function flowOf(setting: HybridSetting, system: LinearSystem, values: Float64Array): DiscreteFlow {
  const inCells = allContinua(setting).flatMap((continuum) => volumeLoads(setting, continuum));
  const flow = velocityFlow(setting, { ...setting.continua, matrix: setting.matrix }, inCells, system, values);
  const { exchange } = hybridMatrixForm(setting);
  if (exchange) flow.balance.exchange = total(integrals(system.matrix.workspace, exchange, values));
  return flow;
}

/**
 * Cells meet only through the unknowns on their edges. Each cell is one block of the matrix, so the direct solver
 * condenses its velocity and pressure in the first front that holds it.
 */
export function discretiseHybrid(workspace: Workspace, setting: HybridSetting): Discretisation {
  const { continua, kind } = setting;
  const parts = [hybridStokesForm, hybridDarcyForm, hybridMatrixForm, edgeInterfaceForm, boundaryForm];
  const system = systemOf(workspace, setting, joined(parts.map((form) => form(setting))), edgeConstraints(setting), {
    fluid: continua.fluid.pressure,
    bed: continua.bed.pressure,
    others: [setting.matrix?.pressure, ...allContinua(setting).map(({ edgePressure }) => edgePressure)],
  });
  if (!kind.crosses)
    for (const unknown of continua.fluid.edgePressure.unknownsOn(openFluidFacets(setting)))
      system.unitPressure[unknown] = 0;
  return { system, flowOf: (values) => flowOf(setting, system, values) };
}
