import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lognormalField } from '../test/upscaling/fields.js';
import { scratchFolder } from '../test/verify/programs.js';
import { timedCommand } from './process.js';

/** The grid of the second model of SPE10. */
const SHAPE = [60, 220, 85];
const FEET = [20, 10, 2];
const CONTRAST = 1e6;
/** The correlation lengths of the fields, in cells. With none, the bounds are widest. */
const FIELDS = { correlated: [4, 8, 1], uncorrelated: [0, 0, 0] };

function deckOf(field: Float64Array): string {
  const sizes = FEET.map((size, axis) => `D${'XYZ'[axis]}\n${field.length}*${size} /\n`).join('');
  const values = Array.from(field, (K) => K.toPrecision(6)).join('\n');
  return `FIELD\nDIMENS\n${SHAPE.join(' ')} /\n${sizes}PERMX\n${values} /\n`;
}

/** The whole command on a deck, in three directions and on all cores, with its error estimate. */
export function upscaleLargeGrid(): void {
  using scratch = scratchFolder();
  const file = join(scratch.path, 'field.grdecl');
  console.log(`A lognormal K on ${SHAPE.join(' × ')} cells of ${FEET.join(' × ')} ft, with a contrast of ${CONTRAST}.`);
  console.log('| Field | Seconds | CPU seconds | MB | Errors along x, y, z | Upper over lower bound |');
  console.log(`|${'---|'.repeat(6)}`);
  for (const [name, correlation] of Object.entries(FIELDS)) {
    writeFileSync(file, deckOf(lognormalField(SHAPE, CONTRAST, correlation)));
    const { seconds, cpuSeconds, megabytes, stdout } = timedCommand(['upscale', file, '--json']);
    const { permeability, upscaling } = JSON.parse(stdout);
    const errors = permeability.value.map((row, i) => `${((100 * permeability.error[i][i]) / row[i]).toFixed(1)}%`);
    const widths = upscaling.bounds.map(({ solved }) => (solved[1] / solved[0]).toFixed(2));
    const costs = [seconds, cpuSeconds, megabytes].map((cost) => cost.toFixed(0));
    console.log(`| ${[name, ...costs, errors.join(', '), widths.join(', ')].join(' | ')} |`);
  }
}
