// What a case takes from the result of its bed's cell.
import type { CellBed, FlowCase } from '../../model/case.js';
import { squareMatrix } from '../../linalg/small-matrix.js';
import { cross, dot } from '../../linalg/vector.js';
import type { BedCoefficients } from '../../macro/bed-cell.js';
import { caseError } from '../../macro/case-error.js';
import type { Estimate, Tensor } from '../../offline/coefficients.js';
import type { BedCell } from './cell.js';
import { Fingerprints } from '../../io/disk/fingerprints.js';
import type { CellResult } from '../../results/cell.js';

export interface SolvedBedCell {
  result: CellResult;
  origin: 'computed' | 'cache' | 'stored';
}

/** All that a cell's coefficients depend on. 3D shapes are functions once they are read, so they go by their files. */
export async function cellContent(
  grains: CellBed['grains'],
  { source, settings }: Exclude<BedCell, { stored: unknown }>,
): Promise<(string | Uint8Array)[]> {
  if (grains?.kind === 'image') return [JSON.stringify([grains.image.shape, settings]), grains.image.pore];
  if (grains?.kind === 'shapes') return [JSON.stringify(grains)];
  return [JSON.stringify(typeof source === 'string' ? null : source), ...(await new Fingerprints('.').of(source))];
}

/** K row by row, in cell units. `key` is where the case names the cell. */
export function tensorOf(flowCase: FlowCase, result: CellResult, key: string): number[] {
  // A sample that is not periodic has the diagonal only, and stands for its mirror images.
  const rows = result.permeability.value.map((row) => row.map((entry) => entry ?? 0));
  const [[K11, K12], [K21, K22]] = rows;
  const isSolid = rows.length === 2 || dot(rows[0], cross(rows[1], rows[2])) > 1e-9 * K11 * K22 * rows[2][2];
  if (!(K11 > 0 && K11 * K22 - K12 * K21 > 1e-9 * K11 * K22 && isSolid))
    throw caseError(
      flowCase,
      key,
      'its K is not positive in every direction. Take a cell whose pores run through along each axis',
    );
  return rows.flat();
}

const NO_INTERFACE = 'the result lacks interface coefficients. Compute it again with --interface';
const NO_JUMP =
  'its Ns is not determined, which takes a periodic cell. Give a periodic one, or bed.permeability with the law beavers-joseph';

export function coefficientsOf(flowCase: FlowCase, result: CellResult): BedCoefficients {
  const K = squareMatrix(tensorOf(flowCase, result, 'bed.cell'));
  if (!result.interface) throw caseError(flowCase, 'bed.cell', NO_INTERFACE);
  function known(row: readonly (number | null)[]): number[] {
    if (row.some((entry) => typeof entry !== 'number')) throw caseError(flowCase, 'bed.cell', NO_JUMP);
    return row.map(Number);
  }
  if (result.dimension === 3) {
    const { offset, N, Ns, M } = result.interface;
    return {
      K,
      sides: [{ normal: [0, 0, 1], offset, N: N.value.map(known), Ns: known(Ns.value), M: M.value.map(known) }],
    };
  }
  const { offset, N, Ns, M, W, A, C } = result.interface;
  const higher = W && A && C && { W: W.value, A: A.value, C: C.value };
  return {
    K,
    sides: [{ normal: [0, 1], offset, N: [known([N.value])], Ns: known([Ns.value]), M: [known(M.value)], higher }],
  };
}

/** A relative error of the cell's coefficients up to this enters the error estimates. A larger one is told instead. */
const NOTABLE_CELL_ERROR = 1e-4;

/** The largest relative error of K's diagonal and of N. */
function cellError({ result }: SolvedBedCell): number {
  const { permeability, interface: constants } = result;
  const diagonal = (entry: number | Tensor): number[] =>
    typeof entry === 'number' ? [entry] : entry.map((row, k) => row[k] ?? 0);
  const sharesOf = ({ value, error }: Estimate<number | Tensor>, shift = 0): number[] =>
    diagonal(value).map((entry, k) => diagonal(error)[k] / Math.abs(entry + shift));
  return Math.max(...sharesOf(permeability), ...(constants ? sharesOf(constants.N, constants.offset) : []));
}

function warningsOf(cell: SolvedBedCell): string[] {
  const { result, origin } = cell;
  const told = result.warnings.map((warning) => `The cell: ${warning}`);
  if (cellError(cell) > NOTABLE_CELL_ERROR) {
    const percent = Number((100 * cellError(cell)).toPrecision(2));
    told.push(`The cell's coefficients may be off by ${percent}%. The errors given here do not include that.`);
  }
  if (origin === 'stored' && !result.input.cell)
    told.push(
      'A stored result of an image does not say where its highest solid voxel lies. It is taken to be at bed.top.',
    );
  return told;
}

export const cellWarnings = (cells: SolvedBedCell[]): string[] => [...new Set(cells.flatMap(warningsOf))];

/** The relative error of the cells' coefficients that enters the estimates of a flow. */
export const countedError = (cells: SolvedBedCell[]): number =>
  Math.min(Math.max(0, ...cells.map(cellError)), NOTABLE_CELL_ERROR);
