// npm run verify -- [--samples DIR] [--record] [SUITE…] runs suites, and prints a row for each check.
// With --record it stores what each suite found, and rewrites the page. --page only rewrites the page.
import { readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { childrenCpuSeconds } from '../../bench/process.js';
import { checksOf, KINDS, verdictOf, type Row, type VerifyOptions } from './check.js';
import { PAGE, rowText, withTables } from './page.js';
import { readRecord, summarise, writeRecord } from './records.js';
import { SUITES } from './suites.js';

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6 + (childrenCpuSeconds() || 0);
}

/** A suite that throws ends with a failing row, and the other suites still run. */
async function* rowsOf(name: string, options: VerifyOptions): AsyncIterable<Row> {
  const [checks] = SUITES[name];
  try {
    for await (const row of checks(options)) {
      if (!('skipped' in row) && !KINDS.includes(row.kind)) throw new Error(`"${row.quantity}" has no kind.`);
      yield row;
    }
  } catch (error) {
    console.error(error);
    yield checksOf('consistency', name).near('errors that stopped the suite', 1, 0);
  }
}

function cellsOf(row: Row): unknown[] {
  if ('skipped' in row) return ['', '', row.skipped, '', '', '', `NOT RUN: needs ${row.needs}`];
  const { kind, source, quantity, expected, ours, tolerance, bound, miss } = row;
  const [wanted, found] = [expected, ours].map((value) => Number(Number(value).toPrecision(10)));
  const verdict = { pass: 'pass', miss: `MISS: ${miss?.reason}`, fail: 'FAIL' }[verdictOf(row)];
  return [kind, source, quantity, wanted, found, bound ?? Number(tolerance.toPrecision(3)), verdict];
}

function rewritePage(): void {
  const suites = Object.entries(SUITES).map(([name, [, about]]) => ({ name, about, record: readRecord(name) }));
  writeFileSync(PAGE, withTables(readFileSync(PAGE, 'utf8'), suites));
}

function printCounts(rows: Row[]): void {
  const checks = rows.filter((row) => 'kind' in row);
  console.log();
  for (const kind of KINDS) {
    const verdicts = checks.filter((check) => check.kind === kind).map(verdictOf);
    const count = (verdict: string) => verdicts.filter((each) => each === verdict).length;
    console.log(`${kind}: ${count('pass')} passed, ${count('miss')} known misses, ${count('fail')} failed`);
  }
  console.log(`groups of rows that could not run: ${rows.length - checks.length}`);
}

async function run(names: string[], options: VerifyOptions & { record?: boolean }): Promise<void> {
  const all: Row[] = [];
  const header = ['Kind', 'Source', 'Quantity', 'Expected', 'Ours', 'Tolerance', 'Verdict'];
  console.log([header, header.map(() => '---')].map(rowText).join('\n'));
  for (const name of names) {
    const rows: Row[] = [];
    const start = cpuSeconds();
    for await (const row of rowsOf(name, options)) {
      rows.push(row);
      console.log(rowText(cellsOf(row)));
    }
    all.push(...rows);
    if (!options.record) continue;
    writeRecord(name, summarise(rows, cpuSeconds() - start));
    rewritePage();
  }
  printCounts(all);
  if (all.some((row) => 'kind' in row && verdictOf(row) === 'fail')) process.exitCode = 1;
}

const { values: options, positionals } = parseArgs({
  options: { samples: { type: 'string' }, record: { type: 'boolean' }, page: { type: 'boolean' } },
  allowPositionals: true,
});
const unknown = positionals.find((name) => !Object.hasOwn(SUITES, name));
if (unknown) throw new Error(`There is no suite "${unknown}". Choose from ${Object.keys(SUITES).join(', ')}.`);
if (options.page) rewritePage();
else await run(positionals.length > 0 ? positionals : Object.keys(SUITES), options);
