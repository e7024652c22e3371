// Writes the tables of docs/verification.md from the records. Each stands between two comments that name it.
import { KINDS, type Check } from './check.js';
import type { SuiteRecord } from './records.js';

export const PAGE = 'docs/verification.md';

export interface RecordedSuite {
  name: string;
  about: string;
  record?: SuiteRecord;
}

export function rowText(cells: unknown[]): string {
  return `| ${cells.map((cell) => String(cell).replaceAll('|', '\\|').replaceAll('\n', ' ')).join(' | ')} |`;
}

function table(header: string[], rows: unknown[][]): string {
  if (rows.length === 0) return 'None.';
  return [header, header.map(() => '---'), ...rows].map(rowText).join('\n');
}

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
const capitalised = (word: string) => word[0].toUpperCase() + word.slice(1);
const code = (name: string) => `\`${name}\``;

/** JSON holds NaN as null. */
const short = (value: number | null) => (value === null ? 'NaN' : String(Number(value.toPrecision(4))));
const expectedText = ({ expected, bound }: Check) => (bound ? `${bound} ${short(expected)}` : short(expected));

function countsTable(suites: RecordedSuite[]): string {
  const records = suites.flatMap(({ record }) => record ?? []);
  const rows = KINDS.map((kind) => {
    const others = records.flatMap(({ notPassed }) => notPassed).filter((check) => check.kind === kind);
    const [misses, failures] = ['miss', 'fail'].map((which) => others.filter(({ verdict }) => verdict === which));
    return [capitalised(kind), sum(records.map(({ passed }) => passed[kind])), misses.length, failures.length];
  });
  const counts = table(['Expected value', 'Pass', 'Known misses', 'Fail'], rows);
  const unrecorded = suites.length - records.length;
  return unrecorded === 0 ? counts : `${counts}\n\nSuites with no record, which these counts leave out: ${unrecorded}.`;
}

function suitesTable(suites: RecordedSuite[]): string {
  const rows = suites.map(({ name, about, record }) => {
    if (!record) return [code(name), about, ...KINDS.map(() => ''), '', 'no record'];
    const counts = [...KINDS.map((kind) => record.passed[kind]), record.notPassed.length];
    return [code(name), about, ...counts.map((count) => count || ''), record.cpuSeconds];
  });
  return table(['Suite', 'What it checks', ...KINDS.map(capitalised), 'Missed', 'CPU seconds'], rows);
}

function missesTable(suites: RecordedSuite[]): string {
  const rows = suites.flatMap(({ name, record }) =>
    (record?.notPassed ?? []).map((check) => {
      const { source, kind, quantity, ours, miss, verdict } = check;
      const [range, reason] = [
        miss?.range.map(short).join(' to ') ?? '',
        verdict === 'miss' ? miss.reason : '**Fails**',
      ];
      return [code(name), `${source} (${kind})`, quantity, expectedText(check), short(ours), range, reason];
    }),
  );
  return table(['Suite', 'Source', 'Quantity', 'Expected', 'Ours', 'Held within', 'Why'], rows);
}

function looseTable(suites: RecordedSuite[]): string {
  const checks = suites.flatMap(({ record }) => record?.loose ?? []);
  const rows = checks.map((check) => [check.source, check.quantity, expectedText(check), short(check.ours)]);
  return table(['Source', 'Quantity', 'Printed', 'Ours'], rows);
}

function skippedTable(suites: RecordedSuite[]): string {
  const rows = suites.flatMap(({ name, record }) =>
    (record?.skipped ?? []).map(({ skipped, needs }) => [code(name), skipped, needs]),
  );
  return table(['Suite', 'Rows', 'They need'], rows);
}

const TABLES = {
  counts: countsTable,
  suites: suitesTable,
  misses: missesTable,
  loose: looseTable,
  skipped: skippedTable,
};

export function withTables(page: string, suites: RecordedSuite[]): string {
  return page.replace(
    /^<!-- (\w+) -->\n.*?^<!-- end -->$/gms,
    (_, name: string) => `<!-- ${name} -->\n\n${TABLES[name](suites)}\n\n<!-- end -->`,
  );
}
