// Dispersion and inertia, as images and 3D shapes report them.
import type { CellCoefficients, Estimate, Tensor } from '../../coefficients.js';
import { pecletNumbers, reynoldsNumbers, type FlowScale } from '../../flow-numbers.js';
import type { DispersionPoint, InertiaPoint, MoreCoefficients, Requests } from '../../more-coefficients.js';
import type { Run } from '../flow/run.js';
import { isFailure, type Outcome } from '../grid-tensors.js';
import { errorOf, ZERO } from '../grid-value.js';
import { tensorOf } from '../summary.js';
import { ApparentPermeability, END_OF_LIST } from './apparent-permeability.js';
import { dispersionOn } from './dispersion.js';
import type { FlowGrid } from './held-flux.js';

/** At the peak of either solver, most of it for the Krylov vectors. */
export const CONVECTION_BYTES_PER_PORE = 1100;

/** The default lists take the pores as at least so many voxels wide, which keeps their numbers to those that voxels resolve. */
const LEAST_WIDTH = { peclet: 14, reynolds: 20 };
/** The default Reynolds numbers are those of a K this much larger. They then end below those whose stability needs a test. */
const STABLE_SCALE = 2;

/** Solves on the grids of a sample, and combines them. `solve` gives the outcomes with the wanted numbers, on one grid. */
export type OverGrids = (names: string[], solve: (grid: FlowGrid, wanted: number[]) => Outcome[]) => Outcome[];

/** What is known of the sample already. */
interface Known extends Pick<CellCoefficients<unknown>, 'permeability' | 'connectedPorosity'> {
  /** The longest edge of an image's voxel, in cell units. */
  voxel?: number;
  /** If it comes from other grids than the dispersion does. Its error is then the least that the dispersion has. */
  diffusivity?: Estimate<Tensor>;
}

function scaleOf({ meanFlow: { axis, grain } }: Requests, known: Known, leastWidth: number, factor = 1): FlowScale {
  const { permeability, connectedPorosity: porosity, voxel = 0 } = known;
  const resolved = (porosity * (leastWidth * voxel) ** 2) / 12;
  return { permeability: Math.max(resolved, factor * (permeability.value[axis][axis] ?? 0)), porosity, grain };
}

/** A number that was asked for and has no value is a failure. One of a default list is only left out. */
function reportMissing(run: Run, isDefault: boolean, message: string): void {
  if (isDefault) run.warnings.add(message);
  else run.fail(message);
}

function dispersionOf(run: Run, requests: Requests, known: Known, overGrids: OverGrids): DispersionPoint[] | undefined {
  const { peclet: asked, meanFlow } = requests;
  if (!asked) return undefined;
  const numbers = pecletNumbers(asked, scaleOf(requests, known, LEAST_WIDTH.peclet));
  const names = numbers.map((peclet) => `the dispersion at Pe ${peclet}`);
  const outcomes = overGrids(names, (grid, wanted) =>
    dispersionOn(
      run,
      grid,
      run.axes[meanFlow.axis],
      wanted.map((k) => numbers[k]),
      meanFlow.grain,
    ),
  );
  const points = outcomes.flatMap((outcome, k): DispersionPoint[] => {
    if (isFailure(outcome)) {
      reportMissing(run, asked === 'default', `There is no value for ${names[k]}: ${outcome.cause}`);
      return [];
    }
    const { value, error } = tensorOf(run.axes.map((i) => run.axes.map((j) => outcome[i][j])));
    const widened = error.map((row, i) =>
      row.map((entry, j) => entry && Math.max(entry, known.diffusivity?.error[i][j] ?? 0)),
    );
    return [{ peclet: numbers[k], value, error: widened }];
  });
  return points.length > 0 ? points : undefined;
}

function inertiaOf(run: Run, requests: Requests, known: Known, overGrids: OverGrids): MoreCoefficients['inertia'] {
  const { reynolds: asked, meanFlow } = requests;
  if (!asked) return undefined;
  const { axis, grain } = meanFlow;
  const listed = reynoldsNumbers(asked, scaleOf(requests, known, LEAST_WIDTH.reynolds, STABLE_SCALE));
  const numbers = [...new Set([0, ...listed])];
  const flows = new ApparentPermeability(run, run.axes[axis], grain, asked === 'default' ? listed[1] : Infinity);
  const outcomes = overGrids(
    numbers.map((reynolds) => `the flow at Re ${reynolds}`),
    (grid, wanted) =>
      flows.solveOn(
        grid,
        wanted.map((k) => numbers[k]),
      ),
  );
  const firstFailed = outcomes.findIndex(isFailure);
  const failure = outcomes.find(isFailure);
  if (failure && failure !== END_OF_LIST) {
    const message =
      firstFailed === 0
        ? `There is no apparent permeability: ${failure.cause}`
        : `The flow does not become steady at Re ${numbers[firstFailed]}: ${failure.cause} No K is given from there up.`;
    reportMissing(run, asked === 'default', message);
  }

  const [K, spread] = [known.permeability.value[axis][axis] ?? NaN, known.permeability.error[axis][axis] ?? NaN];
  const steady = outcomes.slice(0, failure ? firstFailed : undefined).map((outcome): Estimate => {
    const ratio = (isFailure(outcome) ? undefined : outcome[0][0]) ?? ZERO;
    return { value: K * ratio.value, error: spread * ratio.value + K * errorOf(ratio) };
  });
  const untested = numbers.slice(0, steady.length).find((reynolds) => flows.untested.has(reynolds));
  if (untested !== undefined) {
    run.warnings.add(
      `The flow at Re ${untested} is fast enough to be unstable, and its stability could not be tested on these voxels. ` +
        'From there up, K is that of a steady flow that an experiment may not show.',
    );
  }
  const points = listed.flatMap((reynolds): InertiaPoint[] => {
    const permeability = steady.at(numbers.indexOf(reynolds));
    if (permeability) return [{ reynolds, permeability }];
    return asked === 'default' ? [] : [{ reynolds, permeability: { value: null, error: null } }];
  });
  return steady.length > 0 ? { darcy: steady[0], points } : undefined;
}

/** Some pore path must cross the sample along the flux. */
export function convectionCoefficients(
  run: Run,
  requests: Requests,
  known: Known,
  overGrids: OverGrids,
): Pick<MoreCoefficients, 'dispersion' | 'inertia' | 'sharesDarcyError'> {
  return {
    dispersion: dispersionOf(run, requests, known, overGrids),
    inertia: inertiaOf(run, requests, known, overGrids),
    sharesDarcyError: true,
  };
}
