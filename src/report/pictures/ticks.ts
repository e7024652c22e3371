// The ticks of axes and colour bars, for the report and the viewer.

/** A tick's label as a journal prints it: "2e-5" becomes "2×10⁻⁵". */
export function tickText(label: string): string {
  const parts = /^([−-]?)([\d.]+)e\+?([−-]?\d+)$/.exec(label);
  if (!parts) return label;
  const [, sign, digits, exponent] = parts;
  if (Number(digits) === 0) return '0';
  if (Number(exponent) === 0) return sign + digits;
  const raised = exponent.replace(/./g, (sign) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(sign)] ?? '⁻');
  return `${sign}${digits === '1' ? '' : `${digits}×`}10${raised}`;
}

const MOST_DECADES = 7;

/** The ticks of a logarithmic scale, with their format: whole decades, and 2 and 5 between them on a short range. */
export function logarithmicTicks(low: number, high: number): { values?: number[]; format: string } {
  const format = low >= 0.01 && high <= 1e4 ? '~r' : '.2~e';
  const decades = Math.log10(high / low);
  if (!(decades > 0.7)) return { format };
  const stride = Math.ceil(decades / MOST_DECADES);
  const values: number[] = [];
  for (let power = stride * Math.floor(Math.log10(low) / stride); 10 ** (power - stride) < high; power += stride) {
    values.push(...(decades < 2.1 ? [1, 2, 5] : [1]).map((digit) => Number(`${digit}e${power}`)));
  }
  return { values, format };
}

/** Round values within a range, about `count` of them. */
export function linearTicks(low: number, high: number, count: number): number[] {
  const rough = (high - low) / count;
  if (!(rough > 0)) return [];
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((factor) => 1.5 * factor * decade >= rough) ?? 10);
  const [first, last] = [Math.ceil(low / step - 1e-6), Math.floor(high / step + 1e-6)];
  return Array.from({ length: last - first + 1 }, (_, k) => Number(((first + k) * step).toPrecision(12)));
}

/** The labels of a row of ticks: all plain if they are short, and otherwise all with powers of ten. */
export function tickLabels(ticks: number[]): string[] {
  const sizes = ticks.map(Math.abs).filter(Boolean);
  const isPlain = Math.min(...sizes) >= 1e-3 && Math.max(...sizes) < 1e6;
  return ticks.map((tick) => (isPlain ? String(tick) : tickText(tick.toExponential())).replace('-', '−'));
}
