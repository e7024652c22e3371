// Gatica, Oyarzúa and Sayas (2011): the rows of the fluid's pseudostress σ and the bed's velocity are lowest-order
// Raviart–Thomas fields. The fluid's velocity and the bed's pressure are constant in each cell, and have traces φ and λ.
import { memo } from '../../../base/memo.js';
import { assemble, assembleSum } from '../../../fem/assemble.js';
import { overCells } from '../../../fem/domains.js';
import { load } from '../../../fem/forms.js';
import { constrainNormalTraces } from '../../../fem/hdiv/traces.js';
import { times, value } from '../../../fem/operators.js';
import { velocityConditions } from '../../../fem/stokes.js';
import { reconcile, type PrescribedComponent } from '../../../fem/dirichlet.js';
import type { Workspace } from '../../../kernels/dense.js';
import { Constraints } from '../../../linalg/constraints.js';
import { chordOf } from '../../meshes/coupled-mesh.js';
import { edgesOf } from '../../meshes/refine.js';
import { closedBed } from '../parts/boundary.js';
import { openBedLoads } from '../parts/darcy-velocity.js';
import { HEAP } from '../parts/footprint.js';
import { unitOf, type LinearSystem } from '../parts/system.js';
import type { Scheme } from '../scheme.js';
import { residualsOf } from './estimator.js';
import { flowOf } from './flow.js';
import { wholeForm } from './forms.js';
import { fullyMixedSetting, type FullyMixedSetting } from './setting.js';

/** At the ends of the segments, φ has no part in the direction that a slip or a pressure holds. */
function constrainBoundaryVelocity(
  constraints: Constraints,
  { mesh, free, boundaryVelocity }: FullyMixedSetting,
): void {
  const nodes = new Map<number, { unknowns: number[]; position: number[]; prescribed: PrescribedComponent[][] }>();
  for (const stretch of free) {
    const [, ...held] = velocityConditions([], [stretch]);
    for (const { prescribedAt } of held) {
      for (const { facets } of stretch.segments) {
        [facets[0], facets[facets.length - 1]].forEach((facet, end) => {
          const [unknowns, { middle, normal }] = [boundaryVelocity.unknownsAt(facet, end), chordOf(mesh, facet)];
          const node = memo(nodes, unknowns[0], () => ({ unknowns, position: middle, prescribed: [] }));
          node.prescribed.push(prescribedAt({ x: middle, normal, cell: mesh.cells[facet.cell] }));
        });
      }
    }
  }
  for (const { unknowns, position, prescribed } of nodes.values()) {
    for (const { direction } of reconcile(prescribed, 2))
      constraints.add({ unknowns, weights: [...direction], value: 0, position });
  }
}

/** A pressure of 1 is σ = −I, with p_pm = λ = 1. */
function unitPressureOf({ mesh, cells, space, rows, bed, interfacePressure }: FullyMixedSetting): Float64Array {
  const unit = unitOf(space, [bed.pressure, ...interfacePressure.ends]);
  for (const facet of cells.fluid.flatMap(edgesOf)) {
    // An edge's unknown is the flux across it, to the right of the way from its lower vertex to its higher.
    const [from, to] = mesh.cells[facet.cell].corners.toSpliced(facet.index, 1);
    const fluxes = [from[1] - to[1], to[0] - from[0]];
    rows.forEach((row, axis) => (unit[row.unknown(facet.cell, 2 - facet.index)] = fluxes[axis]));
  }
  return unit;
}

function pseudostressSystem(workspace: Workspace, setting: FullyMixedSetting): LinearSystem {
  const { mesh, cells, space, stress, bed } = setting;
  const constraints = new Constraints(space.size);
  constrainBoundaryVelocity(constraints, setting);
  for (const { facets, outflowAt } of closedBed(setting))
    constrainNormalTraces(constraints, bed.velocity, facets, outflowAt);
  const { terms, loads } = wholeForm(setting);
  const pressures = { fluid: times(-1 / 2, stress.trace), bed: value(bed.pressure) };
  return {
    constraints,
    matrix: assemble(workspace, space, terms),
    load: assembleSum(workspace, space, loads),
    unitPressure: unitPressureOf(setting),
    levelLoad: assembleSum(workspace, space, openBedLoads(setting, bed.velocity, -1)),
    pressureWeights: (region) =>
      assembleSum(workspace, space, [load(overCells(mesh, cells[region]), pressures[region], [1])]),
  };
}

export const fullyMixed: Scheme = {
  steps: 96,
  footprints: () => ({
    fluid: { unknowns: 10, shared: 2, heap: HEAP.triangles },
    bed: { unknowns: 5, shared: 1, heap: HEAP.triangles },
  }),
  role: 'reproduces a paper',
  // They hand one region a stress or a flux of the other, which is here of too low an order on the interface.
  lacksLaws: ['oneWay'],
  options: ['adapt'],
  discretise(workspace, problem, { resolution, adapt }) {
    const setting = fullyMixedSetting(problem, problem.meshAt(resolution));
    return {
      system: pseudostressSystem(workspace, setting),
      flowOf: (values) => ({
        ...flowOf(workspace, setting, values),
        residuals: adapt && residualsOf(workspace, setting, values),
      }),
    };
  },
};
