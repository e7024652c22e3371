import { InputError } from '../../../base/errors.js';
import { option } from '../../../base/option-names.js';
import { type Field, uniform } from '../../../model/case.js';
import type { BoxDomain, Side } from '../../../model/domain.js';
import { middleOf, sideLengths } from '../../../geometry/box.js';
import { facesOf } from '../../../model/faces.js';
import { PORE } from '../../../geometry/clusters.js';
import { voxelCount } from '../../../geometry/pore-image.js';
import { triple } from '../../../geometry/solids/grain.js';
import { poreForce, bedCutBySeam, type PoreCase } from '../../pore-case.js';
import { pointsOn } from '../../fluxes.js';
import { isWall } from '../crossings.js';
import { type Edge, PoreGrid } from '../grid.js';
import type { Drive } from '../units.js';
import { type BedSolid, solidOfBeds } from './bed.js';
import { cutAtFace } from './faces.js';
import { layerDrag } from '../../../model/layer.js';

const WALL: Edge = { condition: { kind: 'velocity', velocity: [0, 0, 0].map(uniform) } };

/** A case as a lattice takes it. */
export class LatticeCase {
  readonly domain: BoxDomain;
  readonly width: number;
  /** The lengths of the box around the domain. */
  readonly size: number[];
  /** The grains of all the beds. */
  readonly bed: BedSolid | undefined;
  /** The boundary in flat parts, each with one condition. */
  readonly faces: (Side & { edge: Edge })[];
  readonly drive: Drive;
  /** Whether the flow has no singular point, each of which lowers the lattice's order to about 1. */
  readonly isSmooth: boolean;

  constructor(readonly flow: PoreCase) {
    const { domain, beds, boundary } = flow;
    const refusal = (message: string): InputError => new InputError(`${flow.name}: ${message}.`);
    if (flow.fluid.rheology)
      throw refusal(`fluid.rheology: a lattice takes Newtonian fluids only. Take ${option('method', 'fem')}`);
    const porous = flow.porousBeds.at(0);
    if (porous)
      throw refusal(
        `${porous.key}.permeability: a lattice takes solid grains only. Give its "cell", or in 2D take ${option('method', 'fem')}`,
      );
    if (flow.meshEdges) throw refusal(`domain.mesh: a lattice takes boxes only. Take ${option('method', 'fem')}`);
    this.domain = domain;
    this.size = sideLengths(domain.bounds);
    [this.width] = this.size;
    this.bed = solidOfBeds(beds, domain.bounds);

    const edges = boundary.map(({ condition, rate }, piece): Edge => {
      return { piece, condition, rate: rate && rate(domain.bounds.low) / (flow.sweep?.depth ?? 1) };
    });
    this.faces = facesOf(domain, boundary).map(({ piece, ...side }) => ({ ...side, edge: edges[piece] ?? WALL }));
    if (!this.isAnchored)
      throw refusal('boundary: nothing holds back a uniform flow. Make a part a wall, or give its velocity');
    this.drive = this.driveOf();
    this.isSmooth = !beds.some(({ hasCorners }) => hasCorners) && this.hasPlainSides && !this.cutsGrains;
  }

  /** What a lattice of this resolution misses of the bed altogether. */
  blindSpotAt(resolution: number): string | undefined {
    return this.bed?.blindSpotAt(this.width / resolution);
  }

  /** Whether no corner juts into the flow, and no condition changes along a side. */
  private get hasPlainSides(): boolean {
    const sides = new Set(this.faces.map(({ axis, sign }) => `${axis} ${sign}`));
    const parts = new Set(
      this.faces.map(({ axis, sign, within, edge }) => `${axis} ${sign} ${within.low[axis]} ${edge.piece}`),
    );
    return parts.size === sides.size;
  }

  /** Whether a periodic seam runs through the cells, or a side that is no resting wall through the grains. */
  private get cutsGrains(): boolean {
    const meetsGrain = (face: Side): boolean => pointsOn(face).some((point) => this.bed?.holds(point));
    return bedCutBySeam(this.flow) !== undefined || this.faces.some((face) => face.edge !== WALL && meetsGrain(face));
  }

  /** Slip holds the flow across a side, a pressure holds the flow along it, and a traction holds none. */
  private get isAnchored(): boolean {
    const holds = (axis: number): boolean =>
      this.faces.some(
        ({ edge, axis: across }) => isWall(edge) || edge.condition.kind === (axis === across ? 'slip' : 'pressure'),
      );
    return this.bed !== undefined || this.flow.sweep !== undefined || this.size.every((_, axis) => holds(axis));
  }

  /** The grid with `resolution` voxels across the domain's width. */
  grid(resolution: number): PoreGrid {
    const { bounds, boxes, periodic } = this.domain;
    const spacing = this.width / resolution;
    const shape = triple((axis) => Math.max(1, Math.round((this.size[axis] ?? 0) / spacing)));
    const marks = new Uint8Array(voxelCount(shape));
    for (const box of boxes) {
      const [low, high] = [box.low, box.high].map((corner) =>
        corner.map((place, axis) => Math.round((place - bounds.low[axis]) / spacing)),
      );
      for (let z = low[2] ?? 0; z < (high[2] ?? 1); z++) {
        for (let y = low[1]; y < high[1]; y++) {
          const start = shape[0] * (y + shape[1] * z);
          marks.fill(PORE, start + low[0], start + high[0]);
        }
      }
    }
    const grid = new PoreGrid(shape, marks, periodic, [spacing, spacing, spacing], bounds.low);
    this.bed?.place(grid);
    for (const face of this.faces) cutAtFace(grid, face, face.edge);
    return grid;
  }

  /** A uniform force along a closed axis, and the level of the given pressures, move nothing: they are kept apart. */
  private driveOf(): Drive {
    const { fluid, loads, domain } = this.flow;
    const weight = domain.periodic.map((repeats, axis) => (repeats ? 0 : (loads.force?.[axis].constant ?? 0)));
    const force = poreForce(this.flow)?.map((whole, axis): Field => {
      if (whole.constant !== undefined) return uniform(whole.constant - weight[axis]);
      return (point) => whole(point) - weight[axis];
    });
    const hydrostatic = (point: ArrayLike<number>): number =>
      weight[0] * point[0] + weight[1] * point[1] + (weight.length > 2 ? weight[2] * point[2] : 0);
    const levels = this.faces.flatMap(({ within, axis, sign, edge: { condition } }) => {
      const point = middleOf(within);
      if (condition.kind === 'traction') return [-sign * condition.traction[axis](point) - hydrostatic(point)];
      return condition.kind === 'pressure' ? [condition.pressure(point) - hydrostatic(point)] : [];
    });
    const level = levels.at(0) ?? 0;
    return { fluid, force, drag: layerDrag(this.flow), restingPressure: (point) => level + hydrostatic(point) };
  }
}
