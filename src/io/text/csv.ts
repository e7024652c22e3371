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
