import { InputError } from '../../base/errors.js';
import { option } from '../../base/option-names.js';
import { PORE } from '../../geometry/clusters.js';
import { hasDrag } from '../../geometry/plane/cell.js';
import { GeometryError } from '../../geometry/plane/outline.js';
import { triple } from '../../geometry/solids/grain.js';
import { naming } from '../../io/disk/bytes.js';
import { asksForFlow, isSolidCell, parseCell } from '../../input/cell/file.js';
import { cellResult } from '../../results/cell.js';
import { parseSolidCell } from '../../input/cell/solids.js';
import { planeShapes } from '../../pore/lattice/cell/plane-shapes.js';
import { shapePermeability } from '../../pore/lattice/cell/shapes.js';
import { solidShapes } from '../../pore/lattice/cell/solid-shapes.js';
import { gridArrays, gridOptions } from './grid.js';
import { acceptShapes, nameOf, type CellJob, type SolvedCell } from './job.js';
import type { ShapeCell } from '../../pore/lattice/cell/grid.js';

async function readShapes(
  document: unknown,
  job: CellJob,
): Promise<{ shapes: ShapeCell; length: number | null; warnings?: string[] }> {
  const name = nameOf(job);
  if (isSolidCell(document)) {
    const { cell, length, warnings } = await parseSolidCell(document, job.file);
    return { shapes: solidShapes(cell), length, warnings };
  }
  const { cell, length } = parseCell(document, name);
  if (asksForFlow(document))
    throw new InputError(`${name}: fluid: a lattice takes Newtonian fluids only. Leave ${option('method')} out.`);
  if (hasDrag(cell))
    throw new InputError(`${name}: a lattice takes no depth and no porous shapes. Leave ${option('method')} out.`);
  try {
    return { shapes: planeShapes(cell), length };
  } catch (error) {
    throw error instanceof GeometryError ? new InputError(`${name}: ${error.message}`) : error;
  }
}

export async function solveShapesOnLattice(document: unknown, job: CellJob): Promise<SolvedCell> {
  const { shapes, length, warnings = [] } = await readShapes(document, job);
  const record = acceptShapes(document, isSolidCell(document) ? '3D shapes' : '2D shapes', job);

  const found = await naming(nameOf(job), () => shapePermeability(shapes, gridOptions(job)));
  found.warnings.unshift(...warnings);
  return {
    result: cellResult(found, { ...record, length, method: 'lbm' }),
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
