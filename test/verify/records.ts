// What the last recorded run of each suite found. Each suite has a file, so that it can be refreshed alone.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { KINDS, passes, verdictOf, type Check, type Kind, type Row, type Skipped } from './check.js';

const FOLDER = 'test/verify/records';

export interface SuiteRecord {
  /** The numbers of rows that pass. */
  passed: Record<Kind, number>;
  /** Known misses, and rows that fail. */
  notPassed: (Check & { verdict: string })[];
  /** Published figures that pass, though ours is more than `LOOSE` from them. */
  loose: Check[];
  skipped: Skipped[];
  cpuSeconds: number;
}

export const LOOSE = 0.1;

function isLoose({ kind, ours, expected }: Check): boolean {
  return kind === 'published' && Math.abs(ours - expected) > LOOSE * (Math.abs(expected) || 1);
}

export function summarise(rows: Row[], cpuSeconds: number): SuiteRecord {
  const checks = rows.filter((row) => 'kind' in row);
  const passing = checks.filter(passes);
  const counts = KINDS.map((kind) => [kind, passing.filter((check) => check.kind === kind).length]);
  return {
    passed: Object.fromEntries(counts),
    notPassed: checks.filter((check) => !passes(check)).map((check) => ({ ...check, verdict: verdictOf(check) })),
    loose: passing.filter(isLoose),
    skipped: rows.filter((row) => 'skipped' in row),
    cpuSeconds: Math.ceil(cpuSeconds),
  };
}

const fileOf = (suite: string) => join(FOLDER, `${suite}.json`);

export function writeRecord(suite: string, record: SuiteRecord): void {
  const rounded = (_: string, value: unknown) => (typeof value === 'number' ? Number(value.toPrecision(5)) : value);
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(fileOf(suite), `${JSON.stringify(record, rounded, 1)}\n`);
}

export function readRecord(suite: string): SuiteRecord | undefined {
  return existsSync(fileOf(suite)) ? JSON.parse(readFileSync(fileOf(suite), 'utf8')) : undefined;
}
