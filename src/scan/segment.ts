import { InputError } from '../base/errors.js';
import { option } from '../base/option-names.js';
import type { PoreImage } from '../geometry/pore-image.js';
import { parseDecimal } from '../io/text/characters.js';
import { darkAndBright, forEachValue, levelsOf, shareOf, type Level } from './histogram.js';
import type { Image } from '../io/images/read.js';
import type { ImageSource } from '../io/images/source.js';

/** A value, several, or a text such as "1,2", "0..89", "dark" or "bright". */
export type PoreChoice = string | number | readonly number[];

type Brightness = ImageSource['brightness'];

/** Both ends are included. */
type Band = Pick<Level, 'low' | 'high'>;

export interface Segmentation {
  image: PoreImage;
  /** The values taken as pore, as `--pore` would list them. */
  values: string;
  /** How those values look, where the picture's palette makes that less than plain. */
  shade?: string;
  warnings: string[];
}

/** No more values than this are listed one by one. */
const MOST_LISTED = 12;

/** The shortest decimal that gives the same single-precision number, if it is one. */
function valueText(value: number): string {
  const digits = [6, 7, 8, 9].find((count) => Math.fround(Number(value.toPrecision(count))) === value);
  return String(digits && !Number.isInteger(value) ? Number(value.toPrecision(digits)) : value);
}

function bandsText(bands: Band[]): string {
  return bands.map(({ low, high }) => (low === high ? valueText(low) : `${valueText(low)}..${valueText(high)}`)).join();
}

function shadeOf([{ low, high }, ...others]: Band[], brightness: Brightness): string | undefined {
  if (!brightness || low !== high || others.length > 0) return undefined;
  const percent = Math.round(100 * brightness(low));
  return percent <= 1 ? 'black' : percent >= 99 ? 'white' : `${percent}% bright`;
}

/** The fewest bands that hold the chosen levels and no others. */
function bandsOf(chosen: Level[], levels: Level[]): Band[] {
  const isChosen = new Set(chosen);
  const bands: Band[] = [];
  levels.forEach((level, i) => {
    if (!isChosen.has(level)) return;
    if (isChosen.has(levels[i - 1])) bands[bands.length - 1].high = level.high;
    else bands.push({ low: level.low, high: level.high });
  });
  return bands;
}

/** The values in the image, and the porosity that each choice gives. */
function choices(levels: Level[], brightness: Brightness): string {
  const row = (choice: string, chosen: Level[], note?: string): string =>
    `\n  ${option('pore', choice.padEnd(7))} porosity ${shareOf(chosen).toFixed(4)}${note ? `  (${note})` : ''}`;
  const isShort = levels.length <= MOST_LISTED;
  const single = isShort ? levels.map((level) => row(bandsText([level]), [level], shadeOf([level], brightness))) : [];
  const classes = Object.entries(darkAndBright(levels, brightness) ?? {}).map(([name, chosen]) =>
    row(name, chosen, `the same as ${bandsText(bandsOf(chosen, levels))}`),
  );
  const span = bandsText(bandsOf(levels, levels));
  const lead = isShort ? 'The choices are:' : `Its values span ${span}. Give a range low..high, or one of:`;
  return lead + single.join('') + classes.join('');
}

function parseBands(text: string, isSingle: boolean): Band[] | undefined {
  const stored = (value: string): number => (isSingle ? Math.fround(parseDecimal(value)) : parseDecimal(value));
  const bands = text.split(',').map((part) => {
    const [low, high = low, ...rest] = part.split('..').map((end) => stored(end));
    return { low, high: rest.length > 0 ? NaN : high };
  });
  return bands.every(({ low, high }) => low <= high) ? bands : undefined;
}

/** Marks the pore voxels. Which they are is never guessed, as programs disagree on whether 0 is pore. */
export function segment(
  image: Image,
  choice: PoreChoice | undefined,
  brightness?: Brightness,
  mayBeSolid = false,
): Segmentation {
  const refusal = (cause: string): InputError => new InputError(`${cause} ${choices(levelsOf(image), brightness)}`);
  if (choice === undefined) throw refusal(`say with ${option('pore')} which values are pore.`);
  const text = String(choice).trim().toLowerCase();
  const warnings: string[] = [];

  function bandsByShade(shade: 'dark' | 'bright'): Band[] {
    const levels = levelsOf(image);
    const classes = darkAndBright(levels, brightness);
    if (!classes) throw refusal(`${option('pore', shade)} needs two shades, but all of it looks alike.`);
    const found = bandsOf(classes[shade], levels);
    if (levels.length > 2) {
      warnings.push(
        `The image has more than two values; ${option('pore', shade)} took ${bandsText(found)} by Otsu's threshold. ` +
          'K depends strongly on that choice, and its error does not include it.',
      );
    }
    return found;
  }

  const bands = text === 'dark' || text === 'bright' ? bandsByShade(text) : parseBands(text, image.dtype === 'float32');
  if (!bands)
    throw refusal(`${option('pore')} is "${String(choice)}", but must be like 0, or 1,2, or 0..89, or dark or bright.`);

  const pore = new Uint8Array(image.size);
  const isMet = new Uint8Array(bands.length);
  forEachValue(image, (value, index) => {
    for (let k = 0; k < bands.length; k++) {
      if (value >= bands[k].low && value <= bands[k].high) pore[index] = isMet[k] = 1;
    }
  });
  const unmet = bands.filter((_, k) => !isMet[k]);
  if (unmet.length === bands.length && !mayBeSolid) throw refusal(`no voxel has the value of ${option('pore', text)}.`);
  if (unmet.length > 0) warnings.push(`No voxel has the value ${bandsText(unmet)}, which ${option('pore')} lists.`);

  const [width, height, depth = 1] = image.shape.toReversed();
  return {
    image: { dimension: image.dimension === 2 ? 2 : 3, shape: [width, height, depth], pore },
    values: bandsText(bands),
    shade: shadeOf(bands, brightness),
    warnings,
  };
}
