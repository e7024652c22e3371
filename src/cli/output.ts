import { fstatSync, writeFileSync } from 'node:fs';
import type { Progress, ProgressListener } from '../base/progress.js';
import { durationText } from '../io/text/digits.js';
import { fileError } from '../io/disk/files.js';
import { resultText, unsavedResultOf } from '../io/disk/result-file.js';
import { debuglog } from 'node:util';
import { ComputationError, InputError } from '../base/errors.js';

/** Progress appears only once a person would start to wonder. */
const QUIET_SECONDS = 1;
/** A log gets a line of progress this often. */
const LOG_SECONDS = 30;
/** A run that has computed for less time than this is slow only because the machine is busy. */
const LEAST_CPU_SECONDS = 10;
const ERASE_LINE = '\r\x1b[K';

export const EXIT = { internal: 1, badInput: 2, notConverged: 3 };

/** The messages with which V8 and Node report a lack of memory. */
const NO_MEMORY =
  /allocation failed|(could not|failed to|cannot) allocate|unable to grow|out of memory|invalid (typed array|array buffer) length/i;

/** The message and the exit code for an error that ends the command. */
export function describeError(error: unknown): { message: string; code: number } {
  if (error instanceof InputError) return { message: error.message, code: EXIT.badInput };
  if (error instanceof ComputationError) return { message: error.message, code: EXIT.notConverged };
  debuglog('interstice')('%O', error);
  const cause = error instanceof Error ? error.message : String(error);
  if (NO_MEMORY.test(cause)) {
    const hint = 'Take a smaller problem or fewer --threads, and lift any "ulimit -v"';
    return { message: `there is not enough memory (${cause}). ${hint}.`, code: EXIT.notConverged };
  }
  const hint = 'Please report it, with the input and what NODE_DEBUG=interstice prints';
  return { message: `Interstice itself is at fault (${cause}). ${hint}.`, code: EXIT.internal };
}

let progressIsShown = false;
/** A run that begins with a notice of its cost is long enough for a log. */
let isLongRun = false;
let logged = { task: '', at: 0 };

/** Control characters in a user's text would act on the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, (sign) => `\\x${sign.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

function clearProgress(): void {
  if (progressIsShown) process.stderr.write(ERASE_LINE);
  progressIsShown = false;
}

function progressText({ stage, part, error, secondsLeft }: Progress): string {
  const parts = [
    part && part[1] > 1 ? `${stage} (${part[0]} of ${part[1]})` : stage,
    ...(error === undefined ? [] : [`error ${error.toExponential(0)}`]),
    ...(!secondsLeft ? [] : [`about ${durationText(secondsLeft)} left`]),
  ];
  return parts.join(', ');
}

/** A log gets a line now and then, with the time so far. After a notice of its cost, so does each new task of a run. */
function logProgress(progress: Progress): void {
  const { stage, secondsLeft } = progress;
  const [now, hasOutlook] = [process.uptime(), secondsLeft !== undefined];
  const task = stage.replace(/[\d.]+/g, '').split(',')[0];
  const isNew = isLongRun && hasOutlook && task !== logged.task;
  const isDue = now - logged.at >= LOG_SECONDS && (hasOutlook || process.cpuUsage().user >= 1e6 * LEAST_CPU_SECONDS);
  if (!isNew && !isDue) return;
  printNotice(isDue ? `${progressText(progress)} [after ${durationText(now)}]` : progressText(progress));
  logged = { task, at: now };
}

/** On a terminal, one line that rewrites itself. A notice stays. */
export const showProgress: ProgressListener = (progress) => {
  if (progress.isNotice) {
    isLongRun = true;
    printNotice(progress.stage);
  } else if (!process.stderr.isTTY) {
    logProgress(progress);
  } else if (process.uptime() >= QUIET_SECONDS) {
    // A line that wraps could not be erased. Its end says the most.
    const [line, room] = [printable(progressText(progress)), (process.stderr.columns || Infinity) - 1];
    process.stderr.write(ERASE_LINE + (line.length > room ? `…${line.slice(1 - room)}` : line));
    progressIsShown = true;
  }
};

export function printNotice(text: string): void {
  clearProgress();
  process.stderr.write(`${printable(text)}\n`);
}

/** Prints one message, and sets the exit code. */
export function printError(error: unknown): void {
  const { message, code } = describeError(error);
  printNotice(`error: ${message}`);
  process.exitCode = code;
}

export function onOutputError(error: unknown): void {
  // A reader such as `head` may leave early.
  if ((error as NodeJS.ErrnoException).code !== 'EPIPE') printError(fileError(error, 'standard output', 'write to it'));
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
export async function printResult<Result extends { converged?: boolean; warnings: string[] }>(
  computation: Promise<Result>,
  json: boolean | undefined,
  table: (result: Result) => string,
): Promise<Result> {
  function print(result: Result): Result {
    clearProgress();
    if (result.converged === false) process.exitCode = EXIT.notConverged;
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
