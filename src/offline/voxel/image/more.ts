// The coefficients of an image that are computed on request.
import { option } from '../../../base/option-names.js';
import { Clusters, type VoxelGrid } from '../../../geometry/clusters.js';
import { stridesOf, type PoreImage, type Triple } from '../../../geometry/pore-image.js';
import type { VoxelWorkspace } from '../../../kernels/voxel.js';
import type { Estimate, Tensor } from '../../coefficients.js';
import type { MoreCoefficients, Requests } from '../../more-coefficients.js';
import { imageMorphology } from '../../morphology/image.js';
import type { ImageCoefficients } from '../coefficients.js';
import { imageConductivity } from '../conduction/image.js';
import { CONVECTION_BYTES_PER_PORE, convectionCoefficients, type OverGrids } from '../convection/coefficients.js';
import type { FlowGrid } from '../convection/held-flux.js';
import { Run } from '../flow/run.js';
import { sidesOf } from '../flow/staggered-grid.js';
import { StokesSystem } from '../flow/stokes.js';
import { axialError } from '../flow/voxel-error.js';
import { diagonalOf, emptyTensor, type GridTensor, isFailure, type Outcome } from '../grid-tensors.js';
import { errorOf, times, ZERO } from '../grid-value.js';
import { checkMemory } from '../memory.js';
import type { Boundary, ImageOptions } from '../options.js';
import { tensorOf } from '../summary.js';
import { imageGrid, permeableImage, type Medium } from './medium.js';
import { allowForSmoothWalls, extrapolateVoxels, staircaseFraction } from './refine.js';

const DEFAULT_TOLERANCE = 1e-3;
/** From this relative error up, the voxels barely show what carries the flux, and the estimate is rough. */
const NOTABLE_ERROR = 0.3;
/** The grid's axis that is normal to a 2D image. */
const AXIAL = 1;

export interface ImagePhases {
  /** The phase of each voxel from 1 up, or 0 for an insulator. */
  marks: Uint8Array;
  /** By phase. */
  conductivities: number[];
}

export interface ImageSample {
  image: PoreImage;
  medium: Medium;
  phases?: ImagePhases;
  /** Of a sample that does not fill its image. `inside` marks it, if the morphology is wanted. */
  masked?: { fraction: number; evenAxes: number[]; inside?: Uint8Array };
}

/** Refuses, before anything is solved, requests that cannot fit in memory. */
export function checkRoomFor(
  { image, phases }: ImageSample,
  requests: Requests,
  { refine, boundary }: Pick<ImageOptions, 'refine' | 'boundary'>,
): void {
  const countOf = (marks: Uint8Array): number => marks.reduce((count, mark) => count + Math.min(mark, 1), 0);
  if (phases) checkMemory(image.shape, countOf(phases.marks), { refine }, `With ${option('conductivity')}, a sample`);
  const convected = (['peclet', 'reynolds'] as const).find((key) => requests[key]);
  if (!convected) return;
  const bytesPerPore = CONVECTION_BYTES_PER_PORE * (boundary === 'periodic' ? 1 : 2);
  checkMemory(image.shape, countOf(image.pore), { refine, bytesPerPore }, `With ${option(convected)}, a sample`);
}

/** A grid followed by its mirror image along an axis, which makes it periodic there. */
function mirrored({ shape, marks }: VoxelGrid, axis: number): VoxelGrid {
  const [stride, count] = [stridesOf(shape)[axis], shape[axis]];
  const doubled = new Uint8Array(2 * marks.length);
  for (let start = 0; start < marks.length; start += stride * count) {
    for (let place = 0; place < count; place++) {
      for (let k = 0; k < stride; k++) {
        const mark = marks[start + place * stride + k];
        doubled[2 * start + place * stride + k] = doubled[2 * start + (2 * count - 1 - place) * stride + k] = mark;
      }
    }
  }
  return { shape: shape.with(axis, 2 * count) as Triple, marks: doubled };
}

/** The cell problems of one image. Each is solved on its voxels, and with `refine` on their parts too. */
class ImageProblems {
  private readonly refine: number;
  private readonly tolerance: number;
  private readonly fraction: number;

  constructor(
    private readonly run: Run,
    private readonly sample: ImageSample,
    private readonly boundary: Boundary,
    options: ImageOptions,
  ) {
    this.refine = options.refine ?? 1;
    // Extrapolation multiplies the solver's error by up to 3.
    this.tolerance = (options.tolerance ?? DEFAULT_TOLERANCE) / (this.refine > 1 ? 3 : 1);
    this.fraction = sample.masked?.fraction ?? 1;
  }

  conductivity(phases: ImagePhases, name: string): Estimate<Tensor> {
    const { run } = this;
    const tensor = this.refined((parts) => this.conductivityOn(parts, phases, run.directions, name));
    const worst = Math.max(...diagonalOf(tensor).map(({ value, grid }) => grid / value || 0));
    if (worst > NOTABLE_ERROR) {
      run.warnings.add(
        `What limits ${name} is only a few voxels wide, which may put it out by ${Math.round(100 * worst)}% or more: ` +
          'a finer image is the cure.',
      );
    }
    return tensorOf(run.axes.map((i) => run.axes.map((j) => tensor[i][j])));
  }

  /** −Δw + σ w = 1 in the pores of a 2D image, which is Stokes's flow along the axis that it lacks. */
  axialPermeability(): Estimate {
    const { run, sample, boundary } = this;
    const image = permeableImage(sample.image, sample.medium);
    const solve = (parts: number): GridTensor => {
      const { grid, unit, ...medium } = imageGrid(image, sample.medium, run.axes, parts);
      const clusters = new Clusters(grid, [true, true, true]);
      const tensor = emptyTensor();
      if (clusters.count() === 0) return tensor;
      const sides = sidesOf(boundary, AXIAL, run.axes);
      const system = new StokesSystem(run.workspace, { ...medium, clusters, filter: () => true, sides });
      const flow = run.solve(system, { axis: AXIAL }, this.tolerance, 'axial flow');
      const energy = { value: flow.energy, solver: flow.error, grid: axialError(system, flow) };
      tensor[AXIAL][AXIAL] = times(energy, unit ** 2 / (this.fraction * grid.marks.length));
      return tensor;
    };
    const entry = this.refined((parts) => run.workspace.scope(() => solve(parts)))[AXIAL][AXIAL] ?? ZERO;
    return { value: entry.value, error: errorOf(entry) };
  }

  /** For a flux along an axis of the grid. */
  overGrids(axis: number): OverGrids {
    return (names, solve) => {
      const numbers = names.map((_, number) => number);
      const coarse = solve(this.flowGrid(1, axis), numbers);
      if (this.refine === 1) return coarse;
      return solve(this.flowGrid(this.refine, axis), numbers).map((fine, number): Outcome => {
        const before = coarse[number];
        return isFailure(fine) || isFailure(before) ? fine : this.limitOf(before, fine);
      });
    };
  }

  private conductivityOn(
    parts: number,
    { marks, conductivities }: ImagePhases,
    axes: number[],
    name: string,
  ): GridTensor {
    const { run, sample } = this;
    const { grid, spacing } = imageGrid(
      { ...sample.image, pore: marks },
      { edges: sample.medium.edges },
      run.axes,
      parts,
    );
    const volume = this.fraction * grid.marks.length;
    const conductor = { phases: grid, conductivities, spacing, volume, isPeriodic: this.boundary === 'periodic' };
    return imageConductivity(run, conductor, axes, this.tolerance, name);
  }

  private flowGrid(parts: number, axis: number): FlowGrid {
    const { run, sample, boundary } = this;
    const { grid: plain, spacing, unit } = imageGrid(sample.image, sample.medium, run.axes, parts);
    const grid = boundary === 'periodic' ? plain : mirrored(plain, axis);
    const sides = sidesOf(boundary, axis, run.axes).map((side) => (side === 'open' ? 'periodic' : side));
    const isPeriodic = sides.slice(0, 3).map((side) => side === 'periodic');
    const clusters = new Clusters(grid, isPeriodic);
    const axes = run.axes.filter((other, k) => other === axis || (sample.masked?.evenAxes.includes(k) ?? true));
    return {
      clusters,
      sides,
      spacing,
      unit,
      axes,
      volume: this.fraction * grid.marks.length,
      label: parts > 1 ? `, refined ${parts} times` : '',
      tracer: () => ({
        space: { clusters, axes: run.axes, isPeriodic, spacing },
        diffusivity: this.conductivityOn(parts, poresOf(sample.image), axes, 'the diffusivity'),
      }),
    };
  }

  private refined(solve: (parts: number) => GridTensor): GridTensor {
    return this.refine > 1 ? this.limitOf(solve(1), solve(this.refine)) : solve(1);
  }

  private limitOf(coarse: GridTensor, fine: GridTensor): GridTensor {
    const [before, after] = [{ dimensionless: coarse }, { dimensionless: fine }];
    const staircase = staircaseFraction(imageGrid(this.sample.image, {}, this.run.axes).grid);
    return allowForSmoothWalls(extrapolateVoxels(before, after, this.refine), before, staircase).dimensionless ?? fine;
  }
}

const poresOf = ({ pore }: PoreImage): ImagePhases => ({ marks: pore, conductivities: [0, 1] });

/** Solves for the requests in the workspace of the creeping flows, whose memory is free again. `creeping` is per sample volume. */
export function solveImageRequests(
  workspace: VoxelWorkspace,
  sample: ImageSample,
  requests: Requests,
  creeping: ImageCoefficients,
  options: ImageOptions,
): MoreCoefficients {
  const { image, medium, phases, masked } = sample;
  const { boundary } = creeping;
  const run = new Run(workspace, options, image.dimension === 2 ? [0, 2] : [0, 1, 2]);
  const problems = new ImageProblems(run, sample, boundary, options);
  const overGrids = problems.overGrids(run.axes[requests.meanFlow.axis]);
  const voxel = Math.max(...(medium.edges ?? [1]).slice(0, image.dimension)) / (options.refine ?? 1);
  const found = {
    diffusivity: requests.diffusion ? problems.conductivity(poresOf(image), 'the diffusivity') : undefined,
    conductivity: phases && problems.conductivity(phases, 'the conductivity'),
    axialPermeability: requests.axial ? problems.axialPermeability() : undefined,
    ...convectionCoefficients(run, requests, { ...creeping, voxel }, overGrids),
    morphology: requests.morphology
      ? imageMorphology(image, { edges: medium.edges, inside: masked?.inside, isPeriodic: boundary === 'periodic' })
      : undefined,
  };
  if ((found.dispersion ?? found.inertia) && boundary !== 'periodic') {
    run.warnings.add(
      'The sample is not taken as periodic, so dispersion and inertia are those of the sample followed by its mirror ' +
        'image, again and again. Streamlines then return to where they were, which at high Pe overstates the ' +
        'dispersion along the flux, and understates that across it.',
    );
  }
  return { ...found, converged: run.converged, warnings: [...run.warnings] };
}
