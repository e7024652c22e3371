// Values on a grid, from a table in the case file or from a file of their own.
import { InputError } from '../../base/errors.js';
import { withOptionsAt } from '../../base/option-names.js';
import { evenLines, type Gridded } from '../../model/gridded.js';
import { naming } from '../../io/disk/bytes.js';
import { readBytes } from '../../io/disk/files.js';
import { isGrdecl } from '../../io/grdecl/keywords.js';
import { readSection, type SectionOptions } from '../../io/grdecl/section.js';
import { isImageName } from '../../io/images/formats.js';
import { checkLimit, MAX_TEXT_BYTES } from '../../io/limits.js';
import { parseNumberTable, type NumberTable } from '../../io/text/number-table.js';
import { decodeText } from '../../io/text/characters.js';

export function fromTable({ rows, columns, at }: NumberTable): Gridded {
  checkLimit('gridLines', Math.max(rows, columns));
  const values = new Float64Array(columns * rows);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) values[column + columns * (rows - 1 - row)] = at(row, column);
  }
  return { lines: [evenLines(columns), evenLines(rows)], components: [values] };
}

async function readArray(path: string, array?: string): Promise<Gridded> {
  const { openImage, readBox } = await import('../../io/images/read.js');
  const source = await withOptionsAt({ path: '', keys: ['array'] }, () => openImage(path, { array }));
  const [columns, rows, slices] = source.shape;
  if (slices > 1) throw new InputError(`it is ${source.shape.join(' × ')}. Give one plane of it, as a 2D array.`);
  if (source.colour) throw new InputError('it holds colours. Give an array of values.');
  if (source.isLossy) throw new InputError('its compression has changed its values. Give them as TIFF or NPY.');
  checkLimit('values', rows * columns);
  const image = await readBox(
    source,
    source.shape.map((end) => [0, end]),
  );
  return fromTable({ rows, columns, at: (row, column) => image.get(row, column) });
}

/** The lines hold only proportions. `label` stands before each message. */
export async function readGridFile(
  path: string,
  options: SectionOptions & { array?: string },
  label: string,
): Promise<Gridded> {
  try {
    if (isImageName(path) && !/\.dat$/i.test(path)) return await naming(path, () => readArray(path, options.array));
    const text = decodeText(readBytes(path, MAX_TEXT_BYTES));
    return await naming(path, () =>
      isGrdecl(path) ? readSection(text, { ...options, path }) : fromTable(parseNumberTable(text)),
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${label}: ${error.message}`);
  }
}
