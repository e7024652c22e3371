import { radialAxisOf } from '../../geometry/sweep.js';
import type { Facet } from '../../mesh/mesh.js';
import type { FlowCase, Region } from '../../model/case.js';
import { placeTolerance } from '../../model/domain.js';
import { caseError } from '../case-error.js';
import { endsOf, REGIONS, type CoupledMesh } from './coupled-mesh.js';

/** The mesh of a layer or of a body of revolution, whose integrals are over the solid. Its axis is no wall. */
export function sweptMesh(flowCase: FlowCase, coupled: CoupledMesh): CoupledMesh {
  const { sweep, domain, boundary } = flowCase;
  if (!sweep || coupled.mesh.sweep) return coupled;
  const mesh = coupled.mesh.swept(sweep);
  const radial = radialAxisOf(sweep);
  if (radial === undefined) return { ...coupled, mesh };

  const tolerance = placeTolerance(domain);
  const isOnAxis = (facet: Facet): boolean =>
    !mesh.cells[facet.cell].arcs?.[facet.index] && endsOf(mesh, facet).every((end) => end[radial] <= tolerance);
  const onAxis = (part: Record<Region, Facet[]>): Facet[] => REGIONS.flatMap((region) => part[region].filter(isOnAxis));
  const offAxis = ({ fluid, bed }: Record<Region, Facet[]>): Record<Region, Facet[]> => ({
    fluid: fluid.filter((facet) => !isOnAxis(facet)),
    bed: bed.filter((facet) => !isOnAxis(facet)),
  });
  const { walls, pieces, axis = [] } = coupled;
  const misplaced = pieces.findIndex((piece, k) => boundary[k].condition.kind !== 'slip' && onAxis(piece).length > 0);
  if (misplaced >= 0)
    throw caseError(
      flowCase,
      `boundary[${misplaced}]`,
      'it lies on the axis, which has no area and needs no condition. Leave that part out',
    );
  return {
    ...coupled,
    mesh,
    walls: offAxis(walls),
    pieces: pieces.map(offAxis),
    axis: [...axis, ...[walls, ...pieces].flatMap(onAxis)],
  };
}
