// Robin–Robin coupling (Discacciati, Quarteroni and Valli, 2007; Chen, Gunzburger, Hua and Wang, 2011). With n out of
// the fluid, each region is solved for data on the interface:   γf v·n − p_pm = ηf   and   γp v_pm·n + p_pm = ηp.
// Each has its own copy of the trace p_pm, and −P p_pm, with P = M/γ, stands for the other region's terms.
import { sharing } from '../../fem/operators.js';
import type { Region } from '../../model/case.js';
import type { BlockMatrix } from '../../linalg/block-matrix.js';
import { orthodir, type Iteration, type LinearMap } from '../../linalg/krylov.js';
import { restrict, type Subdomain } from '../../linalg/subdomains/subdomain.js';
import { addMultiple, dot } from '../../linalg/vector.js';
import { REGIONS } from '../meshes/coupled-mesh.js';
import { iterating, type Correction } from './refinement.js';
import type { Regions } from './regions.js';
import { closedForm, searcher } from './robin-parameters.js';
import { PARTITIONED, type ByRegion, type RobinParameters, type Solver } from './solver.js';
import { wavesOn, type Waves } from './waves.js';

/** Sweeps are slow if two of them leave more of the residual than this. */
const SLOW = 0.5;
/** The first sweeps may raise the residual. */
const FIRST_SWEEPS = 4;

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
    const [fluid, bed] = REGIONS.map((region) => regions.mass((point) => -1 / parametersAt(point)[region]));
    this.subdomains = { fluid: regions.withRobin('fluid', fluid), bed: regions.withRobin('bed', bed) };
    const [ofFluid, ofBed] = [fluid, bed].map(({ blocks }) => {
      const matrix = restrict(workspace, blocks, trace);
      return { matrix, diagonal: matrix.diagonal() };
    });
    this.terms = { fluid: ofFluid, bed: ofBed };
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
