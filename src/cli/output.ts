import type { ProgressListener } from '../base/progress.js';
import { resultText } from '../io/disk/result-file.js';

export const EXIT = { badInput: 2, notConverged: 3 };

/** Progress appears only once a person would start to wonder. */
const QUIET_SECONDS = 1;
const ERASE_LINE = '\r\x1b[K';

let progressIsShown = false;

/** Control characters in a user's text would act on the terminal. */
export function printable(text: string): string {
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

export function printError(message: string): void {
  printNotice(`error: ${message}`);
}

/** Prints a result, as JSON or as its table, then its warnings; and sets the exit code. */
export function printResult<Result extends { converged: boolean; warnings: string[] }>(
  result: Result,
  json: boolean | undefined,
  table: (result: Result) => string,
): void {
  clearProgress();
  // A reader such as `head` may leave early.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
  process.stdout.write(json ? resultText(result) : printable(table(result)));
  for (const warning of result.warnings) process.stderr.write(`warning: ${printable(warning)}\n`);
  if (!result.converged) process.exitCode = EXIT.notConverged;
}
