import { total } from '../linalg/vector.js';
import type { SchemeSettings } from '../macro/schemes/scheme.js';
import type { Basis } from '../offline/multiscale/basis.js';
import { fineCounts } from '../offline/multiscale/layout.js';
import type { CaseDescription } from '../input/case/schema.js';
import { thisProgram, type Program } from '../io/disk/result-file.js';

export interface BasisFacts {
  /** Fine steps in each coarse one. */
  subdivisions: number;
  /** How far a local problem reaches beyond its block, in coarse steps. */
  oversampling: number;
  /** Fine squares along x and y. */
  fineGrid: number[];
  /** The fraction of the coarse triangles that oversampling turns over, as it may where K varies by orders of magnitude. */
  folded: number;
}

/** The result of `interstice basis`, as `result.json` stores it. */
export interface BasisResult extends BasisFacts {
  format: 'interstice/basis-result';
  version: 1;
  /** False if the K of a cell did not reach its tolerance. */
  converged: boolean;
  /** Coarse steps across the domain. */
  resolution: number;
  /** The lines between the coarse blocks. */
  lines: { x: number[]; y: number[] };
  /** [K₁₁, K₁₂, K₂₂] of each block, as `upscaled[row][column]` with the first row on top. Null outside the bed. */
  upscaled: (number[] | null)[][];
  warnings: string[];
  input: { file: string | null; case: CaseDescription };
  program: Program;
}

export function basisFacts({ layout, folded }: Basis, { oversampling = 0 }: SchemeSettings): BasisFacts {
  const triangles = 2 * layout.diagonals.filter(Boolean).length;
  return {
    subdivisions: layout.subdivisions,
    oversampling,
    fineGrid: fineCounts(layout),
    folded: total(folded) / triangles,
  };
}

/** A larger share of folded triangles is told. */
const NOTABLE_FOLDS = 0.05;

export function foldWarnings({ folded }: BasisFacts): string[] {
  if (folded <= NOTABLE_FOLDS) return [];
  const cause = `K's contrast folds ${Math.round(100 * folded)}% of the basis's triangles, so errors may exceed their estimates`;
  return [`${cause}. Raise method.oversampling or method.resolution, and compare.`];
}

export function basisResult(
  basis: Basis,
  method: SchemeSettings,
  context: Pick<BasisResult, 'converged' | 'warnings' | 'input'>,
): BasisResult {
  const { lines, diagonals } = basis.layout;
  const [x, y] = lines;
  const facts = basisFacts(basis, method);
  const tensorOf = (block: number): number[] | null =>
    diagonals[block] === 0 ? null : [0, 1, 3].map((entry) => basis.upscaled[4 * block + entry]);
  const rows = y.slice(1).map((_, row) => x.slice(1).map((_, column) => tensorOf(column + (x.length - 1) * row)));
  return {
    format: 'interstice/basis-result',
    version: 1,
    ...context,
    warnings: [...context.warnings, ...foldWarnings(facts)],
    resolution: method.resolution,
    ...facts,
    lines: { x, y },
    upscaled: rows.reverse(),
    program: thisProgram(),
  };
}
