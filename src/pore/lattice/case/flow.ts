import { domainHolds } from '../../../model/domain.js';
import type { GridFields } from '../../../geometry/grid-fields.js';
import { triple } from '../../../geometry/solids/grain.js';
import type { Triple } from '../../../geometry/pore-image.js';
import type { SampledFields } from '../../../mesh/sampled.js';
import { bedAt } from '../../bed.js';
import type { PoreValues, ResolvedFlow } from '../../resolved-flow.js';
import type { Crossing } from '../crossings.js';
import { wallVelocity } from '../inflows.js';
import type { Lattice } from '../lattice.js';
import type { FlowSolver } from '../solver.js';
import type { Stepper } from '../stepper.js';
import { Interpolation, type Values, type WallFinder } from './interpolation.js';
import type { LatticeCase } from './problem.js';

/** A point in a narrow gap takes its values from a node at most this many voxels away. */
const REACH = 2;
/** The fractions of the way from a point to a node at which a wall is looked for. */
const WALL_PROBES = [0.25, 0.5, 0.75];
const AT_REST = [0, 0, 0];

interface VisibleNode {
  node: number;
  offset: Triple;
}

/**
 * For each separate pore: whether the flow reaches it, and what to add to its pressure. Where no boundary fixes that,
 * its mean over the free fluid is zero; if there is none, over the pore. `values` holds four numbers a node.
 */
function surveyPores(
  { flow: { beds }, drive, domain }: LatticeCase,
  { lattice, aggregates, crossings }: FlowSolver,
  values: Float64Array,
): { isReached: Uint8Array; levels: Float64Array } {
  const { grid, voxels } = lattice;
  const pores = aggregates.hasOutlet.length;
  const isReached = new Uint8Array(pores);
  /** Two entries a pore: in the bed, and above it. */
  const [sums, areas] = [0, 1].map(() => new Float64Array(2 * pores));
  const point = [...grid.origin];

  function addNode(node: number, area: number): void {
    const voxel = grid.coordinatesOf(voxels[node]);
    for (let axis = 0; axis < point.length; axis++)
      point[axis] = grid.origin[axis] + grid.spacing * (voxel[axis] + 0.5);
    const pore = aggregates.poreOf(node);
    const isFree = !bedAt(beds, point);
    if (isFree || domain.periodic.some((repeats, axis) => repeats && voxel[axis] === 0)) isReached[pore] = 1;
    sums[2 * pore + Number(isFree)] += area * (values[4 * node] + (drive.restingPressure?.(point) ?? 0));
    areas[2 * pore + Number(isFree)] += area;
  }

  for (let node = 0; node < lattice.nodes; node++) addNode(node, 1);
  for (const { node, q, fraction, faces } of crossings) {
    if (faces.length > 0 && q <= 2 * point.length) addNode(node, fraction - 0.5);
    if (faces.some(({ edge }) => edge.piece !== undefined && edge.condition.kind !== 'slip'))
      isReached[aggregates.poreOf(node)] = 1;
  }
  const levels = Float64Array.from(aggregates.hasOutlet, (isFixed, pore) => {
    const part = 2 * pore + Number(areas[2 * pore + 1] > 0);
    return isFixed ? 0 : -sums[part] / areas[part];
  });
  return { isReached, levels };
}

/** Only the crossings at the domain's sides are kept. Those at grains may be millions, and the grid knows them. */
function wallFinder(lattice: Lattice, crossings: readonly Crossing[]): WallFinder {
  const { grid, voxels, stencil } = lattice;
  const atSides = new Map<number, Crossing>();
  for (const link of crossings) {
    if (grid.cutAt(voxels[link.node], link.q)?.edge) atSides.set(link.node * stencil.size + link.q, link);
  }
  return (node, q) => {
    const link = atSides.get(node * stencil.size + q);
    if (!link) return { fraction: grid.cutAt(voxels[node], q)?.fraction ?? 0.5, velocity: AT_REST };
    return link.kind === 'wall' ? { fraction: link.fraction, velocity: wallVelocity(lattice, link) } : undefined;
  };
}

/** The steady flow of a case on one lattice. It outlives the lattice's populations. */
export class LatticeFlow implements ResolvedFlow {
  readonly boundaryFluxes: number[];
  private readonly lattice: Lattice;
  /** The pore of each node. */
  private readonly pores: Int32Array;
  private readonly interpolation: Interpolation;
  /** For each pore: whether the flow reaches it, and what to add to its pressure. */
  private readonly isReached: Uint8Array;
  private readonly levels: Float64Array;

  constructor(
    private readonly problem: LatticeCase,
    solver: FlowSolver,
    { sides }: Stepper,
    private readonly values: Float64Array,
  ) {
    const { lattice, aggregates, crossings } = solver;
    this.lattice = lattice;
    this.pores = aggregates.of.map((aggregate) => aggregates.pores[aggregate]);
    this.boundaryFluxes = sides.outflows(problem.flow.boundary.length);
    this.interpolation = new Interpolation(lattice, values, wallFinder(lattice, crossings));
    ({ isReached: this.isReached, levels: this.levels } = surveyPores(problem, solver, values));
  }

  at(point: readonly number[]): PoreValues | undefined {
    const { domain, bed } = this.problem;
    const { origin, spacing } = this.lattice.grid;
    const x = (point[0] - origin[0]) / spacing - 0.5;
    const y = (point[1] - origin[1]) / spacing - 0.5;
    const z = point.length > 2 ? (point[2] - origin[2]) / spacing - 0.5 : 0;
    const voxel: Triple = [Math.round(x), Math.round(y), Math.round(z)];
    const offset: Triple = [x - voxel[0], y - voxel[1], z - voxel[2]];
    const nearest = this.nodeAt(voxel[0], voxel[1], voxel[2]);
    const inOpen = nearest < 0 ? undefined : this.interpolation.inOpen(nearest, offset);
    if (inOpen) return this.valuesOf(nearest, point, inOpen);
    if (!domainHolds(domain, point) || bed?.holds(point)) return undefined;

    const seen = this.nearestInSight(point, voxel, offset);
    return seen && this.valuesOf(seen.node, point, this.interpolation.nearWall(seen.node, seen.offset));
  }

  /** The nearest node that no grain hides from a point, and the point's offset from it in voxels. */
  private nearestInSight(point: readonly number[], [i, j, k]: Triple, [x, y, z]: Triple): VisibleNode | undefined {
    const { bed } = this.problem;
    const { spacing } = this.lattice.grid;
    const isInSight = ({ offset }: VisibleNode): boolean =>
      !WALL_PROBES.some((fraction) =>
        bed?.holds(point.map((place, axis) => place - fraction * offset[axis] * spacing)),
      );
    // Nodes are sought in growing boxes, since the first nearly always holds the answer.
    for (let reach = 0; reach <= REACH; reach++) {
      const limit = Math.min(REACH, reach + 0.5) ** 2;
      const depth = point.length > 2 ? reach : 0;
      const found: (VisibleNode & { square: number })[] = [];
      for (let dz = -depth; dz <= depth; dz++) {
        for (let dy = -reach; dy <= reach; dy++) {
          for (let dx = -reach; dx <= reach; dx++) {
            const square = (x - dx) ** 2 + (y - dy) ** 2 + (z - dz) ** 2;
            const node = reach === 0 || square < limit ? this.nodeAt(i + dx, j + dy, k + dz) : -1;
            if (node >= 0) found.push({ node, offset: [x - dx, y - dy, z - dz], square });
          }
        }
      }
      const seen = found.sort((a, b) => a.square - b.square).find(isInSight);
      if (seen) return seen;
    }
    return undefined;
  }

  fields(): SampledFields | GridFields {
    return this.lattice.stencil.dimension === 2 ? this.onTriangles() : this.onVoxels();
  }

  /** A closed pore counts as solid. */
  private onVoxels(): GridFields {
    const { lattice, values } = this;
    const { grid, voxels } = lattice;
    const pore = new Uint8Array(grid.marks.length);
    const [velocity, pressure] = [3, 1].map((each) => new Float32Array(each * pore.length));
    voxels.forEach((voxel, node) => {
      if (!this.isReached[this.pores[node]]) return;
      pore[voxel] = 1;
      velocity.set(values.subarray(4 * node + 1, 4 * node + 4), 3 * voxel);
      pressure[voxel] = this.pressureOf(node, grid.pointOf(voxel), values[4 * node]);
    });
    const data = [
      { name: 'pore', components: 1, values: pore },
      { name: 'velocity', components: 3, values: velocity },
      { name: 'pressure', components: 1, values: pressure },
    ];
    return { shape: grid.shape, spacing: triple(() => grid.spacing), origin: triple((k) => grid.origin[k]), data };
  }

  /** The fields at the nodes, which triangles join wherever their links are open. */
  private onTriangles(): SampledFields {
    const { lattice, values } = this;
    const { nodes, voxels, grid } = lattice;
    const [points, velocity, pressure] = [3, 3, 1].map((each) => new Float64Array(each * nodes));
    const triangles = new Int32Array(6 * nodes);
    let corners = 0;
    for (let node = 0; node < nodes; node++) {
      const point = grid.pointOf(voxels[node]);
      points.set(point, 3 * node);
      velocity.set([values[4 * node + 1], values[4 * node + 2]], 3 * node);
      pressure[node] = this.pressureOf(node, point, values[4 * node]);
      if (!this.isReached[this.pores[node]]) continue;
      // A link that runs against the order of the nodes crosses a periodic side.
      const [east, west, north, south] = [1, 2, 3, 4].map((q) => lattice.neighbour(node, q));
      if (east > node && north > node) triangles.set([node, east, north], (corners += 3) - 3);
      if (Math.min(west, south) >= 0 && Math.max(west, south) < node)
        triangles.set([node, west, south], (corners += 3) - 3);
    }
    const data = [
      { name: 'velocity', components: 3, values: velocity },
      { name: 'pressure', components: 1, values: pressure },
    ];
    return { points, triangles: triangles.subarray(0, corners), data };
  }

  private nodeAt(i: number, j: number, k: number): number {
    const { shape } = this.lattice.grid;
    const isOnGrid = i >= 0 && i < shape[0] && j >= 0 && j < shape[1] && k >= 0 && k < shape[2];
    return isOnGrid ? this.lattice.nodeOf[i + shape[0] * (j + shape[1] * k)] : -1;
  }

  private pressureOf(node: number, point: ArrayLike<number>, onLattice: number): number {
    return onLattice + (this.problem.drive.restingPressure?.(point) ?? 0) + this.levels[this.pores[node]];
  }

  private valuesOf(node: number, point: readonly number[], values: Values): PoreValues | undefined {
    if (!this.isReached[this.pores[node]]) return undefined;
    return { velocity: values.slice(1, 1 + point.length), pressure: this.pressureOf(node, point, values[0]) };
  }
}
