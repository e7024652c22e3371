// Whether some solution e^(λt) u of λ M u = −J u grows, from the operator (J + s M)⁻¹ s M with a shift s.
import { denseAlgebra } from './dense.js';
import { addMultiple, dot, setMultiple } from './vector.js';

/** The Ritz values are looked at after each batch of Arnoldi steps, from the second on. */
const STEPS = { batch: 25, most: 250 };
/** Ritz values with |λ| above this multiple of the shift stand for the pressure, or for scales that the mesh lacks. */
const FASTEST = 10;

/** Of the eigenvalues θ = s/(s − λ), the largest |2θ − 1| = |s + λ|/|s − λ|. It exceeds 1 if a disturbance grows. */
function largestGain(columns: number[][]): number {
  const hessenberg = columns.map((_, row) => columns.map((column) => column.at(row) ?? 0));
  const { realEigenvalues, imaginaryEigenvalues } = new (denseAlgebra().EigenvalueDecomposition)(hessenberg);
  const gains = realEigenvalues.map((real, k) => {
    const imaginary = imaginaryEigenvalues[k];
    return Math.hypot(real, imaginary) * FASTEST < 1 ? 0 : Math.hypot(2 * real - 1, 2 * imaginary);
  });
  return Math.max(...gains);
}

/** Arnoldi's method for x → step(M x), in the inner product of M. */
export function hasGrowingMode(
  size: number,
  weigh: (x: Float64Array) => Float64Array,
  step: (load: Float64Array) => Float64Array,
): boolean {
  const basis: { vector: Float64Array; weighed: Float64Array }[] = [];
  const columns: number[][] = [];
  function extend(vector: Float64Array): number[] {
    const column = basis.map(() => 0);
    // A second pass of Gram and Schmidt restores what rounding takes from the first.
    for (let pass = 0; pass < 2; pass++) {
      basis.forEach((earlier, k) => {
        const overlap = dot(earlier.weighed, vector);
        addMultiple(vector, -overlap, earlier.vector);
        column[k] += overlap;
      });
    }
    const weighed = weigh(vector);
    const norm = Math.sqrt(dot(vector, weighed));
    for (const entries of [vector, weighed]) setMultiple(entries, 1 / norm, entries);
    basis.push({ vector, weighed });
    return [...column, norm];
  }

  // The start has no symmetry, so that it holds the modes that break that of the cell.
  extend(step(weigh(step(weigh(Float64Array.from({ length: size }, (_, k) => Math.sin(k * k)))))));
  let gain = NaN;
  while (columns.length < STEPS.most) {
    for (let k = 0; k < STEPS.batch; k++) columns.push(extend(step(basis[basis.length - 1].weighed)));
    const previous = gain;
    gain = largestGain(columns);
    const hasSettled = Math.abs(gain - previous) < Math.abs(gain - 1) / 2;
    if (hasSettled || (gain < 1 && previous < 1 && columns.length > 2 * STEPS.batch)) break;
  }
  return gain > 1;
}
