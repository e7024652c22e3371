import { assemble, assembleSum } from '../../../fem/assemble.js';
import { overCells } from '../../../fem/domains.js';
import type { Element } from '../../../fem/elements.js';
import { joined, load, type Load, type WeakForm } from '../../../fem/forms.js';
import { value } from '../../../fem/operators.js';
import { createSpace } from '../../../fem/space.js';
import type { Region } from '../../../geometry/case/case.js';
import type { Workspace } from '../../../kernels/dense.js';
import type { CoupledMesh } from '../../meshes/coupled-mesh.js';
import type { Problem } from '../../problem.js';
import type { Discretisation, LinearSystem, Storage } from '../scheme.js';
import { balanceOf } from './balance.js';
import { essentialConditions, naturalLoads } from './boundary.js';
import { evaluatedFlow } from './flow.js';
import { darcyForm, interfaceForm, stokesForm } from './forms.js';
import { matrixForm } from './matrix.js';
import { inertiaOf, storageForm } from './physics.js';
import type { Setting } from './setting.js';
import { spaceInterfaceForm } from './space-interface.js';

/** In a hierarchical basis the vertex functions sum to 1. A constant has one mode. */
export function pressuresOf(
  workspace: Workspace,
  setting: Setting,
): Pick<LinearSystem, 'unitPressure' | 'pressureWeights'> {
  const { mesh, space, cells, pressure, head, matrixHead } = setting;
  const unitPressure = new Float64Array(space.size);
  for (let vertex = 0; vertex <= mesh.dimension; vertex++) {
    const mode = Math.min(vertex, pressure.element.modes.length - 1);
    for (const cell of cells.fluid) unitPressure[pressure.unknown(cell, mode)] = 1;
    for (const field of matrixHead ? [head, matrixHead] : [head])
      for (const cell of cells.bed) unitPressure[field.unknown(cell, vertex)] = 1;
  }
  const integralOver = (region: Region): Load =>
    load(overCells(mesh, cells[region]), value(region === 'bed' ? head : pressure), [1]);
  return { unitPressure, pressureWeights: (region) => assembleSum(workspace, space, [integralOver(region)]) };
}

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
  elements: Record<'velocity' | 'pressure' | 'head', Element>,
  { fluidForm = stokesForm, shown = (setting) => setting, upscaling }: Departures = {},
): Discretisation & { setting: Setting } {
  const { mesh, cells } = coupled;
  const space = createSpace(mesh, [
    { element: elements.velocity, components: mesh.dimension, cells: cells.fluid },
    { element: elements.pressure, cells: cells.fluid },
    { element: elements.head, cells: cells.bed },
    ...(problem.flow.bedModel?.matrix ? [{ element: elements.head, cells: cells.bed }] : []),
  ]);
  const [velocity, pressure, head] = space.fields;
  const setting: Setting = {
    ...coupled,
    problem,
    space,
    velocity,
    pressure,
    head,
    matrixHead: space.fields.at(3),
    upscaling,
  };

  const couplingForm = mesh.dimension === 3 ? spaceInterfaceForm : interfaceForm;
  const { terms, loads } = joined([fluidForm(setting), darcyForm(setting), matrixForm(setting), couplingForm(setting)]);
  const dataNow: Storage['dataNow'] = () => ({
    constraints: essentialConditions(setting),
    load: assembleSum(workspace, space, [...loads, ...naturalLoads(setting)]),
  });
  const system: LinearSystem = {
    ...dataNow(),
    matrix: assemble(workspace, space, terms),
    ...pressuresOf(workspace, setting),
  };
  return {
    setting,
    system,
    flowOf: (values, solved = system) => evaluatedFlow(shown(setting), values, balanceOf(setting, solved, values)),
    partition: { ...setting, bedFields: [head], trace: head },
    inertia: inertiaOf(setting),
    storage: { space, form: (rate) => storageForm(setting, rate), dataNow },
  };
}
