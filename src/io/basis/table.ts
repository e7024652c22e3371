import type { BasisFacts, BasisResult } from './result.js';
import { columns } from '../text/digits.js';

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
    return [`  ${name}`, ...[0, sorted.length >> 1, sorted.length - 1].map((rank) => sorted[rank].toPrecision(3))];
  });
  return [
    columns([
      ...(converged ? [] : [["NOT CONVERGED: a cell's K misses its tolerance"]]),
      ['Blocks', `${upscaled[0].length} × ${upscaled.length}`],
      ['Basis', basisText(result)],
    ]),
    columns([['Upscaled', 'least', 'median', 'largest'], ...rows]),
  ].join('\n');
}
