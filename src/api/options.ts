// What the functions of all commands take.
import * as z from 'zod/mini';
import type { ProgressListener } from '../base/progress.js';
import { count, listener, text } from '../io/schema.js';

export interface RunOptions {
  /** The most cores to use. */
  threads?: number;
  /**
   * Gets each step of a long computation, with its `stage` and, where they are known, its `error` and
   * `secondsLeft`.
   */
  onProgress?: ProgressListener;
}

export const RUN_OPTIONS = { out: z.optional(text), threads: z.optional(count), onProgress: z.optional(listener) };

/** Without the keys whose value is undefined, as a result records its options. */
export function stated<Settings extends object>(settings: Settings): Settings {
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined)) as Settings;
}

/** The path, if an input was given by one. */
export function fileOf(source: unknown): string | null {
  return typeof source === 'string' ? source : null;
}
