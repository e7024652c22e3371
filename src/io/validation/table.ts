import { columns } from '../text/digits.js';
import type { Measured, ValidationResult } from './result.js';
import type { Fit } from '../../study/validation/calibration.js';

const AVERAGES = {
  cell: 'cell averages',
  volume: 'adaptive volume averages',
  ensemble: 'ensemble averages',
  none: 'point values',
};

const share = (error: number | null): string => (error === null ? '-' : error.toExponential(1));
const short = (value: number): string => String(Number(value.toPrecision(2)));

function errorCells({ errors, sections }: Measured): string[] {
  return [errors.velocity, errors.pressure, ...sections.map((section) => section.errors.velocity)].map(share);
}

export function lawName({ law, alpha, calibrated }: ValidationResult['laws'][number]): string {
  return alpha === undefined ? law : `${law}, α = ${short(alpha)}${calibrated ? ' (fitted)' : ''}`;
}

export function rankingRows({ laws, reference, macroscale }: ValidationResult): string[][] {
  const rows = laws.map((entry) => {
    const { rank } = entry;
    const isShared = laws.some((other) => other !== entry && other.rank === rank);
    return [`${rank}${isShared ? '=' : ''}`, lawName(entry), ...errorCells(entry)];
  });
  return [
    ['', 'Relative error of', 'velocity', 'pressure', ...reference.sections.map(({ x }) => `at x = ${x}`)],
    ...rows,
    ['', 'the reference itself', ...errorCells(reference)],
    ['', 'the macroscale mesh', share(macroscale.errors.velocity), share(macroscale.errors.pressure)],
  ];
}

function fitText(fit: Fit | null): string {
  if (!fit) return '-';
  const [value, from, to] = [fit.value, ...fit.range].map(short);
  if (fit.atLimit) return `none; falls towards ${value}`;
  return from === to ? value : `${value} (${from} to ${to})`;
}

export function calibrationRows({ calibration }: ValidationResult): string[][] {
  if (!calibration) return [];
  const { law, alpha, offset } = calibration;
  const sections = alpha.sections.flatMap(({ x, u, v }, s) => [
    [`  u at x = ${x}`, fitText(u), fitText(offset.sections[s].u)],
    [`  v at x = ${x}`, fitText(v), fitText(offset.sections[s].v)],
  ]);
  return [
    [`Best fit of ${law}`, 'α', 'offset, in cell units'],
    ['  overall', fitText(alpha), fitText(offset)],
    ...sections,
  ];
}

export function referenceText({ reference }: ValidationResult): string {
  const origin = reference.origin === 'cache' ? ', from the cache' : '';
  return `Reference: ${reference.method}, ${AVERAGES[reference.averaging]}${origin}`;
}

export function rankingNotes({ laws, refused }: ValidationResult): string[] {
  const notes = refused.map(({ law, reason }) => `Not tried: ${law}. ${reason}`);
  if (new Set(laws.map(({ rank }) => rank)).size < laws.length)
    notes.unshift('= marks laws that this reference cannot tell apart. A lower --tol or --method fem may.');
  return notes;
}

export function validationTable(result: ValidationResult): string {
  const banner = result.converged ? '' : 'NOT CONVERGED: the reference or the cell misses its tolerance\n';
  const notes = rankingNotes(result).map((note) => `${note}\n`);
  return [
    `${banner}${referenceText(result)}\n`,
    columns(rankingRows(result)) + notes.join(''),
    columns(calibrationRows(result)),
  ]
    .filter(Boolean)
    .join('\n');
}
