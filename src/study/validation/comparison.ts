// A macroscale flow, averaged as the reference is, and its errors against that.
import { middleOf, type Box } from '../../geometry/box.js';
import { total } from '../../linalg/vector.js';
import type { MacroSolution } from '../../macro/solve.js';
import { isOpen } from '../../model/conditions.js';
import type { Means } from '../../pore/averaging/average.js';
import { turnedPoints, type Window } from '../../pore/averaging/windows.js';
import { bedAt, interfacesOf, porousBedAt } from '../../pore/bed.js';
import { pressureScale } from '../../pore/flow-errors.js';
import type { Plan } from './plan.js';
import { type Errors, type Quantity, QUANTITIES } from './ranking.js';
import { combinations } from '../../base/combinations.js';
import { recordOf } from '../../base/records.js';

/** The components of the velocity, then the pressure, on each window of a plan. */
export type Samples = (readonly number[])[];

export type MacroFlow = Pick<MacroSolution, 'problem' | 'at'>;

/** The relative errors along a section. Null where the reference is zero all along. Only a 3D flow has `w`. */
export type SectionErrors = Record<'u' | 'v' | 'velocity' | 'pressure', number | null> & { w?: number | null };

const speedOf = (row: readonly number[]): number => Math.hypot(...row.slice(0, -1));
export const pressureOf = (row: readonly number[]): number => row[row.length - 1];

const GAUSS = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];
const placesIn = (from: number, to: number): number[] =>
  to > from ? GAUSS.map((fraction) => from + fraction * (to - from)) : [from];

function meanOver(solution: MacroFlow, window: Omit<Window, 'weight'>): number[] {
  const { low, high } = window;
  const points = combinations(low.map((from, axis) => placesIn(from, high[axis])));
  const found = turnedPoints(window, points).flatMap((point) => solution.at(point) ?? []);
  const rows = found.map(({ velocity, pressure }) => [...velocity, pressure]);
  return Array.from({ length: low.length + 1 }, (_, k) => total(rows.map((row) => row[k])) / rows.length);
}

/** The level interface that cuts a window, by its height in this solution and the sign of its normal. */
function interfaceIn(
  { flow }: Plan,
  { problem }: MacroFlow,
  window: Box,
): { height: number; sign: number } | undefined {
  const up = flow.dimension - 1;
  const middle = middleOf(window).slice(0, up);
  for (const bed of flow.beds) {
    const { low, high } = bed.range;
    if (middle.some((place, axis) => place < low[axis] || place > high[axis])) continue;
    for (const { sign } of interfacesOf(bed).filter(({ axis }) => axis === up)) {
      const top = bed.top === undefined ? undefined : problem.beds.find(({ key }) => key === bed.key)?.height;
      const height = sign < 0 ? low[up] : (top ?? high[up]);
      if (height > window.low[up] && height < window.high[up]) return { height, sign };
    }
  }
  return undefined;
}

/** The mean of a macroscale flow over a window. Across an interface, each side's pressure counts by its pores. */
export function macroMean(plan: Plan, solution: MacroFlow, window: Window, porosity: number): number[] {
  const { low, high } = window;
  const up = low.length - 1;
  const cut = high[up] > low[up] ? interfaceIn(plan, solution, window) : undefined;
  if (!cut) return meanOver(solution, window);
  const [below, above] = [
    { low, high: high.with(up, cut.height) },
    { low: low.with(up, cut.height), high },
  ];
  const [inBed, inFluid] = cut.sign > 0 ? [below, above] : [above, below];
  const [bed, fluid] = [meanOver(solution, inBed), meanOver(solution, inFluid)];
  const fraction = (inFluid.high[up] - inFluid.low[up]) / (high[up] - low[up]);
  const fractions = [...low.map(() => fraction), Math.min(1, fraction / porosity)];
  return fractions.map((part, k) => part * fluid[k] + (1 - part) * bed[k]);
}

/** Measures macroscale flows against a reference. */
export class Comparison {
  /** The sums over the domain by which the errors are divided. */
  private readonly scales: Errors;
  /** The windows in the free fluid, if no boundary fixes the pressure. */
  private readonly levelling: number[];

  constructor(
    readonly plan: Plan,
    readonly reference: Means,
  ) {
    const { flow, overall, windows } = plan;
    const { values } = reference;
    const mean = this.poreSum(overall, (i) => pressureOf(values[i])) / this.poreSum(overall, () => 1);
    const speed = this.sum(overall, (i) => speedOf(values[i]));
    const departure = this.poreSum(overall, (i) => Math.abs(pressureOf(values[i]) - mean));
    this.scales = { velocity: speed, pressure: pressureScale(flow, speed, departure) };
    const isFree = (i: number): boolean =>
      ![windows[i].low, windows[i].high].some((end) => bedAt(flow.beds, end) ?? porousBedAt(flow, end));
    const free = overall.filter(isFree);
    const isFixed = flow.boundary.some(({ condition }) => isOpen(condition));
    this.levelling = isFixed ? [] : free.length > 0 ? free : overall;
  }

  get isAtRest(): boolean {
    return this.scales.velocity === 0;
  }

  private meanOn(solution: MacroFlow, place: number): number[] {
    return macroMean(this.plan, solution, this.plan.windows[place], this.reference.porosities[place]);
  }

  /** What is added to a flow's pressure. Where no boundary fixes that, its mean over the free fluid is made the reference's. */
  pressureShift(solution: MacroFlow, meanOn = (place: number) => this.meanOn(solution, place)): number {
    const { levelling, reference } = this;
    const lack = this.poreSum(levelling, (i) => pressureOf(reference.values[i]) - pressureOf(meanOn(i)));
    return lack && lack / this.poreSum(levelling, () => 1);
  }

  sample(solution: MacroFlow): Samples {
    const means = this.plan.windows.map((_, place) => this.meanOn(solution, place));
    const shift = this.pressureShift(solution, (place) => means[place]);
    return means.map((row) => row.with(-1, pressureOf(row) + shift));
  }

  /** How far the samples are from the reference, or from others. */
  differences(samples: Samples, others: Samples = this.reference.values): Samples {
    return samples.map((row, i) => row.map((value, k) => value - others[i][k]));
  }

  /** What the size of a difference on one window adds to an overall error, for each unit of it. */
  weightOf(place: number, quantity: Quantity): number {
    const counts = quantity === 'velocity' || this.reference.porosities[place] > 0;
    return counts ? this.plan.windows[place].weight / this.scales[quantity] : 0;
  }

  /** The relative L¹ errors over the domain. */
  overall(differences: Samples): Errors {
    const sizes = { velocity: speedOf, pressure: (row: readonly number[]) => Math.abs(pressureOf(row)) };
    return recordOf(QUANTITIES, (quantity) =>
      total(this.plan.overall.map((i) => this.weightOf(i, quantity) * sizes[quantity](differences[i]))),
    );
  }

  /** ‖difference‖ / ‖reference‖ in L² along each section, as in Eggenweiler (2022). */
  sections(differences: Samples): SectionErrors[] {
    const axes = [...Array(this.plan.flow.dimension).keys()];
    return this.plan.sections.map(({ places }) => {
      const [difference, size] = [differences, this.reference.values].map((rows) => {
        const components = axes.map((axis) => this.sum(places, (i) => rows[i][axis] ** 2));
        return [total(components), this.poreSum(places, (i) => pressureOf(rows[i]) ** 2), ...components];
      });
      const ratio = (part: number, whole: number): number | null => (whole > 0 ? Math.sqrt(part / whole) : null);
      const [velocity, pressure, u, v, w] = difference.map((part, k) => ratio(part, size[k]));
      return { u, v, ...(axes.length === 3 && { w }), velocity, pressure };
    });
  }

  private sum(places: readonly number[], valueAt: (place: number) => number): number {
    return total(places.map((i) => this.plan.windows[i].weight * valueAt(i)));
  }

  /** A grain has no pressure. */
  private poreSum(places: readonly number[], valueAt: (place: number) => number): number {
    return this.sum(places, (i) => (this.reference.porosities[i] > 0 ? valueAt(i) : 0));
  }
}
