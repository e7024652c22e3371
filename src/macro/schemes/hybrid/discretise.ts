import { assemble, assembleSum, integrals } from '../../../fem/assemble.js';
import { joined, load } from '../../../fem/forms.js';
import { value } from '../../../fem/operators.js';
import type { Workspace } from '../../../kernels/dense.js';
import { total } from '../../../linalg/vector.js';
import type { DiscreteFlow, Discretisation, LinearSystem } from '../scheme.js';
import { velocityFlow } from '../velocity-flow.js';
import { boundaryForm, essentialConditions, openRim } from './boundary.js';
import { darcyForm, interfaceForm, matrixForm, stokesForm, volumeLoads } from './forms.js';
import { allContinua, type Setting } from './setting.js';

/** Up to three modes come first and sum to 1: a cell's constant or its vertex functions, or the edges' constants. */
function unitPressureOf(setting: Setting): Float64Array {
  const { space, cells, continua, kind } = setting;
  const unit = new Float64Array(space.size);
  for (const { region, pressure, edgePressure } of allContinua(setting)) {
    for (const field of [pressure, edgePressure]) {
      const modes = Math.min(3, field.element.modes.length);
      for (const cell of cells[region]) for (let mode = 0; mode < modes; mode++) unit[field.unknown(cell, mode)] = 1;
    }
  }
  if (!kind.crosses) for (const unknown of continua.fluid.edgePressure.unknownsOn(openRim(setting))) unit[unknown] = 0;
  return unit;
}

function flowOf(setting: Setting, system: LinearSystem, values: Float64Array): DiscreteFlow {
  const inCells = allContinua(setting).flatMap((continuum) => volumeLoads(setting, continuum));
  const flow = velocityFlow(setting, { ...setting.continua, matrix: setting.matrix }, inCells, system, values);
  const { exchange } = matrixForm(setting);
  if (exchange) flow.balance.exchange = total(integrals(system.matrix.workspace, exchange, values));
  return flow;
}

/**
 * Cells meet only through the unknowns on their edges. Each cell is one block of the matrix, so the direct solver
 * condenses its velocity and pressure in the first front that holds it.
 */
export function discretiseHybrid(workspace: Workspace, setting: Setting): Discretisation {
  const { space, continua } = setting;
  const { terms, loads } = joined(
    [stokesForm, darcyForm, matrixForm, interfaceForm, boundaryForm].map((form) => form(setting)),
  );
  const system: LinearSystem = {
    constraints: essentialConditions(setting),
    matrix: assemble(workspace, space, terms),
    load: assembleSum(workspace, space, loads),
    unitPressure: unitPressureOf(setting),
    pressureWeights: (region) =>
      assembleSum(workspace, space, [load(continua[region].inside, value(continua[region].pressure), [1])]),
  };
  return { system, flowOf: (values) => flowOf(setting, system, values) };
}
