import { bytesText, durationText, roundedText } from '../../io/text/digits.js';
import { lengthText } from '../../results/cell-facts.js';
import type { InspectionResult } from '../../scan/inspection-result.js';
import { screenText } from './layout.js';

const BAR_LENGTH = 40;

const isEstimate = ({ slices }: InspectionResult): boolean => slices.counted < slices.all;

const porosityText = (result: InspectionResult, porosity: number): string =>
  isEstimate(result) ? `about ${porosity.toFixed(2)}` : porosity.toFixed(4);

function factRows(result: InspectionResult): string[][] {
  const { shape, length, edges = [1], dtype, slices, pictures } = result;
  const size = length === null ? '' : ` of ${edges.map((edge) => lengthText(edge * length)).join(' × ')}`;
  return [
    ['Image', `${shape.join(' × ')} voxels${size}, ${dtype}`],
    ...(isEstimate(result)
      ? [['Counted', `${slices.counted} of its ${slices.all} slices, so the figures below are estimates`]]
      : []),
    ...(pictures.length > 0
      ? [['Pictures', `${pictures.join(', ')}: pore is blue, solid pale, and what is masked dark`]]
      : []),
  ];
}

function histogramRows({ histogram }: InspectionResult): string[][] {
  const largest = Math.max(...histogram.map(({ fraction }) => fraction));
  const text = (value: number): string => (Number.isInteger(value) ? String(value) : roundedText(value, 5));
  return histogram.map(({ low, high, fraction }) => [
    `  ${low === high ? text(low) : `${text(low)}..${text(high)}`}`,
    `${(100 * fraction).toFixed(1)}%`.padStart(6),
    '█'.repeat(Math.round((BAR_LENGTH * fraction) / largest)),
  ]);
}

function choiceRows(result: InspectionResult): string[][] {
  const mask = result.advice.at(0)?.options.mask;
  return [
    [mask === undefined ? 'Choices' : `Choices, with --mask ${String(mask)}`],
    ...result.choices.map(({ pore, values, porosity }) => [
      `  --pore ${pore}`,
      `porosity ${porosityText(result, porosity)}${pore === values ? '' : `  (the same as ${values})`}`,
    ]),
  ];
}

function adviceRows(
  result: InspectionResult,
  { options, findings, porosity, bytes, seconds, command }: InspectionResult['advice'][number],
): string[][] {
  const binning = options.bin ? [`It fits in this machine's memory only with --bin ${options.bin}.`] : [];
  const lines = [
    ...(findings.length > 0
      ? findings.map(({ message }) => message)
      : ['No surroundings, borders, speckle or drift were found.']),
    ...binning,
    `The porosity is ${porosityText(result, porosity)}. Expect about ${bytesText(bytes)} of memory and roughly ${durationText(seconds)}, from:`,
    command,
  ];
  return [
    [`${result.advice.length > 1 ? 'If' : 'As'} the pores are ${String(options.pore)}`],
    ...lines.map((line) => [`  ${line}`]),
  ];
}

export function inspectionTable(result: InspectionResult): string {
  const parts = [
    factRows(result),
    [['Values'], ...histogramRows(result)],
    choiceRows(result),
    ...result.advice.map((advice) => adviceRows(result, advice)),
  ];
  return screenText(
    null,
    parts.map((rows) => ({ rows })),
  );
}
