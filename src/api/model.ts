// From a case to its macroscale problem, by way of the coefficients of its cells.
import { tensorOf, type SolvedBedCell } from '../input/case/cell-coefficients.js';
import type { Case } from '../input/case/read.js';
import { onAxes, scaled } from '../linalg/small-matrix.js';
import { sidesFacing, type BedCoefficients } from '../macro/bed-cell.js';
import type { InterfaceChoice } from '../macro/bed.js';
import { chordOf } from '../macro/meshes/coupled-mesh.js';
import { methodFor, type Method } from '../macro/method.js';
import { Problem } from '../macro/problem.js';
import { listsBeds, type Bed } from '../model/case.js';
import { solveInertia, solveSides, solveUpright } from './bed-cells.js';
import type { RunOptions } from './options.js';

export interface Model {
  /** For each bed that repeats one cell, that cell as it is given. */
  bedCells: (SolvedBedCell | undefined)[];
  /** All that were solved: those, their other sides, and the cells of maps. */
  cells: SolvedBedCell[];
  /** By default, each bed has its own `interface`. No cell is solved again, whatever the offset. */
  problem(choices?: InterfaceChoice | InterfaceChoice[]): Problem;
}

interface SolvedBed {
  bed: Bed;
  cells: SolvedBedCell[];
  coefficients?: BedCoefficients;
}

const choicesOf = ({ beds }: Case): InterfaceChoice[] => beds.map(({ choice }) => choice);

/** The problem before any cell is solved. It has the mesh and the laws. */
const draftOf = (given: Case): Problem => new Problem(given.flowCase, [], choicesOf(given));

/** The normals of a bed's interface, if a law may take coefficients from the cell. A single `bed` may be given any law. */
function normalsUnderLaw(draft: Problem, number: number): number[][] {
  const bed = draft.beds[number];
  const facets = bed.law.traits.needsCell || !listsBeds(draft) ? draft.facetsUnderLaw(bed) : [];
  return facets.map((facet) => chordOf(draft.coarseMesh.mesh, facet).normal);
}

async function solveBed(given: Case, number: number, draft: () => Problem, options: RunOptions): Promise<SolvedBed> {
  const [bed, { cell, cellMap }] = [given.flowCase.beds[number], given.beds[number]];
  const placeOf = (key: string): { file: string; bed: string; key: string } => ({
    file: given.flowCase.name,
    bed: bed.key,
    key,
  });
  if (cell && bed.kind === 'cell') {
    const top = bed.axes[0].map((_, axis, { length }) => Number(axis === length - 1));
    const sides = bed.facesInterface ? [top] : sidesFacing(bed.axes, normalsUnderLaw(draft(), number));
    const { coefficients, cells } = await solveSides({ ...bed, cell, place: placeOf('cell'), options }, sides);
    if (bed.forchheimer !== 'cell') return { bed, coefficients, cells };
    const fitted = await solveInertia({ ...bed, cell, place: placeOf('forchheimer'), options });
    return { bed, coefficients: { ...coefficients, inertia: fitted.inertia }, cells: [...cells, ...fitted.cells] };
  }
  if (!cellMap) return { bed, cells: [] };
  const cells: SolvedBedCell[] = [];
  const tensors: number[][] = [];
  for (const [k, { cell, bed: own }] of cellMap.cells.entries()) {
    const place = placeOf('stored' in cell && cell.stored.upscaling ? 'cell' : `permeability.cells[${k}]`);
    cells.push(await solveUpright({ ...own, cell, place, options }));
    const K = tensorOf(cells[k].result, own.axes, `${place.file}: ${place.bed}.${place.key}`);
    tensors.push(scaled(onAxes(K, own.axes), own.scale ** 2).flat());
  }
  return { bed: { ...bed, ...cellMap.bedOf(tensors) }, cells };
}

/** Refuses a method that does not take the case, before any cell is solved. With no cell and no solute, the solve does so itself. */
export function checkMethod(given: Case, method: Partial<Method>): void {
  if (given.transport || given.beds.some(({ cell, cellMap }) => cell ?? cellMap))
    methodFor(draftOf(given), method, given.transport && ['transport']);
}

/** Computes the coefficients of the cells, or finds them in the cache. */
export async function modelOf(given: Case, options: RunOptions = {}): Promise<Model> {
  let draft: Problem | undefined;
  const solved: SolvedBed[] = [];
  for (const number of given.beds.keys())
    solved.push(await solveBed(given, number, () => (draft ??= draftOf(given)), options));
  const flowCase = { ...given.flowCase, beds: solved.map(({ bed }) => bed) };
  const coefficients = solved.map((bed) => bed.coefficients);
  return {
    bedCells: solved.map((bed) => bed.coefficients && bed.cells[0]),
    cells: solved.flatMap(({ cells }) => cells),
    problem: (choices) => new Problem(flowCase, coefficients, choices ?? choicesOf(given)),
  };
}
