import { assemble, assembleSum } from '../../../fem/assemble.js';
import { load } from '../../../fem/forms.js';
import { value } from '../../../fem/operators.js';
import type { Workspace } from '../../../kernels/dense.js';
import { REGIONS } from '../../meshes/coupled-mesh.js';
import type { Discretisation, LinearSystem } from '../scheme.js';
import { velocityFlow } from '../velocity-flow.js';
import { boundaryForm, essentialConditions, openRim } from './boundary.js';
import { darcyForm, interfaceForm, stokesForm, volumeLoads } from './forms.js';
import type { Setting } from './setting.js';

/** Up to three modes come first and sum to 1: a cell's constant or its vertex functions, or the edges' constants. */
function unitPressureOf(setting: Setting): Float64Array {
  const { space, cells, continua, kind } = setting;
  const unit = new Float64Array(space.size);
  for (const { region, pressure, edgePressure } of Object.values(continua)) {
    for (const field of [pressure, edgePressure]) {
      const modes = Math.min(3, field.element.modes.length);
      for (const cell of cells[region]) for (let mode = 0; mode < modes; mode++) unit[field.unknown(cell, mode)] = 1;
    }
  }
  if (!kind.crosses) for (const unknown of continua.fluid.edgePressure.unknownsOn(openRim(setting))) unit[unknown] = 0;
  return unit;
}

/**
 * Cells meet only through the unknowns on their edges. Each cell is one block of the matrix, so the direct solver
 * condenses its velocity and pressure in the first front that holds it.
 */
export function discretiseHybrid(workspace: Workspace, setting: Setting): Discretisation {
  const { space, continua } = setting;
  const forms = [stokesForm(setting), darcyForm(setting), interfaceForm(setting), boundaryForm(setting)];
  const [terms, loads] = [forms.flatMap((form) => form.terms), forms.flatMap((form) => form.loads)];
  const system: LinearSystem = {
    constraints: essentialConditions(setting),
    matrix: assemble(workspace, space, terms),
    load: assembleSum(workspace, space, loads),
    unitPressure: unitPressureOf(setting),
    pressureWeights: (region) =>
      assembleSum(workspace, space, [load(continua[region].inside, value(continua[region].pressure), [1])]),
  };
  const inCells = REGIONS.flatMap((region) => volumeLoads(setting, continua[region]));
  return { system, flowOf: (values) => velocityFlow(setting, continua, inCells, system, values) };
}
