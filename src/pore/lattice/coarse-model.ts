// Stokes flow by finite volumes on the aggregates, with one velocity and one pressure in each. It need only be right
// within a factor of two or so: it speeds up the iteration, and has no part in the steady flow that this tends to.
import { memo } from '../../base/memo.js';
import type { Workspace } from '../../kernels/dense.js';
import { BlockMatrix, type Block } from '../../linalg/block-matrix.js';
import type { Aggregates } from './aggregates.js';
import { edgeAt, isOutlet, isWall } from './crossings.js';
import type { Lattice } from './lattice.js';
import { alongAxis } from './stencil.js';
import type { InWorkspace } from '../../kernels/arena.js';
import { invert, type Inverse } from '../../linalg/direct/solver.js';
import { equilibrate } from '../../linalg/direct/scaling.js';

/** The wall shear of a parabolic profile, over that of a linear profile with the same mean. */
const WALL_FRICTION = 1.5;
/** The fraction of the local Poiseuille flow that a face lets through by its own pressure difference. */
const SEEPAGE = 0.2;

/** What holds the flow back, in the lattice's units. */
export interface Resistance {
  viscosity: number;
  drag: number;
}

/** The links that lead along an axis from one aggregate to the next. */
interface Contact {
  low: number;
  high: number;
  axis: number;
  area: number;
  /** Σ (distance to the walls)², which is the mobility of a unit viscosity. */
  mobility: number;
  distance: number;
}

/** Steps along the axes to the nearest wall, up to `limit`. A node at a wall has ½. */
function wallDistances(lattice: Lattice, limit: number): Float32Array {
  const { nodes, axisNeighbours } = lattice;
  const count = 2 * lattice.stencil.dimension;
  const distances = new Float32Array(nodes).fill(limit);
  for (let pass = 0; pass < 2; pass++) {
    for (let k = 0; k < nodes; k++) {
      const node = pass === 0 ? k : nodes - 1 - k;
      for (let side = 0; side < count; side++) {
        const other = axisNeighbours[count * node + side];
        const edge = other < 0 ? edgeAt(lattice, node, side >> 1, side & 1 ? -1 : 1) : undefined;
        if (!edge || isWall(edge)) distances[node] = Math.min(distances[node], other < 0 ? 0.5 : distances[other] + 1);
      }
    }
  }
  return distances;
}

export class CoarseModel {
  /** The number of an aggregate's unknowns: its velocity, then its pressure. */
  readonly unknowns: number;
  /** The mean distance from a node to the walls, counted up to the width of a block. */
  readonly openness: number;
  private readonly contacts = new Map<number, Contact>();
  /** For each aggregate and axis: the drag of its boundaries, and the outward area of its outlets. */
  private readonly friction: Float64Array;
  private readonly outletAreas: Float64Array;
  private readonly outletSeepage: Float64Array;

  constructor(
    lattice: Lattice,
    private readonly aggregates: Aggregates,
  ) {
    const { dimension } = lattice.stencil;
    const { count, of, centres, sizes, width } = aggregates;
    this.unknowns = dimension + 1;
    [this.friction, this.outletAreas, this.outletSeepage] = [3, 3, 1].map((each) => new Float64Array(each * count));
    const distances = wallDistances(lattice, width);
    const meanDistances = new Float64Array(count);
    distances.forEach((distance, node) => (meanDistances[of[node]] += distance / sizes[of[node]]));
    this.openness = meanDistances.reduce((sum, mean, k) => sum + mean * sizes[k], 0) / lattice.nodes;
    const mobility = (node: number): number => Math.min(distances[node], width / 2) ** 2;
    const toFace = (node: number, axis: number, sign: number): number =>
      0.5 + sign * (lattice.grid.coordinatesOf(lattice.voxels[node])[axis] - centres[3 * of[node] + axis]);

    for (let node = 0; node < lattice.nodes; node++) {
      const own = of[node];
      for (let side = 0; side < 2 * dimension; side++) {
        const axis = side >> 1;
        const sign = side & 1 ? -1 : 1;
        const other = lattice.neighbour(node, alongAxis(axis, sign));
        if (other >= 0) {
          if (sign < 0 || of[other] === own) continue;
          const contact = memo(this.contacts, 3 * (own * count + of[other]) + axis, () => {
            const distance = toFace(node, axis, 1) + toFace(other, axis, -1);
            return { low: own, high: of[other], axis, area: 0, mobility: 0, distance };
          });
          contact.area++;
          contact.mobility += (mobility(node) + mobility(other)) / 2;
          continue;
        }
        const edge = edgeAt(lattice, node, axis, sign);
        const kind = edge && !isWall(edge) ? edge.condition.kind : 'wall';
        const reach = kind === 'wall' ? meanDistances[own] / WALL_FRICTION : Math.max(0.5, toFace(node, axis, sign));
        for (let component = 0; component < dimension; component++) {
          const isHeld = kind === 'wall' || kind === (component === axis ? 'slip' : 'pressure');
          if (isHeld) this.friction[3 * own + component] += 1 / reach;
        }
        if (!edge || !isOutlet(edge)) continue;
        this.outletAreas[3 * own + axis] += sign;
        this.outletSeepage[own] += mobility(node) / reach;
      }
    }
  }

  /**
   * The rows are the momentum that leaves an aggregate, and minus the mass. `moments`, summed over each aggregate,
   * give a flow that carries momentum from upstream.
   */
  assemble(workspace: Workspace, { viscosity, drag }: Resistance, moments?: Float64Array): BlockMatrix {
    const { unknowns: each, aggregates } = this;
    const p = each - 1;
    // A drag slows the flow through a face too, which must stay below Darcy's.
    const seepageViscosity = viscosity + (drag * aggregates.width ** 2) / 4;
    const blocks: Block[] = [];
    const addBlock = (
      members: number[],
      position: number[],
    ): ((row: number, column: number, value: number) => void) => {
      const size = each * members.length;
      const unknowns = workspace.scratch(Int32Array, size);
      for (let k = 0; k < size; k++) unknowns[k] = each * members[Math.floor(k / each)] + (k % each);
      const values = workspace.zeros(Float64Array, size * size);
      blocks.push({ unknowns, values, position });
      return (row, column, value) => void (values[row + size * column] += value);
    };
    const centreOf = (k: number): number[] => Array.from(aggregates.centres.subarray(3 * k, 3 * k + p));
    const speed = (k: number, axis: number): number => (moments ? moments[4 * k + 1 + axis] / aggregates.sizes[k] : 0);

    for (let k = 0; k < aggregates.count; k++) {
      const add = addBlock([k], centreOf(k));
      for (let axis = 0; axis < p; axis++) {
        add(axis, axis, viscosity * this.friction[3 * k + axis] + drag * aggregates.sizes[k]);
        add(axis, p, -this.outletAreas[3 * k + axis]);
        add(p, axis, -this.outletAreas[3 * k + axis]);
      }
      add(p, p, (-SEEPAGE * this.outletSeepage[k]) / seepageViscosity);
    }
    for (const { low, high, axis, area, mobility, distance } of this.contacts.values()) {
      const add = addBlock([low, high], centreOf(low));
      const flux = (area * (speed(low, axis) + speed(high, axis))) / 2;
      for (const [own, other, outward] of [
        [0, each, 1],
        [each, 0, -1],
      ]) {
        const exchange = (viscosity * area) / distance + Math.max(0, -outward * flux);
        const seepage =
          (SEEPAGE * mobility) / (distance * seepageViscosity + ((Math.abs(flux) / area) * distance ** 2) / 4);
        for (let component = 0; component <= p; component++) {
          add(own + component, own + component, component < p ? exchange : -seepage);
          add(own + component, other + component, component < p ? -exchange : seepage);
        }
        for (const velocity of [axis, each + axis]) {
          add(own + p, velocity, (-outward * area) / 2);
          add(velocity, own + p, (-outward * area) / 2);
        }
      }
    }
    return new BlockMatrix(workspace, each * aggregates.count, blocks, !moments);
  }
}

/** The factors of a coarse model. They turn what the aggregates gain in a sweep into what they lack of a steady flow. */
export class Correction {
  private readonly inverse: Inverse;
  private readonly vector: InWorkspace;

  constructor(
    workspace: Workspace,
    private readonly model: CoarseModel,
    private readonly aggregates: Aggregates,
    resistance: Resistance,
    flow?: Float64Array,
  ) {
    const matrix = model.assemble(workspace, resistance, flow);
    const fixed = new Uint8Array(matrix.size);
    const isPinned = aggregates.hasOutlet.slice();
    aggregates.pores.forEach((pore, k) => {
      fixed[model.unknowns * (k + 1) - 1] = 1 - isPinned[pore];
      isPinned[pore] = 1;
    });
    this.inverse = invert(matrix, equilibrate(matrix, fixed));
    this.vector = workspace.scratch(Float64Array, matrix.size);
  }

  /** Solves the coarse model in place, on four moments an aggregate. The mass of a closed pore stays as it is. */
  solve(moments: Float64Array): void {
    const { vector } = this;
    const { count, pores, sizes, hasOutlet } = this.aggregates;
    const each = this.model.unknowns;
    const p = each - 1;
    for (let k = 0; k < count; k++) {
      for (let axis = 0; axis < p; axis++) vector[each * k + axis] = moments[4 * k + 1 + axis];
      vector[each * k + p] = -moments[4 * k];
    }
    this.inverse([vector]);

    const [sums, volumes] = [0, 1].map(() => new Float64Array(hasOutlet.length));
    for (let k = 0; k < count; k++) {
      sums[pores[k]] += sizes[k] * vector[each * k + p];
      volumes[pores[k]] += sizes[k];
    }
    for (let k = 0; k < count; k++) {
      for (let axis = 0; axis < p; axis++) moments[4 * k + 1 + axis] = vector[each * k + axis];
      const level = hasOutlet[pores[k]] ? 0 : sums[pores[k]] / volumes[pores[k]];
      moments[4 * k] = 3 * (vector[each * k + p] - level); // ρ = 3p
    }
  }
}
