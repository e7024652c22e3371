import { existsSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../../base/errors.js';
import { withOptionsAt } from '../../base/option-names.js';
import type { CellBed } from '../../model/case.js';
import { grainsOf, hasDrag } from '../../geometry/plane/cell.js';
import { naming } from '../../io/disk/bytes.js';
import { asksForFlow, isSolidCell, parseCell, respeltCell, type CellDescription } from '../cell/file.js';
import type { CellResult } from '../../results/cell.js';
import type { CellSettings } from '../cell/settings.js';
import { pathFrom } from '../../io/disk/files.js';
import { RESULT_FILE } from '../../io/disk/result-file.js';
import { readDocument } from '../../io/text/document.js';
import { isResult, parseCellResult } from '../cell/stored.js';
import { type CaseDescription } from './schema.js';
import type { Path, Values } from './values.js';
import { IMAGE_OPTIONS } from './bed-schema.js';

type Given = NonNullable<CaseDescription['bed']>;

/** What `computeCell` takes. */
export interface CellInput {
  source: string | CellDescription;
  settings: CellSettings;
  /** Set where the bed is the sample's mirror images themselves, as in a resolved flow, and does not only stand for it. */
  isReflected?: boolean;
}

/** Where the coefficients of a bed of cells come from. A stored result of shapes holds them, for its other sides. */
export type BedCell = CellInput | { stored: CellResult; shapes?: CellInput };

interface ReadCell extends Pick<CellBed, 'grains' | 'headroom'> {
  cell: BedCell;
  dimension: number;
  /** Metres in one cell unit. */
  length: number | null;
}

/** A case has its own fluid. */
function withoutFlow(document: object): CellDescription {
  const entries = Object.entries(document).filter(([key]) => key !== 'fluid' && key !== 'gradients');
  return Object.fromEntries(entries) as unknown as CellDescription;
}

/** The same cell, with the paths of its STL files made absolute. */
function withPathsFrom(folder: string, document: object): object {
  const { solids } = document as { solids?: ({ file?: unknown } | null)[] };
  if (!Array.isArray(solids)) return document;
  const placed = solids.map((solid) =>
    typeof solid?.file === 'string' ? { ...solid, file: resolve(folder, solid.file) } : solid,
  );
  return { ...document, solids: placed };
}

async function readShapes(document: unknown, name: string): Promise<Omit<ReadCell, 'cell'>> {
  if (isSolidCell(document)) {
    const { cell, length } = await (await import('../cell/solids.js')).parseSolidCell(document, name);
    return { grains: { kind: 'solids', cell }, headroom: cell.size[2] - cell.bedTop, dimension: 3, length };
  }
  const { cell, length } = parseCell(document, name);
  if (hasDrag(cell)) {
    throw new InputError(
      `${name}: a cell with a depth or with porous shapes has no interface coefficients, which a bed of cells needs. ` +
        'Compute its K with "interstice cell", and give that as the bed\'s permeability.',
    );
  }
  const crest = grainsOf(cell).reduce((highest, { box }) => Math.max(highest, box.high[1]), -Infinity);
  return { grains: { kind: 'shapes', cell }, headroom: cell.size[1] - crest, dimension: 2, length };
}

async function readImage(path: string, settings: CellSettings, label: string, values: Values): Promise<ReadCell> {
  const { readScan } = await import('../../scan/scan.js');
  const { image, length, edges } = await naming(`${label}: ${path}`, () =>
    withOptionsAt({ ...IMAGE_OPTIONS, path: values.keyOf(['bed', 'image']) }, () =>
      readScan(path, { ...settings, interface: true }),
    ),
  );
  if (edges) {
    throw new InputError(
      `${label}: ${path}: its voxels are no cubes, which a case needs. Solve it with "interstice cell", for the interface ` +
        'too, and give that result as the cell.',
    );
  }
  const layers = image.shape[image.dimension - 1];
  const crest = Math.floor(image.pore.lastIndexOf(0) / (image.pore.length / layers)) + 1;
  const cell = { source: path, settings };
  return { grains: { kind: 'image', image }, headroom: layers - crest, cell, dimension: image.dimension, length };
}

async function readStored(document: { format: unknown }, name: string): Promise<ReadCell> {
  const stored = parseCellResult(document, name);
  const { input, dimension, length } = stored;
  // STL files lie beside the cell file that the result came from, unless they were moved along with the result.
  const folder = dirname(input.file !== null && existsSync(input.file) ? input.file : name);
  if (!input.cell) return { grains: undefined, headroom: 0, cell: { stored }, dimension, length };
  const source = withoutFlow(withPathsFrom(folder, input.cell));
  const { grains, headroom } = await readShapes(source, name);
  return { grains, headroom, cell: { stored, shapes: { source, settings: {} } }, dimension, length };
}

/** Reads the cell at `key`: a cell file or what one holds, an image, or a stored result or its folder. */
export async function readCell({ cell, image }: Given, folder: string, values: Values, key: Path): Promise<ReadCell> {
  const label = `${values.source}: ${values.keyOf(key)}`;
  if (typeof cell !== 'string') {
    if (image) throw values.error(['bed', 'image'], 'the cell is no image. Leave it out');
    const inline = withPathsFrom(folder, respeltCell(cell ?? {}, label) as object);
    return { ...(await readShapes(inline, label)), cell: { source: withoutFlow(inline), settings: {} } };
  }
  const path = pathFrom(folder, cell);
  const isFolder = await naming(`${label}: ${path}`, () => statSync(path).isDirectory());
  const isDocument = !image && (isFolder || /\.(json|ya?ml)$/i.test(path));
  if (!isDocument) return readImage(path, image ?? {}, label, values);
  const file = isFolder ? join(path, RESULT_FILE) : path;
  const content = await readDocument(file);
  if (isResult(content)) return readStored(content, file);
  const document = respeltCell(content, file);
  const shapes = await readShapes(document, file);
  return { ...shapes, cell: { source: asksForFlow(document) ? withoutFlow(document) : file, settings: {} } };
}
