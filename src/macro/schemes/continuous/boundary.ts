import { DisjointSets } from '../../../base/disjoint-sets.js';
import { memo } from '../../../base/memo.js';
import { overFacets } from '../../../fem/domains.js';
import { load, type Load } from '../../../fem/forms.js';
import { value } from '../../../fem/operators.js';
import { tractionLoads } from '../../../fem/stokes.js';
import { imposeDirichlet, type DirichletCondition } from '../../../fem/dirichlet.js';
import type { Facet } from '../../../mesh/mesh.js';
import type { Condition } from '../../../model/case.js';
import { isOpen } from '../../../model/conditions.js';
import { Constraints } from '../../../linalg/constraints.js';
import {
  fluidConditions,
  givenOutflow,
  rockPressureConditions,
  piecesIn,
  bedPressureConditions,
  openFacets,
} from '../parts/boundary.js';
import { bedNumber } from '../../meshes/coupled-mesh.js';
import type { ClosedBody } from '../parts/system.js';
import { byEquations, pressureOfBed, type Setting } from './setting.js';

/** The velocity in the fluid and the pressure in the bed, where they are given. */
export function dirichletConstraints(whole: Setting): Constraints {
  const setting = byEquations(whole);
  const { space, velocity, bedPressure, rockPressure } = setting;
  const constraints = new Constraints(space.size);
  // On an axis, v_r = 0.
  const onAxis = (setting.axis ?? []).filter(({ cell }) => velocity.livesOn(cell));
  const axis: DirichletCondition = { facets: onAxis, prescribedAt: ({ normal }) => [{ direction: normal, value: 0 }] };
  imposeDirichlet(constraints, velocity, [...fluidConditions(setting), axis]);
  imposeDirichlet(constraints, bedPressure, bedPressureConditions(setting));
  if (rockPressure) imposeDirichlet(constraints, rockPressure, rockPressureConditions(setting));
  return constraints;
}

/** ⟨v_pm·n, q⟩ on a part of a Darcy bed's boundary that is not open. */
export function bedOutflow({ mesh, bedPressure }: Setting, condition: Condition, facets: Facet[]): Load {
  return load(overFacets(mesh, facets), value(bedPressure), [givenOutflow(condition)]);
}

/** ⟨Tn, w⟩ on the fluid's open boundaries, and the flux through the bed's others. */
export function naturalLoads(whole: Setting): Load[] {
  const setting = byEquations(whole);
  const outflows = setting.problem.flowCase.boundary.flatMap(({ condition }, k) =>
    isOpen(condition) ? [] : bedOutflow(setting, condition, setting.pieces[k].bed),
  );
  return [...tractionLoads(setting.velocity, piecesIn(setting, 'fluid')), ...outflows];
}

/** The Brinkman beds belong to the bodies that they touch. */
export function closedBodies(whole: Setting): ClosedBody[] {
  const setting = byEquations(whole);
  const { mesh, cells, space, velocity, pressure, bedPressure } = setting;
  const vertices = [...Array(mesh.dimension + 1).keys()];
  const joined = new DisjointSets(space.size);
  for (const cell of cells.fluid)
    for (const vertex of vertices) joined.join(velocity.unknown(cell, 0), velocity.unknown(cell, vertex));
  const bodyOf = (cell: number): number => joined.find(velocity.unknown(cell, 0));
  const open = new Set(openFacets(setting, 'fluid').map(({ cell }) => bodyOf(cell)));

  const bodies = new Map<number, ClosedBody>();
  for (const cell of cells.fluid.filter((cell) => !open.has(bodyOf(cell)))) {
    const own = pressure.livesOn(cell) ? pressure : pressureOfBed(setting, bedNumber(mesh, cell));
    const { inside } = memo(bodies, bodyOf(cell), () => ({ inside: [], around: [], velocity }));
    for (const vertex of vertices) inside.push(own.unknown(cell, vertex));
  }
  for (const [{ cell, index }, fluidSide] of setting.interface)
    bodies
      .get(bodyOf(fluidSide.cell))
      ?.around.push(...vertices.toSpliced(index, 1).map((vertex) => bedPressure.unknown(cell, vertex)));
  return [...bodies.values()];
}
