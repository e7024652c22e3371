import { expressionFunction, parse, textMetrics, View } from 'vega';
import { compile, type Config, type TopLevelSpec } from 'vega-lite';
import { unreachable } from '../../base/errors.js';
import type { CsvCell } from '../../io/text/csv.js';
import { tickText } from '../pictures/ticks.js';

export interface Heading {
  /** The name of the files `plots/NAME.svg` and `plots/NAME.csv`. Never a user's text. */
  name: string;
  title: string;
  caption: string;
}

export interface Figure extends Heading {
  spec: TopLevelSpec;
  /** SVG to draw within the axes and beneath the marks, in pixels from their top left corner. */
  underlay?: string;
  /** What is plotted, under a header row. */
  rows: CsvCell[][];
  /** Whether it would show a single dot or bar. A report leaves it out, as its tables have that number. */
  isSingleValue?: boolean;
}

const TEXT = { labelFontSize: 13, titleFontSize: 14, titleFontWeight: 'normal' } as const;
const CONFIG: Config = {
  font: 'Helvetica, Arial, sans-serif',
  axis: {
    ...TEXT,
    // A grid line is translucent, so that one on the frame does not hide it.
    gridColor: '#1d2329',
    gridOpacity: 0.1,
    tickColor: '#444',
    domainColor: '#444',
    labelSeparation: 6,
    tickCount: 6,
    labelFlush: false,
    titlePadding: 8,
  },
  legend: { ...TEXT, labelLimit: 320, titleLimit: 400 },
  view: { stroke: '#444' },
  aria: false,
};

// With no canvas to measure on, Vega gives each letter 0.8 of the font's size, which leaves wide gaps by the axes.
const LETTER_WIDTH = 0.56;
textMetrics.width = (item, text) =>
  Math.min(item.limit || Infinity, LETTER_WIDTH * textMetrics.height(item) * String(text ?? '').length);

/**
 * Vega's format for ticks: plain numbers where they are short, and otherwise exponents. Trailing zeros are dropped, so
 * the many digits show only on a narrow range, such as a few pascals above the atmosphere's pressure.
 */
export const tickFormat = (largest: number): string => (largest >= 0.002 && largest < 1e6 ? '.10~r' : '.9~e');

expressionFunction('tickText', tickText);

/** Vega's expression for the label of a tick. */
export const TICK_LABEL = 'tickText(datum.label)';

export async function svgOf({ spec, underlay }: Figure): Promise<string> {
  const view = new View(parse(compile(spec, { config: CONFIG }).spec), { renderer: 'none' });
  const svg = await view.toSVG();
  view.finalize();
  if (!underlay) return svg;
  // Vega's own image mark needs a canvas, which is a native module. The first background is that of the axes.
  const background = /<path class="background"[^>]*\/>/.exec(svg) ?? unreachable('a plot without a background');
  const end = background.index + background[0].length;
  return svg.slice(0, end) + underlay + svg.slice(end);
}
