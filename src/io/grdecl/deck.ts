// The keywords of an Eclipse grid file. Each stands first on its line, and its records end with a slash.
import { InputError } from '../../base/errors.js';
import { shown } from '../schema.js';
import { parseDecimal } from '../text/characters.js';

const MAX_VALUES = 2e8;

/** The arrays that are read, and the keywords that give the grid's size. */
const NUMERIC = /^(PERM[XYZ]|ACTNUM|D[XYZ]V?|TOPS|COORD|ZCORN|DIMENS)$/;
const EDITS = /^(COPY|MULTIPLY|ADD|EQUALS)$/;
/** These would change the flow in ways that are not read. */
const UNREAD =
  /^(INCLUDE|IMPORT|GDFILE|BOX|OPERATER?|(COPY|ADD|EQUAL|MULTI)REG|COPYBOX|M(IN|AX)VALUE|MULT([XYZ]-?|FLT|REGT)|TRAN[XYZ]|PERM(\w\w+|[^XYZ])|NTG|NNC|RADIAL|CARFIN)$/;
const WITHOUT_DATA =
  /^(N?O?ECHO|RUNSPEC|GRID|EDIT|END|ENDBOX|METRIC|FIELD|LAB|INIT|NEWTRAN|OLDTRAN|NOGGF|NONNC|OIL|WATER|GAS)$/;

interface Entry {
  keyword: string;
  line: number;
  /** The words before each slash, and the line of each. */
  records: { words: string[]; lines: number[] }[];
}

const fault = (line: number, message: string): InputError => new InputError(`line ${line}: ${message}.`);

function entriesOf(text: string): Entry[] {
  const entries: Entry[] = [];
  let entry: Entry | undefined;
  let record: Entry['records'][number] = { words: [], lines: [] };
  text.split('\n').forEach((whole, index) => {
    const line = index + 1;
    const [data, ...afterSlash] = whole.replace(/--.*/, '').split('/');
    const words = data.split(/\s+/).filter(Boolean);
    const keyword = words[0]?.toUpperCase() ?? '';
    const isKnown = NUMERIC.test(keyword) || EDITS.test(keyword) || UNREAD.test(keyword) || keyword === 'SPECGRID';
    if (entry && isKnown && !EDITS.test(entry.keyword) && NUMERIC.test(entry.keyword))
      throw fault(line, `${entry.keyword} has not ended before ${keyword}. End its values with a slash`);
    if (words.length > 0 && (!entry || (isKnown && !EDITS.test(entry.keyword)))) {
      // A keyword that is not read may have any number of records.
      const isSkipped =
        entries.length > 0 && !NUMERIC.test(entries[entries.length - 1].keyword) && !/^[A-Z]/.test(keyword);
      if (isSkipped) return;
      if (!/^[A-Z][\w+-]*$/.test(keyword)) throw fault(line, `a keyword must stand here, not ${shown(words[0])}`);
      if (UNREAD.test(keyword))
        throw fault(
          line,
          `${keyword} is not read, and may change the flow. Export the final PERMX and PERMZ without it`,
        );
      if (WITHOUT_DATA.test(keyword)) return;
      entries.push((entry = { keyword, line, records: [] }));
      record = { words: [], lines: [] };
      words.shift();
    }
    for (const word of words) {
      record.words.push(word);
      record.lines.push(line);
    }
    if (!entry || afterSlash.length === 0) return;
    if (record.words.length > 0) entry.records.push(record);
    if (!EDITS.test(entry.keyword) || record.words.length === 0) entry = undefined;
    record = { words: [], lines: [] };
  });
  if (entry && (NUMERIC.test(entry.keyword) || EDITS.test(entry.keyword)))
    throw fault(entry.line, `${entry.keyword} has no closing slash. The file may be cut short`);
  return entries;
}

/** `n*value` repeats, and Fortran writes 1.5D3. */
function numbersOf({ words, lines }: Entry['records'][number]): Float64Array {
  const counts = new Float64Array(words.length);
  const values = Float64Array.from(words, (word, k) => {
    const [, count = '1', digits] = /^(?:(\d+)\*)?(.*)$/.exec(word) ?? [];
    const value = parseDecimal(digits.replace(/d/i, 'e'));
    if (!Number.isFinite(value)) throw fault(lines[k], `${shown(word)} is no number. Write as in 12.5 or 4*12.5`);
    counts[k] = Number(count);
    return value;
  });
  const length = counts.reduce((sum, count) => sum + count, 0);
  if (length > MAX_VALUES) throw fault(lines[0], `${length} values are too many to read`);
  const numbers = new Float64Array(length);
  counts.reduce((start, count, k) => (numbers.fill(values[k], start, start + count), start + count), 0);
  return numbers;
}

/** Applies one record of COPY, MULTIPLY or ADD to a whole array. */
function edit(
  arrays: Map<string, Float64Array>,
  keyword: string,
  { words, lines: [line] }: Entry['records'][number],
): void {
  const [first, second = '', ...box] = words.map((word) => word.replace(/['"]/g, '').toUpperCase());
  const target = keyword === 'COPY' ? second : first;
  if (!NUMERIC.test(target) && !UNREAD.test(target)) return;
  if (keyword === 'EQUALS' || UNREAD.test(target) || box.some((word) => !/^\d*\*$/.test(word)))
    throw fault(line, `this ${keyword} of ${target} is not read. Export the final values of ${target} instead`);
  const source = arrays.get(first);
  if (!source) throw fault(line, `${keyword} needs ${shown(first)}, which is not given above it`);
  const [operand] = keyword === 'COPY' ? [0] : numbersOf({ words: [second], lines: [line] });
  arrays.set(
    target,
    source.map((value) => (keyword === 'MULTIPLY' ? value * operand : value + operand)),
  );
}

/** The arrays that bear on K, by keyword. The grid's size is under DIMENS. */
export function parseDeck(text: string): Map<string, Float64Array> {
  const arrays = new Map<string, Float64Array>();
  for (const { keyword, line, records } of entriesOf(text)) {
    if (EDITS.test(keyword)) records.forEach((record) => edit(arrays, keyword, record));
    if (keyword !== 'SPECGRID' && !NUMERIC.test(keyword)) continue;
    if (records.length === 0) throw fault(line, `${keyword} has no values`);
    if (keyword !== 'SPECGRID') arrays.set(keyword, numbersOf(records[0]));
    else arrays.set('DIMENS', numbersOf({ ...records[0], words: records[0].words.slice(0, 3) }));
  }
  return arrays;
}
