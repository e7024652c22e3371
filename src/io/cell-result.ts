import { packageVersion } from '../base/package.js';
import type { CellCoefficients, Estimate, PlaneInterface, Tensor } from '../offline/coefficients.js';
import type { CellDescription } from './cell-file.js';

/** The result of `interstice cell`, as `result.json` stores it. Lengths are in cell units. */
export interface CellResult {
  format: 'interstice/cell-result';
  version: 1;
  dimension: 2;
  /** Whether every estimated error meets the tolerance. */
  converged: boolean;
  /** Metres in one cell unit. */
  length: number | null;
  porosity: number;
  connectedPorosity: number;
  percolates: boolean[];
  permeability: Estimate<Tensor> & { m2: Tensor | null };
  interface: PlaneInterface;
  warnings: string[];
  input: { file: string | null; cell: CellDescription; tolerance: number; offset: number };
  program: { name: 'interstice'; version: string };
}

export function cellResult(
  coefficients: CellCoefficients<PlaneInterface> & { interface: PlaneInterface },
  length: number | null,
  input: CellResult['input'],
): CellResult {
  const { converged, porosity, connectedPorosity, percolates, permeability, warnings } = coefficients;
  const inSquareMetres = (unit: number): Tensor =>
    permeability.value.map((row) => row.map((entry) => (entry === null ? null : entry * unit ** 2)));
  return {
    format: 'interstice/cell-result',
    version: 1,
    dimension: 2,
    converged,
    length,
    porosity,
    connectedPorosity,
    percolates,
    permeability: { ...permeability, m2: length === null ? null : inSquareMetres(length) },
    interface: coefficients.interface,
    warnings,
    input,
    program: { name: 'interstice', version: packageVersion() },
  };
}
