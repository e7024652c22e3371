// From a case to its macroscale problem, by way of the cell's coefficients.
import { InputError } from '../base/errors.js';
import { withOptionsAt } from '../base/option-names.js';
import type { CellBed, FlowCase } from '../model/case.js';
import { cached, type CacheSection } from '../io/disk/cache.js';
import type { BedCell } from '../input/case/cell.js';
import type { Case } from '../input/case/read.js';
import { cellContent, coefficientsOf, tensorOf, type SolvedBedCell } from '../input/case/cell-coefficients.js';
import { IMAGE_OPTIONS } from '../input/case/schema.js';
import type { CellResult } from '../results/cell.js';
import { methodFor, type Method } from '../macro/method.js';
import type { InterfaceChoice } from '../macro/bed.js';
import { Problem } from '../macro/problem.js';
import type { RunOptions } from './options.js';

export interface Model {
  /** For a bed of one cell. */
  cell?: SolvedBedCell;
  /** That one, or all those of a map. */
  cells: SolvedBedCell[];
  /** By default, with the case's own `interface`. No cell is solved again, whatever the offset. */
  problem(choice?: InterfaceChoice): Problem;
}

const CELLS: CacheSection<CellResult> = {
  name: 'cells',
  isWorthKeeping: ({ converged }) => converged,
};

async function cellOf(
  flowCase: FlowCase,
  grains: CellBed['grains'],
  cell: BedCell,
  options: RunOptions,
  key = 'bed.cell',
): Promise<SolvedBedCell> {
  if ('stored' in cell) return { result: cell.stored, origin: 'stored' };
  const { source, settings } = cell;
  const { result, wasCached } = await cached(CELLS, await cellContent(grains, cell), async () => {
    const { computeCell } = await import('./cell/compute.js');
    const compute = (): Promise<CellResult> => computeCell(source, { ...settings, ...options, interface: true });
    return withOptionsAt(IMAGE_OPTIONS, compute).catch((error: unknown) => {
      throw error instanceof InputError ? new InputError(`${flowCase.name}: ${key}: ${error.message}`) : error;
    });
  });
  return { result, origin: wasCached ? 'cache' : 'computed' };
}

/** The case with the K of its map of cells, if it has one. */
async function withCellMap({ flowCase, cellMap }: Case, options: RunOptions): Promise<[FlowCase, SolvedBedCell[]]> {
  if (!cellMap) return [flowCase, []];
  const cells: SolvedBedCell[] = [];
  const tensors: number[][] = [];
  for (const [k, { cell, bed }] of cellMap.cells.entries()) {
    const key = `bed.permeability.cells[${k}]`;
    cells.push(await cellOf(flowCase, bed.grains, cell, options, key));
    tensors.push(tensorOf(flowCase, cells[k].result, key).map((entry) => entry * bed.scale ** 2));
  }
  return [{ ...flowCase, beds: [{ ...flowCase.beds[0], ...cellMap.bedOf(tensors) }] }, cells];
}

/** Refuses a method that does not take the case, before any cell is solved. With no cell and no solute, the solve does so itself. */
export function checkMethod(given: Case, method: Partial<Method>): void {
  if (!given.cell && !given.cellMap && !given.transport) return;
  methodFor(new Problem(given.flowCase, undefined, given.choice), method, given.transport && ['transport']);
}

/** Computes the cell's coefficients or finds them in the cache. */
export async function modelOf(given: Case, options: RunOptions = {}): Promise<Model> {
  const [flowCase, mapped] = await withCellMap(given, options);
  const [bed] = flowCase.beds;
  const cell = given.cell && bed.kind === 'cell' ? await cellOf(flowCase, bed.grains, given.cell, options) : undefined;
  const coefficients = cell && coefficientsOf(flowCase, cell.result);
  return {
    cell,
    cells: cell ? [cell] : mapped,
    problem: (choice = given.choice) => new Problem(flowCase, [coefficients], choice),
  };
}
