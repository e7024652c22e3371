// The parts of a `Balance`.
import { integrals } from '../../../fem/assemble.js';
import { overCells, overFacets } from '../../../fem/domains.js';
import { load, type Load } from '../../../fem/forms.js';
import { outwardFluxes } from '../../../fem/one-way-flux.js';
import { normal, value } from '../../../fem/operators.js';
import type { Field } from '../../../fem/space.js';
import { coefficientOf } from '../../../fem/stokes.js';
import type { Field as Data } from '../../../model/case.js';
import { total } from '../../../linalg/vector.js';
import type { Facet } from '../../../mesh/mesh.js';
import { interfaceOf, type CoupledMesh } from '../../meshes/coupled-mesh.js';
import type { Balance } from '../scheme.js';
import type { LinearSystem } from './system.js';

/** The flux of a solution's velocity out through each facet. */
export function outflows(
  { matrix }: LinearSystem,
  values: Float64Array,
  velocity: Field,
  facets: readonly Facet[],
): Float64Array {
  const { mesh } = velocity;
  return integrals(matrix.workspace, load(overFacets(mesh, facets), value(velocity), normal(mesh.dimension)), values);
}

/** The flux of the fluid's velocity through each facet of the interface. */
export function interfaceFlows(
  system: LinearSystem,
  values: Float64Array,
  velocity: Field,
  coupled: CoupledMesh,
): Record<'interface' | 'counterflow', Float64Array> {
  const facets = interfaceOf(coupled, 'fluid');
  const net = outflows(system, values, velocity, facets);
  const sinking = outwardFluxes(system.matrix.workspace, velocity, values, facets);
  return {
    interface: net.map((flux) => -flux),
    counterflow: sinking.map((flux, k) => Math.max(0, flux - Math.max(0, net[k]))),
  };
}

/** The flux into the beds, wherever the flow enters them. */
export function infiltrationOf({
  interface: rising,
  counterflow = [],
}: Pick<Balance, 'interface' | 'counterflow'>): number {
  return total(Array.from(rising, (flux) => Math.max(0, -flux))) + total(counterflow);
}

/** What a load on the mass balances comes to: its integral with a pressure of 1. */
export function totalOf({ matrix, unitPressure }: LinearSystem, data: Load): number {
  return total(integrals(matrix.workspace, data, unitPressure));
}

/** What a source puts into these cells, integrated as the equations of their pressure do. */
export function supplyOf(system: LinearSystem, pressure: Field, cells: readonly number[], source?: Data): number {
  return source ? totalOf(system, load(overCells(pressure.mesh, cells), value(pressure), [coefficientOf(source)])) : 0;
}
