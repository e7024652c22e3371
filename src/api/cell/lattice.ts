import { InputError } from '../../base/errors.js';
import { PORE } from '../../geometry/clusters.js';
import { GeometryError } from '../../geometry/plane/outline.js';
import { triple } from '../../geometry/solids/grain.js';
import { naming } from '../../io/disk/bytes.js';
import { asksForFlow, type CellDescription, isSolidCell, parseCell } from '../../io/cell/file.js';
import { cellResult } from '../../io/cell/result.js';
import { checkSettings } from '../../io/cell/settings.js';
import { parseSolidCell } from '../../io/cell/solids.js';
import { prepareFolder } from '../../io/disk/files.js';
import { planeShapes } from '../../pore/lattice/cell/plane-shapes.js';
import { type ShapeCell, shapePermeability } from '../../pore/lattice/cell/shapes.js';
import { solidShapes } from '../../pore/lattice/cell/solid-shapes.js';
import { gridArrays, gridOptions } from './grid.js';
import type { CellJob, SolvedCell } from './job.js';

async function readShapes(
  document: unknown,
  { file, settings }: CellJob,
): Promise<{ shapes: ShapeCell; length: number | null }> {
  const name = file ?? 'cell';
  if (isSolidCell(document)) {
    const { cell, length } = await parseSolidCell(document, file);
    checkSettings(settings, '3D shapes', name);
    return { shapes: solidShapes(cell), length };
  }
  const { cell, length } = parseCell(document, name);
  checkSettings(settings, '2D shapes', name);
  if (asksForFlow(document))
    throw new InputError(`${name}: fluid: a lattice takes Newtonian fluids only. Leave --method out.`);
  try {
    return { shapes: planeShapes(cell), length };
  } catch (error) {
    throw error instanceof GeometryError ? new InputError(`${name}: ${error.message}`) : error;
  }
}

export async function solveShapesOnLattice(document: unknown, job: CellJob): Promise<SolvedCell> {
  const { file, settings, out } = job;
  const { shapes, length } = await readShapes(document, job);
  if (out !== undefined) prepareFolder(out);

  const found = await naming(file ?? 'cell', () => shapePermeability(shapes, gridOptions(job)));
  const input = { file, cell: structuredClone(document as CellDescription), options: settings };
  return {
    result: await cellResult(found, { length, method: 'lbm', boundary: 'periodic', image: null, input }),
    fields() {
      const { shape, edges, marks } = found.grid;
      const data = gridArrays(
        marks.map((mark) => mark & PORE),
        found.fields,
      );
      return { shape, spacing: triple((axis) => edges[axis]), origin: [0, 0, 0], data };
    },
  };
}
