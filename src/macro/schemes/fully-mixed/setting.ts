import { brokenPolynomials } from '../../../fem/elements.js';
import { raviartThomas } from '../../../fem/hdiv/elements.js';
import { sum, times, value, type Operator } from '../../../fem/operators.js';
import { createSpace, type Field, type Space } from '../../../fem/space.js';
import type { StokesFields, Stretch } from '../../../fem/stokes.js';
import { isOpen } from '../../../model/conditions.js';
import { Mesh, type Facet } from '../../../mesh/mesh.js';
import { interfaceOf, type CoupledMesh } from '../../meshes/coupled-mesh.js';
import { bisected } from '../../meshes/refine.js';
import type { Problem, OnMesh } from '../../problem.js';
import { boundaryOf } from '../parts/boundary.js';
import { BoundaryTrace, runsOf, segmentsOf, type Run } from './boundary-trace.js';

export interface FullyMixedSetting extends OnMesh {
  /** Its own mesh has straight edges, as only there can σ be a uniform pressure. This is the mesh as it was. */
  curved: CoupledMesh;
  space: Space;
  /** The rows of σ, which is μ∇v less a multiple of I. */
  rows: Field[];
  /** σ, its trace, and its part σᵈ that has none. */
  stress: Record<'whole' | 'trace' | 'deviator', Operator>;
  velocity: Field;
  bed: StokesFields;
  /** The fluid's boundary where its velocity is given, and the rest with its segments. */
  closed: Stretch[];
  free: (Stretch & { segments: Run[] })[];
  /** φ, the fluid's velocity there and on the interface; and λ, the bed's pressure on the interface. */
  boundaryVelocity: BoundaryTrace;
  interfacePressure: BoundaryTrace;
}

const isFree = ({ condition }: Stretch): boolean => isOpen(condition) || condition.kind === 'slip';

export function fullyMixedSetting(problem: Problem, curved: CoupledMesh): FullyMixedSetting {
  const mesh = new Mesh(
    2,
    curved.mesh.cells.map((cell) => (cell.arcs ? { ...cell, arcs: undefined } : cell)),
  );
  const coupled = { ...curved, mesh };
  const { cells } = coupled;
  const stretches = boundaryOf({ ...coupled, problem }, 'fluid');
  const segmentsOn = (facets: readonly Facet[]): Run[] => runsOf(mesh, facets).flatMap(segmentsOf);
  const free = stretches.filter(isFree).map((stretch) => ({ ...stretch, segments: segmentsOn(stretch.facets) }));
  const between = segmentsOn(interfaceOf(coupled, 'bed'));
  const segments = [...between, ...free.flatMap((stretch) => stretch.segments)];
  const single = segments.flatMap(({ facets }) => (facets.length === 1 ? facets : []));
  if (single.length > 0) return fullyMixedSetting(problem, bisected(curved, single));

  const [flux, constant] = [raviartThomas(0), brokenPolynomials(2, 0)];
  const { fields, size } = createSpace(mesh, [
    ...[0, 1].map(() => ({ element: flux, cells: cells.fluid })),
    { element: constant, components: 2, cells: cells.fluid },
    { element: flux, cells: cells.bed },
    { element: constant, cells: cells.bed },
  ]);
  const boundaryVelocity = new BoundaryTrace(mesh, segments, 2, size);
  const interfacePressure = new BoundaryTrace(mesh, between, 1, boundaryVelocity.end);
  const rows = fields.slice(0, 2);
  const whole = rows.flatMap(value);
  const stretching = times(1 / 2, sum([whole[0]], times(-1, [whole[3]])));
  const deviator = [...stretching, whole[1], whole[2], ...times(-1, stretching)];
  return {
    ...coupled,
    problem,
    curved,
    space: { fields, size: interfacePressure.end },
    rows,
    stress: { whole, trace: sum([whole[0]], [whole[3]]), deviator },
    velocity: fields[2],
    bed: { velocity: fields[3], pressure: fields[4] },
    closed: stretches.filter((stretch) => !isFree(stretch)),
    free,
    boundaryVelocity,
    interfacePressure,
  };
}
