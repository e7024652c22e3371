import { ComputationError } from './errors.js';
import { usableCores } from './machine.js';
import { packageFile } from './package.js';

/** Runs one task. */
export type Run<Task, Result> = (task: Task) => Promise<Result>;

export const threadCount = (most = Infinity): number => Math.min(most, usableCores());

/** Keeps threads on the file `name`.worker.ts for as long as `work` takes. With none, `local` does that file's job. */
export async function withThreads<Task, Result, Outcome>(
  { name, local }: { name: string; local: (task: Task) => Result },
  threads: number,
  work: (run: Run<Task, Result>) => Promise<Outcome>,
): Promise<Outcome> {
  if (threads < 1) return work(async (task) => local(task));
  const { Tinypool } = await import('tinypool');
  const filename = packageFile(`dist/${name}.worker.js`);
  const pool = new Tinypool({ filename, minThreads: threads, maxThreads: threads, execArgv: [] });
  try {
    return await work((task) =>
      pool.run(task).catch((error: Error) => {
        throw error.name === 'ComputationError' ? new ComputationError(error.message) : error;
      }),
    );
  } finally {
    await pool.destroy();
  }
}

/** The threads that are worth their start, if each must have `perThread` tasks. One would only make the caller wait. */
export function threadsFor(tasks: number, perThread: number, most?: number): number {
  const count = Math.min(threadCount(most), Math.floor(tasks / perThread));
  return count > 1 ? count : 0;
}
