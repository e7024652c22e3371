// Which values are pore. That is never guessed, since programs disagree on whether 0 is pore.
import { InputError } from '../base/errors.js';
import { option, OptionError } from '../base/option-names.js';
import { sizesOfBox } from '../geometry/pore-image.js';
import { bandsText, isInBands, parseBands, type Band, type Level } from './bands.js';
import { bandsOf, darkAndBright, fractionOf, isGrey, type Shade } from './histogram.js';
import type { Volume } from './volume.js';

/** The threshold is moved by this fraction of the difference between the mean values of pore and solid. */
const THRESHOLD_STEP = 0.05;

/** The levels of a volume, or of some of its slices. */
export interface Tally {
  levels: Level[];
  /** The slices that were counted. */
  volume: Volume;
  /** The levels that set Otsu's threshold, if a filter changes them. */
  guide?: Level[];
}

/** One way to say which values are pore. */
export interface PoreChoice {
  /** The text of the option. */
  pore: string;
  /** The values that it stands for. */
  values: string;
  /** The porosity if those values are pore. */
  porosity: number;
}

/** How a single value looks, where a palette makes that less than plain. */
export function shadeOf([{ low, high }, ...others]: Band[], brightness: Volume['brightness']): string | undefined {
  if (!brightness || low !== high || others.length > 0) return undefined;
  const percent = Math.round(100 * brightness(low));
  return percent <= 1 ? 'black' : percent >= 99 ? 'white' : `${percent}% bright`;
}

/** Each label of the image, if it holds labels, and then its dark and its bright values. */
export function poreChoices({ levels, volume, guide }: Tally): PoreChoice[] {
  const labels = isGrey(levels) ? [] : levels.map((level): [string, Level[]] => [bandsText([level]), [level]]);
  const shades = Object.entries(darkAndBright(levels, volume.brightness, guide) ?? {});
  return [...labels, ...shades].map(([pore, chosen]) => ({
    pore,
    values: bandsText(bandsOf(chosen, levels)),
    porosity: fractionOf(chosen),
  }));
}

/** Says which slices an estimate rests on. Undefined if all were counted. */
function estimateBasis({ picked, ranges, axes }: Volume): string | undefined {
  return picked && `estimated from ${picked.length} of its ${sizesOfBox(ranges)[axes[2]]} slices`;
}

/** A refusal that lists the values of the image, and the porosity that each choice gives. */
export function refusalWithChoices(cause: string, tally: Tally): InputError {
  const { levels, volume } = tally;
  if (levels.length === 0)
    return new InputError(`${option('mask')} covers every voxel. Name only what lies outside the sample.`);
  const basis = estimateBasis(volume);
  const rows = poreChoices(tally).map(({ pore, values, porosity }, k) => {
    const note = pore === values ? shadeOf([levels[k]], volume.brightness) : `the same as ${values}`;
    const figure = basis ? `about ${porosity.toFixed(2)}` : porosity.toFixed(4);
    return `\n  ${option('pore', pore.padEnd(7))} porosity ${figure}${note ? `  (${note})` : ''}`;
  });
  const lead = isGrey(levels)
    ? `Its values span ${bandsText(bandsOf(levels, levels))}${basis ? `, as ${basis}` : ''}. Give a range low..high, or one of:`
    : `The choices${basis ? `, as ${basis},` : ''} are:`;
  return new InputError(`${cause} ${lead}${rows.join('')}`);
}

export const choiceText = (choice: unknown): string => String(choice).trim().toLowerCase();

export const isShade = (choice: unknown): boolean => ['dark', 'bright'].includes(choiceText(choice));

/** Lossy compression scatters each label over the values near it, so black and white stand for their shades. */
export function lossyChoice<Choice>(choice: Choice, warnings: string[]): Choice | Shade {
  const text = choiceText(choice);
  if (!/^[\d,\s]+$/.test(text)) return choice;
  const cause = 'JPEG does not keep values exactly';
  if (text !== '0' && text !== '255')
    throw new OptionError('pore', `${cause}. Give a range such as 100..150, or dark or bright.`);
  const shade = text === '0' ? 'dark' : 'bright';
  warnings.push(`${cause}, so ${option('pore', text)} was taken as ${option('pore', shade)}.`);
  return shade;
}

/** The values that a choice names. Undefined if it asks for a shade, and all values look alike. */
export function poreBands(choice: unknown, tally: Tally): Band[] | undefined {
  const { levels, volume, guide } = tally;
  if (choice === undefined) throw refusalWithChoices(`say with ${option('pore')} which values are pore.`, tally);
  const text = choiceText(choice);
  if (text === 'dark' || text === 'bright') {
    const classes = darkAndBright(levels, volume.brightness, guide);
    return classes && bandsOf(classes[text], levels);
  }
  const bands = parseBands(text, volume.kind);
  if (bands) return bands;
  const cause = `${option('pore')} is "${String(choice)}", but must be like 0, or 1,2, or 0..89, or dark or bright.`;
  throw refusalWithChoices(cause, tally);
}

/** The bands in which no value of the image lies. */
export function unmetBands(bands: Band[], levels: Level[]): Band[] {
  return bands.filter(({ low, high }) => !levels.some((level) => level.high >= low && level.low <= high));
}

/** Where a grey image is cut into pore and solid. */
export interface Threshold {
  /** The last value that is pore. */
  value: number;
  /** How far it is moved each way, to show how much it matters. */
  step: number;
  isPoreBelow: boolean;
  /** The values that change sides as it is moved. */
  near: Band;
}

/** Undefined unless the pores of a grey image are one band. If that has solid on both sides, the side with more counts. */
export function thresholdOf(bands: Band[], levels: Level[], isFromOtsu: boolean): Threshold | undefined {
  if (!isGrey(levels) || bands.length > 1) return undefined;
  const [{ low, high }] = bands;
  const [below, above] = [levels.filter((level) => level.high < low), levels.filter((level) => level.low > high)];
  const isPoreBelow = fractionOf(above) >= fractionOf(below);
  const [pore, solid] = [levels.filter((level) => isInBands(level.low, bands)), isPoreBelow ? above : below];
  if (pore.length === 0 || solid.length === 0) return undefined;

  const meanOf = (part: Level[]): number =>
    part.reduce((sum, level) => sum + level.fraction * level.low, 0) / fractionOf(part);
  const step = THRESHOLD_STEP * Math.abs(meanOf(solid) - meanOf(pore));
  const [lastPore, firstSolid] = isPoreBelow ? [high, above[0].low] : [low, below[below.length - 1].high];
  // Otsu's method leaves the threshold anywhere in a gap between the classes.
  const value = isFromOtsu ? (lastPore + firstSolid) / 2 : lastPore;
  if (!levels.every((level) => Number.isInteger(level.low))) {
    return { value, step, isPoreBelow, near: { low: value - step, high: value + step } };
  }
  const [whole, wholeStep] = [isPoreBelow ? Math.floor(value) : Math.ceil(value), Math.max(1, Math.round(step))];
  const cut = whole + (isPoreBelow ? 0.5 : -0.5);
  return { value: whole, step: wholeStep, isPoreBelow, near: { low: cut - wholeStep, high: cut + wholeStep } };
}
