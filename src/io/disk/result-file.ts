import { packageVersion } from '../../base/package.js';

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

/** Gives an error the `result` that it kept from being saved, so that the numbers are not lost. */
export function withUnsaved(result: object, error: unknown): unknown {
  return error instanceof Error ? Object.defineProperty(error, 'result', { value: result }) : error;
}

export function unsavedResultOf(error: unknown): unknown {
  return error instanceof Error && 'result' in error ? error.result : undefined;
}
