import type { CellCoefficients, Estimate, HigherOrder, PlaneInterface } from '../coefficients.js';
import type { SpanningPores } from './bed-mesh.js';
import type { ErrorEstimate } from './estimate.js';
import type { PlaneLevel } from './level.js';
import { QUANTITIES } from './quantities.js';
import { recordOf } from '../../base/records.js';

export interface PlaneSolution extends CellCoefficients<PlaneInterface> {
  interface: PlaneInterface;
  /** The flows that the coefficients come from. */
  level: PlaneLevel;
}

const SWAMPED = 'K₂₂ is so far below K₁₁ that rounding limits Ns. The other values hold within their own errors.';

const UNDEFINED: Estimate<null> = { value: null, error: null };

/** a / b, with the widest error that theirs allow. Undefined if b may be zero. */
function quotient(a: Estimate, b: Estimate): Estimate | Estimate<null> {
  if (Math.abs(b.value) <= b.error) return UNDEFINED;
  const value = a.value / b.value;
  return { value, error: (a.error + Math.abs(value) * b.error) / (Math.abs(b.value) - b.error) };
}

function squareRoot({ value, error }: Estimate): Estimate {
  const root = Math.sqrt(Math.max(value, 0));
  return {
    value: root,
    error: Math.max(root - Math.sqrt(Math.max(value - error, 0)), Math.sqrt(root * root + error) - root),
  };
}

export function blockedWarnings(
  [[spansX, spansObliquely], [, spansY]]: SpanningPores['projector'],
  hasNs = true,
): string[] {
  if (spansObliquely !== 0) return ['The pores run through in one oblique direction only, so K is singular.'];
  const warnings = [];
  if (spansX === 0) warnings.push('No pore runs through the cell along x, so K is zero in that direction.');
  if (spansY === 0)
    warnings.push(
      `No pore runs through the cell along y, so K is zero in that direction${hasNs ? ' and Ns is undefined' : ''}.`,
    );
  return warnings;
}

/** W = M₁ − K₁₂ Ns, by reciprocity. */
function higherOrderOf([A1, A2, C]: Estimate[], M1: Estimate, K12: Estimate, Ns: Estimate): HigherOrder {
  const productError = (Math.abs(K12.value) + K12.error) * Ns.error + Math.abs(Ns.value) * K12.error;
  return {
    W: { value: M1.value - K12.value * Ns.value, error: M1.error + productError },
    A: { value: [A1.value, A2.value], error: [A1.error, A2.error] },
    C,
  };
}

export function summarise(
  { level, tolerances, errors, excess }: ErrorEstimate,
  jumps: Estimate[] | undefined,
  tolerance: number,
  obstacle?: string,
): PlaneSolution {
  const { bed, offset } = level.problem;
  const { projector, parts } = bed.spanning;
  const { K11, K12, K22, N, M1, M2 } = recordOf(QUANTITIES, (name): Estimate => {
    const isZero = tolerances[name].vanishes || Math.abs(level.values[name]) < tolerances[name].floor / 2;
    return { value: isZero ? 0 : level.values[name], error: errors[name] };
  });

  const Ns = quotient(M2, K22);
  // In a bed that is its own mirror image, a gradient along it makes no jump in pressure.
  if (jumps && tolerances.M2.vanishes) jumps[0] = { value: 0, error: 0 };

  const converged = excess <= 1;
  const warnings = blockedWarnings(projector);
  if (offset < 0) warnings.push('The interface lies below the top of the grains, where N and M₁ are extrapolated.');
  if (!converged) {
    const reached = `The tolerance ${tolerance.toExponential()} was not reached: the estimated relative error is`;
    const cause = tolerances.M2.isRoundingLimited ? SWAMPED : 'Refining further gains nothing.';
    warnings.push(`${reached} ${(excess * tolerance).toExponential(1)}. ${obstacle ?? cause}`);
  }
  return {
    converged,
    porosity: bed.porosity(),
    connectedPorosity: bed.porosity(parts.flat()),
    percolates: [projector[0][0] > 0, projector[1][1] > 0],
    permeability: {
      value: [
        [K11.value, K12.value],
        [K12.value, K22.value],
      ],
      error: [
        [K11.error, K12.error],
        [K12.error, K22.error],
      ],
    },
    interface: {
      offset,
      N,
      Ns,
      M: { value: [M1.value, M2.value], error: [M1.error, M2.error] },
      alphaBJ: quotient(squareRoot(K11), { value: Math.abs(N.value), error: N.error }),
      ...(jumps && Ns.value !== null && higherOrderOf(jumps, M1, K12, Ns)),
    },
    warnings,
    level,
  };
}
