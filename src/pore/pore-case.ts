import { InputError } from '../base/errors.js';
import { option } from '../base/option-names.js';
import { sideLengths } from '../geometry/box.js';
import { ductExcess } from '../geometry/depth-average.js';
import { isReoriented, uniform, type Bed, type CellBed, type FlowCase, type Field } from '../model/case.js';
import type { BoxDomain } from '../model/domain.js';
import { defaultBoundary } from '../offline/voxel/image/boundary.js';
import type { Boundary } from '../offline/voxel/options.js';
import { placeBeds, type GivenBed } from './bed-placement.js';
import {
  bedAt,
  cellsIn,
  cellsPerRepeat,
  grainCount,
  grainSpacing,
  porousBedAt,
  type BedGrains,
  type PoreBed,
  type PorousBed,
} from './bed.js';
import { meshEdges, type MeshEdge } from './mesh-edges.js';
import { placeBedsOnMesh } from './mesh-placement.js';

/** The largest lattice has fewer than 18 voxels for each of so many grains. */
const MAX_GRAINS = 500_000;
/** Averaging over a layer's depth may add this fraction to a flux before the user is told. */
const NOTABLE_EXCESS = 0.01;

/** A case whose pores can be resolved: steady, and on boxes or on a 2D mesh. */
export interface PoreCase extends FlowCase {
  /** For a mesh this is the box around it, and `meshEdges` are its outline. */
  domain: BoxDomain;
  meshEdges?: MeshEdge[];
  /** The beds of cells. */
  beds: PoreBed[];
  porousBeds: PorousBed[];
  /** Where the resolved geometry differs from what the macroscale takes. */
  warnings: string[];
}

/** What a case file says of a bed beyond its `Bed`. */
export interface BedSettings {
  /** How an image repeats; by default as its faces suggest. */
  imageBoundary?: Boundary;
  /** That of its interface, in cell units. */
  offset?: number;
}

const refusal = ({ name }: FlowCase, message: string): InputError => new InputError(`${name}: ${message}.`);

function grainsOfBed({ grains }: CellBed, imageBoundary?: Boundary): BedGrains | undefined {
  if (grains?.kind !== 'image') return grains;
  return { ...grains, isMirrored: (imageBoundary ?? defaultBoundary(grains.image)) !== 'periodic' };
}

/** A list of the one bed, or an empty one if that has no cell. */
function resolvableBed(flowCase: FlowCase, bed: Bed, { imageBoundary, offset = 0 }: BedSettings = {}): GivenBed[] {
  const error = (message: string): InputError => refusal(flowCase, `${bed.key}.${message}`);
  if (bed.forchheimer && !flowCase.fluid.inertia)
    throw error('forchheimer: in a resolved flow the pores have the inertia of the fluid. Set fluid.inertia');
  if (bed.matrix) throw error('model: the grains of a resolved flow are solid. Take darcy');
  if (bed.loads.source && bed.loads.source.constant !== 0)
    throw error('source: the pores take no source of mass. Leave it out');
  if (bed.kind === 'permeability') {
    if (!flowCase.beds.some(({ kind }) => kind === 'cell'))
      throw error('permeability: this bed has no pores to resolve. Give its "cell"');
    if (bed.forchheimer) throw error('forchheimer: a resolved flow has no such drag. Give the bed a "cell"');
    return [];
  }
  if (bed.axes[0].length > flowCase.dimension)
    throw error('cell: the pores of a 3D cell need a 3D domain. Give domain.z, or a 2D cell');
  if (isReoriented(bed)) throw error('angle: pores are resolved for an upright cell. Turn its shapes instead');
  const grains = grainsOfBed(bed, imageBoundary);
  if (!grains) throw error('cell: a stored result of an image does not hold its pores. Give the image itself');
  if (grains.kind === 'solids' && grains.cell.phases)
    throw error('cell: the grains of a resolved flow are solid, and a shape is porous. Leave out its permeability');
  return [{ bed, grains, offset }];
}

/** Refuses what no method resolves. `settings` has an entry for each bed. */
export function poreCaseOf(flowCase: FlowCase, settings: readonly BedSettings[] = []): PoreCase {
  const { loads, sweep } = flowCase;
  if (flowCase.time) throw refusal(flowCase, 'time: the resolved flow is steady. Leave it out');
  if (sweep?.axis !== undefined)
    throw refusal(flowCase, 'domain.axisymmetric: the grains of a cell are no rings. Leave it out');
  const mesh = flowCase.domain.kind === 'mesh' ? flowCase.domain : undefined;
  if (mesh?.tetrahedra)
    throw refusal(flowCase, 'domain.mesh: in 3D, pores are resolved in boxes only. Give the domain as "boxes"');
  if (loads.source && loads.source.constant !== 0)
    throw refusal(flowCase, 'fluid.source: the pores take no source of mass. Leave it out');

  const given = flowCase.beds.flatMap((bed, k) => resolvableBed(flowCase, bed, settings[k]));
  const { bounds, periodic } = flowCase.domain;
  const domain: BoxDomain =
    flowCase.domain.kind === 'boxes' ? flowCase.domain : { kind: 'boxes', boxes: [bounds], bounds, periodic };
  const edges = mesh && meshEdges(mesh, flowCase.boundary);
  const { beds, porousBeds, warnings } = edges
    ? placeBedsOnMesh(flowCase, edges, given)
    : placeBeds(flowCase, domain, given);
  const count = grainCount(beds, domain.bounds);
  if (count > MAX_GRAINS) {
    throw refusal(
      flowCase,
      `${mostGrains(beds, domain).key}.scale: the bed has about ${count} grains, and no more than ${MAX_GRAINS} can be ` +
        'resolved. Raise the scale, or take a part of the domain',
    );
  }
  const cut = bedCutBySeam({ domain, beds });
  if (cut) {
    const repeats = cellsPerRepeat(cut) === 1 ? 'cells' : 'pairs of the image and its reflection';
    warnings.push(
      `${cut.key}: the domain's period is not a whole number of ${repeats}, so the grains do not match at its seam.`,
    );
  }
  if (sweep?.depth) warnings.push(...depthWarnings(sweep.depth, domain, beds));
  return { ...flowCase, domain, meshEdges: edges, beds, porousBeds, warnings };
}

/** The layer model is judged by the ducts of the domain's breadth, and of half the distance between grains. */
function depthWarnings(depth: number, { bounds }: BoxDomain, beds: readonly PoreBed[]): string[] {
  const widths = [Math.min(...sideLengths(bounds)), ...beds.map((bed) => grainSpacing(bed) / 2)];
  const excess = Math.max(...widths.map((width) => ductExcess(width, depth)));
  if (excess <= NOTABLE_EXCESS) return [];
  return [
    `domain.depth: the resolved flow is a mean over the depth, which in these channels may give about ${(100 * excess).toFixed(0)}% ` +
      'too much flow for a pressure drop. The errors do not include that. A 3D domain has no such error.',
  ];
}

function mostGrains(beds: readonly PoreBed[], { bounds }: BoxDomain): PoreBed {
  return beds.reduce((most, bed) => (grainCount([bed], bounds) > grainCount([most], bounds) ? bed : most));
}

/** The mean error wanted of the velocity, unless the user says. In 3D, a lattice twice as fine costs eight times as much. */
export const defaultTolerance = ({ dimension }: PoreCase): number => (dimension === 3 ? 1e-2 : 1e-3);

/** The first bed that a period of the domain does not hold a whole number of times. A reflected image repeats in pairs. */
export function bedCutBySeam({ domain, beds }: Pick<PoreCase, 'domain' | 'beds'>): PoreBed | undefined {
  const isWhole = (count: number): boolean => Math.abs(count - Math.round(count)) < 1e-9 * count;
  const isCut = (bed: PoreBed, count: number, axis: number): boolean =>
    domain.periodic[axis] && bed.neighbours[axis].includes('outside') && !isWhole(count / cellsPerRepeat(bed));
  return beds.find((bed) => cellsIn(bed, domain.bounds).some((count, axis) => isCut(bed, count, axis)));
}

/** The forces of all regions as one, which changes at the outermost grains. Undefined if none has any. */
export function poreForce(flow: PoreCase): Field[] | undefined {
  const beds = [...flow.beds, ...flow.porousBeds];
  const forces = [flow, ...beds].map(({ loads }) => loads.force);
  return forces.find(Boolean)?.map((_, axis): Field => {
    const parts = forces.map((force) => force?.[axis] ?? uniform(0));
    if (parts.every(({ constant }) => constant !== undefined && constant === parts[0].constant)) return parts[0];
    return (point) => {
      const bed = porousBedAt(flow, point) ?? bedAt(flow.beds, point);
      return parts[bed ? 1 + beds.indexOf(bed) : 0](point);
    };
  });
}

/** The most grains that finite elements resolve. */
const MAX_MESHED_GRAINS = 5000;

/** Why elements cannot take a case, as key, cause and hint. Undefined if they can. */
export function elementsObstacle(flow: PoreCase): string | undefined {
  const { beds, domain, dimension } = flow;
  if (dimension === 3) return `domain.z: elements resolve pores in 2D only. Take ${option('method', 'lbm')}.`;
  const image = beds.find(({ grains }) => grains.kind !== 'shapes');
  if (image)
    return `${image.key}.cell: elements need a cell of 2D shapes. Give one, or for an image take ${option('method', 'lbm')}.`;
  const count = grainCount(beds, domain.bounds);
  if (count > MAX_MESHED_GRAINS) {
    const { key } = mostGrains(beds, domain);
    return `${key}.scale: the bed has ${count} grains, and elements take at most ${MAX_MESHED_GRAINS}. Raise the scale.`;
  }
  const cut = bedCutBySeam(flow);
  if (cut) return `${cut.key}.scale: the domain's period is not a whole number of cells. Change one of them.`;
  const { fluid, sweep, porousBeds } = flow;
  if (fluid.rheology && (sweep ?? porousBeds.length > 0))
    return 'fluid.rheology: the drag of a layer or of a porous bed is that of a Newtonian fluid. Leave one out.';
  return undefined;
}
