import { damaged } from '../../disk/bytes.js';
import type { Codec } from '../compression.js';
import { MODES, RUN_LENGTHS } from './fax-codes.js';

const LONGEST_WORD = 13;

const badCode = (): Error => damaged('its CCITT data have a code that does not fit');

class FaxBits {
  position = 0;

  constructor(private readonly bytes: Uint8Array) {}

  bit(): number {
    if (this.position >= 8 * this.bytes.length) throw damaged('its CCITT data end too soon');
    return (this.bytes[this.position >>> 3] >> (7 - (this.position++ & 7))) & 1;
  }

  word<Meaning>(meanings: Map<number, Meaning>): Meaning {
    for (let word = 1; word < 1 << LONGEST_WORD;) {
      word = 2 * word + this.bit();
      const meaning = meanings.get(word);
      if (meaning !== undefined) return meaning;
    }
    throw badCode();
  }

  run(colour: number): number {
    for (let total = 0; ;) {
      const length = this.word(RUN_LENGTHS[colour]);
      total += length;
      if (length < 64) return total;
    }
  }

  /** At least eleven zeros and a one. */
  passEndOfLine(): void {
    const start = this.position;
    while (this.bit() === 0);
    if (this.position - start < 12) throw badCode();
  }
}

/** Runs of 0 and of 1 in turn. */
function runRow(bits: FaxBits, width: number): Uint8Array {
  const row = new Uint8Array(width);
  let x = 0;
  for (let colour = 0; x < width; colour ^= 1) row.fill(colour, x, (x += bits.run(colour)));
  if (x > width) throw badCode();
  return row;
}

/** A row coded by how its changes of colour differ from those above (ITU-T T.6). */
function relativeRow(bits: FaxBits, above: Uint8Array): Uint8Array {
  const row = new Uint8Array(above.length);
  const nextAbove = (colour: number, from: number): number => {
    const found = above.indexOf(colour, from);
    return found < 0 ? above.length : found;
  };
  // The row starts with an imagined 0 at x = −1.
  let x = -1;
  let colour = 0;
  const paintTo = (end: number, thenChange: boolean): void => {
    if (end < Math.max(x, 0) || end > row.length) throw badCode();
    row.fill(colour, Math.max(x, 0), end);
    x = end;
    if (thenChange) colour ^= 1;
  };
  while (x < row.length) {
    const mode = bits.word(MODES);
    if (mode === 'horizontal') {
      paintTo(Math.max(x, 0) + bits.run(colour), true);
      paintTo(x + bits.run(colour), true);
      continue;
    }
    const change = nextAbove(colour ^ 1, x < 0 ? 0 : nextAbove(colour, x));
    if (mode === 'pass') paintTo(nextAbove(colour, change), false);
    else paintTo(change + mode, true);
  }
  return row;
}

/** The fax codings, which ImageMagick and others choose for black-and-white pictures. */
export function faxCodec(scheme: 'runs' | 'group 3' | 'group 3, mixed' | 'group 4', width: number): Codec {
  const stride = Math.ceil(width / 8);
  return (packed, size, needed = size) => {
    const bits = new FaxBits(packed);
    const output = new Uint8Array(size);
    let row: Uint8Array = new Uint8Array(width);
    for (let start = 0; start < needed; start += stride) {
      if (scheme === 'runs') bits.position = 8 * Math.ceil(bits.position / 8);
      else if (scheme !== 'group 4') bits.passEndOfLine();
      const isRelative = scheme === 'group 4' || (scheme === 'group 3, mixed' && bits.bit() === 0);
      row = isRelative ? relativeRow(bits, row) : runRow(bits, width);
      for (let x = 0; x < width; x++) output[start + (x >>> 3)] |= row[x] << (7 - (x & 7));
    }
    return output;
  };
}
