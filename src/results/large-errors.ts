// Warnings for a value that is smaller than its own error, and so has no digit that can be trusted.
import { sideLengths, pointWithin } from '../geometry/box.js';
import { sweptLength } from '../geometry/sweep.js';
import type { Estimate, Tensor } from '../offline/coefficients.js';
import { pointText, type FlowCase } from '../model/case.js';
import { errorText, roundedText } from '../io/text/digits.js';

interface NamedEstimate extends Estimate<number> {
  name: string;
}

/** The most values that one warning lists. */
const MOST_LISTED = 3;

function warningsFor(estimates: NamedEstimate[]): string[] {
  const lost = estimates.filter(({ value, error }) => value !== 0 && error > Math.abs(value));
  if (lost.length === 0) return [];
  const listed = lost
    .slice(0, MOST_LISTED)
    .map(({ name, value, error }) => `${name} (${roundedText(value, 2)} ± ${errorText(error)})`);
  const rest = lost.length > MOST_LISTED ? ` and ${lost.length - MOST_LISTED} more` : '';
  return [
    `The error is larger than the value of ${listed.join(', ')}${rest}. Only a finer grid can tell that from zero.`,
  ];
}

/** Entries off the diagonal are left out, since symmetry makes them zero in many cells. */
function diagonalOf(symbol: string, { value, error }: Estimate<Tensor>): NamedEstimate[] {
  return value.map((row, i) => ({ name: `${symbol}${i + 1}${i + 1}`, value: row[i] ?? 0, error: error[i][i] ?? 0 }));
}

/** Of the interface coefficients only the slip length −N is checked, since a symmetric cell may have no others. */
export function cellErrorWarnings(K: Estimate<Tensor>, N?: Estimate<number | Tensor>): string[] {
  if (!N) return warningsFor(diagonalOf('K', K));
  const slipLengths =
    typeof N.value === 'number' ? [{ name: 'N', ...(N as Estimate<number>) }] : diagonalOf('N', N as Estimate<Tensor>);
  return warningsFor([...diagonalOf('K', K), ...slipLengths]);
}

interface FlowValues {
  probes: { at: number[]; velocity: number[]; error: { velocity: number } | null }[];
  fluxes: { boundary: { name: string; value: number; error: number | null }[] };
}

/** A value below this fraction of its error is taken as zero by symmetry or at a wall. */
const ZERO_FRACTION = 0.01;
/** A flux that is zero within an error of this fraction of the largest flux is a result, and needs no warning. */
const NEGLIGIBLE_FLUX = 0.05;
/** Rounding leaves speeds below this fraction of pL/μ, and of the fastest. */
const ROUNDING = 1e-13;

/** `pressureAt` is undefined outside the flow. */
export function flowErrorWarnings(
  { probes, fluxes }: FlowValues,
  { domain, fluid, dimension, sweep }: Pick<FlowCase, 'domain' | 'fluid' | 'dimension' | 'sweep'>,
  pressureAt: (point: number[]) => number | undefined,
): string[] {
  const size = Math.max(...sideLengths(domain.bounds));
  const diagonal = [0.1, 0.3, 0.5, 0.7, 0.9].map((t) => pointWithin(domain.bounds, [t, t, t]));
  const pressure = Math.max(...diagonal.map((point) => Math.abs(pressureAt(point) ?? 0)));
  const fastest = Math.max(0, ...probes.map(({ velocity }) => Math.hypot(...velocity)));
  const leastSpeed = ROUNDING * ((pressure * size) / fluid.viscosity + fastest);
  const largestFlux = Math.max(0, ...fluxes.boundary.map(({ value }) => Math.abs(value)));
  const leastFluxError = Math.max(
    NEGLIGIBLE_FLUX * largestFlux,
    leastSpeed * size ** (dimension - 1) * sweptLength(sweep, domain.bounds.high),
  );

  const speeds = probes.map(({ at, velocity, error }) => ({
    name: `the speed at ${pointText(at)}`,
    value: Math.hypot(...velocity),
    error: error?.velocity ?? 0,
  }));
  const outflows = fluxes.boundary.map(({ name, value, error }) => ({
    name: `the flux through ${name}`,
    value,
    error: error ?? 0,
  }));
  const candidates = [
    ...outflows.filter(({ error }) => error > leastFluxError),
    ...speeds.filter(({ error }) => error > leastSpeed),
  ];
  return warningsFor(candidates.filter(({ value, error }) => Math.abs(value) > ZERO_FRACTION * error));
}
