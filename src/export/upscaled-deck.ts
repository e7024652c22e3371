import { MILLIDARCY } from '../base/units.js';
import type { BasisResult } from '../results/basis.js';
import { scanBlocksNote } from '../io/grdecl/scan-blocks.js';
import type { RockGrid } from '../offline/upscaling/grid.js';
import { worstBlockError, type UpscaleResult } from '../results/upscale.js';
import type { BlockGrid } from '../study/results/block-grid.js';
import type { StudyResult } from '../study/results/result.js';
import { deckText, gridDeck } from './grid-deck.js';
import { errorPercentText } from '../io/text/digits.js';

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
  return deckText(notes, [widths.length, 1, heights.length], keywords);
}

/** The coarse grid of `interstice upscale`. */
export function coarseDeck({ upscaling, input, program, boundary }: UpscaleResult, coarse: RockGrid): string {
  const { blocks, scan } = upscaling;
  return gridDeck(coarse, [
    `Upscaled permeabilities of "${input.file ?? 'a grid'}", from Interstice ${program.version}.`,
    `Each block was solved with the ${boundary} boundary, and has the diagonal of its K.`,
    ...(blocks ? [`The error of a block's K is at most ${errorPercentText(worstBlockError(blocks))}.`] : []),
    ...(scan ? ['The cells were the blocks of a scan, whose errors come on top.', scanBlocksNote(scan)] : []),
  ]);
}

/** The blocks of a scan, for `interstice upscale` to join. */
export function scanDeck({ grid, scan, crop, inputs }: BlockGrid, { input, program }: StudyResult): string {
  return gridDeck(grid, [
    `The blocks of "${String(input.study.input)}" within ${crop}, from Interstice ${program.version}.`,
    `They are those of ${JSON.stringify(inputs)}. k runs against the scan's last axis.`,
    'Join them with "interstice upscale", which takes their errors from the next line.',
    scanBlocksNote(scan),
  ]);
}
