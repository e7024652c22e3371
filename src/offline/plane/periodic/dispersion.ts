// Dispersion in a periodic cell (Brenner, 1980). With D₀ = 1 and ⟨v⟩ the mean velocity in a pore,
//   v·∇Bⱼ − ΔBⱼ = −(vⱼ − ⟨vⱼ⟩), with ∂ₙBⱼ = −nⱼ on the walls,   and   D*ᵢⱼ = ∫ (eᵢ + ∇Bᵢ)·(eⱼ + ∇Bⱼ) / |cell|.
import { assemble, assembleLoads } from '../../../fem/assemble.js';
import { polynomials } from '../../../fem/elements.js';
import { load, term } from '../../../fem/forms.js';
import { known } from '../../../fem/known.js';
import { along, grad, value } from '../../../fem/operators.js';
import { createSpace, type Field } from '../../../fem/space.js';
import { constantOn } from '../../../fem/stokes.js';
import { DirectSolver } from '../../../linalg/direct/solver.js';
import { identity, type Vector } from '../../../linalg/small-matrix.js';
import { addMultiple, total } from '../../../linalg/vector.js';
import { compareDegrees, energyField, type Discretisation, type EnergyField } from './energy.js';
import { dissipationField, flowExponent, PeriodicStokes } from './flow.js';
import type { PeriodicMesh } from './mesh.js';
import type { CellProblem } from './refinement.js';

/** The error of a problem that is not symmetric falls less evenly with the degree, so its estimate is this much wider. */
export const UNSYMMETRIC_MARGIN = 2;

/** The creeping flow of a unit flux. */
interface Carrier {
  velocity: Field;
  values: Float64Array;
  dissipation: EnergyField;
}

/** Solves for a unit flux along each axis. Returns a function that combines the two for any direction. */
function solveCarriers(setting: Discretisation, degree: number): (direction: Vector) => Carrier {
  return setting.workspace.scope(() => {
    const stokes = new PeriodicStokes(setting, degree);
    const { velocity } = stokes;
    const solve = stokes.holdingFlux();
    const flows = identity(2).map((flux) => solve(flux));
    const dissipations = flows.map((flow) => dissipationField(setting, velocity, flow));
    return ([x, y]) => {
      const combined = ([first, second]: Float64Array[]): Float64Array =>
        first.map((entry, k) => x * entry + y * second[k]);
      return { velocity, values: combined(flows), dissipation: combined(dissipations) };
    };
  });
}

/** Turns (f, w) into (f − ⟨f⟩, w), with the mean over each connected pore. `ones` is (1, w). */
function subtractMeans(mesh: PeriodicMesh, field: Field, source: Float64Array, ones: Float64Array): void {
  const means = new Float64Array(source.length);
  for (const part of mesh.parts) {
    const atVertices = [...constantOn(field, part)];
    const mean = total(atVertices.map((k) => source[k])) / total(atVertices.map((k) => ones[k]));
    for (const cell of part) for (const mode of field.element.modes.keys()) means[field.unknown(cell, mode)] = mean;
  }
  for (let k = 0; k < source.length; k++) source[k] -= means[k] * ones[k];
}

/** eⱼ + ∇Bⱼ. B lies in the space of the pressure, in which the flow is free of sources. */
function dispersionFields(setting: Discretisation, { velocity, values }: Carrier, flux: number): EnergyField[] {
  const { workspace, mesh, domain } = setting;
  const space = createSpace(mesh, [{ element: polynomials(2, velocity.element.degree - 1) }]);
  const [B] = space.fields;
  const directions = mesh.spanning.projector;
  const fixed = new Uint8Array(space.size);
  for (const unknown of mesh.anchorsOf(B)) fixed[unknown] = 1;
  const solutions = workspace.scope(() => {
    const matrix = assemble(workspace, space, [
      term(domain, grad(B), grad(B)), // (∇B, ∇w)
      term(domain, along(grad(B), known(value(velocity), values)), value(B), flux), // (v·∇B, w)
    ]);
    const sides = directions.map(([x, y]) => {
      const [ones, speed, side] = assembleLoads(workspace, space, [
        load(domain, value(B), [1]),
        load(domain, value(B), known(along(value(velocity), [x, y]), values)),
        load(domain, grad(B), [-x, -y]), // −(e, ∇w)
      ]);
      subtractMeans(mesh, B, speed, ones);
      addMultiple(side, -flux, speed); // −(vⱼ − ⟨vⱼ⟩, w)
      return { load: side };
    });
    return new DirectSolver(matrix, fixed).solveAll(sides);
  });
  return solutions.map((solution, j) =>
    energyField(setting, [{ operator: grad(B), offset: directions[j] }], solution.values),
  );
}

/** Returns the problem for each flux q/D₀ and its unit direction. Those that are solved on one mesh share their flows. */
export function dispersionProblems(): (name: string, flux: number, direction: Vector) => CellProblem {
  const carriersOn = new WeakMap<PeriodicMesh, ((direction: Vector) => Carrier)[]>();
  return (name, flux, direction) => ({
    name,
    exponentAt: (corner) => Math.min(Math.PI / corner.angle, flowExponent(corner)),
    approximate(setting, remainders) {
      const { mesh, degree } = setting;
      const byDegree = carriersOn.get(mesh) ?? [degree - 1, degree].map((p) => solveCarriers(setting, p));
      carriersOn.set(mesh, byDegree);
      const carriers = byDegree.map((carrierAlong) => carrierAlong(direction));
      const [coarse, fine] = carriers.map((carrier) => dispersionFields(setting, carrier, flux));
      const widened = remainders.map((remainder) => UNSYMMETRIC_MARGIN * remainder);
      const { tensor, errors } = compareDegrees(coarse, fine, widened);

      // The flow may be wrong in places where B is smooth. D* grows at most as its square.
      const flow = compareDegrees([carriers[0].dissipation], [carriers[1].dissipation], remainders);
      errors.forEach((parts, j) => addMultiple(parts, (2 * tensor[j][j]) / flow.tensor[0][0], flow.errors[0]));
      return { tensor, errors };
    },
  });
}
