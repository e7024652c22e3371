import { fstatSync, writeFileSync } from 'node:fs';
import type { ProgressListener } from '../base/progress.js';
import { plainFault } from '../io/disk/files.js';
import { resultText, unsavedResultOf } from '../io/disk/result-file.js';
import { EXIT, faultOf } from './faults.js';

/** Progress appears only once a person would start to wonder. */
const QUIET_SECONDS = 1;
const ERASE_LINE = '\r\x1b[K';

let progressIsShown = false;

/** Control characters in a user's text would act on the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, (sign) => `\\x${sign.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

function clearProgress(): void {
  if (progressIsShown) process.stderr.write(ERASE_LINE);
  progressIsShown = false;
}

/** One line that rewrites itself, on a terminal only. */
export const showProgress: ProgressListener = ({ stage, error }) => {
  if (process.uptime() < QUIET_SECONDS || !process.stderr.isTTY) return;
  process.stderr.write(`${ERASE_LINE}${stage}${error === undefined ? '' : `, error ${error.toExponential(0)}`}`);
  progressIsShown = true;
};

export function printNotice(text: string): void {
  clearProgress();
  process.stderr.write(`${printable(text)}\n`);
}

/** Prints one message, and sets the exit code. */
export function printFault(error: unknown): void {
  const { message, code } = faultOf(error);
  printNotice(`error: ${message}`);
  process.exitCode = code;
}

export function onOutputError(error: unknown): void {
  // A reader such as `head` may leave early.
  if ((error as NodeJS.ErrnoException).code !== 'EPIPE')
    printFault(plainFault(error, 'standard output', 'write to it'));
}

/** Node's stream does not notice if a file takes only a part of the text, as on a disk that fills up. */
function printOutput(text: string): void {
  try {
    if (fstatSync(process.stdout.fd).isFile()) writeFileSync(process.stdout.fd, text);
    else process.stdout.write(text);
  } catch (error) {
    onOutputError(error);
  }
}

/** Prints a result, as JSON or as its table, then its warnings; and sets the exit code. It need not have been saved. */
export async function printResult<Result extends { converged: boolean; warnings: string[] }>(
  computation: Promise<Result>,
  json: boolean | undefined,
  table: (result: Result) => string,
): Promise<Result> {
  function print(result: Result): Result {
    clearProgress();
    if (!result.converged) process.exitCode = EXIT.notConverged;
    printOutput(json ? resultText(result) : printable(table(result)));
    for (const warning of result.warnings) printNotice(`warning: ${warning}`);
    return result;
  }
  return computation.then(print, (error: unknown) => {
    const unsaved = unsavedResultOf(error);
    if (unsaved) print(unsaved as Result);
    throw error;
  });
}
