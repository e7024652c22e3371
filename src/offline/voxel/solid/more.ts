// The coefficients of a 3D cell with exact shapes that are computed on request.
import { Clusters } from '../../../geometry/clusters.js';
import { voxelCount } from '../../../geometry/pore-image.js';
import type { SolidCell } from '../../../geometry/solid-field.js';
import { VoxelWorkspace } from '../../../kernels/voxel.js';
import type { CellCoefficients, Estimate, Tensor } from '../../coefficients.js';
import type { MoreCoefficients, Requests } from '../../more-coefficients.js';
import { solidMorphology } from '../../morphology/shapes.js';
import { faceMeans, type ShapeConductor } from '../conduction/cut-faces.js';
import { networkOfFaces, shapeConductivity } from '../conduction/shapes.js';
import { CONVECTION_BYTES_PER_PORE, convectionCoefficients, type OverGrids } from '../convection/coefficients.js';
import type { FlowGrid } from '../convection/held-flux.js';
import { Run } from '../flow/run.js';
import { effectiveTensor, type GridTensor, isFailure } from '../grid-tensors.js';
import { times, ZERO } from '../grid-value.js';
import type { GridOptions } from '../options.js';
import { tensorOf } from '../summary.js';
import type { Division } from './division.js';
import { periodicGrid } from './grid.js';
import { solveSequence } from './sequence.js';

/** The default relative errors. */
const TOLERANCES = { conduction: 1e-2, convection: 3e-2 };
/** The fraction of the tolerance for the solver. */
const SOLVER_FRACTION = 1 / 100;
/** `npm run verify -- voxel-coefficients` tests the margins. */
const CONDUCTION = { order: 1.5, margin: 1, mostVoxels: 6.5e6, bytesPerVoxel: 650 };
const CONVECTION = { order: 2, margin: 0.5, mostVoxels: 2.3e6, bytesPerVoxel: CONVECTION_BYTES_PER_PORE };

export interface SolidSample {
  cell: SolidCell;
  shapeCount: number;
  conductivities?: Omit<ShapeConductor, 'spans'>;
}

function conductivityOf(
  run: Run,
  cell: SolidCell,
  given: ShapeConductor,
  name: string,
  openAxes?: number[],
): GridTensor {
  const tolerance = run.options.tolerance ?? TOLERANCES.conduction;
  // The unit of conductivity is the user's, which single precision may not hold.
  const best = given.solids.reduce((most, sigma) => Math.max(most, sigma), given.pore) || 1;
  const conductor = { ...given, pore: given.pore / best, solids: given.solids.map((sigma) => sigma / best) };
  const solve = (division: Division): GridTensor[][] => {
    const stage = `${name}, on ${division.shape.join('×')} voxels`;
    return [shapeConductivity(run, conductor, division, SOLVER_FRACTION * tolerance, stage)];
  };
  const [outcome] = solveSequence(run, cell, { ...CONDUCTION, names: [name], tolerance, openAxes, solve });
  if (!isFailure(outcome)) return outcome.map((row) => row.map((entry) => entry && times(entry, best)));
  run.fail(`There is no value for ${name}: ${outcome.cause}`);
  return effectiveTensor({ axes: [], open: [], isPeriodic: true, volume: 1 }, () => ZERO);
}

function flowGrid(cell: SolidCell, pores: ShapeConductor, division: Division): FlowGrid {
  const { grid, walls } = periodicGrid(cell, division);
  return {
    clusters: new Clusters(grid, [true, true, true]),
    sides: new Array<'periodic'>(6).fill('periodic'),
    walls,
    unit: division.unit,
    volume: voxelCount(division.shape),
    axes: [0, 1, 2],
    label: `, on ${division.shape.join('×')} voxels`,
    tracer: () => ({ space: networkOfFaces(division, faceMeans(pores, division)) }),
  };
}

/** Solves for the requests, given what creeping flow has shown of the cell. */
export async function solveSolidRequests(
  { cell, shapeCount, conductivities }: SolidSample,
  requests: Requests,
  creeping: CellCoefficients<unknown>,
  options: GridOptions,
): Promise<MoreCoefficients> {
  const spans = cell.shapeSpans;
  const pores = { spans, pore: 1, solids: new Array<number>(shapeCount).fill(0) };
  return new VoxelWorkspace(options.threads).use((workspace) => {
    const run = new Run(workspace, options, [0, 1, 2]);
    const open = run.directions.filter((axis) => creeping.percolates[axis]);
    const conduct = (conductor: ShapeConductor, name: string): Estimate<Tensor> =>
      tensorOf(conductivityOf(run, cell, conductor, name, conductor.pore > 0 ? open : []));
    const overGrids: OverGrids = (names, solve) =>
      solveSequence(run, cell, {
        ...CONVECTION,
        names,
        tolerance: options.tolerance ?? TOLERANCES.convection,
        solve: (division, wanted) =>
          solve(flowGrid(cell, pores, division), wanted).map((outcome) => (isFailure(outcome) ? outcome : [outcome])),
      });

    // Dispersion takes one rule for cut faces only. The two rules of diffusion tell if that misses a thin wall.
    const diffusivity = requests.diffusion || requests.peclet ? conduct(pores, 'the diffusivity') : undefined;
    const found = {
      diffusivity: requests.diffusion ? diffusivity : undefined,
      conductivity: conductivities && conduct({ spans, ...conductivities }, 'the conductivity'),
      ...convectionCoefficients(run, requests, { ...creeping, diffusivity }, overGrids),
      morphology: requests.morphology ? solidMorphology(cell) : undefined,
    };
    return { ...found, converged: run.converged, warnings: [...run.warnings] };
  });
}
