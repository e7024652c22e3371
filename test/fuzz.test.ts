// Each parser gets its own valid input, with words or bytes dropped, doubled, swapped or replaced by awkward ones.
// FUZZ_ROUNDS sets the number of such inputs.
import { expect, test } from 'vitest';
import { InputError } from '../src/base/errors.js';
import { ExpressionError } from '../src/base/expression/parse.js';
import { scratchFiles } from './images/volume.js';
import { parsersOf } from './inputs/parsers.js';
import { randomStream } from './random.js';

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 100);
const AWKWARD = [
  ...['0', '-1', '0.5', '1e9', '4294967296', '99999999999999999999', '1e999', '-0', 'NaN', '3*', '1000000000*1'],
  ...['', ' ', '\n', '\0', '(', ')', '[', ']', '{', '}', ',', ':', '/', "'", '"', '$', '#', '^', '*', 'µ'],
  ...['null', 'true', '[]', '{}', '__proto__', 'constructor', 'toString'],
];
const AWKWARD_BYTES = [0, 1, 2, 3, 4, 8, 16, 0x7f, 0x80, 0xff];

type Pick = (count: number) => number;

function withOtherWords(original: string[], pick: Pick): string {
  const solid = original.flatMap((word, k) => (word.trim() ? k : []));
  const words = [...original];
  for (let edits = 1 + pick(2); edits > 0; edits--) {
    const at = solid[pick(solid.length)];
    const awkward = AWKWARD[pick(AWKWARD.length)];
    words[at] = [awkward, awkward, awkward, words[at].repeat(2), original[pick(original.length)]][pick(5)];
  }
  return words.slice(0, pick(10) === 0 ? pick(words.length) : undefined).join('');
}

/** All else stays in its place, so that the positions in a binary file still lead to its data. */
function withOtherBytes(text: string, pick: Pick): string {
  const bytes = Buffer.from(text, 'latin1');
  for (let edits = 1 + pick(3); edits > 0; edits--) {
    const at = pick(bytes.length);
    bytes[at] = [AWKWARD_BYTES[pick(AWKWARD_BYTES.length)], bytes[at] ^ (1 << pick(8)), bytes[at] + 1][pick(3)];
  }
  return bytes.toString('latin1');
}

function* mutants(text: string): Iterable<string> {
  const random = randomStream(text.length);
  const pick = (count: number) => Math.floor(random() * count);
  const words = text.match(/[\w.+-]+|[^]/g);
  const byteShare = text.includes('\0') ? 0.6 : 0.2;
  for (let round = 0; round < ROUNDS; round++)
    yield random() < byteShare ? withOtherBytes(text, pick) : withOtherWords(words, pick);
}

test.each(parsersOf(scratchFiles()))('%s is read or refused, whatever is done to it', async (_, valid, parse) => {
  expect(await parse(valid)).toBeDefined();
  const crashes = [];
  let readToTheEnd = 0;
  for (const text of mutants(valid)) {
    try {
      await parse(text);
      if (text !== valid) readToTheEnd++;
    } catch (error) {
      if (!(error instanceof InputError || error instanceof ExpressionError))
        crashes.push(`${error.stack}\n${JSON.stringify(text.slice(0, 500))}`);
    }
  }
  expect(crashes.slice(0, 2)).toEqual([]);
  expect(readToTheEnd, 'no input got past the header').toBeGreaterThan(0);
});
