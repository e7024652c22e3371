// The arrays of a deck, after its boxes and edits. Where simulators differ, this follows OPM Flow.
import { usableMemory } from '../../base/machine.js';
import type { Triple } from '../../geometry/pore-image.js';
import { shown } from '../schema.js';
import type { DeckArray } from './array.js';
import { deckError, numberAt, targetOf, type DeckRecord, type Keyword } from './deck.js';
import { CELL_ARRAYS, EDITS, GEOMETRY_ARRAYS, refusalOf } from './keywords.js';

/** For each of i, j and k, the first index and the one after the last, counted from 0. */
export type CellRanges = [from: number, to: number][];

/** The new value from the target's own value y and the source's value x, with the record's constants a and b. */
type Operation = (y: number, x: number, a: number, b: number) => number;

const OPERATIONS: Record<string, Operation> = {
  MULTA: (_, x, a, b) => a * x + b,
  POLY: (y, x, a, b) => y + a * x ** b,
  SLOG: (_, x, a, b) => 10 ** (a + b * x),
  LOG10: (_, x) => Math.log10(x),
  LOGE: (_, x) => Math.log(x),
  INV: (_, x) => 1 / x,
  MULTX: (_, x, a) => a * x,
  ADDX: (_, x, a) => a + x,
  COPY: (_, x) => x,
  MAXLIM: (_, x, a) => Math.min(a, x),
  MINLIM: (_, x, a) => Math.max(a, x),
  MULTP: (_, x, a, b) => a * x ** b,
  ABS: (_, x) => Math.abs(x),
  MULTIPLY: (y, x) => y * x,
};

/** The edits that take one number, as operations of an array on itself. */
const SCALAR_EDITS: Record<string, Operation> = {
  ADD: OPERATIONS.ADDX,
  ADDREG: OPERATIONS.ADDX,
  MULTIPLY: OPERATIONS.MULTX,
  MULTIREG: OPERATIONS.MULTX,
  MINVALUE: OPERATIONS.MINLIM,
  MAXVALUE: OPERATIONS.MAXLIM,
};

const REGION_LETTERS: Record<string, string | undefined> = { M: 'MULTNUM', F: 'FLUXNUM', O: 'OPERNUM' };

/** These may stop after any layer; each cell below takes the value of the one above it. */
const CELL_SIZES = /^(D[XYZ]|TOPS)$/;
/** Given for the top layer, these also fill the cells below that have no value. */
const FILLED_FROM_TOP = /^(PERM[XYZ]|PORO)$/;

const cellCount = (ranges: CellRanges): number => ranges.reduce((count, [from, to]) => count * (to - from), 1);

/** Cells are numbered with i fastest, then j, then k, which counts downwards. */
export class DeckProperties {
  /** An array stays in runs until a part of it is changed. */
  private readonly arrays = new Map<string, DeckArray | Float64Array>();
  private readonly whole: CellRanges;
  private box: CellRanges;
  private defaultRegions = 'FLUXNUM';

  constructor(
    readonly shape: Triple,
    keywords: Keyword[],
  ) {
    this.box = this.whole = shape.map((count) => [0, count]);
    for (const keyword of keywords) this.apply(keyword);
  }

  has(name: string): boolean {
    return this.arrays.has(name);
  }

  /** The values of an array by index, with NaN where it has none. */
  reader(name: string): (index: number) => number {
    const values = this.arrays.get(name);
    const fallback = CELL_ARRAYS.get(name) ?? NaN;
    if (!values) return () => fallback;
    const layer = this.shape[0] * this.shape[1];
    const isFilledFromAbove = CELL_SIZES.test(name);
    return (index) => {
      for (let at = index; at >= 0; at -= layer) {
        const value = at < values.length ? (values.at(at) ?? NaN) : NaN;
        if (!Number.isNaN(value)) return value;
        if (!isFilledFromAbove) break;
      }
      return fallback;
    };
  }

  private apply(keyword: Keyword): void {
    const { name, values, records } = keyword;
    if (values && GEOMETRY_ARRAYS.test(name)) this.setGeometry(keyword, values);
    else if (values) this.setCells(keyword, values);
    else if (name === 'BOX') this.box = this.rangesIn(records[0], 0) ?? this.box;
    else if (name === 'ENDBOX' || name === 'EDIT') this.box = this.whole;
    else if (name === 'GRIDOPTS' && numberAt(records[0], 1, 0) > 0) this.defaultRegions = 'MULTNUM';
    else if (EDITS.test(name)) this.edit(keyword);
  }

  private checkLength({ name, place }: Keyword, length: number, wanted: number, ranges = this.whole): void {
    if (length === wanted) return;
    const size = `${ranges === this.whole ? 'a grid' : 'the BOX'} of ${ranges.map(([from, to]) => to - from).join(' × ')}`;
    const hint = length > wanted && length <= 2 * wanted ? '. A comma parts two values' : '';
    throw deckError(place, `${name} has ${length} values, and ${size} needs ${wanted}${hint}`);
  }

  private setGeometry(keyword: Keyword, values: DeckArray): void {
    const [nx, ny, nz] = this.shape;
    const pillars = (nx + 1) * (ny + 1);
    const lengths = { DXV: nx, DYV: ny, DZV: nz, DEPTHZ: pillars, COORD: 6 * pillars, ZCORN: 8 * nx * ny * nz };
    this.checkLength(keyword, values.length, lengths[keyword.name as keyof typeof lengths]);
    this.arrays.set(keyword.name, values);
  }

  private setCells(keyword: Keyword, values: DeckArray): void {
    const { name, place } = keyword;
    const layer = this.shape[0] * this.shape[1];
    const count = cellCount(this.box);
    const isWhole = count === cellCount(this.whole);
    const stopsEarly = isWhole && CELL_SIZES.test(name) && values.length < count && values.length % layer === 0;
    if (!stopsEarly) this.checkLength(keyword, values.length, count, this.box);
    if (isWhole && !values.hasDefaults) {
      this.arrays.set(name, values);
      return;
    }
    const target = this.writable(name, place);
    let index = 0;
    this.forEachCell(this.box, (cell) => {
      const value = index < values.length ? values.at(index++) : NaN;
      if (Number.isNaN(value)) return;
      target[cell] = value;
      if (cell >= layer || !FILLED_FROM_TOP.test(name)) return;
      for (let below = cell; below < target.length; below += layer)
        if (Number.isNaN(target[below])) target[below] = value;
    });
  }

  /** The six items from `first` on. One that is left out is the grid's own bound; if all are, there is no box. */
  private rangesIn(record: DeckRecord, first: number): CellRanges | undefined {
    if (record.items.slice(first, first + 6).every((item) => item === undefined)) return undefined;
    return this.shape.map((count, axis) => {
      const [from, to] = [1, count].map((bound, end) => numberAt(record, first + 2 * axis + end, bound));
      if (Number.isInteger(from) && Number.isInteger(to) && from >= 1 && from <= to && to <= count)
        return [from - 1, to];
      throw deckError(record.place, `the box has ${'ijk'[axis]} from ${from} to ${to}. Keep it within 1 to ${count}`);
    });
  }

  private forEachCell([is, js, ks]: CellRanges, visit: (cell: number) => void): void {
    const [nx, ny] = this.shape;
    for (let k = ks[0]; k < ks[1]; k++) {
      for (let j = js[0]; j < js[1]; j++) for (let i = is[0]; i < is[1]; i++) visit(i + nx * (j + ny * k));
    }
  }

  private writable(name: string, place: string): Float64Array {
    const stored = this.arrays.get(name);
    if (stored instanceof Float64Array) return stored;
    const count = cellCount(this.whole);
    if (Float64Array.BYTES_PER_ELEMENT * count * (this.arrays.size + 1) > usableMemory() / 2)
      throw deckError(place, `the arrays of ${count} cells do not fit in memory. Give a part of the grid`);
    const values = new Float64Array(count).fill(CELL_ARRAYS.get(name) ?? NaN);
    stored?.copyTo(values);
    this.arrays.set(name, values);
    return values;
  }

  private source(name: string, edit: string, { place }: DeckRecord): (cell: number) => number {
    const hasDefault = !Number.isNaN(CELL_ARRAYS.get(name) ?? NaN);
    if (CELL_ARRAYS.has(name) && (this.has(name) || hasDefault)) return this.reader(name);
    throw deckError(
      place,
      `${edit} needs ${shown(name)}, which is not ${CELL_ARRAYS.has(name) ? 'given above it' : 'read'}`,
    );
  }

  private edit({ name, records }: Keyword): void {
    const isByRegion = name.endsWith('REG') || name === 'OPERATER';
    let box = this.box;
    for (const record of records) {
      // A record with no box keeps that of the record before it, whichever array that changed.
      if (!isByRegion) box = this.rangesIn(record, name === 'OPERATE' ? 1 : 2) ?? box;
      const target = this.editedArray(name, record);
      if (!CELL_ARRAYS.has(target)) continue;
      const change = this.changeOf(name, record, target);
      const isChosen = isByRegion ? this.regionOf(name, record) : () => true;
      const values = this.writable(target, record.place);
      this.forEachCell(isByRegion ? this.whole : box, (cell) => {
        if (isChosen(cell)) values[cell] = change(values[cell], cell);
      });
    }
  }

  private editedArray(edit: string, record: DeckRecord): string {
    const target = targetOf(edit, record);
    const refusal = GEOMETRY_ARRAYS.test(target)
      ? `${edit} cannot change ${target}. Give its final values`
      : refusalOf(target);
    if (refusal) throw deckError(record.place, refusal);
    if (!/^[A-Z][\w+-]*$/.test(target))
      throw deckError(record.place, `${edit} must name an array, not ${shown(target)}`);
    if (EDITS.test(target) || record.items.length > (edit === 'OPERATE' ? 11 : 8))
      throw deckError(
        record.place,
        `${edit} has not ended here. End each record with a slash, and the list with another`,
      );
    // Until it is given, the pore volume follows from the porosity, so a factor on it is one on MULTPV.
    return target === 'PORV' && edit.startsWith('MULTI') && !this.has('PORV') ? 'MULTPV' : target;
  }

  private changeOf(edit: string, record: DeckRecord, target: string): (value: number, cell: number) => number {
    const word = (index: number): string => (record.items[index] ?? '').toUpperCase();
    if (edit.startsWith('COPY')) {
      const source = this.source(word(0), edit, record);
      return (_, cell) => source(cell);
    }
    if (edit.startsWith('OPERATE')) {
      const first = edit === 'OPERATE' ? 7 : 2;
      if (!Object.hasOwn(OPERATIONS, word(first)))
        throw deckError(
          record.place,
          `${shown(word(first))} is no operation. Take ${Object.keys(OPERATIONS).join(', ')}`,
        );
      const operation = OPERATIONS[word(first)];
      const source = this.source(word(first + 1), edit, record);
      const [a, b] = [2, 3].map((offset) => numberAt(record, first + offset, 0));
      return (value, cell) => operation(value, source(cell), a, b);
    }
    const operand = numberAt(record, 1);
    if (edit.startsWith('EQUAL')) return () => operand;
    const own = this.source(target, edit, record);
    // Cells that take their size from the layer above must not see that layer's change as well.
    if (CELL_SIZES.test(target)) {
      const values = this.writable(target, record.place);
      values.forEach((_, cell) => (values[cell] = own(cell)));
    }
    return (value) => SCALAR_EDITS[edit](value, value, operand, 0);
  }

  private regionOf(edit: string, record: DeckRecord): (cell: number) => boolean {
    const isOperation = edit === 'OPERATER';
    const given = record.items[isOperation ? 6 : 3]?.toUpperCase();
    const fallback = isOperation ? 'OPERNUM' : this.defaultRegions;
    const name = given === undefined ? fallback : (REGION_LETTERS[given] ?? given);
    if (!this.has(name))
      throw deckError(record.place, `${edit} needs the regions ${shown(name)}, which are not given above it`);
    const [regionAt, region] = [this.reader(name), numberAt(record, isOperation ? 1 : 2)];
    return (cell) => regionAt(cell) === region;
  }
}
