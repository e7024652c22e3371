import { roundedText } from '../../io/text/digits.js';
import type { Fit } from '../../study/validation/calibration.js';
import { combined, QUANTITIES } from '../../study/validation/ranking.js';
import type { Measured, ValidationResult } from '../../study/validation/result.js';
import { fittedText } from '../../study/validation/verdict.js';
import { screenText, type Table } from './layout.js';
import { measureText, NO_UNIT } from './units.js';

type LawEntry = ValidationResult['laws'][number];

const AVERAGES = {
  cell: 'cell averages',
  volume: 'adaptive volume averages',
  ensemble: 'ensemble averages',
  none: 'point values',
};
/** The verdict is broken into lines of at most so many characters. */
const LINE_LENGTH = 100;

const relativeErrorText = (error: number | null): string => (error === null ? '-' : error.toExponential(1));

export function sectionName({ x, y }: { x: number; y?: number }, unit = NO_UNIT): string {
  return `x = ${measureText(x, unit, 6)}${y === undefined ? '' : `, y = ${measureText(y, unit, 6)}`}`;
}

const sectionCells = ({ sections }: Measured): string[] =>
  sections.map((section) => relativeErrorText(section.errors.velocity));

export function lawName({ law, alpha, calibrated }: LawEntry): string {
  return alpha === undefined ? law : `${law}, α = ${fittedText(alpha)}${calibrated ? ' (fitted)' : ''}`;
}

function rankText(laws: readonly LawEntry[], entry: LawEntry, rankOf: (law: LawEntry) => number | undefined): string {
  const isShared = laws.some((other) => other !== entry && rankOf(other) === rankOf(entry));
  return `${rankOf(entry)}${isShared ? '=' : ''}`;
}

export function rankingTable({ laws, reference, macroscale }: ValidationResult): Table {
  const rows = laws.map((entry) => {
    const errors = QUANTITIES.map((quantity) => {
      const rank = entry.ranks ? ` (${rankText(laws, entry, ({ ranks }) => ranks?.[quantity])})` : '';
      return relativeErrorText(entry.errors[quantity]) + rank;
    });
    return [rankText(laws, entry, ({ rank }) => rank), lawName(entry), ...errors, ...sectionCells(entry)];
  });
  const [ofReference, ofMesh] = [reference, macroscale].map(({ errors }) =>
    QUANTITIES.map((quantity) => relativeErrorText(errors[quantity])),
  );
  const sections = reference.sections.map(({ x }) => `at ${sectionName({ x })}`);
  return {
    header: ['', 'Relative error of', ...QUANTITIES, ...sections],
    rows: [
      ...rows,
      ['', 'the reference itself', ...ofReference, ...sectionCells(reference)],
      ['', 'the macroscale mesh', ...ofMesh],
    ],
  };
}

/** A result of release 0.2 tells only whether the search ended at its limit. */
export const isDetermined = ({ determined, atLimit }: Fit): boolean => determined ?? !atLimit;

function fitText(fit: Fit | null | undefined): string {
  if (!fit || !isDetermined(fit)) return 'not determined';
  const [value, from, to] = [fit.value, ...fit.range].map(fittedText);
  return from === to ? value : `${value} (${from} to ${to})`;
}

/** A section has a row only for a component that determines something. */
export function calibrationTable({ law, alpha, offset }: NonNullable<ValidationResult['calibration']>): Table {
  const sections = alpha.sections.flatMap((section, s) =>
    (['u', 'v', 'w'] as const).flatMap((part) => {
      const fits = [section[part], offset.sections.at(s)?.[part]];
      const isTelling = fits.some((fit) => fit && isDetermined(fit));
      return isTelling ? [[`  ${part} at ${sectionName(section)}`, ...fits.map(fitText)]] : [];
    }),
  );
  return {
    header: [`Best fit of ${law}`, 'α', 'offset, in cell units'],
    rows: [['  overall', fitText(alpha), fitText(offset)], ...sections],
  };
}

export function referenceText({ reference }: ValidationResult): string {
  const origin = reference.origin === 'cache' ? ', from the cache' : '';
  const y = reference.sections.at(0)?.y;
  const plane = y === undefined ? '' : `. The sections lie at y = ${roundedText(y)}`;
  return `Reference: ${reference.method}, ${AVERAGES[reference.averaging]}${origin}${plane}`;
}

/** Which of the two errors that blur the ranks is the larger, and how to lower it. */
function refinementHint({ reference, macroscale, limitedBy }: ValidationResult): string {
  const { degree, resolution, errors } = macroscale;
  const finer =
    resolution > 0
      ? `${degree ? `degree: ${degree}, ` : ''}resolution: ${2 * resolution}`
      : `degree: ${(degree ?? 0) + 1}`;
  const isMesh = limitedBy ? limitedBy === 'mesh' : combined(errors) > combined(reference.errors);
  return isMesh
    ? `The mesh's error is the larger; to lower it, give the case "method: { ${finer} }".`
    : "The reference's error is the larger; to lower it, take a lower --tol.";
}

export function rankingNotes(result: ValidationResult): string[] {
  const { laws, refused, verdict, limitedBy } = result;
  const hasTies = new Set(laws.map(({ rank }) => rank)).size < laws.length;
  // A result of release 0.2 has no verdict, and every tie in it is one of resolution.
  const isBlurred = verdict ? limitedBy !== undefined : hasTies;
  return [
    ...(verdict
      ? ['In brackets, the rank by that error alone. = marks laws of which none is clearly the better.']
      : []),
    ...(isBlurred ? ['Some of the leading laws cannot be told apart here.', refinementHint(result)] : []),
    ...refused.map(({ law, reason }) => `Not tried: ${law}. ${reason}`),
  ];
}

export function validationFailure({ converged }: ValidationResult): string | null {
  return converged ? null : 'the reference or the cell misses its tolerance';
}

function inLines(sentence: string): string[][] {
  const lines = sentence.match(new RegExp(`\\S.{0,${LINE_LENGTH - 1}}(?= |$)|\\S+`, 'g')) ?? [];
  return lines.map((line) => [line]);
}

export function validationTable(result: ValidationResult): string {
  const { header, rows } = rankingTable(result);
  const { calibration, verdict } = result;
  return screenText(validationFailure(result), [
    { rows: [[referenceText(result)]] },
    { header, rows: [...rows, ...rankingNotes(result).map((note) => [note])] },
    ...(calibration ? [calibrationTable(calibration)] : []),
    ...(verdict ? [{ rows: inLines(verdict.text) }] : []),
  ]);
}
