// The comment by which a deck says that its cells are the blocks of a scan, and how good they are.
import * as z from 'zod/mini';
import { InputError } from '../../base/errors.js';

const MARK = 'interstice/scan-blocks';

export interface ScanBlocks {
  /** That of the scan. A 2D one is stored as an upright section. */
  dimension: 2 | 3;
  /** The boundary with which each block was solved. */
  boundary: string;
  /** Whether the solves of all blocks converged. */
  converged: boolean;
  /** The relative error that the blocks' own solves leave in K, along each axis. */
  blockError: number[];
  /** The estimated relative error of solving the blocks apart. */
  cutError: number;
}

const error = z.number().check(z.gte(0));
const scanBlocks = z.object({
  dimension: z.literal([2, 3]),
  boundary: z.enum(['sealed', 'mirror', 'periodic']),
  converged: z.boolean(),
  blockError: z.array(error),
  cutError: error,
});

export const scanBlocksNote = (blocks: ScanBlocks): string => `${MARK} ${JSON.stringify(blocks)}`;

export function scanBlocksIn(deck: string): ScanBlocks | undefined {
  const [, note] = new RegExp(`^--\\s*${MARK}(.*)$`, 'm').exec(deck) ?? [];
  if (note === undefined) return undefined;
  try {
    const blocks = scanBlocks.parse(JSON.parse(note));
    if (blocks.blockError.length === blocks.dimension) return blocks;
  } catch {
    // The message below holds for every kind of damage.
  }
  throw new InputError(
    `its comment "${MARK}" is damaged. Run its study again, which writes it anew from the stored runs.`,
  );
}
