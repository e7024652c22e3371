import { domainHolds } from '../../../model/domain.js';
import type { Point } from '../../../geometry/plane/point.js';
import type { SampledFields } from '../../../mesh/sampled.js';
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

/**
 * For each separate pore: whether the flow reaches it, and what to add to its pressure. Where no boundary fixes that,
 * its mean over the free fluid is zero; if there is none, over the pore. `values` holds four numbers a node.
 */
function surveyPores(
  { flow: { bed }, drive, domain }: LatticeCase,
  { lattice, aggregates, crossings }: FlowSolver,
  values: Float64Array,
): { isReached: Uint8Array; levels: Float64Array } {
  const { grid, voxels } = lattice;
  const pores = aggregates.hasOutlet.length;
  const isReached = new Uint8Array(pores);
  /** Two entries a pore: in the bed, and above it. */
  const [sums, areas] = [0, 1].map(() => new Float64Array(2 * pores));
  const point = [0, 0];

  function addNode(node: number, area: number): void {
    const column = voxels[node] % grid.shape[0];
    const row = (voxels[node] - column) / grid.shape[0];
    point[0] = grid.origin[0] + grid.spacing * (column + 0.5);
    point[1] = grid.origin[1] + grid.spacing * (row + 0.5);
    const pore = aggregates.poreOf(node);
    const isFree = !bed || point[1] > bed.crest;
    if (isFree || (domain.periodic[0] && column === 0) || (domain.periodic[1] && row === 0)) isReached[pore] = 1;
    sums[2 * pore + Number(isFree)] += area * (values[4 * node] + (drive.restingPressure?.(point) ?? 0));
    areas[2 * pore + Number(isFree)] += area;
  }

  for (let node = 0; node < lattice.nodes; node++) addNode(node, 1);
  for (const { node, q, fraction, faces } of crossings) {
    if (faces.length > 0 && q <= 4) addNode(node, fraction - 0.5);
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
    if (!link) return { fraction: grid.cutAt(voxels[node], q)?.fraction ?? 0.5, velocity: [0, 0] };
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

  at(point: Point): PoreValues | undefined {
    const { domain, bed } = this.problem;
    const { grid } = this.lattice;
    const [x, y] = point.map((place, axis) => (place - grid.origin[axis]) / grid.spacing - 0.5);
    const [i, j] = [Math.round(x), Math.round(y)];
    const nearest = this.nodeAt(i, j);
    const inOpen = nearest < 0 ? undefined : this.interpolation.inOpen(nearest, x - i, y - j);
    if (inOpen) return this.valuesOf(nearest, point, inOpen);
    if (!domainHolds(domain, point) || bed?.holds(point)) return undefined;

    let best = { node: -1, dx: 0, dy: 0, distance: REACH };
    for (let row = j - REACH; row <= j + REACH; row++) {
      for (let column = i - REACH; column <= i + REACH; column++) {
        const [node, dx, dy] = [this.nodeAt(column, row), x - column, y - row];
        const distance = Math.sqrt(dx * dx + dy * dy);
        if (node < 0 || distance >= best.distance) continue;
        const isHidden = WALL_PROBES.some((fraction) =>
          bed?.holds([point[0] - fraction * dx * grid.spacing, point[1] - fraction * dy * grid.spacing]),
        );
        if (!isHidden) best = { node, dx, dy, distance };
      }
    }
    if (best.node < 0) return undefined;
    return this.valuesOf(best.node, point, this.interpolation.nearWall(best.node, best.dx, best.dy));
  }

  /** The fields at the nodes, which triangles join wherever their links are open. */
  fields(): SampledFields {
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

  private nodeAt(column: number, row: number): number {
    const [nx, ny] = this.lattice.grid.shape;
    return column >= 0 && column < nx && row >= 0 && row < ny ? this.lattice.nodeOf[column + nx * row] : -1;
  }

  private pressureOf(node: number, point: ArrayLike<number>, onLattice: number): number {
    return onLattice + (this.problem.drive.restingPressure?.(point) ?? 0) + this.levels[this.pores[node]];
  }

  private valuesOf(node: number, point: Point, [pressure, ...velocity]: Values): PoreValues | undefined {
    if (!this.isReached[this.pores[node]]) return undefined;
    return { velocity, pressure: this.pressureOf(node, point, pressure) };
  }
}
