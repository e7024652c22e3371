import { isOpen } from '../../model/conditions.js';
import { total } from '../../linalg/vector.js';
import type { MacroSolution } from '../../macro/solve.js';
import type { Means } from '../../pore/averaging/average.js';
import type { Window } from '../../pore/averaging/windows.js';
import { pressureScale } from '../../pore/flow-errors.js';
import type { Plan } from './plan.js';

/** u, v and p on each window of a plan. */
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
const placesIn = ([from, to]: readonly number[]): number[] =>
  to > from ? GAUSS.map((fraction) => from + fraction * (to - from)) : [from];

function meanOver(solution: MacroFlow, x: Window['x'], y: readonly number[]): number[] {
  const found = placesIn(x).flatMap((across) => placesIn(y).flatMap((up) => solution.at([across, up]) ?? []));
  const rows = found.map(({ velocity, pressure }) => [...velocity, pressure]);
  return [0, 1, 2].map((k) => total(rows.map((row) => row[k])) / rows.length);
}

/** A macroscale flow, averaged as the reference is. Across the interface, each side's pressure counts by its pores. */
function sampleOn(solution: MacroFlow, { x, y }: Window, porosity: number): number[] {
  const { height } = solution.problem.bed;
  if (height <= y[0] || height >= y[1]) return meanOver(solution, x, y);
  const [bed, fluid] = [meanOver(solution, x, [y[0], height]), meanOver(solution, x, [height, y[1]])];
  const fraction = (y[1] - height) / (y[1] - y[0]);
  const fractions = [fraction, fraction, Math.min(1, fraction / porosity)];
  return fractions.map((part, k) => part * fluid[k] + (1 - part) * bed[k]);
}

/** Measures macroscale flows against a reference. */
export class Comparison {
  private readonly speed: number;
  private readonly pressureSpread: number;

  constructor(
    readonly plan: Plan,
    readonly reference: Means,
  ) {
    const { values } = reference;
    const mean = this.poreSum(plan.overall, (i) => values[i][2]) / this.poreSum(plan.overall, () => 1);
    this.speed = this.sum(plan.overall, (i) => Math.hypot(values[i][0], values[i][1]));
    const departure = this.poreSum(plan.overall, (i) => Math.abs(values[i][2] - mean));
    this.pressureSpread = pressureScale(plan.flow, this.speed, departure);
  }

  get isAtRest(): boolean {
    return this.speed === 0;
  }

  /** Where no boundary fixes the pressure, its mean over the free fluid is made that of the reference. */
  sample(solution: MacroFlow): Samples {
    const { flow, windows, overall, bed } = this.plan;
    const { values } = this.reference;
    const samples = windows.map((window, i) => sampleOn(solution, window, values[i][3]));
    const free = overall.filter((i) => windows[i].y[0] >= bed.crest);
    if (free.length === 0 || flow.boundary.some(({ condition }) => isOpen(condition))) return samples;
    const level = this.poreSum(free, (i) => values[i][2] - samples[i][2]) / this.poreSum(free, () => 1);
    return samples.map(([u, v, p]) => [u, v, p + level]);
  }

  /** How far the samples are from the reference, or from others. */
  differences(samples: Samples, others: Samples = this.reference.values): Samples {
    return samples.map((row, i) => row.map((value, k) => value - others[i][k]));
  }

  /** The relative L¹ errors over the domain. */
  overall(differences: Samples): Errors {
    const { overall } = this.plan;
    return {
      velocity: this.sum(overall, (i) => Math.hypot(differences[i][0], differences[i][1])) / this.speed,
      pressure: this.poreSum(overall, (i) => Math.abs(differences[i][2])) / this.pressureSpread,
    };
  }

  /** ‖difference‖ / ‖reference‖ in L² along each section, as in Eggenweiler (2022). */
  sections(differences: Samples): SectionErrors[] {
    return this.plan.sections.map(({ places }) => {
      const [difference, size] = [differences, this.reference.values].map((rows) => [
        this.sum(places, (i) => rows[i][0] ** 2),
        this.sum(places, (i) => rows[i][1] ** 2),
        this.poreSum(places, (i) => rows[i][2] ** 2),
      ]);
      const ratio = (part: number, whole: number): number | null => (whole > 0 ? Math.sqrt(part / whole) : null);
      const [u, v, pressure] = difference.map((part, k) => ratio(part, size[k]));
      return { u, v, velocity: ratio(difference[0] + difference[1], size[0] + size[1]), pressure };
    });
  }

  private sum(places: readonly number[], valueAt: (place: number) => number): number {
    return total(places.map((i) => this.plan.windows[i].weight * valueAt(i)));
  }

  /** A grain has no pressure. */
  private poreSum(places: readonly number[], valueAt: (place: number) => number): number {
    return this.sum(places, (i) => (this.reference.values[i][3] > 0 ? valueAt(i) : 0));
  }
}
