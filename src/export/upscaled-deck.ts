import { MILLIDARCY } from '../base/units.js';
import type { BasisResult } from '../results/basis.js';
import { figure } from './sheet.js';
import { oneLine } from '../io/text/characters.js';

/** Eclipse reads 132 characters of a line. */
const PER_LINE = 6;

function keywordLines(keyword: string, values: number[]): string[] {
  const lines = [keyword];
  for (let first = 0; first < values.length; first += PER_LINE)
    lines.push(
      `  ${values
        .slice(first, first + PER_LINE)
        .map(figure)
        .join(' ')}`,
    );
  return [...lines, '/', ''];
}

/** The coarse blocks as an upright section, one cell thick: x runs along i, and k counts down from the bed's top. */
export function upscaledDeck({ upscaled, lines, input, program }: BasisResult): string {
  const [widths, heights] = [lines.x, lines.y].map((along) => along.slice(1).map((line, k) => line - along[k]));
  const blocks = upscaled.flat();
  const [K11, K12, K22] = [0, 1, 2].map((entry) => blocks.map((tensor) => (tensor?.[entry] ?? 0) / MILLIDARCY));
  const lost = K12.reduce((most, entry, k) => Math.max(most, Math.abs(entry) / Math.sqrt(K11[k] * K22[k]) || 0), 0);
  const keywords = {
    DX: heights.flatMap(() => widths),
    DY: blocks.map(() => 1),
    DZ: heights.toReversed().flatMap((height) => widths.map(() => height)),
    TOPS: widths.map(() => 0),
    ACTNUM: blocks.map((tensor) => Number(tensor !== null)),
    PERMX: K11,
    PERMY: K11,
    PERMZ: K22,
  };
  const notes = [
    `Upscaled permeabilities of "${input.file ?? 'a case'}", from Interstice ${program.version}.`,
    'They are in mD, and lengths in m, if the case is in SI units. PERMX is K11, and PERMZ is K22.',
    'The case is 2D, so K along j was not computed. PERMX stands in for it.',
    `GRDECL holds only the diagonal of K. The K12 that is lost is at most ${lost.toFixed(3)} of sqrt(K11 K22).`,
  ];
  // DIMENS belongs to RUNSPEC, and simulators refuse it in a file that GRID includes.
  const size = ['SPECGRID', `  ${widths.length} 1 ${heights.length} 1 F /`, ''];
  const data = Object.entries(keywords).flatMap(([keyword, values]) => keywordLines(keyword, values));
  return [...notes.map((note) => `-- ${oneLine(note)}`), '', ...size, ...data].join('\n');
}
