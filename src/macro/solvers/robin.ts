// Robin–Robin coupling (Discacciati, Quarteroni and Valli, 2007; Chen, Gunzburger, Hua and Wang, 2011). With n out of
// the fluid, each region is solved for data on the interface:   γf v·n − p_pm = ηf   and   γp v_pm·n + p_pm = ηp.
// Each has its own copy of the trace p_pm, and −P p_pm, with P = M/γ, stands for the other region's terms.
import { sharing } from '../../fem/operators.js';
import type { Region } from '../../model/case.js';
import type { BlockMatrix } from '../../linalg/block-matrix.js';
import { orthodir, type Iteration, type LinearMap } from '../../linalg/krylov.js';
import { restrict, type Subdomain } from '../../linalg/subdomains/subdomain.js';
import { addMultiple, dot } from '../../linalg/vector.js';
import { REGIONS, byRegion } from '../meshes/coupled-mesh.js';
import { iterating, type Correction } from './refinement.js';
import { wavesOn, type Regions, type Waves } from './regions.js';
import { PARTITIONED, type ByRegion, type RobinParameters, type Solver, type RobinRule } from './solver.js';
import { memo } from '../../base/memo.js';

/** Sweeps are slow if two of them leave more of the residual than this. */
const SLOW = 0.5;
/** The first sweeps may raise the residual. */
const FIRST_SWEEPS = 4;

// The Robin parameters of Liu, Boubendir, He and He (2022).

const CANDIDATES = 200;
const SAMPLES = 1000;
/** Where K varies, places whose K differs by less than this factor share their parameters. */
const ALIKE = 1.3;

/** By how much two sweeps reduce the wave k. */
export function reduction({ viscosity, mobility }: Waves, { fluid, bed }: RobinParameters, k: number): number {
  const inFluid = (2 * viscosity * k - bed) / (2 * viscosity * k + fluid);
  return Math.abs((inFluid * (1 - fluid * mobility * k)) / (1 + bed * mobility * k));
}

/** The largest and the mean reduction over all waves. */
export function reductions(waves: Waves, parameters: RobinParameters): Record<'max' | 'mean', number> {
  const { low, high } = waves;
  const ratio = (high / low) ** (1 / SAMPLES);
  let last = reduction(waves, parameters, low);
  let [max, integral] = [last, 0];
  for (let sample = 0, k = low; sample < SAMPLES; sample++, k *= ratio) {
    const next = reduction(waves, parameters, k * ratio);
    integral += ((last + next) / 2) * k * (ratio - 1);
    max = Math.max(max, next);
    last = next;
  }
  return { max, mean: integral / (high - low) };
}

/** The exact optimum of the largest reduction on the hyperbola γf γp = 2μ/κ. */
export function closedForm({ viscosity, mobility, low, high }: Waves): RobinParameters {
  const product = (2 * viscosity) / mobility;
  const b = (1 - 2 * viscosity * mobility * low * high) / (mobility * (low + high));
  const larger = Math.abs(b) + Math.sqrt(b * b + product);
  return b > 0 ? { fluid: larger, bed: product / larger } : { fluid: product / larger, bed: larger };
}

/** The best of equally spaced γf from 1/(κ k_high) to 1/(κ k_low). */
export function searched(rule: RobinRule, waves: Waves): RobinParameters {
  const { viscosity, mobility, low, high } = waves;
  const candidates = Array.from({ length: CANDIDATES }, (_, k) => {
    const fluid = (1 / high + ((1 / low - 1 / high) * k) / (CANDIDATES - 1)) / mobility;
    const onLine = 2 * viscosity * (low + high - mobility * low * high * fluid);
    return { fluid, bed: rule.endsWith('line') ? onLine : (2 * viscosity) / (mobility * fluid) };
  });
  const costs = candidates.map((candidate) => reductions(waves, candidate)[rule.startsWith('max') ? 'max' : 'mean']);
  return candidates[costs.indexOf(Math.min(...costs))];
}

/** The search for the best parameters, made once for each K that differs notably from the others. */
function searcher(rule: RobinRule): (waves: Waves) => RobinParameters {
  const known = new Map<number, RobinParameters>();
  return (waves) => memo(known, Math.round(Math.log(waves.mobility) / Math.log(ALIKE)), () => searched(rule, waves));
}

const OTHER: ByRegion<Region> = { fluid: 'bed', bed: 'fluid' };

/** The two regions with their Robin terms. The data η are one vector, the fluid's first, in units of pressure. */
class RobinPair {
  readonly subdomains: ByRegion<Subdomain>;
  /** −P on the trace, and its diagonal. */
  private readonly terms: ByRegion<{ matrix: BlockMatrix; diagonal: Float64Array }>;
  private readonly count: number;

  constructor(
    private readonly regions: Regions,
    choose: (waves: Waves) => RobinParameters,
  ) {
    const { workspace, trace } = regions;
    const wavesAt = wavesOn(regions, 2);
    const parametersAt = sharing(({ x }) => choose(wavesAt(x)));
    const masses = byRegion((region) => regions.mass((point) => -1 / parametersAt(point)[region]));
    this.subdomains = byRegion((region) => regions.withRobin(region, masses[region]));
    this.terms = byRegion((region) => {
      const matrix = restrict(workspace, masses[region].blocks, trace);
      return { matrix, diagonal: matrix.diagonal() };
    });
    this.count = trace.length;
  }

  /** Solves both regions for the same old data and a load, whose rows on the trace are the bed's. Returns new data. */
  sweep(data: Float64Array, load?: Float64Array): Float64Array {
    const { subdomains, terms, count, regions } = this;
    const onTrace = load ? regions.onTrace(load) : new Float64Array(count);
    REGIONS.forEach((region, side) => {
      const [subdomain, { diagonal }] = [subdomains[region], terms[region]];
      subdomain.load(load);
      for (let k = 0; k < count; k++) subdomain.vector[k] = diagonal[k] * data[side * count + k];
      if (region === 'bed') for (let k = 0; k < count; k++) subdomain.vector[k] += onTrace[k];
      subdomain.solve();
    });
    const next = new Float64Array(2 * count);
    REGIONS.forEach((region, side) => {
      const other = subdomains[OTHER[region]];
      const flux = other.reactions();
      if (region === 'fluid') addMultiple(flux, -1, onTrace);
      regions.workspace.scope(() => {
        const pressure = regions.workspace.copy(Float64Array, other.vector.subarray(0, count + 1)).fill(0, count);
        const sum = regions.workspace.zeros(Float64Array, count + 1);
        terms[region].matrix.subtractProduct(sum, pressure);
        for (let k = 0; k < count; k++) next[side * count + k] = -(flux[k] + sum[k]) / terms[region].diagonal[k];
      });
    });
    return next;
  }

  /** `solverOf` gives an iteration for (I − T) η = η₀, where T is a sweep without a load. */
  correction(solverOf: (sweep: LinearMap) => Iteration): Correction {
    const iterate = solverOf((data) => this.sweep(data));
    return (residual, follow) => {
      const data = new Float64Array(2 * this.count);
      follow(iterate(data, this.sweep(data, residual)));
      this.sweep(data, residual);
      const change = new Float64Array(residual.length);
      for (const region of REGIONS) this.subdomains[region].writeTo(change);
      return change;
    };
  }
}

export function sweeps(sweep: LinearMap): Iteration {
  return function* (data, residual) {
    for (;;) {
      yield Math.sqrt(dot(residual, residual));
      addMultiple(data, 1, residual);
      residual.set(sweep(residual));
    }
  };
}

export function accelerated(sweep: LinearMap): Iteration {
  return orthodir((data) => sweep(data).map((entry, k) => data[k] - entry));
}

/** Plain sweeps while they gain enough, and Orthodir from then on. */
function sweepsWhileFast(sweep: LinearMap): Iteration {
  const [plain, fast] = [sweeps(sweep), accelerated(sweep)];
  let isSlow = false;
  return function* (data, residual) {
    const norms: number[] = [];
    for (const norm of isSlow ? [] : plain(data, residual)) {
      yield norm;
      isSlow = norms.push(norm) > FIRST_SWEEPS && norm > SLOW * norms[norms.length - 3];
      if (isSlow) break;
    }
    const rest = fast(data, residual);
    if (norms.length > 0) rest.next();
    yield* rest;
  };
}

/** With the user's parameters the sweeps are plain, whatever comes of it. */
export function robinCoupling(regions: Regions): { pair: RobinPair; correct: Correction } {
  const { robin } = regions.context.method;
  const pair = new RobinPair(regions, robin ? () => robin : closedForm);
  return { pair, correct: pair.correction(robin ? sweeps : sweepsWhileFast) };
}

export const robinRobin: Solver = {
  ...PARTITIONED,
  takes: ['inertia'],
  options: ['tolerance', 'maxIterations', 'robin'],
  linearSolver: iterating((regions) => robinCoupling(regions).correct),
};

export const optimizedRobin: Solver = {
  ...PARTITIONED,
  takes: ['inertia'],
  options: ['tolerance', 'maxIterations', 'rule'],
  linearSolver: iterating((regions) => {
    const { rule = 'max-line' } = regions.context.method;
    return new RobinPair(regions, searcher(rule)).correction(accelerated);
  }),
};
