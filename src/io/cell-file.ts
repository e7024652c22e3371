import * as z from 'zod/mini';
import type { PlaneCell, PlaneShape } from '../geometry/plane/cell.js';
import { planeShape, planeShapeFault } from './plane-shapes.js';
import { expecting, faultAt, keys, length, pair, positive, text, validate } from './schema.js';

const MAX_SOLIDS = 10_000;
const MAX_ASPECT = 1000;

/** What a cell file holds. */
export interface CellDescription {
  description?: string;
  /** The period; [1, 1] by default. */
  size?: readonly [number, number];
  /** What 1 in this description measures: metres, or text with a unit. */
  length?: number | string;
  solids: readonly PlaneShape[];
}

export interface CellInput {
  cell: PlaneCell;
  /** Metres in one cell unit. */
  length: number | null;
}

const cellFile = keys({
  description: z.optional(text),
  size: z.optional(pair(positive, 'the period [width, height]')),
  length: z.optional(length),
  solids: z.array(planeShape, expecting('a list of shapes')),
});

/** Checks the content of a cell file. `source` names it in messages. */
export function parseCell(document: unknown, source: string): CellInput {
  const { size = [1, 1], length = null, solids } = validate(cellFile, document, source);
  if (Math.max(...size) > MAX_ASPECT * Math.min(...size)) {
    throw faultAt(
      source,
      ['size'],
      `one side is more than ${MAX_ASPECT} times the other. Repeat the cell along its short side`,
    );
  }
  if (!size.every((side) => side > 1e-30 && side < 1e30)) {
    throw faultAt(source, ['size'], 'must lie between 1e-30 and 1e30. Give the physical scale as "length"');
  }
  if (solids.length === 0) {
    throw faultAt(source, ['solids'], 'there is no solid, so the permeability is infinite. Add at least one shape');
  }
  if (solids.length > MAX_SOLIDS) {
    throw faultAt(
      source,
      ['solids'],
      `there are ${solids.length} shapes, and the limit is ${MAX_SOLIDS}. Take a smaller cell`,
    );
  }
  solids.forEach((shape, index) => {
    const fault = planeShapeFault(shape, size);
    if (fault) throw faultAt(source, ['solids', index], fault);
  });
  return { cell: { size, solids }, length };
}
