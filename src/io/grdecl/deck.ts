// The syntax of an Eclipse deck. A keyword stands first on its line, and each of its records ends with a slash.
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '../../base/errors.js';
import { readBytes, pathFrom } from '../disk/files.js';
import { checkLimit, MAX_TEXT_BYTES } from '../limits.js';
import { shown } from '../schema.js';
import { decodeText, parseDecimal, partsOf } from '../text/characters.js';
import { DeckArray } from './array.js';
import {
  CELL_ARRAYS,
  EDITS,
  GEOMETRY_ARRAYS,
  LATER_SECTIONS,
  ONE_RECORD,
  refusalOf,
  REGION_ARRAYS,
  REPORTS,
  WITHOUT_DATA,
} from './keywords.js';

/** The items before a slash. Undefined marks a default, which a deck writes as 1*. */
export interface DeckRecord {
  items: (string | undefined)[];
  /** The line, and the file if it is an included one. */
  place: string;
}

export interface Keyword {
  name: string;
  place: string;
  /** Of an array. NaN marks a default. */
  values?: DeckArray;
  records: DeckRecord[];
}

export interface Deck {
  /** Those that bear on the grid, in order. */
  keywords: Keyword[];
  includedFiles: string[];
}

/** No record that is applied has more items. */
const LONGEST_RECORD = 16;

/** Text in quotes, a comment, a slash, or a word. Commas part words as spaces do. */
const TOKEN = /'[^']*'|"[^"]*"|--.*|\/|(?:[^\s,/-]|-(?!-))+/g;
/** A file's name may hold slashes without being quoted. */
const PATH_TOKEN = /'[^']*'|"[^"]*"|--.*|\S*[^\s/]|\//g;

export const deckError = (place: string, message: string): InputError => new InputError(`${place}: ${message}.`);

const unquoted = (word: string): string => word.replace(/^(['"])(.*)\1$/, '$2').trim();
const isArray = (name: string): boolean => CELL_ARRAYS.has(name) || GEOMETRY_ARRAYS.test(name);

/** The lines of one file, without those that are empty, comments, or between SKIP and ENDSKIP. */
class Lines {
  private readonly remaining: Iterator<string>;
  private number = 0;
  /** The current line, or the part of it that follows a keyword. */
  text = '';

  constructor(
    contents: string,
    private readonly includedAs?: string,
  ) {
    this.remaining = partsOf(contents, '\n');
  }

  get place(): string {
    return `line ${this.number}${this.includedAs === undefined ? '' : ` of ${this.includedAs}`}`;
  }

  /** False at the end of the file. */
  advance(): boolean {
    let skippedFrom: string | undefined;
    for (let line = this.remaining.next(); !line.done; line = this.remaining.next()) {
      this.number++;
      this.text = line.value.trim();
      // SKIP300 is meant for the compositional simulator alone.
      if (/^SKIP(100)?(\s|--|$)/i.test(this.text)) skippedFrom ??= this.place;
      else if (/^ENDSKIP\b/i.test(this.text)) skippedFrom = undefined;
      else if (!skippedFrom && this.text !== '' && !this.text.startsWith('--')) return true;
    }
    if (skippedFrom) throw deckError(skippedFrom, 'SKIP has no ENDSKIP in its file. Add one');
    return false;
  }

  /** The words of a keyword up to the next slash. What follows that on its line is a comment. */
  *words({ name, place }: Keyword, pattern = TOKEN): Generator<string> {
    do {
      for (const [word] of this.text.matchAll(pattern)) {
        if (word.startsWith('--')) break;
        if (word !== '/') {
          yield word;
          continue;
        }
        this.text = '';
        return;
      }
    } while (this.advance());
    throw deckError(place, `${name} has no closing slash. The file may be cut short`);
  }
}

/** `n*value` repeats a value, and `n*` leaves n values at their defaults. */
function splitRepeat(word: string): [count: number, value: string] {
  const repeat = word.includes('*') ? /^(\d*)\*(.*)$/.exec(word) : null;
  return repeat ? [Number(repeat[1] || 1), repeat[2]] : [1, word];
}

function readValues(lines: Lines, keyword: Keyword): DeckArray {
  const values = new DeckArray();
  for (const word of lines.words(keyword)) {
    const [count, digits] = splitRepeat(word);
    const value = parseDecimal(digits);
    if (Number.isFinite(value) || digits === '') values.add(value, count);
    else if (/^[A-Z]\w+$/.test(word) && lines.text.startsWith(word) && !/^(NAN|INF)/.test(word))
      throw deckError(lines.place, `${keyword.name} has not ended before ${word}. End its values with a slash`);
    else throw deckError(lines.place, `${shown(word)} is no number. Write as in 12.5 or 4*12.5`);
  }
  if (values.length === 0) throw deckError(keyword.place, `${keyword.name} has no values`);
  return values;
}

function readRecord(lines: Lines, keyword: Keyword, pattern = TOKEN): DeckRecord {
  const record: DeckRecord = { items: [], place: keyword.place };
  for (const word of lines.words(keyword, pattern)) {
    if (record.items.length === 0) record.place = lines.place;
    if (record.items.length >= LONGEST_RECORD) continue;
    if (/^[^,/]*\d,\d[^,/]*(\/|$)/.test(lines.text.split('--', 1)[0]) && pattern === TOKEN)
      throw deckError(lines.place, 'a comma parts two items here. Write a decimal point, or a space');
    const [count, value] = splitRepeat(word);
    record.items.push(...Array<string | undefined>(Math.min(count, LONGEST_RECORD)).fill(unquoted(value) || undefined));
  }
  return record;
}

/** The records up to an empty one. */
function readRecords(lines: Lines, keyword: Keyword, pattern = TOKEN): DeckRecord[] {
  const records: DeckRecord[] = [];
  for (;;) {
    const record = readRecord(lines, keyword, pattern);
    if (record.items.length === 0) return records;
    checkLimit('deckRecords', records.push(record));
  }
}

/** The array that a record of an edit changes. */
export function targetOf(edit: string, { items }: DeckRecord): string {
  return (items[edit.startsWith('COPY') ? 1 : 0] ?? '').toUpperCase();
}

class DeckParser {
  readonly deck: Deck = { keywords: [], includedFiles: [] };
  /** The folders that PATHS names. */
  private readonly aliases = new Map<string, string>();
  /** The section, once it is past those that define the grid. */
  private laterSection?: string;
  private expectsTitle = false;
  private hasEnded = false;

  constructor(private readonly rootPath: string) {}

  /** `enclosing` holds the files that are being read, this one last. */
  readFile(lines: Lines, enclosing: string[]): void {
    // A keyword that is passed over may have any number of records.
    let isPassingOver = false;
    while (!this.hasEnded && lines.advance()) {
      if (this.isTitle(lines.text)) {
        isPassingOver = true;
        continue;
      }
      const [word] = /^(?:[^\s,/-]|-(?!-))*/.exec(lines.text) ?? [''];
      const name = word.toUpperCase();
      lines.text = lines.text.slice(word.length);
      if (!/^[A-Z][\w+-]*$/.test(name)) this.checkStrayLine(word, lines, isPassingOver);
      else if (name === 'ENDINC') return;
      else isPassingOver = !this.readKeyword({ name, place: lines.place, records: [] }, lines, enclosing);
    }
  }

  private checkStrayLine(word: string, lines: Lines, isPassingOver: boolean): void {
    if (word === '' || this.laterSection) return;
    if (!isPassingOver) throw deckError(lines.place, `a keyword must stand here, not ${shown(word)}`);
    const name = word.replace(/['"]/g, '').toUpperCase();
    if (isArray(name))
      throw deckError(lines.place, `${name} is changed by a keyword that is not known. Check its name`);
  }

  /** False for a keyword that is passed over. */
  private readKeyword(keyword: Keyword, lines: Lines, enclosing: string[]): boolean {
    const { name } = keyword;
    // In later sections a record may start with the name of a well or a group, such as FIELD.
    const mayBeData = this.laterSection !== undefined && /^\s*[\w'"/*]/.test(lines.text);
    if (name === 'INCLUDE') this.include(readRecord(lines, keyword, PATH_TOKEN), enclosing);
    else if (mayBeData) return false;
    else if (name === 'END') this.hasEnded = true;
    else if (name === 'TITLE') this.expectsTitle = /^\s*(--|$)/.test(lines.text);
    else if (name === 'PATHS') this.addAliases(readRecords(lines, keyword, PATH_TOKEN));
    else if (LATER_SECTIONS.test(name)) this.laterSection = name;
    else if (REPORTS.test(name)) readRecord(lines, keyword);
    else if (this.laterSection) return this.checkLaterKeyword(keyword, lines);
    else return this.readGridKeyword(keyword, lines);
    return true;
  }

  /** The title is the line after TITLE, with no slash. A keyword alone on that line shows that the title is empty. */
  private isTitle(line: string): boolean {
    const isTitle = this.expectsTitle && ![ONE_RECORD, WITHOUT_DATA, EDITS].some((names) => names.test(line));
    this.expectsTitle = false;
    return isTitle && !isArray(line) && !refusalOf(line) && line !== 'INCLUDE';
  }

  private addAliases(records: DeckRecord[]): void {
    for (const { items } of records) this.aliases.set(items[0] ?? '', items[1] ?? '');
  }

  private readGridKeyword(keyword: Keyword, lines: Lines): boolean {
    const { name, place } = keyword;
    const refusal = refusalOf(name);
    if (refusal) throw deckError(place, refusal);
    if (isArray(name)) keyword.values = readValues(lines, keyword);
    else if (EDITS.test(name)) keyword.records = readRecords(lines, keyword);
    else if (ONE_RECORD.test(name)) keyword.records = [readRecord(lines, keyword)];
    else if (!WITHOUT_DATA.test(name)) return false;
    checkLimit('deckRecords', this.deck.keywords.push(keyword));
    return true;
  }

  private checkLaterKeyword(keyword: Keyword, lines: Lines): false {
    const { name, place } = keyword;
    const changed = EDITS.test(name) ? readRecords(lines, keyword).map((record) => targetOf(name, record)) : [name];
    const array = changed.find((target) => (isArray(target) && !REGION_ARRAYS.test(target)) || refusalOf(target));
    if (array === undefined) return false;
    throw deckError(
      place,
      `${array} changes the grid in the ${this.laterSection} section. Move it to GRID, or take it out`,
    );
  }

  private include({ items: [name], place }: DeckRecord, enclosing: string[]): void {
    if (name === undefined) throw deckError(place, 'INCLUDE names no file');
    const written = name.replace(/\$([\w-]+)/g, (text, alias: string) => this.aliases.get(alias) ?? text);
    // Simulators look beside the main file, wherever INCLUDE stands.
    const places = [this.rootPath, enclosing[enclosing.length - 1]].map((file) =>
      pathFrom(dirname(file), written.replaceAll('\\', '/')),
    );
    const path = places.find(existsSync);
    // A grid is often passed on without the tables of its fluids and wells.
    if (path === undefined && this.laterSection) return;
    if (path === undefined) throw deckError(place, `INCLUDE names ${shown(name)}, but there is no file ${places[0]}`);
    if (enclosing.includes(resolve(path)))
      throw deckError(place, `${shown(name)} includes itself. Take that INCLUDE out`);
    checkLimit('depth', enclosing.length);
    checkLimit('includes', this.deck.includedFiles.push(path));
    this.readFile(new Lines(decodeText(readBytes(path, MAX_TEXT_BYTES)), name), [...enclosing, resolve(path)]);
  }
}

/** `path` is that of the text, from which INCLUDE finds other files. */
export function parseDeck(text: string, path = 'deck'): Deck {
  const parser = new DeckParser(path);
  parser.readFile(new Lines(text), [resolve(path)]);
  return parser.deck;
}

/** An item as a number. Without a `fallback` it must be given. */
export function numberAt({ items, place }: DeckRecord, index: number, fallback?: number): number {
  const item = items[index];
  const value = item === undefined ? fallback : parseDecimal(item);
  if (value !== undefined && Number.isFinite(value)) return value;
  throw deckError(place, `item ${index + 1} must be a number, and is ${item === undefined ? 'missing' : shown(item)}`);
}
