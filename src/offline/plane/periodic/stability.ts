// Newton's method also finds steady flows that no experiment would show. A disturbance e^(λt) u of a steady flow obeys
// ρλ M u = −J u, with J the Jacobian and M the mass matrix, and the flow is stable if no λ has a positive real part.
import { assemble, withForm } from '../../../fem/assemble.js';
import { convectionForm } from '../../../fem/convection.js';
import { term } from '../../../fem/forms.js';
import { known } from '../../../fem/known.js';
import { value } from '../../../fem/operators.js';
import { denseAlgebra } from '../../../linalg/dense.js';
import { addMultiple, dot, setMultiple } from '../../../linalg/vector.js';
import { Discretisation } from './energy.js';
import { PeriodicStokes } from './flow.js';
import { raisedTo, type SteadyFlow } from './inertia.js';

/** The Ritz values are looked at after each batch of Arnoldi steps, from the second on. */
const STEPS = { batch: 25, most: 250 };
/** Ritz values with |λ| above this multiple of the shift stand for the pressure, or for scales that the mesh lacks. */
const FASTEST = 10;
const RESIDUAL_TOLERANCE = 1e-8;

export interface Disturbances {
  /** That of the flux, which is held. */
  axis: number;
  density: number;
  /** The shift s: a rate like those of the disturbances that could grow, such as the flow's mean rate of shear. */
  shift: number;
}

/** Of the eigenvalues θ = s/(s − λ), the largest |2θ − 1| = |s + λ|/|s − λ|. It exceeds 1 if a disturbance grows. */
function largestGain(columns: number[][]): number {
  const hessenberg = columns.map((_, row) => columns.map((column) => column.at(row) ?? 0));
  const { realEigenvalues, imaginaryEigenvalues } = new (denseAlgebra().EigenvalueDecomposition)(hessenberg);
  const gains = realEigenvalues.map((real, k) => {
    const imaginary = imaginaryEigenvalues[k];
    return Math.hypot(real, imaginary) * FASTEST < 1 ? 0 : Math.hypot(2 * real - 1, 2 * imaginary);
  });
  return Math.max(...gains);
}

/** Arnoldi's method for x → step(M x), in the inner product of M. */
function hasGrowingMode(
  size: number,
  weigh: (x: Float64Array) => Float64Array,
  step: (load: Float64Array) => Float64Array,
): boolean {
  const basis: { vector: Float64Array; weighed: Float64Array }[] = [];
  const columns: number[][] = [];
  function extend(vector: Float64Array): number[] {
    const column = basis.map(() => 0);
    // A second pass of Gram and Schmidt restores what rounding takes from the first.
    for (let pass = 0; pass < 2; pass++) {
      basis.forEach((earlier, k) => {
        const overlap = dot(earlier.weighed, vector);
        addMultiple(vector, -overlap, earlier.vector);
        column[k] += overlap;
      });
    }
    const weighed = weigh(vector);
    const norm = Math.sqrt(dot(vector, weighed));
    for (const entries of [vector, weighed]) setMultiple(entries, 1 / norm, entries);
    basis.push({ vector, weighed });
    return [...column, norm];
  }

  // The start has no symmetry, so that it holds the modes that break that of the cell.
  extend(step(weigh(step(weigh(Float64Array.from({ length: size }, (_, k) => Math.sin(k * k)))))));
  let gain = NaN;
  while (columns.length < STEPS.most) {
    for (let k = 0; k < STEPS.batch; k++) columns.push(extend(step(basis[basis.length - 1].weighed)));
    const previous = gain;
    gain = largestGain(columns);
    const hasSettled = Math.abs(gain - previous) < Math.abs(gain - 1) / 2;
    if (hasSettled || (gain < 1 && previous < 1 && columns.length > 2 * STEPS.batch)) break;
  }
  return gain > 1;
}

function growsAtDegree(flow: SteadyFlow, degree: number, { axis, density, shift }: Disturbances): boolean {
  const { workspace, mesh } = flow.setting;
  const setting = new Discretisation(workspace, mesh, degree);
  return workspace.scope(() => {
    const stokes = new PeriodicStokes(setting, degree);
    const { space, velocity, matrix } = stokes;
    const steady = raisedTo(space, flow);
    const massTerm = term(setting.domain, value(velocity), value(velocity), density * shift);
    const { terms } = convectionForm(setting.domain, velocity, {
      of: (operator) => known(operator, steady),
      isNewton: true,
      density,
    });
    const shifted = withForm({ matrix, load: steady }, space, { terms: [...terms, massTerm], loads: [] });
    const solve = stokes.holdingFlux(axis, shifted.matrix);
    const mass = assemble(workspace, space, [massTerm]);
    const weigh = (x: Float64Array): Float64Array => workspace.scope(() => mass.residual(x).map((entry) => -entry));
    return hasGrowingMode(space.size, weigh, (load) => solve(0, load, RESIDUAL_TOLERANCE));
  });
}

/**
 * Whether disturbances with the cell's own period die away. A mesh that resolves the flow may not resolve them, so
 * growth counts only if a higher degree confirms it.
 */
export function isStable(flow: SteadyFlow, disturbances: Disturbances): boolean {
  const { degree } = flow.space.fields[0].element;
  return !growsAtDegree(flow, degree, disturbances) || !growsAtDegree(flow, degree + 2, disturbances);
}
