import { isScalar, parseDocument, visit, type Document, type ScalarTag, YAMLError, type YAMLMap } from 'yaml';
import { InputError } from '../../base/errors.js';
import { checkedSize, checkLimit, limitError, LIMITS } from '../limits.js';
import { lineAt, parseDecimal } from './characters.js';
import { decimalCommas, hasDecimalCommas, pastingHint, repeatedKey } from './hints.js';

/** A long row of a table: in brackets, or with a line for each number as PyYAML writes it. */
const ROW = /\[([-+.\deE,\s]{100,})\]|- (?<=^( *)- - )([-+.\deE]+(?:\n\2 {2}- [-+.\deE]+){10,100000})$/gm;

function checkLength(text: string): void {
  if (text.length <= LIMITS.yamlWords.most) return;
  const word = /[^\s,[\]{}]+|[,[\]{}\n]/g;
  for (let count = 1; word.test(text); count++) checkLimit('yamlWords', count);
}

function parse(text: string, customTags: ScalarTag[] = []): Document.Parsed {
  checkLength(text);
  // The parser's own search for repeated keys, and its excerpts for errors, take quadratic time.
  return parseDocument(text, { merge: true, logLevel: 'silent', uniqueKeys: false, prettyErrors: false, customTags });
}

const firstError = (document: Document): YAMLError | undefined => document.errors.at(0) ?? document.warnings.at(0);

/** A document with the text that its positions refer to. */
interface Parsed {
  document: Document;
  text: string;
  /** The line of the file for a position in `text`. */
  lineOf(position: number): number;
}

function parseWhole(text: string): Parsed {
  const document = parse(text);
  const error = firstError(document);
  if (error) throw error;
  return { document, text, lineOf: (position) => lineAt(text, position) };
}

/**
 * The parser takes a kilobyte for each number, so a table's rows are read here, and it sees only a tag for each.
 * Undefined unless it finds every tag, and no error: a row within a text is no row.
 */
function parseWithRowsApart(whole: string): Parsed | undefined {
  const rows: { numbers: number[]; lineEnds: number }[] = [];
  const text = whole.replace(ROW, (row: string, inBrackets: string | undefined, _indent, inLines: string) => {
    const numbers = (inBrackets?.split(',') ?? inLines.split(/\n +- /)).map(parseDecimal);
    if (numbers.some(Number.isNaN) || (inBrackets && hasDecimalCommas(inBrackets))) return row;
    return `!row ${rows.push({ numbers, lineEnds: lineAt(row, row.length) - 1 }) - 1}`;
  });
  if (rows.length === 0) return undefined;
  const unresolved = new Set(rows);
  const resolve = (index: string): number[] => {
    unresolved.delete(rows[Number(index)]);
    return rows[Number(index)].numbers;
  };
  const document = parse(text, [{ tag: '!row', resolve }]);
  if (unresolved.size > 0 || firstError(document)) return undefined;
  const lineOf = (position: number): number => {
    const above = rows.slice(0, text.slice(0, position).split('!row ').length - 1);
    return above.reduce((line, { lineEnds }) => line + lineEnds, lineAt(text, position));
  };
  return { document, text, lineOf };
}

function checkKeys({ items }: YAMLMap, { text, lineOf }: Parsed): void {
  const keys = new Set<unknown>();
  for (const { key, value } of items) {
    if (!isScalar(key)) continue;
    const start = key.range?.[0] ?? 0;
    // { radius: 0,25 } has the key 25, with no value.
    if (value === null && /^\d,\d$/.test(text.slice(start - 2, start + 1))) throw decimalCommas(lineOf(start));
    if (keys.has(key.value)) throw repeatedKey(lineOf(start), JSON.stringify(key.source));
    keys.add(key.value);
  }
}

function checkNodes(source: Parsed): void {
  let aliases = 0;
  visit(source.document, {
    Alias: () => checkLimit('aliases', ++aliases),
    Map: (_, map) => checkKeys(map, source),
    Seq(_, { flow, range, items }) {
      if (flow && range && items.every(isScalar) && hasDecimalCommas(source.text.slice(range[0] + 1, range[1] - 1)))
        throw decimalCommas(source.lineOf(range[0]));
    },
  });
}

function syntaxError(error: Error, text: string): InputError {
  if (error.message.startsWith('Maximum call stack')) return limitError('depth');
  if (error.message.startsWith('Excessive alias count')) return limitError('aliasUses');
  const place = error instanceof YAMLError ? `line ${lineAt(text, error.pos[0])}: ` : '';
  const cause = error.message.split('\n', 1)[0].replace(/; please use \S+/, ', parted by ---');
  return new InputError(`not valid YAML: ${place}${cause}.${pastingHint(text)}`);
}

export function parseYaml(text: string): unknown {
  try {
    const source = parseWithRowsApart(text) ?? parseWhole(text);
    checkNodes(source);
    const content: unknown = source.document.toJS({ maxAliasCount: LIMITS.aliasUses.most });
    checkedSize(content);
    return content;
  } catch (error) {
    throw error instanceof InputError ? error : syntaxError(error as Error, text);
  }
}
