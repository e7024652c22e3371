// Conduction in a periodic cell: −∇·σ(eⱼ + ∇χⱼ) = 0, and σ*ᵢⱼ = ⟨σ (eᵢ + ∇χᵢ)·(eⱼ + ∇χⱼ)⟩. Diffusion in the pores is
// the case of σ = 1 between insulating solids.
import { assemble, assembleLoads } from '../../../fem/assemble.js';
import { polynomials } from '../../../fem/elements.js';
import { load, term } from '../../../fem/forms.js';
import { grad, times } from '../../../fem/operators.js';
import { createSpace } from '../../../fem/space.js';
import { DirectSolver } from '../../../linalg/direct/solver.js';
import { determinant, scaled } from '../../../linalg/small-matrix.js';
import {
  compareDegrees,
  differenceEnergies,
  energyField,
  energyTensor,
  type Approximation,
  type Discretisation,
  type EnergyField,
} from './energy.js';
import type { Corner } from './mesh.js';
import type { CellProblem } from './refinement.js';

/** √σ (eⱼ + ∇χⱼ). The part of eⱼ that points where nothing conducts is left out, so that σ* is exactly zero there. */
function conductionFields(setting: Discretisation, degree: number, conductivities: number[]): EnergyField[] {
  const { workspace, mesh, domain } = setting;
  const space = createSpace(mesh, [{ element: polynomials(2, degree) }]);
  const gradient = grad(space.fields[0]);
  const sigma = setting.coefficient(conductivities);
  const directions = mesh.spanning.projector;
  const fixed = new Uint8Array(space.size);
  for (const unknown of mesh.anchorsOf(space.fields[0])) fixed[unknown] = 1;
  const solutions = workspace.scope(() => {
    const matrix = assemble(workspace, space, [term(domain, gradient, gradient, sigma)]); // (σ∇χ, ∇w)
    const loads = directions.map(([x, y]) => load(domain, times(sigma, gradient), [-x, -y])); // −(σe, ∇w)
    return new DirectSolver(matrix, fixed).solveAll(assembleLoads(workspace, space, loads).map((load) => ({ load })));
  });
  return solutions.map(({ values }, j) =>
    energyField(setting, [{ operator: gradient, weight: conductivities, offset: directions[j] }], values),
  );
}

/** Turns each vector of a field of two components clockwise by a right angle. */
function turned(field: EnergyField, cells: number): EnergyField {
  const points = field.length / (2 * cells);
  return field.map((_, k) => (Math.floor(k / points) % 2 === 0 ? field[k + points] : -field[k - points]));
}

/**
 * Where everything conducts, σ* is bounded from both sides, however singular the corners are. The energy of any χ lies
 * above it. A solution for 1/σ, turned by a right angle, is a current without sources (Keller, 1964), whose energy E
 * gives the bound E/det E from below. The gap between the two is a sum over the cells (Prager and Synge, 1947).
 */
function betweenBounds(setting: Discretisation): Approximation {
  const { mesh, degree } = setting;
  const cells = mesh.cells.length;
  const resistivities = mesh.coefficients.map((sigma) => 1 / sigma);
  const fields = conductionFields(setting, degree, mesh.coefficients);
  const currents = conductionFields(setting, degree, resistivities).map((field) => turned(field, cells));
  const [upper, dual] = [fields, currents].map(energyTensor);
  const lower = scaled(dual, 1 / determinant(dual));
  const errors = fields.map((field, j) => {
    // The two currents have the means −e₂ and e₁.
    const current = field.map((_, k) => lower[0][j] * currents[1][k] - lower[1][j] * currents[0][k]);
    return differenceEnergies(field, current, cells);
  });
  // Of all the values between the bounds, this one obeys Keller's identity exactly.
  const [upperRoot, lowerRoot] = [determinant(upper), 1 / determinant(dual)].map(Math.sqrt);
  const sum = upper.map((row, i) => row.map((entry, j) => entry / upperRoot + lower[i][j] / lowerRoot));
  return { tensor: scaled(sum, Math.sqrt((upperRoot * lowerRoot) / determinant(sum))), errors };
}

/**
 * A wedge of one material has λ = π/ω. Where σ has one maximum around the corner, λ ≥ 1/4 (Petzoldt, 2001). Otherwise
 * a chequerboard is the worst case (Piccinini and Spagnolo, 1972), and a wall halves its exponent.
 */
function exponentAt({ angle, hasWall, interfaces, coefficients }: Corner): number {
  if (interfaces === 0) return Math.PI / angle;
  if (interfaces <= (hasWall ? 1 : 3)) return interfaces === 2 ? 0.5 : 0.25;
  const contrast = Math.max(...coefficients) / Math.min(...coefficients);
  return ((hasWall ? 2 : 4) / Math.PI) * Math.atan(contrast ** -0.5);
}

/** The mesh's coefficients are the conductivities. */
export function conductionProblem(name: string): CellProblem {
  return {
    name,
    exponentAt,
    approximate(setting, remainders) {
      const { mesh, degree } = setting;
      if (mesh.taggedFacets('wall').length === 0) return betweenBounds(setting);
      const [coarse, fine] = [degree - 1, degree].map((p) => conductionFields(setting, p, mesh.coefficients));
      return compareDegrees(coarse, fine, remainders);
    },
  };
}
