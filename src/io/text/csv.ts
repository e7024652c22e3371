// Delimited text: writing it, and telling the delimiter of what others wrote.

export type CsvCell = string | number | null;

function cellText(cell: CsvCell): string {
  if (typeof cell !== 'string') return cell === null || Number.isNaN(cell) ? '' : String(cell);
  // A spreadsheet would run text that starts like a formula.
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\n\r\t]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function csvText(rows: CsvCell[][]): string {
  return rows.map((row) => `${row.map(cellText).join(',')}\n`).join('');
}

/** The delimiter of a line of data, unless that is a space. Beside any other delimiter, a comma is a decimal one. */
export function delimiterOf(line: string): string | undefined {
  const signs = line.includes(',\t') ? [';', ','] : [';', '\t', '|', ','];
  return signs.find((sign) => line.trim().includes(sign));
}
