import type { Box } from '../../geometry/box.js';
import { isOpen } from '../../model/conditions.js';
import { total } from '../../linalg/vector.js';
import type { MacroSolution } from '../../macro/solve.js';
import type { Means } from '../../pore/averaging/average.js';
import type { Window } from '../../pore/averaging/windows.js';
import { pressureScale } from '../../pore/flow-errors.js';
import type { Plan } from './plan.js';

/** The components of the velocity, then the pressure, on each window of a plan. */
export type Samples = (readonly number[])[];

type MacroFlow = Pick<MacroSolution, 'problem' | 'at'>;

export interface Errors {
  velocity: number;
  pressure: number;
}

/** The relative errors along a section. Null where the reference is zero all along. */
export type SectionErrors = Record<'u' | 'v' | 'velocity' | 'pressure', number | null>;

/** One figure for both errors. */
export const combined = ({ velocity, pressure }: Errors): number => Math.hypot(velocity, pressure);

const GAUSS = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];
const placesIn = (from: number, to: number): number[] =>
  to > from ? GAUSS.map((fraction) => from + fraction * (to - from)) : [from];

function meanOver(solution: MacroFlow, { low, high }: Box): number[] {
  const points = low.reduce<number[][]>(
    (partial, from, axis) => partial.flatMap((point) => placesIn(from, high[axis]).map((place) => [...point, place])),
    [[]],
  );
  const rows = points
    .flatMap((point) => solution.at(point) ?? [])
    .map(({ velocity, pressure }) => [...velocity, pressure]);
  return Array.from({ length: low.length + 1 }, (_, k) => total(rows.map((row) => row[k])) / rows.length);
}

/** A macroscale flow, averaged as the reference is. Across the interface, each side's pressure counts by its pores. */
function sampleOn(solution: MacroFlow, window: Window, porosity: number): number[] {
  const { height } = solution.problem.bed;
  const { low, high } = window;
  const up = low.length - 1;
  if (height <= low[up] || height >= high[up]) return meanOver(solution, window);
  const bed = meanOver(solution, { low, high: high.with(up, height) });
  const fluid = meanOver(solution, { low: low.with(up, height), high });
  const fraction = (high[up] - height) / (high[up] - low[up]);
  const fractions = [...low.map(() => fraction), Math.min(1, fraction / porosity)];
  return fractions.map((part, k) => part * fluid[k] + (1 - part) * bed[k]);
}

const speedOf = (row: readonly number[]): number => Math.hypot(...row.slice(0, -1));
const pressureOf = (row: readonly number[]): number => row[row.length - 1];

/** Measures macroscale flows against a reference. */
export class Comparison {
  private readonly speed: number;
  private readonly pressureSpread: number;

  constructor(
    readonly plan: Plan,
    readonly reference: Means,
  ) {
    const { values } = reference;
    const mean = this.poreSum(plan.overall, (i) => pressureOf(values[i])) / this.poreSum(plan.overall, () => 1);
    this.speed = this.sum(plan.overall, (i) => speedOf(values[i]));
    const departure = this.poreSum(plan.overall, (i) => Math.abs(pressureOf(values[i]) - mean));
    this.pressureSpread = pressureScale(plan.flow, this.speed, departure);
  }

  get isAtRest(): boolean {
    return this.speed === 0;
  }

  /** Where no boundary fixes the pressure, its mean over the free fluid is made that of the reference. */
  sample(solution: MacroFlow): Samples {
    const { flow, windows, overall, bed } = this.plan;
    const { values, porosities } = this.reference;
    const samples = windows.map((window, i) => sampleOn(solution, window, porosities[i]));
    const free = overall.filter((i) => windows[i].low[flow.dimension - 1] >= bed.crest);
    if (free.length === 0 || flow.boundary.some(({ condition }) => isOpen(condition))) return samples;
    const level =
      this.poreSum(free, (i) => pressureOf(values[i]) - pressureOf(samples[i])) / this.poreSum(free, () => 1);
    return samples.map((row) => row.with(-1, pressureOf(row) + level));
  }

  /** How far the samples are from the reference, or from others. */
  differences(samples: Samples, others: Samples = this.reference.values): Samples {
    return samples.map((row, i) => row.map((value, k) => value - others[i][k]));
  }

  /** The relative L¹ errors over the domain. */
  overall(differences: Samples): Errors {
    const { overall } = this.plan;
    return {
      velocity: this.sum(overall, (i) => speedOf(differences[i])) / this.speed,
      pressure: this.poreSum(overall, (i) => Math.abs(pressureOf(differences[i]))) / this.pressureSpread,
    };
  }

  /** ‖difference‖ / ‖reference‖ in L² along each section, as in Eggenweiler (2022). */
  sections(differences: Samples): SectionErrors[] {
    return this.plan.sections.map(({ places }) => {
      const [difference, size] = [differences, this.reference.values].map((rows) => [
        this.sum(places, (i) => rows[i][0] ** 2),
        this.sum(places, (i) => rows[i][1] ** 2),
        this.poreSum(places, (i) => pressureOf(rows[i]) ** 2),
        this.sum(places, (i) => speedOf(rows[i]) ** 2),
      ]);
      const ratio = (part: number, whole: number): number | null => (whole > 0 ? Math.sqrt(part / whole) : null);
      const [u, v, pressure, velocity] = difference.map((part, k) => ratio(part, size[k]));
      return { u, v, velocity, pressure };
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
