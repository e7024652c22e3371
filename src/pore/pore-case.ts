import { InputError } from '../base/errors.js';
import { isReoriented, listsBeds, uniform, type CellBed, type FlowCase, type Field } from '../model/case.js';
import type { BoxDomain } from '../model/domain.js';
import { defaultBoundary } from '../offline/voxel/image/boundary.js';
import type { Boundary } from '../offline/voxel/options.js';
import { cellsIn, grainCount, poreBed, type BedGrains, type PoreBed } from './bed.js';
import { option } from '../base/option-names.js';

/** The largest lattice has fewer than 18 voxels for each of so many grains. */
const MAX_GRAINS = 500_000;

/** A case whose pores can be resolved: steady, in 2D boxes, with known grains or with no bed. */
export interface PoreCase extends FlowCase {
  domain: BoxDomain;
  bed: PoreBed | undefined;
}

function grainsOfBed({ grains }: CellBed, imageBoundary?: Boundary): BedGrains | undefined {
  if (grains?.kind === 'shapes') return grains;
  if (grains?.kind !== 'image') return undefined;
  return { ...grains, isMirrored: (imageBoundary ?? defaultBoundary(grains.image)) !== 'periodic' };
}

/** Refuses what no method resolves. An image repeats as `imageBoundary` says, and by default as its faces suggest. */
export function poreCaseOf(flowCase: FlowCase, imageBoundary?: Boundary): PoreCase {
  const { domain, loads } = flowCase;
  const bed = flowCase.beds.at(0);
  const refusal = (message: string): InputError => new InputError(`${flowCase.name}: ${message}.`);
  if (listsBeds(flowCase))
    throw refusal('beds: pores are resolved for one bed under the fluid. Give it as "bed", with its "top"');
  if (flowCase.time) throw refusal('time: the resolved flow is steady. Leave it out');
  if (flowCase.sweep) {
    const key = flowCase.sweep.depth ? 'depth' : 'axisymmetric';
    throw refusal(`domain.${key}: pores are resolved in plain 2D only. Leave it out`);
  }
  const fed = flowCase.boundary.findIndex(({ rate }) => rate);
  if (fed >= 0) throw refusal(`boundary[${fed}].rate: a resolved flow takes no rate. Give the inlet's "velocity"`);
  if (bed?.forchheimer && !flowCase.fluid.inertia)
    throw refusal('bed.forchheimer: in a resolved flow the pores have the inertia of the fluid. Set fluid.inertia');
  if (bed?.matrix) throw refusal('bed.model: the grains of a resolved flow are solid. Take darcy');
  if (domain.kind === 'mesh')
    throw refusal('domain.mesh: pores are resolved in 2D boxes only. Give the domain as "boxes"');
  if (flowCase.dimension !== 2) throw refusal('domain.z: pores are resolved in 2D boxes only. Leave out z');
  if (bed?.kind === 'permeability')
    throw refusal('bed.permeability: this bed has no pores to resolve. Give its "cell"');
  if (bed && bed.axes[0].length === 3) throw refusal('bed.cell: pores are resolved for 2D cells only. Give one');
  if (bed && isReoriented(bed))
    throw refusal('bed.angle: pores are resolved for an upright cell. Turn its shapes instead');
  for (const [region, source] of Object.entries({ fluid: loads.source, bed: bed?.loads.source })) {
    if (source && source.constant !== 0)
      throw refusal(`${region}.source: the pores take no source of mass. Leave it out`);
  }
  if (!bed) return { ...flowCase, domain, bed };

  const grains = grainsOfBed(bed, imageBoundary);
  if (!grains) throw refusal('bed.cell: a stored result of an image does not hold its pores. Give the image itself');
  const resolved = poreBed(bed, grains, domain.bounds.low[0]);
  const count = grainCount(resolved, domain.bounds);
  if (count > MAX_GRAINS) {
    throw refusal(
      `bed.scale: the bed has about ${count} grains, and no more than ${MAX_GRAINS} can be resolved. ` +
        'Raise the scale, or take a part of the domain',
    );
  }
  return { ...flowCase, domain, bed: resolved };
}

/** Whether each period of the domain holds a whole number of the bed's cells. */
export function hasWholeCells({ domain, bed }: PoreCase): boolean {
  const isWhole = (count: number): boolean => Math.abs(count - Math.round(count)) < 1e-9 * count;
  return !bed || cellsIn(bed, domain.bounds).every((count, axis) => !domain.periodic[axis] || isWhole(count));
}

/** The forces of both regions as one, which changes at the grains' top. Undefined if neither has any. */
export function poreForce({ loads, bed, beds }: PoreCase): Field[] | undefined {
  if (!bed) return loads.force;
  const [free, porous] = [loads.force, beds[0].loads.force];
  const joined = (above = uniform(0), below = uniform(0)): Field => {
    if (above.constant !== undefined && above.constant === below.constant) return above;
    return (point) => (point[1] < bed.crest ? below : above)(point);
  };
  return (free ?? porous)?.map((_, axis) => joined(free?.[axis], porous?.[axis]));
}

/** The most grains that finite elements resolve. */
const MAX_MESHED_GRAINS = 5000;

/** Why elements cannot take a case, as key, cause and hint. Undefined if they can. */
export function elementsObstacle(flow: PoreCase): string | undefined {
  const { bed, domain } = flow;
  if (!bed) return undefined;
  if (bed.grains.kind !== 'shapes')
    return `bed.cell: elements need a cell of 2D shapes. Give one, or for an image take ${option('method', 'lbm')}.`;
  const count = grainCount(bed, domain.bounds);
  if (count > MAX_MESHED_GRAINS)
    return `bed.scale: the bed has ${count} grains, and elements take at most ${MAX_MESHED_GRAINS}. Raise the scale.`;
  if (!hasWholeCells(flow)) return "bed.scale: the domain's period is not a whole number of cells. Change one of them.";
  return undefined;
}
