// npx tsx examples/line-network.ts
//
// Diffusion in a square or a cube, coupled to diffusion along a network of lines Γ (Holter, Kuchta and Mardal, 2017):
//   ∂u/∂t = Δu − βλ δ_Γ,   ∂v/∂t = D Δ_Γ v + βλ,   λ = β (Π u − v).
// A backward Euler step of length k is symmetric. MINRES solves it, with a fractional norm for the multiplier.
import { Matrix } from 'ml-matrix';
import { assemble } from '../src/fem/assemble.js';
import { overCells } from '../src/fem/domains.js';
import { polynomials } from '../src/fem/elements.js';
import { term } from '../src/fem/forms.js';
import { grad, value } from '../src/fem/operators.js';
import { createSpace } from '../src/fem/space.js';
import { Workspace } from '../src/kernels/dense.js';
import { DirectSolver } from '../src/linalg/direct/solver.js';
import { arraysOf, minres, operatorOf } from '../src/linalg/minres.js';
import { productOf } from '../src/macro/transport/setting.js';
import { couplingOf, networkOf, spectrumOf } from './common/network.js';
import { isRun } from './common/script.js';
import { distance, interpolate, unitMesh, type Point } from './common/unit-mesh.js';

/** `gamma` weighs the multiplier's own block. The model has γ = k, and the paper's tests γ = 1. */
export interface Parameters {
  D: number;
  beta: number;
  k: number;
  gamma?: number;
}

const [TOLERANCE, MOST_STEPS] = [1e-10, 500];

const times = (matrix: Matrix, x: Float64Array): number[] => matrix.mmul(Matrix.columnVector(x)).getColumn(0);

/** Three branches from the middle, along edges of the mesh. */
export function fork(dimension: number): Point[][] {
  const ends = [
    [0.5, 0.25, 0.5],
    [0.75, 0.75, 0.75],
    [0.25, 0.5, 0.5],
  ];
  return ends.map((end) => [[0.5, 0.5, 0.5], end].map((point) => point.slice(0, dimension)));
}

/** The unknowns are u, then v, then λ. */
export class Perfusion {
  readonly workspace = new Workspace();
  readonly cells;
  readonly space;
  readonly network;
  private readonly coupling;
  private readonly spectral;

  constructor(
    branches: Point[][],
    private readonly n: number,
  ) {
    const dimension = branches[0][0].length;
    this.cells = overCells(unitMesh(dimension, n));
    this.space = createSpace(this.cells.mesh, [{ element: polynomials(dimension, 1) }]);
    this.network = networkOf(branches, n);
    this.coupling = couplingOf(this.network, this.space.fields[0]);
    this.spectral = spectrumOf(this.network);
  }

  parts(x: Float64Array): Float64Array[] {
    const [first, second] = [this.space.size, this.space.size + this.network.nodes.length];
    return [x.subarray(0, first), x.subarray(first, second), x.subarray(second)];
  }

  /** Returns the function that makes one step from u and v. */
  stepper({
    D,
    beta,
    k,
    gamma = k,
  }: Parameters): (u: Float64Array, v: Float64Array) => { x: Float64Array; iterations: number } {
    const { workspace, space, cells, network, coupling, spectral, n } = this;
    const [field] = space.fields;
    const massTerm = term(cells, value(field), value(field));
    const mass = assemble(workspace, space, [massTerm]);
    const bulk = assemble(workspace, space, [massTerm, term(cells, grad(field), grad(field), k)]);
    const line = Matrix.mul(network.stiffness, k * D).add(network.mass);
    const exchange = k * beta;

    // [M + kA, 0, kβΠᵀ;  0, M + kDA, −kβM;  kβΠ, −kβM, −γM]
    const matrix = operatorOf((x) => {
      const [u, v, lambda] = this.parts(x);
      const [inBulk, held, passed] = [productOf([bulk], u), times(network.mass, v), times(network.mass, lambda)];
      const onLine = times(line, v).map((entry, i) => entry - exchange * passed[i]);
      const balance = held.map((entry, i) => -exchange * entry - gamma * passed[i]);
      for (const { node, unknown, entry } of coupling) {
        inBulk[unknown] += exchange * entry * lambda[node];
        balance[node] += exchange * entry * u[unknown];
      }
      return Float64Array.from([...inBulk, ...onLine, ...balance]);
    });

    // The first two blocks are inverted. The third is S₁⁻¹ + S₂⁻¹, from ΠΠᵀ ≈ 1/h and Π(−Δ)⁻¹Πᵀ ≈ (I − Δ_Γ)ˢ.
    const s = cells.mesh.dimension === 2 ? -0.5 : -0.55;
    const solver = new DirectSolver(bulk, new Uint8Array(space.size));
    const lineInverse = spectral((L) => 1 / (1 + k * D * (L - 1)));
    const multiplierInverse = spectral(
      (L) => 1 / (gamma + exchange ** 2 * (n + 1)) + 1 / (gamma + (exchange ** 2 / k) * (L ** s + 1 / (D * L))),
    );
    const preconditioner = operatorOf((residual) => {
      const [u, v, lambda] = this.parts(residual);
      const inBulk = workspace.scope(() => solver.solve(u).values);
      return Float64Array.from([...inBulk, ...times(lineInverse, v), ...times(multiplierInverse, lambda)]);
    });

    return (u, v) => {
      const load = Float64Array.from([...productOf([mass], u), ...times(network.mass, v), ...v.map(() => 0)]);
      const x = new Float64Array(load.length);
      const norms: number[] = [];
      for (const norm of minres(arraysOf(x.length), matrix, preconditioner, x, load)) {
        if (norms.push(norm) > MOST_STEPS) throw new Error(`MINRES did not converge in ${MOST_STEPS} steps.`);
        if (norm <= TOLERANCE * norms[0]) break;
      }
      return { x, iterations: norms.length - 1 };
    };
  }

  /** Those of one step from rough data. */
  iterations(parameters: Parameters): number {
    const rough = (length: number): Float64Array => Float64Array.from({ length }, (_, i) => Math.sin(i * i + length));
    const [u, v] = [this.space.size, this.network.nodes.length].map(rough);
    return this.workspace.scope(() => this.stepper(parameters)(u, v).iterations);
  }
}

/**
 * The relative L² error of u around the line x = 1/2, at t = 1/16 in steps of h². With ξ the distance to the nearer
 * side, u = e^(−σt) cos ξ cos πy and v = B e^(−σt) cos πy, where σ = π² + 1; the two equations on the line give B and β.
 */
export function straightLineError(n: number): number {
  const [D, sigma, kink, end] = [10, Math.PI ** 2 + 1, 2 * Math.sin(0.5), 1 / 16];
  const B = kink / (D * Math.PI ** 2 - sigma);
  const beta = Math.sqrt(kink / (Math.cos(0.5) - B));
  const exact = ([x, y]: Point, t: number): number =>
    Math.exp(-sigma * t) * Math.cos(Math.min(x, 1 - x)) * Math.cos(Math.PI * y);

  const problem = new Perfusion(
    [
      [
        [0.5, 0],
        [0.5, 1],
      ],
    ],
    n,
  );
  const { workspace, space, cells, network } = problem;
  const advance = problem.stepper({ D, beta, k: 1 / n ** 2 });
  let u = interpolate(space.fields, space.size, (x) => exact(x, 0));
  let v: Float64Array = Float64Array.from(network.nodes, ([, y]) => B * Math.cos(Math.PI * y));
  for (let step = 0; step < end * n ** 2; step++) [u, v] = problem.parts(advance(u, v).x);
  const [error, size] = [u, u.map(() => 0)].map((values) =>
    distance(workspace, cells, value(space.fields[0]), values, (x) => [exact(x, end)]),
  );
  return error / size;
}

if (isRun(import.meta.url)) {
  const settings = [1, 1e6].flatMap((D) => [1e-4, 1, 100].flatMap((beta) => [1e-8, 1e-2].map((k) => ({ D, beta, k }))));
  for (const [dimension, n] of [
    [2, 16],
    [2, 32],
    [2, 64],
    [3, 8],
    [3, 16],
  ]) {
    const problem = new Perfusion(fork(dimension), n);
    const counts = settings.map((parameters) => problem.iterations(parameters));
    console.log(
      `A fork in ${dimension}D, h = 1/${n}: ${Math.min(...counts)} to ${Math.max(...counts)} steps of MINRES`,
    );
  }
  for (const n of [8, 16, 32])
    console.log(`A straight line, h = 1/${n}: the relative error is ${straightLineError(n).toExponential(2)}`);
}
