// Gives the solute of a case the porosity and the dispersion of its bed's cell.
import { unreachable } from '../../base/errors.js';
import type { PlaneCell } from '../../geometry/plane/cell.js';
import type { CellInput } from '../../input/case/cell.js';
import type { Case } from '../../input/case/read.js';
import { applied, onAxes, scaled, transpose, type Matrix } from '../../linalg/small-matrix.js';
import { caseError } from '../../macro/case-error.js';
import type { Problem } from '../../macro/problem.js';
import type { Dispersion } from '../../model/transport.js';
import type { Tensor } from '../../offline/coefficients.js';
import { DispersionTable, type DispersionSource } from '../../offline/dispersion-table.js';
import { pecletNumbers } from '../../offline/flow-numbers.js';
import { PeriodicCellSolver } from '../../offline/plane/periodic/solve.js';
import type { CellResult } from '../../results/cell.js';
import { solveUpright, type BedCellJob } from '../bed-cells.js';
import type { Model } from '../model.js';
import type { RunOptions } from '../options.js';

/** Of each solution in the table. Its interpolation is no better. */
const TOLERANCE = 3e-3;
/** How many Péclet numbers a table has. Those of shapes cost nothing unless the flow reaches them. */
const LEVELS = { shapes: 15, image: 8 };

type Source = DispersionSource & { warnings: string[] };

/** From where dispersion begins to show, each twice the one before. */
function doublingNumbers(
  { permeability: { value }, connectedPorosity: porosity }: CellResult,
  count: number,
): number[] {
  const permeability = Math.max(value[0][0] ?? 0, value[1][1] ?? 0);
  const [, first] = pecletNumbers('default', { permeability, porosity, grain: 1 });
  return Array.from({ length: count }, (_, level) => first * 2 ** level);
}

function fromShapes(cell: PlaneCell, result: CellResult, { onProgress }: RunOptions): Source {
  const solver = new PeriodicCellSolver(cell, { tolerance: TOLERANCE });
  const dispersionAt = solver.dispersionAtAnyFlux();
  return {
    diffusivity: dispersionAt(0, [1, 0]).value,
    pecletNumbers: doublingNumbers(result, LEVELS.shapes),
    // The faster the flow, the more sharply the dispersion depends on its direction.
    directionsAt: (level) => (level < 2 ? 6 : level < 4 ? 12 : 24),
    solve(peclet, angle) {
      onProgress?.({ stage: `the cell's dispersion at Pe ${peclet}` });
      return dispersionAt(peclet, [Math.cos(angle), Math.sin(angle)]).value;
    },
    warnings: solver.warnings,
  };
}

/** An image is solved with the flux along x and along y. One that is not periodic stands for its mirror images. */
async function fromImage(job: BedCellJob, { source, settings }: CellInput, result: CellResult): Promise<Source> {
  const numbers = doublingNumbers(result, LEVELS.image);
  const curves: Matrix[][] = [];
  const warnings: string[] = [];
  const filled = (tensor: Tensor): Matrix => tensor.map((row) => row.map((entry) => entry ?? 0));
  for (const axis of ['x', 'y'] as const) {
    const cell = { source, settings: { ...settings, peclet: [0, ...numbers], axis } };
    const { dispersion = [], warnings: own } = (await solveUpright({ ...job, cell }, false)).result;
    curves.push(dispersion.map(({ value }) => filled(value)));
    warnings.push(...own.filter((warning) => !result.warnings.includes(warning)));
  }
  return {
    diffusivity: curves[0][0],
    pecletNumbers: numbers,
    directionsAt: () => 2,
    solve: (peclet, angle) => curves[angle === 0 ? 0 : 1][1 + numbers.indexOf(peclet)],
    warnings,
  };
}

async function sourceOf(given: Case, result: CellResult, options: RunOptions): Promise<Source> {
  const [[bed], [{ cell }]] = [given.flowCase.beds, given.beds];
  if (bed.kind !== 'cell' || !cell) return unreachable('the bed has no cell');
  if (bed.grains?.kind === 'shapes') return fromShapes(bed.grains.cell, result, options);
  if ('stored' in cell || result.dimension === 3) {
    const cause = result.dimension === 3 ? 'a 3D cell' : 'the stored result of an image';
    const message = `is missing, and ${cause} does not give the dispersion at every flux. Give it, and a dispersivity`;
    throw caseError(given.flowCase, 'transport.bed.diffusivity', message);
  }
  const place = { file: given.flowCase.name, bed: bed.key, key: 'cell' };
  return fromImage({ ...bed, cell, place, options }, cell, result);
}

/** The case with the medium of its bed filled in. Closed pores hold no solute, so the porosity is the connected one. */
export async function withCellDispersion(
  given: Case,
  model: Model,
  problem: Problem,
  options: RunOptions,
): Promise<Case> {
  const [{ transport }, solved, { cell: placed }] = [given, model.bedCells[0], problem.beds[0]];
  if (!transport || !solved || !placed) return unreachable('the solute has no bed of cells');
  const source = await sourceOf(given, solved.result, options);
  const table = new DispersionTable(source);
  const { axes, scale } = placed;
  const molecular = transport.media.fluid.diffusivity;
  const toCell = scaled(transpose(axes), scale / molecular);
  const dispersion: Dispersion = {
    at: (flux) => scaled(onAxes(table.at(applied(toCell, flux)), axes), molecular),
    warnings: () => [...new Set(source.warnings)].map((warning) => `The cell: ${warning}`).concat(table.warnings),
  };
  const { porosity = solved.result.connectedPorosity } = transport.media.bed;
  const diffusivity = (molecular * Math.min(source.diffusivity[0][0], source.diffusivity[1][1])) / porosity;
  const bed = { ...transport.media.bed, porosity, diffusivity, dispersion };
  return { ...given, transport: { ...transport, media: { ...transport.media, bed } } };
}
