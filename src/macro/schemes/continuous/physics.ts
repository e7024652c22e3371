// What inertia and time add on continuous elements.
import { convectionForm } from '../../../fem/convection.js';
import { acrossFacets, overCells } from '../../../fem/domains.js';
import { joined, load, term, type WeakForm } from '../../../fem/forms.js';
import { times, value } from '../../../fem/operators.js';
import type { Field } from '../../../fem/space.js';
import { coefficientOf } from '../../../fem/stokes.js';
import type { Field as Data, Region } from '../../../model/case.js';
import { dynamicPressureForm } from '../../physics/inertia.js';
import type { Inertia } from '../scheme.js';
import type { Setting } from './setting.js';

export function inertiaOf({
  problem,
  mesh,
  cells,
  interface: pairs,
  space,
  velocity,
  pressure,
}: Omit<Setting, 'bedPressure'>): Inertia {
  const [fluid, surface] = [overCells(mesh, cells.fluid), acrossFacets(mesh, pairs)];
  return {
    space,
    velocity,
    pressure,
    form: (about) =>
      joined([convectionForm(fluid, velocity, about), dynamicPressureForm(problem, surface, velocity, about)]),
  };
}

/** ρ (v, w) − storage (p, q), times a rate; and as loads, the same of the initial state. */
export function storageForm(
  { problem, mesh, cells, velocity, bedPressure, rockPressure }: Setting,
  rate: number,
): WeakForm {
  const { fluid, bedModel, time } = problem.flowCase;
  const { velocity: v0, pressure: p0, matrixPressure: m0 } = time?.initial ?? {};
  function holding(field: Field, region: Region, capacity: number, initial?: Data[]): WeakForm {
    const [domain, u] = [overCells(mesh, cells[region]), value(field)];
    if (capacity === 0) return { terms: [], loads: [] };
    return {
      terms: [term(domain, u, u, rate * capacity)],
      loads: initial ? [load(domain, times(rate * capacity, u), initial.map(coefficientOf))] : [],
    };
  }
  return joined([
    holding(velocity, 'fluid', fluid.density ?? 0, v0),
    holding(bedPressure, 'bed', -(bedModel?.storage ?? 0), p0 && [p0]),
    ...(rockPressure ? [holding(rockPressure, 'bed', -(bedModel?.matrix?.storage ?? 0), m0 && [m0])] : []),
  ]);
}
