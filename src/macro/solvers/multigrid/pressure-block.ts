// The inverse of the pressure's Schur complement, as μM⁻¹ + L⁻¹ (Cahouet and Chabard, 1988). The mass matrix M serves
// short waves. Long ones see a Darcy problem L = −∇·w∇ over the fluid and the beds together, whose mobility w is the velocity
// that a unit force drives: h²/12μ in a gap, K/μ in a Brinkman bed, and Δt/ρ in a short time step.
import { assemble, assembleSum } from '../../../fem/assemble.js';
import { overCells, type Domain } from '../../../fem/domains.js';
import { load, term, type Term } from '../../../fem/forms.js';
import { grad, value } from '../../../fem/operators.js';
import type { Field } from '../../../fem/space.js';
import type { Workspace } from '../../../kernels/dense.js';
import { AlgebraicMultigrid, galerkinProduct } from '../../../linalg/sparse/algebraic-multigrid.js';
import { Freedom } from '../../../linalg/sparse/freedom.js';
import {
  addRow,
  byRows,
  meanDiagonal,
  SCALAR,
  sharedFloats,
  sparseTranspose,
  type SparseMatrix,
} from '../../../linalg/sparse/matrix.js';
import { largest } from '../../../linalg/vector.js';
import { centroid } from '../../../mesh/mesh.js';
import { bedNumber } from '../../meshes/coupled-mesh.js';
import { byEquations } from '../../schemes/continuous/setting.js';
import { openFacets } from '../../schemes/parts/boundary.js';
import { compress } from './compression.js';
import type { NodalSystem } from './nodal-system.js';
import { linearProlongation, type Nodes } from './nodes.js';

/** Where viscosity prevails, M/μ is at most about this many times a node's own compliance. */
const VISCOUS_STIFFNESS = 3;

/** What the pressure's block takes from the mesh alone, and so shares between the steps of an iteration. */
export interface PressureGeometry {
  /** M/μ */
  mass: SparseMatrix;
  /** The integral of each basis function of the velocity. */
  volumes: Float64Array;
}

/** One term for each pressure of the fluid or of a Brinkman bed, summed in compressed rows. */
function viscousMatrix(
  workspace: Workspace,
  nodes: Nodes,
  termOf: (field: Field, cells: Domain, viscosity: number) => Term,
): SparseMatrix {
  const { mesh, space, problem, pressure } = nodes.setting;
  const terms = nodes.viscousPressures.flatMap((field) => {
    const cells = [...mesh.cells.keys()].filter((cell) => field.livesOn(cell));
    if (cells.length === 0) return [];
    const viscosity = field === pressure ? undefined : problem.beds[bedNumber(mesh, cells[0])].effectiveViscosity;
    return termOf(field, overCells(mesh, cells), viscosity ?? problem.flowCase.fluid.viscosity);
  });
  return workspace.scope(() => compress(nodes, assemble(workspace, space, terms, 'deferred')).D);
}

export function pressureGeometry(workspace: Workspace, nodes: Nodes): PressureGeometry {
  const { mesh, space, problem, velocity, cells } = byEquations(nodes.setting);
  // A gradient of a potential has twice the viscous energy under the symmetric stress.
  const factor = problem.stress === 'symmetric' ? 2 : 1;
  const mass = viscousMatrix(workspace, nodes, (field, inside, viscosity) =>
    term(inside, value(field), value(field), 1 / (factor * viscosity)),
  );
  const nodal = new Float64Array(nodes.size);
  const inside = { ...overCells(mesh, cells.fluid), ruleDegree: velocity.element.degree };
  workspace.scope(() =>
    nodes.readLoad(nodal, assembleSum(workspace, space, [load(inside, [value(velocity)[0]], [1])])),
  );
  return { mass, volumes: new Float64Array(nodes.velocity.count).map((_, node) => nodal[mesh.dimension * node]) };
}

/** The mobility w of each cell: the most, over the axes, that a unit force along one drives. */
function cellMobilities({ nodes }: NodalSystem, viscous: AlgebraicMultigrid, volumes: Float64Array): Float64Array {
  const { mesh, velocity, pressure, problem } = nodes.setting;
  const { dimension } = mesh;
  const [force, speed] = [0, 1].map(() => viscous.vector());
  const atNodes = new Float64Array(volumes.length);
  for (let axis = 0; axis < dimension; axis++) {
    force.fill(0);
    volumes.forEach((volume, node) => (force[dimension * node + axis] = volume));
    viscous.solve(speed, force);
    for (let node = 0; node < atNodes.length; node++)
      atNodes[node] = Math.max(atNodes[node], Math.abs(speed[dimension * node + axis]));
  }
  const edges = (dimension * (dimension + 1)) / 2;
  return new Float64Array(mesh.cells.length).map((_, cell) => {
    if (!velocity.livesOn(cell)) return 0;
    let mean = 0;
    for (let edge = 0; edge < edges; edge++)
      mean += atNodes[nodes.nodeOf(velocity.unknown(cell, dimension + 1 + edge))] / edges;
    if (pressure.livesOn(cell)) return mean;
    // The fluid drags the first layer of a Brinkman bed along, which a pressure there cannot do.
    const K = problem.beds[bedNumber(mesh, cell)].permeability(centroid(mesh.cells[cell]));
    return Math.min(mean, largest(K) / problem.flowCase.fluid.viscosity);
  });
}

/** The diagonal of C diag(A)⁻¹ Cᵀ, in the rows of the fluid and of the Brinkman beds. */
function localCompliances({ A, C, freedoms, nodes }: NodalSystem): Float64Array {
  const { starts, indices, values, width } = C;
  const inverses = new Float64Array(A.rows).map((_, node) =>
    freedoms.velocity.isFixed(node) ? 0 : 1 / Math.abs(meanDiagonal(A, node)),
  );
  return new Float64Array(nodes.firstInBed).map((_, row) => {
    let sum = 0;
    for (let entry = starts[row]; entry < starts[row + 1]; entry++)
      for (let k = width * entry; k < width * (entry + 1); k++) sum += values[k] * values[k] * inverses[indices[entry]];
    return sum;
  });
}

/** The unknown of L at each vertex node. All pressures at a vertex share one, but for a rock matrix's. It is −1 on the fluid's open boundaries. */
function darcyUnknowns({ setting, pressure, size }: Nodes): { columns: Int32Array; count: number } {
  const { mesh, rockPressure } = setting;
  const { count: vertexCount, perCell, ofCell } = mesh.entities(0);
  const [UNSEEN, OPEN] = [-2, -1];
  const numbers = new Int32Array(2 * vertexCount).fill(UNSEEN);
  for (const { cell, index } of openFacets(byEquations(setting), 'fluid'))
    for (let corner = 0; corner < perCell; corner++)
      if (corner !== index) numbers[ofCell[perCell * cell + corner]] = OPEN;
  const firstInRock = size - pressure.start - (rockPressure ? rockPressure.end - rockPressure.start : 0);
  let count = 0;
  const columns = pressure.vertices.map((vertex, node) => {
    if (vertex < 0) return -1;
    const key = node < firstInRock ? vertex : vertexCount + vertex;
    if (numbers[key] === UNSEEN) numbers[key] = count++;
    return numbers[key];
  });
  return { columns, count };
}

export class PressureBlock {
  private readonly mass: AlgebraicMultigrid;
  private readonly darcy: AlgebraicMultigrid;
  private readonly prolongation: SparseMatrix;
  private readonly restriction: SparseMatrix;
  private readonly darcyLoad: Float64Array;
  private readonly darcyPressure: Float64Array;
  /** For each pressure of the fluid or of a Brinkman bed, the flux that it drives by itself. */
  readonly compliances: Float64Array;
  /**
   * Where drag outweighs viscosity, M does not serve. So the pressures that L lacks get Jacobi's step: those on an open
   * boundary, those of a higher degree, and the jumps at a Brinkman bed. Each is a node and its factor.
   */
  private readonly local: [number, number][] = [];

  constructor(
    private readonly system: NodalSystem,
    workspace: Workspace,
    viscous: AlgebraicMultigrid,
    { mass, volumes }: PressureGeometry,
  ) {
    const { nodes, threads, freedoms, D } = system;
    const { firstInBed, pressure: group } = nodes;
    const noCoarseLevel = { prolongation: byRows(0, 0, SCALAR, () => undefined), freedom: freedoms.pressure };
    this.mass = new AlgebraicMultigrid(threads, { ...mass, rows: firstInBed }, freedoms.pressure, {
      coarse: noCoarseLevel,
    });

    this.compliances = localCompliances(system);
    const mobilities = cellMobilities(system, viscous, volumes);
    const inFluid = viscousMatrix(workspace, nodes, (field, inside) =>
      term(
        { ...inside, ruleDegree: 0 },
        grad(field),
        grad(field),
        ({ sides }) => mobilities[sides?.[0].cellNumber ?? 0],
      ),
    );
    const whole = byRows(group.count, group.count, SCALAR, (row, sums) => {
      if (row >= firstInBed) return addRow(sums, -1, D, row);
      addRow(sums, 1, inFluid, row);
      // A pressure that is pinned holds the level only as firmly as that one node can.
      if (freedoms.pressure.isFixed(row)) sums.add(row, this.compliances[row]);
    });
    const { columns, count } = darcyUnknowns(nodes);
    const isFixed = (node: number): boolean => node >= firstInBed && freedoms.pressure.isFixed(node);
    this.prolongation = linearProlongation(group, { isFixed }, count, (node) => columns[node]);
    this.restriction = sparseTranspose(this.prolongation);
    this.darcy = new AlgebraicMultigrid(
      threads,
      galerkinProduct(this.restriction, whole, this.prolongation),
      new Freedom(count, 1),
    );
    [this.darcyLoad, this.darcyPressure] = [sharedFloats(count), sharedFloats(count)];

    const sharers = new Uint8Array(nodes.setting.mesh.entities(0).count);
    for (const vertex of group.vertices.subarray(0, firstInBed)) if (vertex >= 0) sharers[vertex]++;
    const { start, end } = nodes.setting.pressure;
    this.compliances.forEach((compliance, node) => {
      const mayJump = node >= end - start && sharers[group.vertices[node]] > 1;
      if (compliance === 0 || (columns[node] >= 0 && !mayJump)) return;
      const stiffness = 1 / compliance - VISCOUS_STIFFNESS / meanDiagonal(mass, node);
      if (stiffness > 0) this.local.push([node, stiffness]);
    });
  }

  /** q ≈ S⁻¹ r, for an r that is zero where the pressure is fixed. */
  solve(q: Float64Array, r: Float64Array): void {
    const { threads, freedoms, nodes } = this.system;
    const { restriction, prolongation, darcyLoad, darcyPressure } = this;
    q.fill(0, nodes.firstInBed);
    this.mass.solve(q, r);
    for (const [node, stiffness] of this.local) q[node] += stiffness * r[node];
    threads.run('transfer', restriction.rows, darcyLoad, 0, 1, restriction, r, 1);
    this.darcy.solve(darcyPressure, darcyLoad);
    threads.run('transfer', prolongation.rows, q, 1, 1, prolongation, darcyPressure, 1);
    freedoms.pressure.project(q);
  }
}
