import type { Fit } from '../../study/validation/calibration.js';
import { combined } from '../../study/validation/comparison.js';
import { roundedText } from '../../io/text/digits.js';
import { screenText, type Table } from './layout.js';
import type { Measured, ValidationResult } from '../../study/validation/result.js';

const AVERAGES = {
  cell: 'cell averages',
  volume: 'adaptive volume averages',
  ensemble: 'ensemble averages',
  none: 'point values',
};

const relativeErrorText = (error: number | null): string => (error === null ? '-' : error.toExponential(1));
export const fittedText = (value: number): string => roundedText(value, 2);
export const sectionName = ({ x }: { x: number }): string => `x = ${roundedText(x)}`;

function errorCells({ errors, sections }: Measured): string[] {
  return [errors.velocity, errors.pressure, ...sections.map((section) => section.errors.velocity)].map(
    relativeErrorText,
  );
}

export function lawName({ law, alpha, calibrated }: ValidationResult['laws'][number]): string {
  return alpha === undefined ? law : `${law}, α = ${fittedText(alpha)}${calibrated ? ' (fitted)' : ''}`;
}

export function rankingTable({ laws, reference, macroscale }: ValidationResult): Table {
  const rows = laws.map((entry) => {
    const { rank } = entry;
    const isShared = laws.some((other) => other !== entry && other.rank === rank);
    return [`${rank}${isShared ? '=' : ''}`, lawName(entry), ...errorCells(entry)];
  });
  const sections = reference.sections.map((section) => `at ${sectionName(section)}`);
  return {
    header: ['', 'Relative error of', 'velocity', 'pressure', ...sections],
    rows: [
      ...rows,
      ['', 'the reference itself', ...errorCells(reference)],
      [
        '',
        'the macroscale mesh',
        relativeErrorText(macroscale.errors.velocity),
        relativeErrorText(macroscale.errors.pressure),
      ],
    ],
  };
}

function fitText(fit: Fit | null): string {
  if (!fit) return '-';
  const [value, from, to] = [fit.value, ...fit.range].map(fittedText);
  if (fit.atLimit) return `none; falls towards ${value}`;
  return from === to ? value : `${value} (${from} to ${to})`;
}

export function calibrationTable({ law, alpha, offset }: NonNullable<ValidationResult['calibration']>): Table {
  const sections = alpha.sections.flatMap((section, s) =>
    (['u', 'v'] as const).map((part) => [
      `  ${part} at ${sectionName(section)}`,
      fitText(section[part]),
      fitText(offset.sections[s][part]),
    ]),
  );
  return {
    header: [`Best fit of ${law}`, 'α', 'offset, in cell units'],
    rows: [['  overall', fitText(alpha), fitText(offset)], ...sections],
  };
}

export function referenceText({ reference }: ValidationResult): string {
  const origin = reference.origin === 'cache' ? ', from the cache' : '';
  return `Reference: ${reference.method}, ${AVERAGES[reference.averaging]}${origin}`;
}

/** Which of the two errors that blur the ranks is the larger, and how to lower it. */
function tieNote({ reference, macroscale }: ValidationResult): string {
  const { degree, resolution, errors } = macroscale;
  const method = `${degree ? `degree: ${degree}, ` : ''}resolution: ${2 * resolution}`;
  const otherReference = reference.method === 'fem' ? '' : ' or --method fem';
  const hint =
    combined(errors) > combined(reference.errors)
      ? `The mesh's error is the larger; to lower it, give the case "method: { ${method} }".`
      : `The reference's error is the larger; to lower it, take a lower --tol${otherReference}.`;
  return `= marks laws that cannot be told apart here.\n${hint}`;
}

export function rankingNotes(result: ValidationResult): string[] {
  const { laws, refused } = result;
  const hasTies = new Set(laws.map(({ rank }) => rank)).size < laws.length;
  return [...(hasTies ? [tieNote(result)] : []), ...refused.map(({ law, reason }) => `Not tried: ${law}. ${reason}`)];
}

export function validationFailure({ converged }: ValidationResult): string | null {
  return converged ? null : 'the reference or the cell misses its tolerance';
}

export function validationTable(result: ValidationResult): string {
  const { header, rows } = rankingTable(result);
  return screenText(validationFailure(result), [
    { rows: [[referenceText(result)]] },
    { header, rows: [...rows, ...rankingNotes(result).map((note) => [note])] },
    ...(result.calibration ? [calibrationTable(result.calibration)] : []),
  ]);
}
