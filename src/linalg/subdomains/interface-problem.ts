// What is left of A x = r when each subdomain is eliminated. A shared unknown is either held, and then its value is an
// unknown of the interface; or torn into copies, which multipliers join (Farhat and Roux, 1991). With E the rows of the
// held unknowns and the jumps, the operator is S = Σ E A⁺ Eᵀ − A_held. If the torn unknowns are velocities and the held
// ones pressures, it is positive definite (Li and Tu, 2013).
import { memo } from '../../base/memo.js';
import { addMultiple, dot } from '../vector.js';
import type { FloatingSubdomain } from './subdomain.js';

/** One copy's part in a jump. */
interface Link {
  place: number;
  row: number;
  sign: number;
}

export class InterfaceProblem {
  /** For each of its rows, the unknown that is held or torn there. The held ones come first. */
  readonly unknowns: number[] = [];
  readonly heldCount: number;
  /** For each subdomain, the rows of its held unknowns. */
  private readonly rows: number[][];
  private readonly links: Link[][];
  /** For each subdomain, the places of those torn unknowns whose load it takes. */
  private readonly loaded: number[][];

  /** `solveAll` solves every subdomain. */
  constructor(
    readonly subdomains: readonly FloatingSubdomain[],
    private readonly solveAll = (): void => subdomains.forEach((subdomain) => subdomain.solve()),
  ) {
    const heldRows = new Map<number, number>();
    this.rows = subdomains.map(({ unknowns, held }) =>
      unknowns.slice(0, held).map((unknown) => memo(heldRows, unknown, () => this.unknowns.push(unknown) - 1)),
    );
    this.heldCount = this.unknowns.length;
    this.links = subdomains.map(() => []);
    this.loaded = subdomains.map(() => []);
    const firstCopies = new Map<number, { owner: number; place: number }>();
    subdomains.forEach(({ unknowns, held, borderSize }, owner) => {
      for (let place = held; place < borderSize; place++) {
        const first = memo(firstCopies, unknowns[place], () => ({ owner, place }));
        if (first.owner === owner) {
          this.loaded[owner].push(place);
        } else {
          const row = this.unknowns.push(unknowns[place]) - 1;
          this.links[first.owner].push({ place: first.place, row, sign: 1 });
          this.links[owner].push({ place, row, sign: -1 });
        }
      }
    });
  }

  /** Solves the subdomains for the interface's values z and a load, and returns what is unmet there: d − S z. */
  mismatch(z: Float64Array, load?: Float64Array): Float64Array {
    this.subdomains.forEach((subdomain, k) => {
      this.loadOne(k, load);
      subdomain.hold(this.rows[k].map((row) => z[row]));
      for (const { place, row, sign } of this.links[k]) subdomain.vector[place] -= sign * z[row];
    });
    this.solveAll();
    const unmet = new Float64Array(z.length);
    for (let row = 0; load && row < this.heldCount; row++) unmet[row] = -load[this.unknowns[row]];
    this.subdomains.forEach((subdomain, k) => {
      subdomain.release();
      this.addTraces(k, unmet);
    });
    return unmet;
  }

  /** S z */
  readonly apply = (z: Float64Array): Float64Array => this.mismatch(z).map((entry) => -entry);

  /** E R: a column for each rigid motion R of each subdomain. */
  motionTraces(): Float64Array[] {
    return this.subdomains.flatMap((subdomain, k) =>
      subdomain.motions.map((motion) => {
        const column = new Float64Array(this.unknowns.length);
        subdomain.hold(this.rows[k].map(() => 0));
        subdomain.vector.set(motion);
        this.addTraces(k, column);
        return column;
      }),
    );
  }

  /** The work of a load on each rigid motion. */
  motionLoads(load: Float64Array): number[] {
    return this.subdomains.flatMap(({ motions, vector }, k) => {
      this.loadOne(k, load);
      return motions.map((motion) => dot(motion, vector));
    });
  }

  /** The solution of the last `mismatch`, with these amounts of the rigid motions, as a vector of the whole matrix. */
  solution(size: number, amounts: readonly number[] = []): Float64Array {
    const whole = new Float64Array(size);
    let next = 0;
    for (const subdomain of this.subdomains) {
      for (const motion of subdomain.motions) addMultiple(subdomain.vector, amounts[next++], motion);
      subdomain.writeTo(whole);
    }
    return whole;
  }

  private loadOne(k: number, load?: Float64Array): void {
    const subdomain = this.subdomains[k];
    subdomain.load(load);
    if (load) for (const place of this.loaded[k]) subdomain.vector[place] = load[subdomain.unknowns[place]];
  }

  private addTraces(k: number, sums: Float64Array): void {
    const subdomain = this.subdomains[k];
    const reactions = subdomain.reactions();
    this.rows[k].forEach((row, place) => (sums[row] += reactions[place]));
    for (const { place, row, sign } of this.links[k]) sums[row] += sign * subdomain.vector[place];
  }
}
