// A non-Newtonian fluid over and in a bed of cells, by Newton's iteration on both scales (Kolařík, Patzák and Zeman).
import { assemble, assembleSum } from '../../fem/assemble.js';
import { acrossFacets, overCells } from '../../fem/domains.js';
import { shearingFluid, viscousMaterial, type Material, type State } from '../../fem/nonlinear/material.js';
import { iterateNewton, linearised, type NewtonRecord } from '../../fem/nonlinear/newton.js';
import { PointTerm } from '../../fem/nonlinear/point-term.js';
import { along, otherSide, TANGENT, times, value, type QuadraturePoint } from '../../fem/operators.js';
import { pressureTerm } from '../../fem/stokes.js';
import { listsBeds } from '../../model/case.js';
import { viscosityLaw, type NonNewtonian, type ViscosityLaw } from '../../model/rheology.js';
import type { Workspace } from '../../kernels/dense.js';
import { CellBatch, KnownFlows } from '../../offline/rheology/batch.js';
import { naturalLoads } from '../schemes/continuous/boundary.js';
import { bedForm, interfaceForm } from '../schemes/continuous/forms.js';
import { stokesForm } from '../schemes/parts/stokes.js';
import type { Setting, Upscaling } from '../schemes/continuous/setting.js';
import type { DiscreteFlow } from '../schemes/scheme.js';
import { BedOfCells } from './bed.js';
import { cellSetupOf, type RheologyMethod } from './method.js';
import type { LinearSystem } from '../schemes/parts/system.js';
import { gradientAt, valueAt, type Location } from '../../fem/evaluate.js';
import { dot } from '../../linalg/vector.js';
import { cellwiseFlow, valuesAtLocation } from '../schemes/parts/cellwise-flow.js';
import { balanceOf } from '../schemes/continuous/balance.js';

interface SolvedBed {
  bed: BedOfCells;
  state: State;
}

/** In each cell, the K that turns the gradient at its first point into the flux there, by a turn and a stretch. */
function secantOf({ problem, mesh, cells }: Setting, { bed, state }: SolvedBed): Upscaling {
  const tensors = new Map(
    cells.bed.map((cell, item) => {
      const first = 2 * item * bed.term.pointsPerItem;
      const [[x, y], [u, v]] = [state.rates, state.stresses].map((entries) => entries.subarray(first, first + 2));
      const [along, across] = [x * u + y * v, x * v - y * u].map(
        (part) => (problem.flowCase.fluid.viscosity * part) / (x * x + y * y) || 0,
      );
      return [mesh.cells[cell], [along, -across, across, along]];
    }),
  );
  return {
    permeabilityIn: (cell) => tensors.get(cell) ?? [],
    fluxesAt: (point, normal) => problem.fluxesAt(point, normal),
  };
}

/** The bed's velocity at any point, by the tangent of the nearest cell problem in its element. */
function bedVelocity(
  setting: Setting,
  values: Float64Array,
  { bed, state }: SolvedBed,
): (location: Location, point: ArrayLike<number>) => number[] {
  const { force } = setting.problem.bed.loads;
  const { pointsPerItem } = bed.term;
  const items = new Map(setting.cells.bed.map((cell, item) => [cell, item]));
  return (location, point) => {
    const first = pointsPerItem * (items.get(location.cell) ?? 0);
    const distances = bed.points
      .slice(first, first + pointsPerItem)
      .map(([x, y]) => Math.hypot(x - point[0], y - point[1]));
    const k = first + distances.indexOf(Math.min(...distances));
    const change = gradientAt(setting.bedPressure, values, location).map(
      (slope, axis) => slope - (force?.[axis](point) ?? 0) - state.rates[2 * k + axis],
    );
    return [2 * k, 2 * k + 1].map((row) => -state.stresses[row] - dot(change, state.tangents.subarray(2 * row)));
  };
}

/** `values` solve the linearised `system`. */
function twoScaleFlow(setting: Setting, system: LinearSystem, values: Float64Array, solved?: SolvedBed): DiscreteFlow {
  const { mesh, velocity, bedPressure } = setting;
  const number = listsBeds(setting.problem) && { bed: 0 };
  const inBed = solved && bedVelocity(setting, values, solved);
  return {
    balance: balanceOf({ ...setting, upscaling: solved && secantOf(setting, solved) }, system, values),
    ...cellwiseFlow(mesh, velocity.element.degree, (location, region, point) => {
      if (region === 'bed' && inBed)
        return { velocity: inBed(location, point), pressure: valueAt(bedPressure, values, location), ...number };
      return valuesAtLocation(setting, values, location);
    }),
  };
}

export interface RheologyRecord extends NewtonRecord {
  /** For a bed: the cell problems that were solved, and a function that finds their relative error. */
  cells?: { degree: number; solves: number; findError(): number };
}

const GOAL = { tolerance: 1e-6, maxSteps: 50 };

/** The system without the viscous stress, the bed's flux and the interface's friction, which the materials bring. */
function linearPart(setting: Setting, newtonian: LinearSystem): LinearSystem {
  const { problem, space, mesh, cells } = setting;
  const { workspace } = newtonian.matrix;
  const upscaling: Upscaling = {
    permeabilityIn: () => [0, 0, 0, 0],
    fluxesAt(point, normal) {
      const fluxes = problem.fluxesAt(point, normal);
      return { ...fluxes, shear: { ...fluxes.shear, slip: [[0]] } };
    },
  };
  const [fluid, bed, coupling] = [stokesForm, bedForm, interfaceForm].map((form) => form({ ...setting, upscaling }));
  return {
    ...newtonian,
    matrix: assemble(workspace, space, [pressureTerm(overCells(mesh, cells.fluid), setting), ...coupling.terms]),
    load: assembleSum(workspace, space, [...fluid.loads, ...bed.loads, ...coupling.loads, ...naturalLoads(setting)]),
  };
}

/** The slip is the shear rate times the law's slip length b, so τ·Tn = η(γ) γ with γ = v·τ / b. */
function friction(workspace: Workspace, setting: Setting, law: ViscosityLaw): Material {
  const { problem, mesh, velocity } = setting;
  const length = ({ x, normal }: QuadraturePoint): number =>
    problem.flowCase.fluid.viscosity / problem.fluxesAt(x, normal).shear.slip[0][0];
  const rate = times((point) => 1 / length(point), along(otherSide(value(velocity)), TANGENT));
  return viscousMaterial(new PointTerm(workspace, acrossFacets(mesh, setting.interface), rate, length), law);
}

/** Starts from the solution of the `newtonian` system. */
export function solveTwoScale(
  setting: Setting,
  fluid: NonNewtonian,
  newtonian: LinearSystem,
  solveLinear: (system: LinearSystem) => Float64Array,
  method: RheologyMethod,
): DiscreteFlow & { rheology: RheologyRecord } {
  const { problem, mesh, cells, velocity } = setting;
  const { workspace } = newtonian.matrix;
  const law = viscosityLaw(fluid);
  const setup = cellSetupOf(problem.flowCase, method);
  const { tolerance = GOAL.tolerance, maxSteps = GOAL.maxSteps } = method.nonlinear ?? {};
  const known = setup && (method.cellFlows ?? new KnownFlows(new CellBatch(setup)));
  const bed = known && new BedOfCells(workspace, setting, known, tolerance);
  const materials = [
    shearingFluid(workspace, overCells(mesh, cells.fluid), velocity, law),
    friction(workspace, setting, law),
    ...(bed ? [bed] : []),
  ];

  const linear = linearPart(setting, newtonian);
  const start = workspace.scope(() => solveLinear(newtonian).slice());
  const solve = (states: State[]): Float64Array =>
    workspace.scope(() => solveLinear(linearised(linear, materials, states)).slice());
  const { values, about, states, record } = iterateNewton(
    materials,
    start,
    solve,
    { tolerance, maxSteps },
    workspace.onStep,
  );
  const flow = twoScaleFlow(setting, linearised(linear, materials, about), values, bed && { bed, state: states[2] });
  const solved = bed && { degree: setup.degree, solves: known.batch.solves, findError: () => bed.cellError() };
  return { ...flow, rheology: { ...record, cells: solved } };
}
