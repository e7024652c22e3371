// What resists the flow besides the grains. A layer of depth h has the drag 12μv/h² of its two walls. A bed that has a
// permeability and no grains obeys Brinkman's equation, with the drag μK⁻¹v; its K is that of the layer, walls included.
import { overCells } from '../../fem/domains.js';
import { term, type Term } from '../../fem/forms.js';
import { along, value, type Coefficient } from '../../fem/operators.js';
import { stokesTerms, type StokesFields } from '../../fem/stokes.js';
import { centroid, type Mesh } from '../../mesh/mesh.js';
import { porousBedAt, type PorousBed } from '../bed.js';
import type { PoreCase } from '../pore-case.js';
import { layerDrag } from '../../model/layer.js';

/** The cells of a porous bed, or under `undefined` those of the open pores and the free fluid. */
export type CellsByBed = Map<PorousBed | undefined, number[]>;

export function cellsByBed(flow: PoreCase, { cells }: Mesh): CellsByBed {
  const sorted: CellsByBed = new Map([undefined, ...flow.porousBeds].map((bed) => [bed, []]));
  cells.forEach((cell, number) => sorted.get(porousBedAt(flow, centroid(cell)))?.push(number));
  return sorted;
}

/** The upper triangular R with RᵀR = K⁻¹, row by row. A form in Rv shows its symmetry to the solver. */
function rootOfInverse([Kxx, Kxy, , Kyy]: readonly number[]): number[] {
  const determinant = Kxx * Kyy - Kxy ** 2;
  return [Math.sqrt(Kyy / determinant), -Kxy / Math.sqrt(Kyy * determinant), 0, 1 / Math.sqrt(Kyy)];
}

/** The terms of −∇·T + drag = f and ∇·v = 0, in all regions. */
export function flowTerms(flow: PoreCase, fields: StokesFields, regions: CellsByBed): Term[] {
  const { viscosity, stress } = flow.fluid;
  const drag = layerDrag(flow);
  const v = value(fields.velocity);
  return [...regions].flatMap(([bed, cells]) => {
    const region = overCells(fields.velocity.mesh, cells);
    const terms = stokesTerms(region, fields, bed?.effectiveViscosity ?? viscosity, stress);
    if (!bed) return drag ? [...terms, term(region, v, v, drag)] : terms;
    const K = bed.permeability;
    const entry = (k: number): Coefficient =>
      K.constant ? rootOfInverse(K.constant)[k] : ({ x }) => rootOfInverse(K(x))[k];
    const scaled = [...along(v, [entry(0), entry(1)]), ...along(v, [0, entry(3)])];
    return [...terms, term(region, scaled, scaled, viscosity)]; // μ (K⁻¹v, w)
  });
}
