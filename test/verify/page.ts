// Keeps the two tables of docs/verification.md: a row for each suite, and one for each check that does not pass.
import { readFileSync, writeFileSync } from 'node:fs';
import { passes, type Check } from './check.js';

const PAGE = 'docs/verification.md';

export const rowText = (cells: unknown[]) => `| ${cells.join(' | ')} |`;
const cellsOf = (row: string) =>
  row
    .split(/(?<!\\)\|/)
    .slice(1, -1)
    .map((cell) => cell.trim());

/** Passes the rows of the table under a heading through `change`. */
function withRows(page: string, heading: string, change: (rows: string[][]) => unknown[][]): string {
  const table = new RegExp(`(## ${heading}\n[^|]*.*\n.*\n)((?:\\|.*\n)*)`);
  return page.replace(table, (_, head: string, body: string) => {
    const rows = change(body.split('\n').filter(Boolean).map(cellsOf));
    return head + rows.map((row) => `${rowText(row)}\n`).join('');
  });
}

function missRow(suite: string, { source, quantity, published, ours, bound, known }: Check): string[] {
  const short = (value: number) => String(Number(value.toPrecision(4)));
  const wanted = bound ? `${bound} ${short(published)}` : short(published);
  return [suite, source, quantity, wanted, short(ours), known ?? '**Not known**'].map((cell) =>
    cell.replaceAll('|', '\\|'),
  );
}

/** Replaces what the page says of one suite. Its description stays. */
export function recordSuite(name: string, checks: Check[]): void {
  const suite = `\`${name}\``;
  const misses = checks.filter((check) => !passes(check));
  const totals = [0, 0];
  let page = withRows(readFileSync(PAGE, 'utf8'), 'The suites', (rows) => {
    const row = rows.find(([first]) => first === suite) ?? rows[rows.push([suite, '']) - 1];
    row.splice(2, 2, String(checks.length - misses.length), misses.length > 0 ? String(misses.length) : '');
    for (const [, , ...counts] of rows) counts.forEach((count, k) => (totals[k] += Number(count)));
    return rows;
  });
  page = withRows(page, 'The misses', (rows) => [
    ...rows.filter(([first]) => first !== suite),
    ...misses.map((check) => missRow(suite, check)),
  ]);
  writeFileSync(PAGE, page.replace(/\d+ rows pass, and \d+ miss/, `${totals[0]} rows pass, and ${totals[1]} miss`));
}
