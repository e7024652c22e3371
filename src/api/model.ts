// From a case to its macroscale problem, by way of the cell's coefficients.
import { InputError } from '../base/errors.js';
import type { CellBed, FlowCase } from '../geometry/case/case.js';
import { cached, type Shelf } from '../io/disk/cache.js';
import type { BedCell } from '../io/case/cell.js';
import type { Case } from '../io/case/read.js';
import type { CellResult } from '../io/cell/result.js';
import { isResult, parseCellResult } from '../io/cell/stored.js';
import { cross, dot } from '../linalg/vector.js';
import type { BedCoefficients } from '../macro/bed.js';
import { caseFault } from '../macro/fault.js';
import type { SpaceCoefficients } from '../macro/laws/in-space.js';
import { Problem, type InterfaceChoice } from '../macro/problem.js';
import type { SpaceInterface } from '../offline/voxel/coefficients.js';
import type { RunOptions } from './options.js';

export interface SolvedBedCell {
  result: CellResult;
  origin: 'computed' | 'cache' | 'stored';
}

export interface Model {
  /** For a bed of one cell. */
  cell?: SolvedBedCell;
  /** That one, or all those of a map. */
  cells: SolvedBedCell[];
  /** By default, with the case's own `interface`. No cell is solved again, whatever the offset. */
  problem(choice?: InterfaceChoice): Problem;
}

const CELLS: Shelf<CellResult> = {
  name: 'cells',
  parse: (document, file) => parseCellResult(isResult(document) ? document : { format: undefined }, file),
  isWorthKeeping: ({ converged }) => converged,
};

async function cellOf(
  flow: FlowCase,
  { grains }: Pick<CellBed, 'grains'>,
  cell: BedCell,
  options: RunOptions,
  key = 'bed.cell',
): Promise<SolvedBedCell> {
  if ('stored' in cell) return { result: cell.stored, origin: 'stored' };
  const { source, settings } = cell;
  const content =
    grains?.kind === 'image'
      ? [JSON.stringify([grains.image.shape, settings]), grains.image.pore]
      : [JSON.stringify(grains)];
  const { result, wasCached } = await cached(CELLS, content, async () => {
    const { computeCell } = await import('./cell/compute.js');
    return computeCell(source, { ...settings, ...options, interface: true }).catch((error: unknown) => {
      throw error instanceof InputError ? new InputError(`${flow.name}: ${key}: ${error.message}`) : error;
    });
  });
  return { result, origin: wasCached ? 'cache' : 'computed' };
}

function tensorOf(flow: FlowCase, result: CellResult, key: string): number[] {
  // A sample that is not periodic has the diagonal only, and stands for its mirror images.
  const rows = result.permeability.value.map((row) => row.map((entry) => entry ?? 0));
  const [[K11, K12], [K21, K22]] = rows;
  const isSolid = rows.length === 2 || dot(rows[0], cross(rows[1], rows[2])) > 1e-9 * K11 * K22 * rows[2][2];
  if (!(K11 > 0 && K11 * K22 - K12 * K21 > 1e-9 * K11 * K22 && isSolid))
    throw caseFault(
      flow,
      key,
      'its K is not positive in every direction. Take a cell whose pores run through along each axis',
    );
  return rows.flat();
}

/** The case with the K of its map of cells, if it has one. */
async function withCellMap({ flow, cellMap }: Case, options: RunOptions): Promise<[FlowCase, SolvedBedCell[]]> {
  if (!cellMap) return [flow, []];
  const cells: SolvedBedCell[] = [];
  const tensors: number[][] = [];
  for (const [k, { cell, bed }] of cellMap.cells.entries()) {
    const key = `bed.permeability.cells[${k}]`;
    cells.push(await cellOf(flow, bed, cell, options, key));
    tensors.push(tensorOf(flow, cells[k].result, key).map((entry) => entry * bed.scale ** 2));
  }
  return [{ ...flow, bed: cellMap.bedOf(tensors) }, cells];
}

const NO_INTERFACE = 'the result lacks interface coefficients. Compute it again with --interface';

function inSpace(flow: FlowCase, K: number[], constants: SpaceInterface | null): SpaceCoefficients {
  if (!constants) throw caseFault(flow, 'bed.cell', NO_INTERFACE);
  function whole(row: readonly (number | null)[]): number[] {
    if (row.includes(null)) throw caseFault(flow, 'bed.cell', NO_INTERFACE);
    return row.map(Number);
  }
  const { offset, N, Ns, M } = constants;
  return { K, offset, N: N.value.map(whole), Ns: whole(Ns.value), M: M.value.map(whole) };
}

function coefficientsOf(flow: FlowCase, result: CellResult): BedCoefficients | SpaceCoefficients {
  const K = tensorOf(flow, result, 'bed.cell');
  if (result.dimension === 3) return inSpace(flow, K, result.interface);
  const constants = result.interface;
  const [N, Ns, M1, M2] = constants ? [constants.N.value, constants.Ns.value, ...constants.M.value] : [];
  if (!constants || typeof N !== 'number' || typeof Ns !== 'number' || typeof M1 !== 'number' || typeof M2 !== 'number')
    throw caseFault(flow, 'bed.cell', NO_INTERFACE);
  const { offset, W, A, C } = constants;
  const higher = W && A && C && { W: W.value, A: A.value, C: C.value };
  return { K, offset, N, Ns, M: [M1, M2], higher };
}

export function choiceOf({ description }: Case): InterfaceChoice {
  const { beta, ...choice } = description.interface ?? {};
  return {
    ...choice,
    beta:
      typeof beta === 'number'
        ? [
            [beta, 0],
            [0, beta],
          ]
        : beta,
  };
}

/** Computes the cell's coefficients or finds them in the cache. */
export async function modelOf(given: Case, options: RunOptions = {}): Promise<Model> {
  const [flow, mapped] = await withCellMap(given, options);
  const cell = given.cell && flow.bed?.kind === 'cell' ? await cellOf(flow, flow.bed, given.cell, options) : undefined;
  const coefficients = cell && coefficientsOf(flow, cell.result);
  return {
    cell,
    cells: cell ? [cell] : mapped,
    problem: (choice = choiceOf(given)) => new Problem(flow, coefficients, choice),
  };
}
