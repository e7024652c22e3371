// Every coefficient of a periodic cell is an energy: Tᵢⱼ = ⟨Fᵢ·Fⱼ⟩, where Fⱼ is a field of the solution that is driven
// along j, such as √σ (eⱼ + ∇χⱼ). So one routine gives each tensor, and one estimates its error.
import { overCells, type Domain } from '../../../fem/domains.js';
import type { Coefficient, Operator } from '../../../fem/operators.js';
import { walkerOver } from '../../../fem/patch-values.js';
import type { Workspace } from '../../../kernels/dense.js';
import { dot, total } from '../../../linalg/vector.js';
import type { PeriodicMesh } from './mesh.js';

/** A mesh with a degree. Solutions of the degree below share its quadrature, and can be compared point by point. */
export class Discretisation {
  readonly domain: Domain;

  constructor(
    readonly workspace: Workspace,
    readonly mesh: PeriodicMesh,
    readonly degree: number,
  ) {
    this.domain = { ...overCells(mesh), ruleDegree: 2 * degree + 2 };
  }

  /** A coefficient of a weak form, from its value on each cell. */
  coefficient(values: number[]): Coefficient {
    if (values.every((value) => value === values[0])) return values[0];
    return ({ sides }) => values[sides?.[0].cellNumber ?? 0];
  }
}

/** A part of a field F: √weight × (offset + operator). Each entry of the operator is one atom, without a factor. */
export interface EnergyTerm {
  operator: Operator;
  /** For each cell; 1 by default. */
  weight?: number[];
  offset?: readonly number[];
}

/** F at the quadrature points, cell after cell, scaled so that the sum of its squares is ⟨F·F⟩. */
export type EnergyField = Float64Array;

export function energyField(setting: Discretisation, terms: EnergyTerm[], values: Float64Array): EnergyField {
  const { workspace, mesh, domain } = setting;
  const entries = terms.flatMap(({ operator, weight, offset }) =>
    operator.map(([atom], k) => ({ atom, weight, offset: offset?.[k] ?? 0 })),
  );
  return workspace.scope(() => {
    const moveTo = walkerOver(workspace, domain, [entries[0].atom.field.element], []);
    const [{ count }] = moveTo(0);
    const field = new Float64Array(mesh.cells.length * entries.length * count);
    const measures = new Float64Array(count);
    let next = 0;
    for (let cell = 0; cell < mesh.cells.length; cell++) {
      const [patch] = moveTo(cell);
      patch.weigh(1 / mesh.area, measures);
      for (const { atom, weight, offset } of entries) {
        const samples = patch.sample(atom, values);
        const factor = weight?.[cell] ?? 1;
        for (let k = 0; k < count; k++) field[next++] = Math.sqrt(factor * measures[k]) * (offset + samples[k]);
      }
    }
    return field;
  });
}

export const energyTensor = (fields: EnergyField[]): number[][] => fields.map((a) => fields.map((b) => dot(a, b)));

/** The part of ⟨(F − G)·(F − G)⟩ in each cell. */
export function differenceEnergies(first: EnergyField, second: EnergyField, cells: number): Float64Array {
  const energies = new Float64Array(cells);
  const perCell = first.length / cells;
  for (let k = 0; k < first.length; k++) energies[Math.floor(k / perCell)] += (first[k] - second[k]) ** 2;
  return energies;
}

/** A symmetric tensor of one or two rows, with the error of each diagonal entry, cell by cell. */
export interface Approximation {
  tensor: number[][];
  errors: Float64Array[];
}

/**
 * Estimates the errors from the change since the degree below. `remainders` gives, for each cell, the ratio of the error
 * that is left to that change. In a symmetric problem the tensor changes by the energy of the fields' difference. In any
 * other it may change by more, and the errors are then raised in proportion.
 */
export function compareDegrees(coarse: EnergyField[], fine: EnergyField[], remainders: number[]): Approximation {
  const [before, tensor] = [coarse, fine].map(energyTensor);
  const errors = fine.map((field, j) => {
    const energies = differenceEnergies(field, coarse[j], remainders.length);
    // An entry off the diagonal is measured against the geometric mean of the two on it.
    const changes = tensor[j].map((entry, k) =>
      tensor[k][k] > 0 ? Math.abs(entry - before[j][k]) * Math.sqrt(tensor[j][j] / tensor[k][k]) : 0,
    );
    const factor = Math.max(1, Math.max(...changes) / (total(energies) || 1));
    return energies.map((energy, cell) => factor * remainders[cell] * energy);
  });
  return { tensor, errors };
}
