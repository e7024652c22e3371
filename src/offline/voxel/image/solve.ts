import { InputError } from '../../../base/errors.js';
import { percentText, bytesText, durationText } from '../../../io/text/digits.js';
import { option } from '../../../base/option-names.js';
import { Clusters, percolates, spanning } from '../../../geometry/clusters.js';
import type { PoreImage, Triple } from '../../../geometry/pore-image.js';
import { VoxelWorkspace } from '../../../kernels/voxel.js';
import { solveBoundaryLayer } from '../layer/depth.js';
import { defaultBoundary } from './boundary.js';
import { flowField, layeredFlow } from '../flow/fields.js';
import { imageBed } from './grid.js';
import { type Medium, imageGrid, isPlain, openPorosities, permeableImage } from './medium.js';
import { checkMemory, countText, estimateMemory } from '../memory.js';
import { type FlowObserver, type Sample, solvePermeability } from '../flow/permeability.js';
import { type GridValues, diagonalOf, inUnits } from '../grid-tensors.js';
import { allowForSmoothWalls, extrapolateVoxels, staircaseFraction } from './refine.js';
import { blockedAxes, gridCoefficients } from '../summary.js';
import { planeInterface, spaceInterface } from '../layer/constants.js';
import { Run } from '../flow/run.js';
import { checkOptions, type Boundary, type ImageOptions } from '../options.js';
import type { FlowField, ImageCoefficients, LayeredFlow } from '../coefficients.js';
import { solverBytesPerPore } from '../flow/stokes.js';
import { depthError, throatWidth } from '../flow/voxel-error.js';
import { expectedSeconds, Schedule } from './schedule.js';
import { sideWallDrag } from './side-walls.js';
import { thresholdEffect } from './threshold-effect.js';

const DEFAULT_TOLERANCE = 1e-3;
/** In voxels. Below it, the discretisation error is some ten per cent or more. */
const NARROW_THROAT = 5;
/** A run that is expected to take longer says first what it will cost. */
const NOTABLE_SECONDS = 1;
/** How many times as long the lean solver takes. */
const LEAN_SLOWNESS = 1.25;
const PORES_WORTH_KEEPING = 500_000;
/** Side walls that carry this fraction of the drag lower the K of a pack of grains by a fifth or more. */
const NOTABLE_SIDE_DRAG = 0.12;
const NOTABLE_DEPTH_ERROR = 0.05;

/** What is known of the scan that an image comes from, and what is wanted of its flows. */
export interface ScanOptions extends ImageOptions, Medium {
  /** A bit for each voxel of a grey image, low bit first: whether its value is near the threshold. */
  nearThreshold?: Uint8Array;
  /** Whether the sample has walls of its own within the image, which no choice of `boundary` removes. */
  isMasked?: boolean;
  /** From this many pore voxels up, each finished flow is kept against a stop. */
  poresWorthKeeping?: number;
  /** Whether `solveMore` has problems to solve. */
  hasMoreProblems?: boolean;
  /** Sees each flow while the solver holds it. */
  onFlow?: (flow: LayeredFlow) => void;
}

/** A sample whose flows follow a schedule. */
type ScheduledSample = Omit<Sample, 'label'> & { spacing: Triple; unit: number };

/** A sample with porous phases is periodic only if they match across its faces too. */
function boundaryOf(image: PoreImage, medium: Medium): Boundary {
  const boundary = defaultBoundary(image);
  return medium.porous && boundary === 'periodic' ? defaultBoundary(permeableImage(image, medium)) : boundary;
}

/** K, and the interface constants if they are wanted, on one grid. */
function solveGrid(
  run: Run,
  sample: ScheduledSample,
  refinement: number,
  tolerance: number,
  observe?: FlowObserver,
): GridValues {
  const label = refinement > 1 ? `, refined ${refinement} times` : '';
  const isMirrored = sample.boundary !== 'periodic';
  const layer = run.options.interface
    ? solveBoundaryLayer(run, imageBed(sample.clusters, isMirrored, label, sample.spacing), tolerance)
    : undefined;
  const permeability = solvePermeability(run, { ...sample, label }, tolerance, observe);
  return inUnits({ permeability, ...layer?.constants }, sample.unit);
}

function checkImage(image: PoreImage, boundary: Boundary, options: ScanOptions): void {
  if (options.depth || image.pore.includes(0) || (boundary === 'sealed' && !options.interface)) return;
  throw new InputError(`Every voxel is pore, so nothing resists the flow. Check which values ${option('pore')} names.`);
}

/** The largest relative discretisation error on the diagonal of K, in per cent. */
function worstPercentage({ permeability }: GridValues): string {
  const fraction = Math.max(...diagonalOf(permeability).map(({ value, grid }) => grid / value || 0));
  return percentText(fraction);
}

function solveRefined(
  run: Run,
  sample: ScheduledSample,
  refined: ScheduledSample,
  coarse: GridValues,
  refine: number,
  tolerance: number,
): GridValues {
  const { grid } = sample.clusters;
  const fine = solveGrid(run, refined, refine, tolerance);
  const limits = extrapolateVoxels(coarse, fine, refine);
  const staircase = staircaseFraction(grid);
  if (staircase > 0 && diagonalOf(limits.permeability).some(({ value }) => value !== 0)) {
    run.warnings.add(
      `With ${option('refine')}, K is that of the voxels as they stand, to within ${worstPercentage(limits)}. Their steps ` +
        'resist flow more than the smooth walls that they may stand for, so the error given is wider. For smooth ' +
        `walls, the value without ${option('refine')} is usually nearer.`,
    );
  }
  return allowForSmoothWalls(limits, coarse, staircase);
}

/** Checks that the flows fit in memory, says what they will cost, and starts their schedule. */
async function plan(
  run: Run,
  schedule: Schedule,
  image: PoreImage,
  sample: ScheduledSample,
  tolerance: number,
): Promise<void> {
  const { clusters, boundary } = sample;
  const { onProgress, threads, fields, poresWorthKeeping = PORES_WORTH_KEEPING, ...problem }: ScanOptions = run.options;
  const { refine = 1, axis } = problem;
  const pores = clusters.count(spanning(...run.directions));
  const memoryOptions = {
    refine,
    axis,
    fields,
    boundary,
    bytesPerPore: solverBytesPerPore(sample, run.axes),
    hasPieces: problem.onFlow !== undefined,
    // The further problems of an image take about as much as the full solver.
    mayBeLean: !problem.hasMoreProblems,
  };
  checkMemory(image.shape, pores, memoryOptions);
  const { bytes, isLean } = estimateMemory(image.shape, pores, memoryOptions);
  run.isLean = isLean;

  const open = run.directions.filter((direction) => percolates(clusters, direction));
  const grids = refine > 1 ? [1, refine ** image.dimension] : [1];
  const slowness = isLean ? LEAN_SLOWNESS : 1;
  const costs = grids.flatMap((pieces) =>
    open.map(() => slowness * expectedSeconds(pieces * pores, tolerance, threads)),
  );
  const seconds = costs.reduce((sum, cost) => sum + cost, 0);
  if (seconds >= NOTABLE_SECONDS) {
    const memory = `${bytesText(bytes)} of memory${isLean ? ', with the lean solver' : ''}`;
    const flows = `${open.length} ${open.length > 1 ? 'directions' : 'direction'} in ${countText(pores)} pore voxels`;
    const time = `roughly ${durationText(seconds)}${problem.interface ? ', and several times that for the interface' : ''}`;
    onProgress?.({ stage: `Solving ${flows}: expect about ${memory}, and ${time}.`, isNotice: true });
  }
  const isWorthKeeping = costs.length > 1 && pores * Math.max(...grids) >= poresWorthKeeping;
  const kept = isWorthKeeping
    ? new (await import('./kept-flows.js')).KeptFlows({ image, boundary, problem })
    : undefined;
  schedule.begin(costs, tolerance, kept);
}

/** What is taken from the flows while the solver holds them. The lists by axis have null where nothing flows. */
interface FlowMeasures {
  fields: FlowField[];
  widths: number[];
  depthErrors: number[];
  sideWallDrag?: (number | null)[];
  thresholdEffects?: (number | null)[];
}

function flowObserver(
  run: Run,
  image: PoreImage,
  sample: ScheduledSample,
  options: ScanOptions,
): [FlowObserver, FlowMeasures] {
  const { nearThreshold, isMasked } = options;
  const byAxis = (isWanted: boolean): null[] | undefined => (isWanted ? run.axes.map(() => null) : undefined);
  const measures: FlowMeasures = {
    fields: [],
    widths: [],
    depthErrors: [],
    sideWallDrag: byAxis(sample.boundary === 'sealed' && !isMasked),
    thresholdEffects: byAxis(nearThreshold !== undefined && isPlain(options)),
  };
  const observe: FlowObserver = (system, flow, direction) => {
    const size = system.shape.map(
      (voxels, axis) => voxels * (run.axes.includes(axis) ? sample.spacing[axis] * sample.unit : 1),
    ) as Triple;
    const layered = layeredFlow(system, flow.x, direction, run.axes, size, sample.unit);
    measures.depthErrors.push(depthError(system, flow));
    measures.widths.push(throatWidth(system, flow));
    if (options.fields) measures.fields.push(flowField(layered));
    if (measures.sideWallDrag) {
      const pores = sample.clusters.count(spanning(direction));
      measures.sideWallDrag[layered.axis] = sideWallDrag(layered, image.dimension, pores);
    }
    if (measures.thresholdEffects && nearThreshold) {
      measures.thresholdEffects[layered.axis] = thresholdEffect(image, nearThreshold, layered, flow.energy);
    }
    options.onFlow?.(layered);
  };
  return [observe, measures];
}

function warnOfDepth(run: Run, error: number): void {
  if (error < NOTABLE_DEPTH_ERROR || !run.converged) return;
  run.warnings.add(
    `The channels are not much wider than they are deep, so averaging over the depth overstates K by up to ` +
      `${Math.round(100 * error)}%. The error given includes that. A 3D image of the layer has no such error.`,
  );
}

function warnOfSideWalls(run: Run, drags: (number | null)[] = []): void {
  const notable = drags.flatMap((drag, axis) =>
    drag !== null && drag >= NOTABLE_SIDE_DRAG ? `${Math.min(100, Math.round(100 * drag))}% along ${'xyz'[axis]}` : [],
  );
  if (notable.length === 0 || !run.converged) return;
  run.warnings.add(
    `The sealed sides carry much of the drag (${notable.join(', ')}), so K is lower than that of the material. ` +
      `Unless the sample has real walls there, give ${option('boundary', 'mirror')}.`,
  );
}

async function solve(
  run: Run,
  schedule: Schedule,
  image: PoreImage,
  boundary: Boundary,
  options: ScanOptions,
): Promise<ImageCoefficients> {
  const { refine = 1 } = options;
  const permeable = permeableImage(image, options);
  const sampleOn = (parts: number): ScheduledSample => {
    const { grid, ...medium } = imageGrid(permeable, options, run.axes, parts);
    return {
      ...medium,
      clusters: new Clusters(grid, new Array<boolean>(3).fill(boundary === 'periodic')),
      boundary,
      supervisor: schedule,
    };
  };
  const sample = sampleOn(1);
  const { clusters } = sample;
  // Extrapolation multiplies the solver's error by up to 3.
  const tolerance = (options.tolerance ?? DEFAULT_TOLERANCE) / (refine > 1 ? 3 : 1);
  await plan(run, schedule, image, sample, tolerance);
  for (const axis of blockedAxes(run, clusters)) {
    run.warnings.add(`No pore path crosses the sample along ${run.nameOf(axis)}: its permeability is exactly 0.`);
  }

  const [observe, { fields, widths, depthErrors, ...byAxis }] = flowObserver(run, image, sample, options);
  let values = solveGrid(run, sample, 1, tolerance, observe);
  warnOfSideWalls(run, byAxis.sideWallDrag);
  warnOfDepth(run, Math.max(0, ...depthErrors));

  const width = widths.some(Number.isFinite) && run.converged ? Math.min(...widths) : null;
  if (width !== null && width < NARROW_THROAT) {
    run.warnings.add(
      `The throats that resist the flow are only about ${width.toFixed(1)} voxels wide, which may put K out by ` +
        `${worstPercentage(values)}: a finer image is the cure.`,
    );
  }
  const hasFlow = widths.length > 0 || options.interface;
  if (refine > 1 && hasFlow) values = solveRefined(run, sample, sampleOn(refine), values, refine, tolerance);
  schedule.end();
  if (options.interface && boundary !== 'periodic') {
    run.warnings.add(
      'The sample is not taken as periodic, so the interface coefficients are those of its mirror images laid side ' +
        'by side. That gives N and M along each axis, but not Ns or the entries that couple two axes.',
    );
  }

  const constants = options.interface ? spaceInterface(run, values) : null;
  return {
    ...gridCoefficients(run, clusters, values, fields),
    ...(options.porous && openPorosities(image, clusters, run.axes)),
    interface: constants && image.dimension === 2 ? planeInterface(constants) : constants,
    boundary,
    // Under a Brinkman drag the walls resist less of the flow, so that width is only an upper bound.
    throatWidth: options.depth === undefined && !options.porous ? width : null,
    ...byAxis,
  };
}

/**
 * The permeability of a 2D or 3D image, and on request its interface coefficients, in voxel units.
 * `solveMore` then takes over the workspace, so that further problems need no memory of their own. The threads of a
 * given `workspace` end with the solve.
 */
export async function solveImage(
  image: PoreImage,
  options: ScanOptions = {},
  solveMore?: (workspace: VoxelWorkspace, found: ImageCoefficients) => void,
  workspace = new VoxelWorkspace(options.threads),
): Promise<ImageCoefficients> {
  checkOptions(options, image.dimension);
  const axes = image.dimension === 2 ? [0, 2] : [0, 1, 2];
  return workspace.use(async () => {
    workspace.prepareFor(image.pore.length);
    const boundary = options.boundary ?? boundaryOf(image, options);
    checkImage(image, boundary, options);
    const schedule = new Schedule(options.onProgress);
    const run = new Run(workspace, { ...options, onProgress: schedule.onProgress }, axes);
    const found = await solve(run, schedule, image, boundary, options);
    solveMore?.(workspace, found);
    return found;
  });
}
