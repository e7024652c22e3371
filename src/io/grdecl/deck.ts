// The keywords of an Eclipse grid file. Each stands first on its line, and its records end with a slash.
import { InputError } from '../../base/errors.js';
import { shown } from '../schema.js';
import { parseDecimal, partsOf, wordsOf } from '../text/characters.js';
import { DeckArray } from './array.js';

/** The arrays that are read, and the keywords that give the grid's size. */
const NUMERIC = /^(PERM[XYZ]|ACTNUM|D[XYZ]V?|TOPS|COORD|ZCORN|DIMENS)$/;
const EDITS = /^(COPY|MULTIPLY|ADD|EQUALS)$/;
/** These would change the flow in ways that are not read. */
const UNREAD =
  /^(INCLUDE|IMPORT|GDFILE|BOX|OPERATER?|(COPY|ADD|EQUAL|MULTI)REG|COPYBOX|M(IN|AX)VALUE|MULT([XYZ]-?|FLT|REGT)|TRAN[XYZ]|PERM(\w\w+|[^XYZ])|NTG|NNC|RADIAL|CARFIN)$/;
const WITHOUT_DATA =
  /^(N?O?ECHO|RUNSPEC|GRID|EDIT|END|ENDBOX|METRIC|FIELD|LAB|INIT|NEWTRAN|OLDTRAN|NOGGF|NONNC|OIL|WATER|GAS)$/;

/** No record that is read has more words, but those of arrays. */
const LONGEST_RECORD = 16;

/** The words before a slash, and the line of the first. */
interface DeckRecord {
  words: string[];
  line: number;
}

interface Entry {
  keyword: string;
  line: number;
  /** Of an array. */
  values?: DeckArray;
  /** Of any other keyword. */
  records: DeckRecord[];
}

const fault = (line: number, message: string): InputError => new InputError(`line ${line}: ${message}.`);

/** `n*value` repeats. */
function addNumber(values: DeckArray, word: string, line: number): void {
  const [, count = '1', digits] = /^(?:(\d+)\*)?(.*)$/.exec(word) ?? [];
  const value = parseDecimal(digits);
  if (!Number.isFinite(value)) throw fault(line, `${shown(word)} is no number. Write as in 12.5 or 4*12.5`);
  values.add(value, Number(count));
}

function numbersOf({ words, line }: DeckRecord): DeckArray {
  const values = new DeckArray();
  for (const word of words) addNumber(values, word, line);
  return values;
}

/** The entry that starts with `word`, unless that has no data. */
function entryAt(word: string, line: number): Entry | undefined {
  const keyword = word.toUpperCase();
  if (!/^[A-Z][\w+-]*$/.test(keyword)) throw fault(line, `a keyword must stand here, not ${shown(word)}`);
  if (UNREAD.test(keyword))
    throw fault(line, `${keyword} is not read, and may change the flow. Export the final PERMX and PERMZ without it`);
  if (WITHOUT_DATA.test(keyword)) return undefined;
  return { keyword, line, values: NUMERIC.test(keyword) ? new DeckArray() : undefined, records: [] };
}

function entriesOf(text: string): Entry[] {
  const entries: Entry[] = [];
  let entry: Entry | undefined;
  let record: DeckRecord | undefined;
  let line = 0;
  for (const whole of partsOf(text, '\n')) {
    line++;
    const [withSlash] = whole.split('--', 1);
    const [data] = withSlash.split('/', 1);
    const words = wordsOf(data);
    const first = /\S+/.exec(data)?.[0];
    const keyword = first?.toUpperCase() ?? '';
    const isKnown = NUMERIC.test(keyword) || EDITS.test(keyword) || UNREAD.test(keyword) || keyword === 'SPECGRID';
    if (entry?.values && isKnown)
      throw fault(line, `${entry.keyword} has not ended before ${keyword}. End its values with a slash`);
    if (first && (!entry || (isKnown && !EDITS.test(entry.keyword)))) {
      // A keyword that is not read may have any number of records.
      if (entries.length > 0 && !entries[entries.length - 1].values && !/^[A-Z]/.test(keyword)) continue;
      entry = entryAt(first, line);
      if (entry) entries.push(entry);
      record = undefined;
      words.next();
    }
    if (!entry) continue;
    for (const word of words) {
      if (entry.values) addNumber(entry.values, word, line);
      else if ((record ??= { words: [], line }).words.length < LONGEST_RECORD) record.words.push(word);
    }
    if (data === withSlash) continue;
    if (record) entry.records.push(record);
    if (!EDITS.test(entry.keyword) || !record) entry = undefined;
    record = undefined;
  }
  if (entry && (entry.values || EDITS.test(entry.keyword)))
    throw fault(entry.line, `${entry.keyword} has no closing slash. The file may be cut short`);
  return entries;
}

/** Applies one record of COPY, MULTIPLY or ADD to a whole array. */
function edit(arrays: Map<string, DeckArray>, keyword: string, { words, line }: DeckRecord): void {
  const [first, second = '', ...box] = words.map((word) => word.replace(/['"]/g, '').toUpperCase());
  const target = keyword === 'COPY' ? second : first;
  if (!NUMERIC.test(target) && !UNREAD.test(target)) return;
  if (keyword === 'EQUALS' || UNREAD.test(target) || box.some((word) => !/^\d*\*$/.test(word)))
    throw fault(line, `this ${keyword} of ${target} is not read. Export the final values of ${target} instead`);
  const source = arrays.get(first);
  if (!source) throw fault(line, `${keyword} needs ${shown(first)}, which is not given above it`);
  const operand = keyword === 'COPY' ? 0 : numbersOf({ words: [second], line }).at(0);
  arrays.set(
    target,
    source.map((value) => (keyword === 'MULTIPLY' ? value * operand : value + operand)),
  );
}

/** The arrays that bear on K, by keyword. The grid's size is under DIMENS. */
export function parseDeck(text: string): Map<string, DeckArray> {
  const arrays = new Map<string, DeckArray>();
  for (const { keyword, line, values, records } of entriesOf(text)) {
    if (EDITS.test(keyword)) records.forEach((record) => edit(arrays, keyword, record));
    if (keyword !== 'SPECGRID' && !values) continue;
    const numbers =
      values ?? numbersOf({ line: records.at(0)?.line ?? line, words: records.at(0)?.words.slice(0, 3) ?? [] });
    if (numbers.length === 0) throw fault(line, `${keyword} has no values`);
    arrays.set(values ? keyword : 'DIMENS', numbers);
  }
  return arrays;
}
