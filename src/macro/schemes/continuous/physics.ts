// What inertia and time add on continuous elements.
import { convectionForm } from '../../../fem/convection.js';
import { acrossFacets, overCells } from '../../../fem/domains.js';
import { joined, term, type WeakForm } from '../../../fem/forms.js';
import { times, value } from '../../../fem/operators.js';
import type { Field } from '../../../fem/space.js';
import { dataLoads } from '../../../fem/stokes.js';
import type { Field as Data } from '../../../model/case.js';
import { bedNumber } from '../../meshes/coupled-mesh.js';
import { dynamicPressureForm } from '../../physics/inertia.js';
import type { Inertia } from '../scheme.js';
import { bedsOf, type BedOnMesh, type Setting } from './setting.js';

export function inertiaOf(setting: Omit<Setting, 'bedPressure'>): Inertia {
  const { problem, mesh, cells, space, velocity, pressure } = setting;
  const fluid = overCells(mesh, cells.fluid);
  const pairsOf = (bed: number): Setting['interface'] =>
    setting.interface.filter(([side]) => bedNumber(mesh, side) === bed);
  const surfaces = problem.beds.map(({ number }) => acrossFacets(mesh, pairsOf(number)));
  return {
    space,
    velocity,
    pressure,
    form: (about) =>
      joined([
        convectionForm(fluid, velocity, about),
        ...problem.beds.map((bed) => dynamicPressureForm(bed, surfaces[bed.number], velocity, about)),
      ]),
  };
}

/** capacity (u, w) over some cells; and as a load, the same of the initial state. */
function capacityForm(field: Field, cells: number[], capacity: number, initial?: Data | Data[]): WeakForm {
  const [domain, u] = [overCells(field.mesh, cells), value(field)];
  if (capacity === 0) return joined([]);
  return { terms: [term(domain, u, u, capacity)], loads: dataLoads(domain, times(capacity, u), initial) };
}

/** −storage (p, q) in one bed and in its matrix, times a rate. */
export function bedStorageForm(
  { problem, rockPressure }: Setting,
  { bed, cells, pressure }: BedOnMesh,
  rate: number,
): WeakForm {
  const { pressure: p0, matrixPressure: m0 } = problem.flowCase.time?.initial ?? {};
  return joined([
    capacityForm(pressure, cells, -rate * (bed.storage ?? 0), p0),
    ...(rockPressure && bed.matrix ? [capacityForm(rockPressure, cells, -rate * bed.matrix.storage, m0)] : []),
  ]);
}

/** ρ (v, w) − storage (p, q), times a rate; and as loads, the same of the initial state. */
export function storageForm(setting: Setting, rate: number): WeakForm {
  const { fluid, time } = setting.problem.flowCase;
  return joined([
    capacityForm(setting.velocity, setting.cells.fluid, rate * (fluid.density ?? 0), time?.initial.velocity),
    ...bedsOf(setting).map((bed) => bedStorageForm(setting, bed, rate)),
  ]);
}
