// Ctrl-C ends a process at once, even within a solve, only while nothing listens for it. So we listen seldom.
import { setImmediate as nextTurn } from 'node:timers/promises';

export const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const guards = new Set<{ tidy?: () => void }>();

function tidyAll(): void {
  for (const { tidy } of guards) tidy?.();
}

function stopListening(): void {
  for (const signal of ENDING_SIGNALS) process.off(signal, onSignal);
}

function onSignal(signal: NodeJS.Signals): void {
  stopListening();
  // A program that listens too decides for itself whether to end.
  if (process.listenerCount(signal) > 0) return;
  tidyAll();
  process.kill(process.pid, signal);
}

/** A signal to end the process waits until `work` is done or awaits something. Then `tidy` runs, and the process ends. */
export async function guarded<Outcome>(work: () => Outcome | Promise<Outcome>, tidy?: () => void): Promise<Outcome> {
  const guard = { tidy };
  if (guards.size === 0) {
    for (const signal of ENDING_SIGNALS) process.prependListener(signal, onSignal);
    process.on('exit', tidyAll);
  }
  guards.add(guard);
  try {
    return await work();
  } finally {
    // The event loop looks for signals between two turns. One that it has not seen would be lost.
    await nextTurn();
    await nextTurn();
    guards.delete(guard);
    if (guards.size === 0) {
      stopListening();
      process.off('exit', tidyAll);
    }
  }
}
