import { InputError } from '../../base/errors.js';
import { readBytes } from '../disk/files.js';
import { decodeText } from './characters.js';

const MAX_BYTES = 64 * 2 ** 20;

const lineAt = (text: string, position: number): number => text.slice(0, position).split('\n').length;

/** Text that was pasted from a page brings signs that a parser stumbles over somewhere else. */
function pastingHint(text: string): string {
  const found = /\u00a0|^```/m.exec(text);
  if (!found) return '';
  return ` Remove the ${found[0] === '```' ? 'code fence' : 'no-break space'} in line ${lineAt(text, found.index)}.`;
}

/** JSON.parse keeps the last of two equal keys without a word. */
function refuseRepeatedKeys(text: string, path: string): void {
  const open: Set<string>[] = [];
  for (const { 0: token, 1: key, 2: colon, index } of text.matchAll(/("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|[{}]/g)) {
    if (token === '{') open.push(new Set());
    else if (token === '}') open.pop();
    else if (colon && open.at(-1)?.has(key)) {
      throw new InputError(`${path}: line ${lineAt(text, index)}: the key ${key} is given twice. Remove one.`);
    } else if (colon) open.at(-1)?.add(key);
  }
}

function parseJson(text: string, path: string): unknown {
  let document: unknown;
  try {
    document = JSON.parse(text);
  } catch (error) {
    const message = (error as Error).message.replace(/\s+/g, ' ');
    const [, cause, position] = /^(.*?)(?: in JSON)? at position (\d+)/.exec(message) ?? [];
    const fault = cause
      ? `line ${lineAt(text, Number(position))}: ${cause}`
      : message.replace(/ is not valid JSON$/, '');
    throw new InputError(
      `${path}: not valid JSON: ${fault}. JSON needs straight double quotes and decimal points, and has no comments.${pastingHint(text)}`,
    );
  }
  refuseRepeatedKeys(text, path);
  return document;
}

async function parseYaml(text: string, path: string): Promise<unknown> {
  const { parseDocument } = await import('yaml');
  try {
    const document = parseDocument(text, { merge: true, logLevel: 'silent' });
    const fault = document.errors.at(0) ?? document.warnings.at(0);
    if (fault) throw fault;
    return document.toJS({ maxAliasCount: 10_000 });
  } catch (error) {
    const fault = (error as Error).message.split('\n')[0].replace(/:$/, '');
    throw new InputError(`${path}: not valid YAML: ${fault}.${pastingHint(text)}`);
  }
}

/** The content of an input file: JSON if its name ends in .json, and otherwise YAML, of which JSON is a part. */
export async function readDocument(path: string): Promise<unknown> {
  const text = decodeText(readBytes(path, MAX_BYTES));
  if (text.trim() === '') throw new InputError(`${path}: the file is empty.`);
  if (text.includes('\0')) throw new InputError(`${path}: this is not a JSON or YAML text file.`);
  return /\.json$/i.test(path) ? parseJson(text, path) : parseYaml(text, path);
}
