/** Rounded up to one digit. */
export function errorText(error: number): string {
  const [digits, exponent] = error.toExponential(6).split('e').map(Number);
  return Number(`${Math.ceil(digits)}e${exponent}`).toExponential(0);
}

const decadeOf = (value: number): number => Number(value.toExponential().split('e')[1]);

/** A value down to the decimal place of its error. */
export function supportedDigits(value: number, error: number): string {
  if (value === 0 || error === 0) return String(value);
  const digits = Math.min(15, decadeOf(value) - decadeOf(Number(errorText(error))) + 1);
  if (digits < 1) return '0';
  const isPlain = Math.abs(value) >= 1e-3 && decadeOf(value) < digits;
  return isPlain ? value.toPrecision(digits) : value.toExponential(digits - 1);
}

/** Lines up rows of texts in columns. */
export function columns(rows: string[][]): string {
  const widths: number[] = [];
  for (const row of rows) {
    row.slice(0, -1).forEach((entry, column) => (widths[column] = Math.max(widths[column] ?? 0, entry.length)));
  }
  return rows
    .map(
      (row) =>
        `${row
          .map((entry, column) => entry.padEnd(widths[column] ?? 0))
          .join('  ')
          .trimEnd()}\n`,
    )
    .join('');
}
