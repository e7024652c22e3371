// Linear constraints that tie several unknowns, solved for one unknown each by Gaussian elimination.

/** Σ weight × x[unknown], by unknown. */
export type Combination = Map<number, number>;

/** x[dependent] = value − Σ weights × x[others] */
export interface Dependence {
  dependent: number;
  others: number[];
  weights: number[];
  /** The value is that of the tie, less these multiples of earlier values, over the pivot. */
  earlier: [tie: number, factor: number][];
  pivot: number;
}

/** A weight below this fraction of the pivot is rounding. */
const NEGLIGIBLE = 1e-14;

export class Elimination {
  readonly dependences: Dependence[] = [];

  /** The ties must be independent. Each is solved for the unknown with the largest weight. */
  constructor(ties: readonly Combination[]) {
    const tieOf = new Map<number, number>();
    for (const tie of ties) {
      const earlier: Dependence['earlier'] = [];
      // A map's iteration reaches the entries that are added on the way.
      for (const [unknown, factor] of tie) {
        const number = tieOf.get(unknown);
        if (number === undefined) continue;
        const { others, weights } = this.dependences[number];
        tie.delete(unknown);
        others.forEach((other, k) => tie.set(other, (tie.get(other) ?? 0) - factor * weights[k]));
        earlier.push([number, factor]);
      }
      const [dependent, pivot] = [...tie].reduce((best, next) => (Math.abs(next[1]) > Math.abs(best[1]) ? next : best));
      const rest = [...tie].filter(([other, weight]) => other !== dependent && Math.abs(weight / pivot) > NEGLIGIBLE);
      const [others, weights] = [rest.map(([other]) => other), rest.map(([, weight]) => weight / pivot)];
      tieOf.set(dependent, this.dependences.push({ dependent, others, weights, earlier, pivot }) - 1);
    }
  }

  /** Sets the dependent unknowns, so that the ties have these values: zero by default. */
  impose(x: Float64Array, tieValues: readonly number[] = []): void {
    const { dependences } = this;
    const values: number[] = [];
    tieValues.forEach((given, tie) => {
      const { earlier, pivot } = dependences[tie];
      values.push(earlier.reduce((value, [other, factor]) => value - factor * values[other], given) / pivot);
    });
    for (let tie = dependences.length - 1; tie >= 0; tie--) {
      const { dependent, others, weights } = dependences[tie];
      let value = tie < values.length ? values[tie] : 0;
      for (let k = 0; k < others.length; k++) value -= weights[k] * x[others[k]];
      x[dependent] = value;
    }
  }

  /** The transpose of `impose`: hands the forces on the dependent unknowns to the others. */
  distribute(forces: Float64Array): void {
    for (const { dependent, others, weights } of this.dependences) {
      for (let k = 0; k < others.length; k++) forces[others[k]] -= weights[k] * forces[dependent];
      forces[dependent] = 0;
    }
  }
}
