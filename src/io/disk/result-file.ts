import { join } from 'node:path';
import { packageVersion } from '../../base/package.js';
import { writeWhole } from './files.js';

export const RESULT_FILE = 'result.json';

/** What wrote a stored file. */
export interface Program {
  name: 'interstice';
  version: string;
}

export function thisProgram(): Program {
  return { name: 'interstice', version: packageVersion() };
}

/** A result as JSON, indented, with each list of numbers on one line. */
export function resultText(result: object): string {
  const indented = JSON.stringify(result, null, 2);
  // A raw line break never stands within a JSON string, so users' text is not touched.
  const numberList = /\[\n((?: *(?:[-+.\de]+|null|true|false),?\n)+) *\]/g;
  return `${indented.replace(numberList, (_, entries: string) => `[${entries.trim().split(/\s+/).join(' ')}]`)}\n`;
}

export function writeResult(folder: string, result: object): void {
  writeWhole(join(folder, RESULT_FILE), [resultText(result)]);
}
