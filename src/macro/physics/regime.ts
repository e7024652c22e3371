// Whether a flow lies within the range of its model. No error estimate can tell, since it compares solves of one model.
import { boxAround } from '../../geometry/box.js';
import { percentText, roundedText } from '../../io/text/digits.js';
import type { Workspace } from '../../kernels/dense.js';
import { dot, total } from '../../linalg/vector.js';
import { givenPressure, isOpen } from '../../model/conditions.js';
import { forchheimerByAxis, type CellInertia } from '../bed-cell.js';
import type { MacroBed } from '../bed.js';
import { chordOf, inBed, interfaceOf, REGIONS } from '../meshes/coupled-mesh.js';
import type { Problem } from '../problem.js';
import { ductExcess } from '../../geometry/depth-average.js';
import { cellsOf, fluidWidth, samplePoints, SAMPLES, volumeAndArea, type Regime } from './reynolds-numbers.js';

/** Flow in a duct may be turbulent from this Reynolds number on. Creeping flow is doubted from the second, in any shape. */
const [TURBULENT, CREEPING] = [2300, 200];
/** A larger ratio of the inertial forces to the viscous ones draws a warning. */
const NOTABLE_INERTIA = 0.05;
/** Ward (1964) found that inertia adds 0.55 Re to Darcy's pressure drop, with Re = ρ|v|√K/μ. So this Re adds 3%. */
const [WARD_CONSTANT, DARCY_LIMIT] = [0.55, 0.05];
/** A bed that is fewer grains across is no continuum. */
const FEW_GRAINS = 3;
/** Where the grains are not known, their spacing is taken as this many times √K, as it is for a square array at a porosity of 0.8. */
const SPACING_PER_ROOT_K = 7;
/** A larger relative error of the model of a layer draws a warning. */
const NOTABLE_ERROR = 0.01;

const rough = (value: number): string => roundedText(value, 2);

function fluidWarnings({ flowCase }: Problem, regimes: Regime[]): string[] {
  const [reynolds, ratio] = (['fluid', 'inertialRatio'] as const).map((key) =>
    Math.max(0, ...regimes.map((one) => one[key])),
  );
  const fact = `The fluid's Reynolds number is ${rough(reynolds)}, by its mean speed and hydraulic diameter`;
  const { inertia, rheology } = flowCase.fluid;
  if (reynolds > TURBULENT) {
    const model = inertia ? 'a laminar flow' : "Stokes's equations";
    return [
      `${fact}. Above about ${TURBULENT} it is likely to be turbulent, and ${model} cannot describe that. Check the units of the data.`,
    ];
  }
  if (inertia || (reynolds <= CREEPING && ratio <= NOTABLE_INERTIA)) return [];
  const cause =
    ratio > NOTABLE_INERTIA
      ? `leave out inertial forces of ${rough(ratio)} times the viscous ones`
      : 'then hold for a parallel flow only';
  return [
    `${fact}. Stokes's equations ${cause}, and the errors do not include that.${rheology ? '' : ' Set fluid.inertia: true.'}`,
  ];
}

function fitWarning({ key }: MacroBed, inertia: CellInertia, reynolds: number): string {
  const values = forchheimerByAxis(inertia).map((beta, axis) => `${roundedText(beta, 3)} along ${'xyz'[axis]}`);
  const fit =
    `${key}: β from the cell is ${values.join(' and ')}. For flows along the cell's axes up to Re = ρqℓ/μ = ` +
    `${rough(inertia.reynolds)}, the law is within ${percentText(inertia.misfit)}, which the errors do not include.`;
  return reynolds > inertia.reynolds
    ? `${fit} This flow has Re = ${rough(reynolds)}, beyond the range of the fit.`
    : fit;
}

function poreWarnings(bed: MacroBed, regimes: Regime[]): string[] {
  const reynolds = Math.max(0, ...regimes.map(({ pores }) => pores[bed.number]));
  if (bed.cell?.inertia) return [fitWarning(bed, bed.cell.inertia, reynolds)];
  if (reynolds <= DARCY_LIMIT || bed.forchheimer !== undefined) return [];
  return [
    `${bed.key}: the Reynolds number of its pores, ρ|v|√K/μ, is ${rough(reynolds)}, and Darcy's law holds up to about ` +
      `${DARCY_LIMIT}. Inertia may add ${rough(WARD_CONSTANT * reynolds)} times its pressure drop. Give ${bed.key}.forchheimer.`,
  ];
}

/** The shortest period of a bed's cell, and the spacing of its grains. */
function grainScales(
  { flowCase: { dimension } }: Problem,
  bed: MacroBed,
): { period: number; spacing: number } | undefined {
  if (bed.kind !== 'cell' || !bed.cell) return undefined;
  const { grains, scale, cell } = bed;
  const byPermeability = SPACING_PER_ROOT_K * Math.sqrt(total(cell.K.map((row, k) => row[k])) / dimension);
  if (!grains || grains.kind === 'image') return { period: 0, spacing: byPermeability };
  const { size } = grains.cell;
  const period = scale * Math.min(...size);
  if (grains.kind === 'solids')
    return { period, spacing: Math.min(period, Math.max(byPermeability, scale * grains.cell.narrowest)) };
  return { period, spacing: scale * Math.sqrt((size[0] * size[1]) / Math.max(1, grains.cell.solids.length)) };
}

/** The averaged equations take the cell to be small beside the bed. */
function separationWarnings(workspace: Workspace, problem: Problem, bed: MacroBed): string[] {
  const { coarseMesh, flowCase } = problem;
  const [scales, cells] = [grainScales(problem, bed), cellsOf(problem, bed)];
  if (!scales || cells.length === 0) return [];
  const { mesh } = coarseMesh;
  const { low, high } = boxAround(cells.flatMap((cell) => mesh.cells[cell].corners));
  const extents = high.map((end, axis) => (flowCase.domain.periodic[axis] ? Infinity : end - low[axis]));
  // A curved lining is thinner than the box around it.
  const [volume, area] = volumeAndArea(
    workspace,
    problem,
    cells,
    inBed(mesh, bed.number, interfaceOf(coarseMesh, 'bed')),
  );
  const thickness = Math.min(...extents, (2 * mesh.dimension * volume) / area);
  if (thickness >= Math.max(FEW_GRAINS * scales.spacing, scales.period / 2)) return [];
  const count =
    thickness < FEW_GRAINS * scales.spacing
      ? `${rough(thickness / scales.spacing)} grains`
      : `${rough(thickness / scales.period)} cells`;
  return [
    `${bed.key}: the cell is not small beside the bed, which is only about ${count} across. The averaged model may be ` +
      `off by far more than its errors say. Check ${bed.key}.scale, or resolve the pores.`,
  ];
}

function channelWarnings(workspace: Workspace, problem: Problem, depth: number): string[] {
  const width = problem.coarseMesh.cells.fluid.length > 0 ? fluidWidth(workspace, problem) : Infinity;
  const excess = Number.isFinite(width) ? ductExcess(width, depth) : 0;
  if (excess <= NOTABLE_ERROR) return [];
  return [
    `The layer's depth is ${rough(depth / width)} times the width of its channels. Averaging over the depth then gives about ` +
      `${percentText(excess)} too much flow for a pressure drop, which the errors do not include. A 3D domain has no such error.`,
  ];
}

/**
 * A sentence on a cell whose K lacks the walls of its layer, or undefined if they matter little. By Brinkman's law they
 * lower it by the fraction tanh(a)/a, with a = h/(2√K).
 */
export function missingWallsText({ key }: MacroBed, K: number, depth: number): string | undefined {
  const halfDepth = depth / (2 * Math.sqrt(K));
  const loss = Math.tanh(halfDepth) / halfDepth;
  if (!(loss > NOTABLE_ERROR)) return undefined;
  return `${key}: the cell is solved without the layer's two walls, which would lower its K by about ${percentText(loss)}.`;
}

/** A bed's K must include the layer's walls. */
function layerBedWarnings(workspace: Workspace, problem: Problem, bed: MacroBed, depth: number): string[] {
  const sample = samplePoints(workspace, problem, cellsOf(problem, bed)).at(SAMPLES / 2);
  if (!sample) return [];
  const K = Math.max(...bed.permeability(sample.x));
  const hint = 'Compute K from a cell that has the depth, and give that as the permeability.';
  const missingWalls = bed.kind === 'cell' && missingWallsText(bed, K, depth);
  if (missingWalls) return [`${missingWalls} ${hint}`];
  return K > depth ** 2 / 12 ? [`${bed.key}: its K exceeds depth²/12, that of the empty layer. ${hint}`] : [];
}

function layerWarnings(workspace: Workspace, problem: Problem): string[] {
  const depth = problem.flowCase.sweep?.depth;
  if (!depth) return [];
  return [
    ...channelWarnings(workspace, problem, depth),
    ...problem.beds.flatMap((bed) => layerBedWarnings(workspace, problem, bed, depth)),
  ];
}

/** Under gravity, still water presses harder at the foot of an opening. A uniform pressure there drives a flow by itself. */
function openingWarnings({ flowCase, coarseMesh: { mesh, pieces }, size }: Problem): string[] {
  // Along a periodic axis no pressure can balance the weight.
  const weight = flowCase.loads.weight?.map((part, axis) => (flowCase.domain.periodic[axis] ? 0 : part));
  if (!weight?.some(Boolean)) return [];
  const rangeOf = (values: number[]): number => {
    const { low, high } = boxAround(values.map((value) => [value]));
    return high[0] - low[0];
  };
  return flowCase.boundary.flatMap(({ condition, name }, k) => {
    const facets = REGIONS.flatMap((region) => pieces[k][region]);
    if (!isOpen(condition) || facets.length === 0) return [];
    const corners = facets.flatMap(({ cell, index }) => mesh.cells[cell].corners.toSpliced(index, 1));
    const hydrostatic = rangeOf(corners.map((corner) => dot(weight, corner)));
    const given = rangeOf(
      facets.map((facet) => chordOf(mesh, facet)).map(({ middle, normal }) => givenPressure(condition, middle, normal)),
    );
    const isUniform = facets.length > 1 ? given <= 1e-6 * hydrostatic : condition.pressure?.constant !== undefined;
    if (!isUniform || hydrostatic <= 1e-6 * Math.hypot(...weight) * size) return [];
    return (
      `The pressure on ${name} is uniform, while under gravity that of still water changes by ${rough(hydrostatic)} along it. ` +
      'That alone drives a flow in at its top and out at its foot. If the opening is submerged, give its "head" instead.'
    );
  });
}

/** `regimes` are those of the flow; in time, at each save. */
export function regimeWarnings(workspace: Workspace, problem: Problem, regimes: Regime[]): string[] {
  return workspace.scope(() => [
    ...openingWarnings(problem),
    ...fluidWarnings(problem, regimes),
    ...problem.beds.flatMap((bed) => [...poreWarnings(bed, regimes), ...separationWarnings(workspace, problem, bed)]),
    ...layerWarnings(workspace, problem),
  ]);
}
