import { memoised } from '../base/memo.js';
import { sideLengths } from '../geometry/box.js';
import type { FlowCase } from '../model/case.js';
import { total } from '../linalg/vector.js';
import { evenPointsIn } from './even-points.js';
import type { Approximation, FlowErrors, ResolvedFlow, ResolvedSolution } from './resolved-flow.js';

const POINTS = 6765;
/** The error of a single value scatters more than the mean does. Fitted against finer flows, on many kinds of bed. */
export const LOCAL_MARGIN = 2.5;

/** The size of the difference between two velocities. One that is missing is that of a grain. */
const distance = (velocity: readonly number[], other?: readonly number[]): number =>
  Math.hypot(...velocity.map((component, axis) => component - (other?.[axis] ?? 0)));

/** The discretisation errors of some figures, by the worst comparison for each. `differencesTo` gives their differences. */
export function estimatedErrors(
  { coarser }: Approximation,
  differencesTo: (other: ResolvedFlow) => number[],
): number[] {
  return coarser
    .map(({ flow, errorFactor }) => differencesTo(flow).map((difference) => errorFactor * Math.abs(difference)))
    .reduce((worst, differences) => worst.map((difference, k) => Math.max(difference, differences[k])));
}

/**
 * What an error of the pressure is measured against: its `departure` from its own mean. In a pure shear the pressure
 * is uniform, and the viscous stress of the `speed` gives the scale.
 */
export function pressureScale({ domain, fluid }: FlowCase, speed: number, departure: number): number {
  return Math.max(departure, (fluid.viscosity * speed) / Math.max(...sideLengths(domain.bounds)));
}

/** Returns a function that measures mean errors, in which a singular corner counts for little. It samples a flow once. */
export function errorGauge(flowCase: FlowCase): (approximation: Approximation) => FlowErrors {
  const points = evenPointsIn(flowCase.domain.bounds, POINTS);
  const samplesOf = memoised((flow: ResolvedFlow) => points.map((point) => flow.at(point)));

  return (approximation) => {
    const inPores = samplesOf(approximation.flow).flatMap((values, k) => (values ? { ...values, k } : []));
    const meanOf = (part: (sample: (typeof inPores)[number]) => number): number =>
      total(inPores.map(part)) / inPores.length || 0;
    const speed = meanOf(({ velocity }) => Math.hypot(...velocity));
    const level = meanOf(({ pressure }) => pressure);
    const departure = meanOf(({ pressure }) => Math.abs(pressure - level));
    const scale = pressureScale(flowCase, speed, departure);
    const [velocityError, pressureError] = estimatedErrors(approximation, (other) => {
      const coarse = samplesOf(other);
      return [
        meanOf(({ velocity, k }) => distance(velocity, coarse[k]?.velocity)),
        meanOf(({ pressure, k }) => Math.abs(pressure - (coarse[k]?.pressure ?? pressure))),
      ];
    });
    return {
      velocity: approximation.hiddenError + (velocityError / speed || 0),
      pressure: approximation.hiddenError + (pressureError / scale || 0),
      pressureScale: scale,
    };
  };
}

/**
 * The absolute errors at a point; undefined where some resolution has no fluid. Two flows may agree at a point by
 * chance, so no error is given as less than the mean one.
 */
export function errorsAt(
  solution: ResolvedSolution,
  point: readonly number[],
): { velocity: number; pressure: number } | undefined {
  const { flow, errors } = solution;
  const fine = flow.at(point);
  if (!fine) return undefined;
  const [velocityError, pressureError] = estimatedErrors(solution, (other) => {
    const coarse = other.at(point);
    return coarse ? [distance(fine.velocity, coarse.velocity), fine.pressure - coarse.pressure] : [NaN, NaN];
  });
  if (Number.isNaN(velocityError)) return undefined;
  return {
    velocity: Math.max(LOCAL_MARGIN * velocityError, errors.velocity * Math.hypot(...fine.velocity)),
    pressure: Math.max(LOCAL_MARGIN * pressureError, errors.pressure * errors.pressureScale),
  };
}

export function shortfallText(error: number, tolerance: number): string {
  return `The velocity's error is about ${error.toExponential(1)}, above the tolerance ${tolerance.toExponential()}.`;
}
