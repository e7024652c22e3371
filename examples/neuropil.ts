// npx tsx examples/neuropil.ts
//
// Does flow or diffusion carry solutes between brain cells? Holter et al. (2017) take the permeability of imaged tissue,
// extrapolate it in the mesh size, and form the Péclet number. Here the tissue is synthetic: Voronoi cells with gaps.
import { Matrix, solve } from 'ml-matrix';
import ndarray, { type NdArray } from 'ndarray';
import { bisect } from '../src/base/roots.js';
import { computeCell } from '../src/index.js';
import { isRun } from './common/script.js';

const MM_HG_PER_MM = 133.322e3;
/** Of the interstitial fluid, and from an arteriole to a venule; SI. */
const [VISCOSITY, PATH] = [0.8e-3, 238e-6];
/** In the tissue, in m²/s. */
export const DIFFUSIVITIES = { potassium: 77e-11, '3 kDa dextran': 5.3e-11, '70 kDa dextran': 0.84e-11 };

/** Pe = L v/D, with the pore velocity v = κ |∇p|/(μ φ). The gradient is in mmHg/mm. */
export function peclet(permeability: number, porosity: number, gradient: number, diffusivity: number): number {
  return (PATH * permeability * gradient * MM_HG_PER_MM) / (VISCOSITY * porosity * diffusivity);
}

/** κ∞ of the least-squares fit κ = κ∞ − a/(x − b), where x rises with the inverse of the mesh size. */
export function extrapolate(x: number[], kappa: number[]): number {
  // For a given b the fit is linear. At the best b, its misfit is orthogonal to ∂κ/∂b.
  function fit(b: number): { limit: number; slope: number } {
    const design = new Matrix(x.map((place) => [1, -1 / (place - b)]));
    const [limit, a] = solve(design, Matrix.columnVector(kappa)).getColumn(0);
    const slope = x.reduce((sum, place, j) => sum + (kappa[j] - limit + a / (place - b)) / (place - b) ** 2, 0);
    return { limit, slope };
  }
  const [low, high] = [x[0] - 10 * x[x.length - 1], 0.999 * x[0]];
  if (!(fit(low).slope * fit(high).slope < 0)) throw new Error('The series does not settle like κ∞ − a/(x − b).');
  return fit(bisect((b) => fit(b).slope, low, high)).limit;
}

/** A cube of n³ voxels, indexed [z, y, x], with 1 for pore. */
export function cube(n: number, isPore: (x: number, y: number, z: number) => boolean): NdArray {
  const voxel = (k: number): number => Number(isPore(k % n, Math.floor(k / n) % n, Math.floor(k / n ** 2)));
  return ndarray(
    Uint8Array.from({ length: n ** 3 }, (_, k) => voxel(k)),
    [n, n, n],
  );
}

/** Twelve cells with centres spread by an additive sequence. A voxel near the border of two is pore. */
export function tissue(n: number): NdArray {
  const centres = Array.from({ length: 12 }, (_, k) => [0.8192, 0.671, 0.5497].map((step) => ((k + 1) * step) % 1));
  return cube(n, (...voxel) => {
    const distances = centres.map((centre) => Math.hypot(...centre.map((x, axis) => x - (voxel[axis] + 0.5) / n)));
    const [nearest, next] = distances.sort((a, b) => a - b);
    return next - nearest < 0.06;
  });
}

/** K along x, in the square of the sample's voxel, with each voxel cut into `cuts` along each axis. */
export async function permeabilityOf(sample: NdArray, cuts: number): Promise<number> {
  const whole = (index: number): number => Math.floor(index / cuts);
  const finer = cube(cuts * sample.shape[0], (x, y, z) => sample.get(whole(z), whole(y), whole(x)) === 1);
  const { permeability, converged } = await computeCell(finer, { pore: 1, boundary: 'mirror', axis: 'x', tol: 1e-4 });
  if (!converged) throw new Error('The flow through the sample did not converge.');
  return Number(permeability.value[0][0]) / cuts ** 2;
}

export async function extrapolatedPermeability(sample: NdArray): Promise<{ series: number[]; limit: number }> {
  const cuts = [1, 2, 3, 4];
  const series: number[] = [];
  for (const count of cuts) series.push(await permeabilityOf(sample, count));
  return { series, limit: extrapolate(cuts, series) };
}

if (isRun(import.meta.url)) {
  const [sample, voxel] = [tissue(20), 20]; // nm
  const inNm2 = (K: number): string => (K * voxel ** 2).toPrecision(3);
  const { series, limit } = await extrapolatedPermeability(sample);
  const { porosity, permeability } = await computeCell(sample, { pore: 1, boundary: 'mirror', axis: 'x', refine: 6 });
  console.log(`Porosity ${porosity.toFixed(2)}; κ = ${series.map(inNm2).join(', ')} → ${inNm2(limit)} nm²`);
  for (const [solute, D] of Object.entries(DIFFUSIVITIES)) {
    const number = peclet(limit * (1e-9 * voxel) ** 2, porosity, 1, D);
    console.log(`At 1 mmHg/mm, ${solute} has Pe = ${number.toPrecision(2)}`);
  }
  const [reference, margin] = [permeability.value, permeability.error].map((tensor) => Number(tensor[0][0]));
  console.log(
    `With refine: 6, computeCell gives ${inNm2(reference)} nm², and ± ${inNm2(margin)} for so coarse an image`,
  );
  console.log(`Against that value, the error of the fit is ${(100 * Math.abs(limit / reference - 1)).toPrecision(2)}%`);
}
