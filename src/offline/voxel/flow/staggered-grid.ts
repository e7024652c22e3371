import type { ClusterFilter, Clusters } from '../../../geometry/clusters.js';
import type { Triple } from '../../../geometry/pore-image.js';
import type { NodeVector, VoxelWorkspace } from '../../../kernels/voxel.js';
import { Level } from '../../../linalg/multigrid/level.js';
import type { Boundary } from '../options.js';

/** In the order of the kernels' codes. An open side has zero pressure and no tangential flow. */
const SIDES = ['periodic', 'wall', 'slip', 'open'] as const;
export type SideKind = (typeof SIDES)[number];

/** A worker takes about as long to start as one thread takes to solve this many voxels. */
const NODES_PER_THREAD = 20_000;

/** Where the walls of exact shapes lie on a grid. */
export interface Walls {
  /** The edges of a voxel, with a product of 1. */
  spacing: Triple;
  /** Σ (1/θ − 1)/h² over the links of a face that meet a wall a fraction θ along, at `3 * voxel + axis`. */
  nearness: Float32Array;
}

/** The pore space of one flow problem. */
export interface PoreSpace {
  clusters: Clusters;
  /** The clusters that take part. */
  filter: ClusterFilter;
  /** −x, −y, −z, +x, +y, +z. At most one of the high sides is open. */
  sides: SideKind[];
  /** Without these, the walls are the faces of cubic voxels. */
  walls?: Walls;
}

/** The six sides for flow along `direction`. Nothing varies along an axis that the sample lacks. */
export function sidesOf(boundary: Boundary, direction: number, axes: number[]): SideKind[] {
  const sides = [0, 1, 2].map((axis): SideKind => {
    if (boundary === 'periodic' || !axes.includes(axis)) return 'periodic';
    if (axis === direction) return 'open';
    return boundary === 'sealed' ? 'wall' : 'slip';
  });
  return [...sides, ...sides];
}

/** Visits the nodes of a pore space in order, a stretch of x at a time. A layer of nodes lies past an open high side. */
function forEachStretch(
  { clusters, filter, sides }: PoreSpace,
  visit: (from: number, to: number, y: number, z: number, isPore: boolean) => void,
): void {
  const [nx, ny, nz] = clusters.grid.shape;
  const [pastX, pastY, pastZ] = sides.slice(3).map((side) => (side === 'open' ? 1 : 0));
  const visitRow = clusters.select(filter);
  for (let z = 0; z < nz + pastZ; z++) {
    for (let y = 0; y < ny + pastY; y++) {
      visitRow(Math.min(y, ny - 1) + ny * Math.min(z, nz - 1), (from, to) => {
        visit(from, to, y, z, y < ny && z < nz);
        if (pastX && to === nx) visit(nx, nx + 1, y, z, false);
      });
    }
  }
}

/** The staggered grid on the pore voxels of a pore space, with the viscous operator in its level's velocity lanes. */
export class StaggeredGrid {
  readonly level: Level;
  /** The kernels' `Grid`. */
  readonly grid: Uint32Array;
  readonly shape: Triple;
  /** Whether the walls lie at their true distances, and not on the faces of voxels. */
  readonly hasTrueWalls: boolean;
  private readonly links: Uint32Array;

  constructor(workspace: VoxelWorkspace, space: PoreSpace) {
    const { sides, walls } = space;
    this.hasTrueWalls = walls !== undefined;
    const [nx, ny, nz] = (this.shape = space.clusters.grid.shape);
    const counts = new Uint32Array(sides[5] === 'open' ? nz + 1 : nz);
    forEachStretch(space, (from, to, _, z) => (counts[z] += to - from));
    const level = (this.level = new Level(workspace, counts));
    const { nodes, position, slabs, record } = level;
    workspace.team.grow(Math.min(nodes / NODES_PER_THREAD, slabs.length / 2));

    const marks = workspace.table(Uint16Array, nodes);
    const voxelMarks = space.clusters.grid.marks;
    let next = 1;
    forEachStretch(space, (from, to, y, z, isPore) => {
      const row = nx * (y + ny * z);
      for (let x = from; x < to; x++, next++) {
        position[next] = x | (y << 16);
        marks[next] = isPore ? voxelMarks[row + x] : 0;
      }
    });

    const codes = sides.map((side) => SIDES.indexOf(side));
    const reciprocal = [...(walls?.spacing ?? [1, 1, 1]).map((edge) => 1 / edge), 0];
    const [shapeTable, sideTable] = [this.shape, codes].map((values) => workspace.copy(Int32Array, values));
    this.grid = workspace.record([marks, shapeTable, sideTable, workspace.copy(Float32Array, reciprocal)]);
    this.links = level.attach('links', workspace.table(Uint32Array, nodes, 6));
    const weights = level.attach('weights', workspace.scratch(Float32Array, 12 * nodes));
    for (let axis = 0; axis < 3; axis++) weights.fill(0, 4 * axis * nodes, 4 * axis * nodes + 4);

    workspace.run('linkNodes', slabs, record, this.grid, level.planes);
    workspace.scope(() => {
      workspace.run('assembleViscosity', slabs, record, this.grid, walls ? this.gather(walls.nearness) : 0);
    });
  }

  /** Visits the node of each pore voxel. */
  forEachVoxel(visit: (node: number, voxel: number) => void): void {
    const { level } = this;
    const [nx, ny, nz] = this.shape;
    for (let z = 0; z < nz; z++) {
      for (let node = level.firstNode(z), end = level.firstNode(z + 1); node < end; node++) {
        const x = level.position[node] & 0xffff;
        const y = level.position[node] >>> 16;
        if (x < nx && y < ny) visit(node, x + nx * (y + ny * z));
      }
    }
  }

  /** A component of the velocity at the centre of a node's voxel. */
  centreVelocity(x: NodeVector, node: number, axis: number): number {
    return (x[4 * node + axis] + x[this.links[6 * node + 3 + axis] / 4 + axis]) / 2;
  }

  private gather(byFace: Float32Array): NodeVector {
    const vector = this.level.vector();
    this.level.clear(vector);
    this.forEachVoxel((node, voxel) => {
      for (let axis = 0; axis < 3; axis++) vector[4 * node + axis] = byFace[3 * voxel + axis];
    });
    return vector;
  }
}
