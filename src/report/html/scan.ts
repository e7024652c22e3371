// The histogram of a scan, and what was found in it.
import { roundedText } from '../../io/text/digits.js';
import type { ScanSummary } from '../../scan/summary.js';
import { LINE_COLOURS, SOLID_COLOUR } from '../pictures/colours.js';
import { barChart } from './bar-chart.js';
import type { Figure } from './figure.js';
import { markup, type Html } from './html.js';
import { encodingOf } from './line-chart.js';
import type { Level } from '../../scan/bands.js';

const HEADING = { name: 'histogram', title: 'Histogram' };

const countedText = ({ countedSlices }: ScanSummary): string =>
  countedSlices ? ` It counts ${countedSlices} slices, spread over the scan.` : '';

/** A bar for each value of a segmented image. */
function labelHistogram(scan: ScanSummary): Figure {
  const bars = Object.entries(scan.histogram).flatMap(([phase, levels]) =>
    levels
      .filter(({ fraction }) => fraction > 0)
      .map(({ low, fraction }) => ({ label: `${roundedText(low)} (${phase})`, value: 100 * fraction, error: 0 })),
  );
  const caption = `The values of the image.${countedText(scan)}`;
  return barChart({ ...HEADING, caption, axis: { title: 'Fraction of the sample (%)' }, bars });
}

/** The distance from each bar to the next. */
const widthOf = (bars: Level[]): number => (bars.length > 1 ? bars[1].low - bars[0].low : 1);

/** Pore and solid are stacked, since the threshold may fall within a bar. */
function greyHistogram(scan: ScanSummary): Figure {
  const { histogram, isDenoised, threshold } = scan;
  const width = widthOf(histogram.pore);
  const bars = histogram.pore.flatMap(({ low, fraction }, k) => {
    const [pore, solid] = [fraction, histogram.solid[k].fraction].map((part) => (100 * part) / width);
    const span = { x: low, x2: low + width };
    return [
      { label: 'pore', ...span, y2: 0, y: pore },
      { label: 'solid', ...span, y2: pore, y: pore + solid },
    ].filter(({ y, y2 }) => y > y2);
  });
  const titles = { x: 'Grey value', y: 'Fraction of the sample (% per grey value)' };
  const domain = [bars[0].x, bars[bars.length - 1].x2];
  const [x, y] = (['x', 'y'] as const).map((field) =>
    encodingOf(
      field,
      { title: titles[field], ...(field === 'x' && { domain }) },
      bars.map((bar) => bar[field]),
    ),
  );
  const color = {
    field: 'label',
    type: 'nominal' as const,
    scale: { domain: ['pore', 'solid'], range: [LINE_COLOURS[0], SOLID_COLOUR] },
    legend: { title: null, orient: 'bottom' as const, symbolType: 'square' },
  };
  const line = threshold === undefined ? '' : ` The dashed line is the threshold, ${roundedText(threshold)}.`;
  return {
    ...HEADING,
    caption: `The grey values of the sample${isDenoised ? ', before the median filter' : ''}.${line}${countedText(scan)}`,
    rows: [['series', titles.x, titles.y], ...bars.map((bar) => [bar.label, bar.x, bar.y - bar.y2])],
    spec: {
      width: 420,
      height: 300,
      layer: [
        {
          data: { values: bars },
          mark: 'rect',
          encoding: { x, y, x2: { field: 'x2' }, y2: { field: 'y2' }, fill: color, stroke: color },
        },
        {
          data: { values: threshold === undefined ? [] : [{ x: threshold }] },
          mark: { type: 'rule', strokeDash: [7, 4], strokeWidth: 1.5 },
          encoding: { x },
        },
      ],
    },
  };
}

function findingList({ findings }: ScanSummary): Html {
  const none = markup`<p>No unmasked surroundings, borders, speckle or drift were found.</p>`;
  const list = findings.map((finding) => markup`<p class="warning">${finding}</p>`);
  return markup`<div class="wide" id="findings"><b>Findings</b>${findings.length > 0 ? list : none}</div>`;
}

export function scanParts(scan: ScanSummary): (Figure | Html)[] {
  return [scan.isGrey ? greyHistogram(scan) : labelHistogram(scan), findingList(scan)];
}
