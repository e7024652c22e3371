// The Reynolds numbers of a solved flow, in the fluid and in the pores, from samples of its velocity.
import { integrate } from '../../fem/assemble.js';
import { overCells, overFacets } from '../../fem/domains.js';
import type { Workspace } from '../../kernels/dense.js';
import { applied, inverse, multiplied, squareMatrix, transpose, type Vector } from '../../linalg/small-matrix.js';
import { dot, total } from '../../linalg/vector.js';
import type { Cell, Facet } from '../../mesh/mesh.js';
import { isOpen } from '../../model/conditions.js';
import { viscosityLaw } from '../../model/rheology.js';
import type { MacroBed } from '../bed.js';
import { inBed, interfaceOf } from '../meshes/coupled-mesh.js';
import type { Problem } from '../problem.js';
import type { DiscreteFlow } from '../schemes/scheme.js';
import { layerDrag } from '../../model/layer.js';

/** The points at which the flow is looked at, in the fluid and in each bed. */
export const SAMPLES = 200;

type Flow = Pick<DiscreteFlow, 'at'>;

/** The Reynolds numbers of a flow. */
export interface Regime {
  /** ρUD/μ, with the fluid's mean speed and its hydraulic diameter. */
  fluid: number;
  /** ρ ∫ |v| |v·∇v| over the viscous dissipation. It is 0 in a parallel flow. */
  inertialRatio: number;
  /** ρ|v|√K/μ for each bed, as a mean that is weighted by the speed. Where β comes from the cell, ℓ stands for √K. */
  pores: number[];
}

/** Points that each stand for the same volume of some cells. Within a cell they follow a sequence of low discrepancy. */
export function samplePoints(
  workspace: Workspace,
  { coarseMesh: { mesh } }: Problem,
  cells: number[],
): { x: number[]; cell: Cell }[] {
  const volumes = integrate(workspace, overCells(mesh, cells), 1);
  const share = total(volumes) / SAMPLES;
  const points: { x: number[]; cell: Cell }[] = [];
  let passed = 0;
  cells.forEach((number, k) => {
    const cell = mesh.cells[number];
    for (passed += volumes[k]; (points.length + 0.5) * share < passed;) {
      const weights = cell.corners.map(
        (_, vertex) => 0.1 + (((points.length + 1) * Math.sqrt([2, 3, 5, 7][vertex])) % 1),
      );
      points.push({ x: applied(transpose(cell.corners), weights).map((sum) => sum / total(weights)), cell });
    }
  });
  return points;
}

/** v and ∇v at a point, by differences along the cell's edges. Undefined if a curved edge cuts those off. */
function velocityAndGradient(
  { at }: Flow,
  x: Vector,
  { corners }: Cell,
): { v: number[]; gradient: number[][] } | undefined {
  const steps = corners.slice(1).map((corner) => corner.map((place, axis) => (place - corners[0][axis]) / 100));
  const [v, ...beside] = [x, ...steps.map((step) => step.map((part, axis) => x[axis] + part))].map(
    (point) => at(point, 'fluid')?.velocity ?? [],
  );
  if ([v, ...beside].some(({ length }) => length === 0)) return undefined;
  const changes = beside.map((other) => other.map((part, axis) => part - v[axis]));
  return { v, gradient: transpose(multiplied(inverse(steps), changes)) };
}

function viscosityAt({ flowCase: { fluid } }: Problem, shearRate: number): number {
  return fluid.rheology ? viscosityLaw({ ...fluid, rheology: fluid.rheology })(shearRate)[0] : fluid.viscosity;
}

export const volumeAndArea = (
  workspace: Workspace,
  { coarseMesh: { mesh } }: Problem,
  cells: number[],
  facets: Facet[],
): number[] =>
  [overCells(mesh, cells), overFacets(mesh, facets)].map((domain) => total(integrate(workspace, domain, 1)));

/** Twice the fluid's volume over the area that holds it back, which is the width of a channel. A layer's two walls are left out. */
export function fluidWidth(workspace: Workspace, problem: Problem): number {
  const { coarseMesh, flowCase } = problem;
  const closed = coarseMesh.pieces.filter((_, k) => {
    const { condition, rate } = flowCase.boundary[k];
    return !isOpen(condition) && condition.kind !== 'slip' && !rate;
  });
  const walls = [coarseMesh.walls, ...closed].flatMap(({ fluid }) => fluid).concat(interfaceOf(coarseMesh, 'fluid'));
  const [volume, area] = volumeAndArea(workspace, problem, coarseMesh.cells.fluid, walls);
  return (2 * volume) / area;
}

function fluidRegime(workspace: Workspace, problem: Problem, flow: Flow, density: number): Omit<Regime, 'pores'> {
  const { flowCase, coarseMesh, size } = problem;
  const samples = samplePoints(workspace, problem, coarseMesh.cells.fluid).flatMap(
    ({ x, cell }) => velocityAndGradient(flow, x, cell) ?? [],
  );
  if (samples.length === 0) return { fluid: 0, inertialRatio: 0 };
  const meanOf = (measure: (sample: (typeof samples)[number]) => number): number =>
    total(samples.map(measure)) / samples.length;
  const shearRate = Math.sqrt(meanOf(({ gradient }) => dot(gradient.flat(), gradient.flat())));
  const viscosity = viscosityAt(problem, shearRate);
  // A uniform flow has no dissipation, so the least that is counted is that of a shear across the whole domain.
  const dissipation =
    viscosity * shearRate ** 2 + (layerDrag(flowCase) + viscosity / size ** 2) * meanOf(({ v }) => dot(v, v));
  const inertia = density * meanOf(({ v, gradient }) => Math.hypot(...v) * Math.hypot(...applied(gradient, v)));
  const diameter = 2 / Math.max(1 / size, 1 / fluidWidth(workspace, problem) + 1 / (flowCase.sweep?.depth ?? Infinity));
  return {
    fluid: (density * meanOf(({ v }) => Math.hypot(...v)) * diameter) / viscosity,
    inertialRatio: inertia && inertia / dissipation,
  };
}

/** √K along a direction. */
function rootPermeability({ permeability }: MacroBed, x: Vector, direction: Vector): number {
  return Math.sqrt(dot(direction, applied(squareMatrix(permeability(x)), direction)) / dot(direction, direction));
}

export const cellsOf = ({ coarseMesh: { mesh, cells } }: Problem, { number }: MacroBed): number[] =>
  inBed(mesh, number, cells.bed);

function poreReynolds(workspace: Workspace, problem: Problem, flow: Flow, bed: MacroBed, density: number): number {
  let [sum, speeds] = [0, 0];
  for (const { x } of samplePoints(workspace, problem, cellsOf(problem, bed))) {
    const v = flow.at(x, 'bed')?.velocity ?? [];
    const speed = Math.hypot(...v);
    if (speed === 0) continue;
    const length = bed.cell?.inertia ? bed.cell.scale : rootPermeability(bed, x, v);
    sum += (density * speed ** 2 * length) / viscosityAt(problem, speed / length);
    speeds += speed;
  }
  return sum && sum / speeds;
}

/** All are 0 if the case gives no density. */
export function regimeOf(workspace: Workspace, problem: Problem, flow: Flow): Regime {
  const { density } = problem.flowCase.fluid;
  if (density === undefined) return { fluid: 0, inertialRatio: 0, pores: problem.beds.map(() => 0) };
  return workspace.scope(() => ({
    ...fluidRegime(workspace, problem, flow, density),
    pores: problem.beds.map((bed) => poreReynolds(workspace, problem, flow, bed, density)),
  }));
}
