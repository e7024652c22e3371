import { assemble, assembleSum, integrals } from '../../../fem/assemble.js';
import { overFacets } from '../../../fem/domains.js';
import { valueAt } from '../../../fem/evaluate.js';
import { load } from '../../../fem/forms.js';
import { normal, value } from '../../../fem/operators.js';
import type { Region } from '../../../geometry/case/case.js';
import type { Workspace } from '../../../kernels/dense.js';
import { total } from '../../../linalg/vector.js';
import type { Facet } from '../../../mesh/mesh.js';
import { REGIONS } from '../../meshes/coupled-mesh.js';
import { cellwiseFlow } from '../cellwise-flow.js';
import type { Balance, DiscreteFlow, Discretisation, LinearSystem } from '../scheme.js';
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

function balanceOf(setting: Setting, { matrix, unitPressure }: LinearSystem, values: Float64Array): Balance {
  const { mesh, pieces, continua } = setting;
  const outOf = (region: Region, facets: Facet[]): Float64Array =>
    integrals(matrix.workspace, load(overFacets(mesh, facets), value(continua[region].velocity), normal(2)), values);
  const fluidSides = setting.interface.map(([, fluidSide]) => fluidSide);
  const loads = REGIONS.flatMap((region) => volumeLoads(setting, continua[region]));
  const sinks = loads.filter(({ test }) => test[0][0].field.components === 1);
  return {
    pieces: pieces.map((piece) => total(REGIONS.map((region) => total(outOf(region, piece[region]))))),
    interface: outOf('fluid', fluidSides).map((flux) => -flux),
    sources: total(sinks.map((sink) => -total(integrals(matrix.workspace, sink, unitPressure)))),
  };
}

function flowOf(setting: Setting, values: Float64Array, balance: Balance): DiscreteFlow {
  const flow = cellwiseFlow(setting.mesh, setting.degree, (location, region) => {
    const { velocity, pressure } = setting.continua[region];
    return {
      velocity: [0, 1].map((component) => valueAt(velocity, values, location, component)),
      pressure: valueAt(pressure, values, location),
    };
  });
  return { ...flow, balance };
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
  return { system, flowOf: (values) => flowOf(setting, values, balanceOf(setting, system, values)) };
}
