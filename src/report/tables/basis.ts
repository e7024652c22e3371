import { roundedText, signed } from '../../io/text/digits.js';
import { screenText } from './layout.js';
import type { BasisFacts, BasisResult } from '../../results/basis.js';

export function basisText({ fineGrid, oversampling }: BasisFacts): string {
  return `fine grid ${fineGrid.join(' × ')}, ${oversampling > 0 ? `oversampling ${oversampling}` : 'no oversampling'}`;
}

export function basisTable(result: BasisResult): string {
  const { upscaled, converged } = result;
  const tensors = upscaled.flat().filter((tensor) => tensor !== null);
  // A K₁₂ that is only rounding shows as 0.
  const shown = ([K11, K12, K22]: number[]): number[] => [K11, K12 ** 2 < 1e-18 * K11 * K22 ? 0 : K12, K22];
  const rows = ['K11', 'K12', 'K22'].map((name, entry) => {
    const sorted = Float64Array.from(tensors, (tensor) => shown(tensor)[entry]).sort();
    const ranks = [0, sorted.length >> 1, sorted.length - 1];
    return [`  ${name}`, ...ranks.map((rank) => signed(roundedText(sorted[rank], 3)))];
  });
  const facts = [
    ['Blocks', `${upscaled[0].length} × ${upscaled.length}`],
    ['Basis', basisText(result)],
  ];
  return screenText(converged ? null : "a cell's K misses its tolerance", [
    { rows: facts },
    { header: ['Upscaled', ...['least', 'median', 'largest'].map(signed)], rows },
  ]);
}
