import { option } from '../base/option-names.js';
import { MILLIDARCY } from '../base/units.js';
import type { CellCoefficients, Estimate, PlaneInterface, Tensor } from '../offline/coefficients.js';
import { principalAxes, type PrincipalAxes } from '../offline/principal.js';
import type { GridCoefficients, SpaceInterface } from '../offline/voxel/coefficients.js';
import type { Boundary } from '../offline/voxel/options.js';
import { thisProgram, type Program } from '../io/disk/result-file.js';
import type { CellDescription } from '../input/cell/file.js';
import type { CellSettings } from '../input/cell/settings.js';
import type { MoreKeys } from './cell-more.js';
import { cellErrorWarnings } from './large-errors.js';
import type { Upscaling } from './upscaling.js';

/** In cell units², but for `m2` and `mD`, which are null where the length of a cell unit is not known. */
export interface Permeability extends Estimate<Tensor> {
  /** K in m². */
  m2: Tensor | null;
  /** K in millidarcy. */
  mD: Tensor | null;
  /** The part of `error` that a lower tolerance removes on a grid. Null for 2D shapes, whose solver is direct. */
  solverError: Tensor | null;
  /** The part that only a finer grid removes. */
  discretisationError: Tensor | null;
  /** The eigenvalues of K, largest first, and a unit vector for each. Null unless the whole tensor was computed. */
  principal: PrincipalAxes | null;
}

/** How an image was read. */
export interface ImageFacts {
  /** Voxels along x, y and (in 3D) z, after any crop, mask and binning. */
  shape: number[];
  /** The values taken as pore, as `--pore` would list them. */
  pore: string;
  /** How those values look, where a palette decides that. */
  shade: string | null;
  /**
   * The width in voxels of the passages that resist the flow, in the worst direction. Null if nothing flows, and with a
   * depth or a porous phase.
   */
  throatWidth: number | null;
  /** The edges of a voxel over that along x, which is the result's unit of length, if they differ. */
  edges?: number[];
  /** In that unit, the distance between the two walls of a 2D image. */
  depth?: number;
  /** The fraction of the sample that is a porous phase. It does not count in the porosity. */
  porousFraction?: number;
  /** The fraction of those voxels that a mask leaves. Porosity and K are per this volume. */
  sampleFraction?: number;
  /** Of a sealed sample, for each axis: the fraction of the drag that the side walls carry. Null where no flow is solved. */
  sideWallDrag?: (number | null)[];
  /** Of a grey image: the estimated relative change of K along each axis, if the threshold rises by `step`. */
  threshold?: { value: number; step: number; change: (number | null)[] };
}

/** In SI units if the cell has a length, and otherwise with the cell unit as that of length. */
export interface FlowPoint {
  /** The mean pressure gradient, less any body force. */
  gradient: number[];
  /** The mean velocity over the whole cell. */
  flux: Estimate<number[]>;
  /** The derivative of the flux by the gradient, which is −K/μ for a Newtonian fluid. */
  tangent: Estimate<number[][]>;
  converged: boolean;
  /** Newton's steps from rest, on the first mesh. */
  steps: number;
}

interface AnyCellResult extends MoreKeys {
  format: 'interstice/cell-result';
  version: 1;
  /** Whether the estimated errors meet the tolerance. */
  converged: boolean;
  /** Metres in one cell unit. */
  length: number | null;
  /** The volume of all open pores, over that of the cell. */
  porosity: number;
  /** The fraction of the cell in pores that span it in some direction. */
  connectedPorosity: number;
  /** For each axis, whether any flow can cross the cell along it. */
  percolates: boolean[];
  /** The tensor K, in cell units². An entry that was not computed is null, and a blocked direction has exactly 0. */
  permeability: Permeability;
  /** For a cell file with a non-Newtonian fluid: one entry for each of its gradients. */
  flowCurve?: FlowPoint[];
  /** How the cell problems were discretised. */
  method: 'finite-elements' | 'staggered' | 'lbm';
  /** The conditions on the faces of the sample. */
  boundary: Boundary;
  /** Solver steps over all the flow problems. Null where the solver is direct. */
  iterations: number | null;
  /** What was read from an image, and what was found in it. Null for a cell file. */
  image: ImageFacts | null;
  /** Of `interstice upscale`: the grid, the bounds on its K, and any coarse blocks. */
  upscaling?: Upscaling;
  warnings: string[];
  /** The file, what it held if it is a cell file, and the options that were given. */
  input: { file: string | null; cell: CellDescription | null; options: CellSettings };
  program: Program;
}

/** The result of `interstice cell`, as `result.json` stores it. Lengths are in cell units: voxels, for an image. */
export type CellResult = AnyCellResult &
  (
    | {
        dimension: 2;
        /** The coefficients of the top of a bed of these cells. Null if they were not computed. */
        interface: PlaneInterface | null;
      }
    | { dimension: 3; interface: SpaceInterface | null }
  );

type Interface = PlaneInterface | SpaceInterface;
type Coefficients = CellCoefficients<Interface> & Partial<GridCoefficients<Interface>>;
type Context = Pick<CellResult, 'length' | 'method' | 'boundary' | 'image' | 'input'>;

/** The entries of a permeability that follow from the length of a cell unit. */
export function inPhysicalUnits(value: Tensor, length: number | null): Pick<Permeability, 'm2' | 'mD'> {
  if (length === null) return { m2: null, mD: null };
  const times = (factor: number): Tensor => value.map((row) => row.map((entry) => entry && entry * factor));
  return { m2: times(length ** 2), mD: times(length ** 2 / MILLIDARCY) };
}

/** A cell unit of this many metres or more is seldom meant. */
const LARGEST_BARE_LENGTH = 0.1;

/** `name` is the key or the option that gives the length of a cell unit. */
export function bareLengthWarnings(name: string, given: number | string | undefined): string[] {
  if (!(Number(given) >= LARGEST_BARE_LENGTH)) return [];
  return [
    `${name} has no unit, so a cell unit is ${given} m long. Give its unit, as in "${given} mm" or "${given} m".`,
  ];
}

export function cellResult(coefficients: Coefficients, context: Context): CellResult {
  const { converged, porosity, connectedPorosity, percolates, permeability, warnings } = coefficients;
  const { solverError = null, discretisationError = null, iterations = null } = coefficients;
  const { length, method, boundary, image, input } = context;
  return {
    format: 'interstice/cell-result',
    version: 1,
    dimension: percolates.length,
    converged,
    length,
    porosity,
    connectedPorosity,
    percolates,
    permeability: {
      ...permeability,
      ...inPhysicalUnits(permeability.value, length),
      solverError,
      discretisationError,
      principal: principalAxes(permeability),
    },
    interface: coefficients.interface,
    method,
    boundary,
    iterations,
    image,
    warnings: [
      ...warnings,
      ...cellErrorWarnings(permeability, coefficients.interface?.N),
      ...bareLengthWarnings('"length"', input.cell?.length),
      ...bareLengthWarnings(option('voxel'), input.options.voxel),
    ],
    input,
    program: thisProgram(),
  } as CellResult;
}
