// The keys of a case's `method`.
import * as z from 'zod/mini';
import { optional } from 'zod/mini';
import { ITERATIONS } from '../../fem/inertial-iteration.js';
import { PENALTY_FORMS } from '../../macro/schemes/parts/interior-penalty.js';
import { SCHEMES } from '../../macro/schemes/schemes.js';
import { ROBIN_RULES } from '../../macro/solvers/solver.js';
import { SOLVERS } from '../../macro/solvers/solvers.js';
import { expecting, flag, keys, oneOf, pair, positive, text, whole, within } from '../../io/schema.js';

const namesIn = <Name extends string>(table: Record<Name, unknown>): Name[] => Object.keys(table) as Name[];

const small = expecting('a number from 1e-13 to 1e-4');
const tolerance = z.number(small).check(z.gte(1e-13, small), z.lte(1e-4, small));

export const method = keys({
  /** The discretisation; `taylor-hood` by default. */
  scheme: optional(oneOf('scheme', namesIn(SCHEMES))),
  /** The linear solver: by default `direct` or `multigrid`, whichever suits the size. One that is named without a scheme takes the scheme that it needs. */
  solver: optional(oneOf('solver', namesIn(SOLVERS))),
  /**
   * The mesh is refined until every flux and probe has this relative error. With no `method` at all, a steady 2D case
   * aims at 1e-3. It needs `taylor-hood`, and does not shorten a time step. In 3D it refines the whole grid, or raises
   * the degree on a mesh file.
   */
  tol: optional(within(1e-8, 0.5)),
  /**
   * Elements across the width of a domain of boxes. On a square, by default 192 / `degree` for `taylor-hood`, and 16
   * for the first mesh under `tol`. It grows with the root of the width over the height, up to five times. On a cube it
   * is 12, which gives about two digits.
   */
  resolution: optional(whole(1, 100_000)),
  /**
   * The polynomial degree of the velocity: 2 by default, and 3 to 7 under `tol`. Each scheme has its own range. On
   * smooth flows, raising it is the cheaper way to more digits.
   */
  degree: optional(whole(0, 20)),
  /**
   * Of the interior penalty; `symmetric` by default. At an even degree the others lose an order in the fluid's
   * velocity and the bed's pressure.
   */
  form: optional(oneOf('form', namesIn(PENALTY_FORMS))),
  /**
   * σ in the interior penalty σκ/h. By default each edge gets a value that is safe for its triangles. Below 3k(k +
   * 1) only `non-symmetric` is safe.
   */
  penalty: optional(positive),
  /** For `dg-fv`: the layers of triangles along the interface and along any given pressure; 2 by default. */
  layers: optional(whole(1, 100_000)),
  /** For `fully-mixed`: refines the mesh by its residual estimator. */
  adapt: optional(
    keys({
      /** The estimator over the norm of the flow. Half of it takes four times the unknowns; 0.05 to 0.3 is usual. */
      tolerance: positive,
      /** A mesh with more is not refined again; 200,000 by default. */
      maxUnknowns: optional(whole(1, 100_000_000)),
    }),
  ),
  /** For an iterative solver: the relative error wanted in each field; 1e-8 by default. */
  tolerance: optional(tolerance),
  /**
   * The most iterations for each linear system. By default 5000; for `multigrid` 2000, or 400 if `direct` can take
   * over.
   */
  maxIterations: optional(whole(1, 1_000_000)),
  /** The Robin parameters, each a pressure over a velocity. The sweeps are then plain, with no Krylov method. */
  robin: optional(
    keys({
      /** γf. The sweeps may diverge if it exceeds γp. */
      fluid: positive,
      /** γp. */
      bed: positive,
    }),
  ),
  /** For `optimized-robin`: which reduction factor is made least, and on which curve; `max-line` by default. */
  rule: optional(oneOf('rule', ROBIN_RULES)),
  /** For `interface-cg`: the columns and rows in each region; [4, 2] by default. */
  subdomains: optional(pair(whole(1, 16), 'the columns and rows in each region, such as [4, 2]')),
  /** For `nested`: the coarser resolutions, rising. By default each is half the next, down to 4. */
  levels: optional(z.array(whole(1, 100_000), expecting('a list of resolutions'))),
  /** For `nested` and `two-grid`: false stops after one solve in each region, as their papers do. */
  corrections: optional(flag),
  /** For `two-grid`: the coarse resolution; by default `resolution` to the power 2/3. */
  coarse: optional(whole(1, 100_000)),
  /** For `msfem`: fine steps in each coarse one. By default 16, or a multiple that resolves a grid of K twice. */
  subdivisions: optional(whole(1, 512)),
  /**
   * For `msfem`: how far a local problem reaches beyond its block, in coarse steps; 0.5 by default. 0 is the conforming
   * method.
   */
  oversampling: optional(within(0, 4)),
  /** For `msfem`: the folder of a stored basis. `--basis` overrides it. */
  basis: optional(text),
  /** For a non-Newtonian fluid: the degree of the velocity in the cell problems; 3 by default. */
  cellDegree: optional(whole(2, 8)),
  /** The iteration for inertia, Forchheimer's law or a non-Newtonian fluid. */
  nonlinear: optional(
    keys({
      /** `newton`, the default, raises the density in strides if its steps grow. `picard` converges linearly. */
      iteration: optional(oneOf('iteration', ITERATIONS)),
      /**
       * Of the velocity's relative change, 1e-8 by default; for a non-Newtonian fluid, of the residual, 1e-6. If it is
       * given, it is added to the relative errors.
       */
      tolerance: optional(tolerance),
      /** The most steps; 50 by default. */
      maxSteps: optional(whole(1, 1000)),
    }),
  ),
  /** false skips the error estimate. */
  estimate: optional(flag),
});
