/** Text in rows, for the terminal and the report. A row with one entry is a heading. */
export interface Table {
  /** The names of the columns. */
  header?: string[];
  rows: string[][];
}

/** Lines up the columns. The last entry of a row may run on. */
function tableText({ header, rows }: Table): string {
  const lines = header ? [header, ...rows] : rows;
  const widths: number[] = [];
  for (const line of lines) {
    line.slice(0, -1).forEach((entry, column) => (widths[column] = Math.max(widths[column] ?? 0, entry.length)));
  }
  const padded = (line: string[]): string => line.map((entry, column) => entry.padEnd(widths[column] ?? 0)).join('  ');
  return lines.map((line) => `${padded(line).trimEnd()}\n`).join('');
}

/** What a command prints: why the result has not converged, if it has not, and then its tables. */
export function screenText(failure: string | null, tables: Table[]): string {
  const banner = failure === null ? '' : `NOT CONVERGED: ${failure}\n`;
  return banner + tables.map(tableText).join('\n');
}
