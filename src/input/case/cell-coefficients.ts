// What a case takes from the result of its bed's cell.
import { InputError } from '../../base/errors.js';
import type { CellBed } from '../../model/case.js';
import { determinant, onAxes, type Matrix, type Vector } from '../../linalg/small-matrix.js';
import type { CellSide } from '../../macro/bed-cell.js';
import type { Estimate, Tensor } from '../../offline/coefficients.js';
import type { CellInput } from './cell.js';
import { Fingerprints } from '../../io/disk/fingerprints.js';
import type { CellResult } from '../../results/cell.js';

export interface SolvedBedCell {
  result: CellResult;
  origin: 'computed' | 'cache' | 'stored';
}

/** All that a cell's coefficients depend on. 3D shapes are functions once they are read, so they go by their files. */
export async function cellContent(
  grains: CellBed['grains'],
  { source, settings }: CellInput,
): Promise<(string | Uint8Array)[]> {
  if (grains?.kind === 'image') return [JSON.stringify([grains.image.shape, settings]), grains.image.pore];
  if (grains?.kind === 'shapes') return [JSON.stringify(grains)];
  return [JSON.stringify(typeof source === 'string' ? null : source), ...(await new Fingerprints('.').of(source))];
}

/** K on the cell's own axes, in cell units. It must be positive along the `axes` of the domain. `label` names the cell. */
export function tensorOf(result: CellResult, axes: Matrix, label: string): Matrix {
  // A sample that is not periodic has the diagonal only, and stands for its mirror images.
  const K = result.permeability.value.map((row) => row.map((entry) => entry ?? 0));
  const placed = onAxes(K, axes);
  // Sylvester's criterion, with a margin for rounding.
  const isPositive = placed.every((_, last) => {
    const minor = placed.slice(0, last + 1).map((row) => row.slice(0, last + 1));
    return determinant(minor) > 1e-9 * minor.reduce((product, row, k) => product * Math.abs(row[k]), 1);
  });
  if (isPositive) return K;
  throw new InputError(
    `${label}: its K is not positive in every direction. Take a cell whose pores run through along each axis.`,
  );
}

/** The coefficients of a result's top, which is the cell's side with this normal. Undefined if some are not determined. */
export function sideOf(result: CellResult, normal: Vector, label: string): CellSide | undefined {
  if (!result.interface)
    throw new InputError(`${label}: the result lacks interface coefficients. Compute it again with --interface.`);
  const { offset } = result.interface;
  const [N, [Ns], M] =
    result.dimension === 3
      ? [result.interface.N.value, [result.interface.Ns.value], result.interface.M.value]
      : [[[result.interface.N.value]], [[result.interface.Ns.value]], [result.interface.M.value]];
  if ([N, Ns, M].flat(2).some((entry) => typeof entry !== 'number')) return undefined;
  const { W, A, C } = result.dimension === 3 ? {} : result.interface;
  const higher = W && A && C && { W: W.value, A: A.value, C: C.value };
  const known = (row: readonly (number | null)[]): number[] => row.map(Number);
  return { normal, offset, N: N.map(known), Ns: known(Ns), M: M.map(known), higher };
}

/** A relative error of the cell's coefficients up to this enters the error estimates. A larger one is told instead. */
const NOTABLE_CELL_ERROR = 1e-4;

/** The largest relative error of K's diagonal and of N. */
function cellError({ result }: SolvedBedCell): number {
  const { permeability, interface: constants } = result;
  const diagonal = (entry: number | Tensor): number[] =>
    typeof entry === 'number' ? [entry] : entry.map((row, k) => row[k] ?? 0);
  const relativeErrors = ({ value, error }: Estimate<number | Tensor>, shift = 0): number[] =>
    diagonal(value).map((entry, k) => diagonal(error)[k] / Math.abs(entry + shift));
  return Math.max(...relativeErrors(permeability), ...(constants ? relativeErrors(constants.N, constants.offset) : []));
}

function warningsOf(cell: SolvedBedCell): string[] {
  const { result, origin } = cell;
  const told = result.warnings.map((warning) => `The cell: ${warning}`);
  if (cellError(cell) > NOTABLE_CELL_ERROR) {
    const percent = Number((100 * cellError(cell)).toPrecision(2));
    told.push(`The cell's coefficients may be off by ${percent}%. The errors given here do not include that.`);
  }
  if (origin === 'stored' && !result.input.cell && !result.upscaling)
    told.push(
      "A stored result of an image does not say where its highest solid voxel lies. It is taken to be at the bed's top.",
    );
  return told;
}

export const cellWarnings = (cells: SolvedBedCell[]): string[] => [...new Set(cells.flatMap(warningsOf))];

/** The relative error of the cells' coefficients that enters the estimates of a flow. */
export const countedError = (cells: SolvedBedCell[]): number =>
  Math.min(Math.max(0, ...cells.map(cellError)), NOTABLE_CELL_ERROR);
