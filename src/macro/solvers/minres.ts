// MINRES on the whole system of the mixed scheme, in the norms of Holter, Kuchta and Mardal (2020). With κ = K/μ and L
// the domain's shorter side, the preconditioner inverts one block for each field:
//   v: its own viscous and friction terms      v_pm: (v, w)/κ + L² (∇·v, ∇·w)/κ
//   p: (p, q)/μ       p_pm: κ (p, q)/L²        the trace: H(−½)/μ + κ H(½)
import { assemble } from '../../fem/assemble.js';
import { overCells } from '../../fem/domains.js';
import { plusTranspose, term } from '../../fem/forms.js';
import { div, transformed, value, type Coefficient } from '../../fem/operators.js';
import { sideLengths } from '../../geometry/box.js';
import type { Condition, Region } from '../../model/case.js';
import { isOpen } from '../../model/conditions.js';
import type { Block } from '../../linalg/block-matrix.js';
import type { LinearMap } from '../../linalg/krylov.js';
import { arraysOf, minres as minresSteps, operatorOf } from '../../linalg/minres.js';
import { Subdomain } from '../../linalg/subdomains/subdomain.js';
import { verticesOf } from '../../mesh/mesh.js';
import { caseError } from '../case-error.js';
import { chordOf, interfaceOf } from '../meshes/coupled-mesh.js';
import type { Problem } from '../problem.js';
import { resistance } from '../schemes/parts/darcy.js';
import { iterating, type Correction } from './refinement.js';
import { chordLength, mobilityAt, type Regions } from './regions.js';
import { PARTITIONED, type Solver } from './solver.js';
import type { Matrix } from 'ml-matrix';
import { denseAlgebra, eigenpairs } from '../../linalg/dense.js';

/** The fractional norms take dense eigenproblems, which for more unknowns than this take minutes. */
const MAX_TRACE = 1500;

// Fractional Sobolev norms on a curve, for polynomials that may jump between its edges (Holter, Kuchta and Mardal, 2020).

/** An edge's unknowns are the amplitudes of the Legendre polynomials from its first end to its second. */
interface CurveEdge {
  ends: readonly number[];
  length: number;
}

/** ∫ u′v′ on the edges, and [u][v]/h at the vertices between them and at the ends where u is zero. */
function stiffnessOf(edges: readonly CurveEdge[], modes: number, isZeroAt: (vertex: number) => boolean): Matrix {
  const stiffness = denseAlgebra().Matrix.zeros(modes * edges.length, modes * edges.length);
  const add = (i: number, j: number, entry: number): void => void stiffness.set(i, j, stiffness.get(i, j) + entry);
  const orders = [...Array(modes).keys()];
  const meeting = new Map<number, { edge: number; sign: number }[]>();
  edges.forEach(({ ends, length }, edge) => {
    ends.forEach((vertex, end) => meeting.set(vertex, [...(meeting.get(vertex) ?? []), { edge, sign: 2 * end - 1 }]));
    for (const m of orders) {
      for (const n of orders.filter((order) => (order + m) % 2 === 0))
        add(modes * edge + m, modes * edge + n, (2 * Math.min(m, n) * (Math.min(m, n) + 1)) / length);
    }
  });
  meeting.forEach((sides, vertex) => {
    if (sides.length === 1 && !isZeroAt(vertex)) return;
    const step = sides.reduce((sum, { edge }) => sum + edges[edge].length, 0) / sides.length;
    const jump = sides.flatMap(({ edge, sign }, side) =>
      orders.map((n) => [modes * edge + n, (-1) ** side * sign ** n]),
    );
    for (const [i, a] of jump) for (const [j, b] of jump) add(i, j, (modes ** 2 * a * b) / step);
  });
  return stiffness;
}

const curveMasses = (edges: readonly CurveEdge[], modes: number): number[] =>
  edges.flatMap(({ length }) => Array.from({ length: modes }, (_, n) => length / (2 * n + 1)));

/** H(s) = (MU) Λˢ (MU)ᵀ, where (A + M/size²) U = M U Λ and UᵀMU = I. `size` is the length at which waves count as long. */
export function fractionalNorm(
  edges: readonly CurveEdge[],
  modes: number,
  { power, size, isZeroAt }: { power: number; size: number; isZeroAt: (vertex: number) => boolean },
): Matrix {
  const roots = curveMasses(edges, modes).map(Math.sqrt);
  const pairs = eigenpairs(stiffnessOf(edges, modes, isZeroAt).divRowVector(roots).divColumnVector(roots));
  const halves = pairs.map(({ value, vector }) =>
    vector.map((entry, k) => entry * roots[k] * (value + size ** -2) ** (power / 2)),
  );
  const half = new (denseAlgebra().Matrix)(halves);
  return half.transpose().mmul(half);
}

const breadthOf = ({ flowCase }: Problem): number => Math.min(...sideLengths(flowCase.domain.bounds));

function traceBlock({ context: { problem }, partition, workspace }: Regions): Block {
  const { mesh, pieces, trace } = partition;

  const verticesOn = (region: Region, holds: (condition: Condition) => boolean): Set<number> =>
    new Set(
      problem.flowCase.boundary
        .flatMap(({ condition }, k) => (holds(condition) ? pieces[k][region] : []))
        .flatMap((facet) => verticesOf(mesh, facet)),
    );
  const facets = interfaceOf(partition, 'bed');
  const unknowns = trace.unknownsOn(facets);
  if (unknowns.length > MAX_TRACE) {
    const cause = `minres takes ${MAX_TRACE} unknowns on the interface, and this has ${unknowns.length}`;
    throw caseError(problem.flowCase, 'method.solver', `${cause}. Take a coarser mesh, or neumann-neumann`);
  }
  const modes = unknowns.length / facets.length;
  const edges = facets.map((facet) => ({ ends: verticesOf(mesh, facet), length: chordLength(mesh, facet) }));
  const [openFluid, openBed] = [verticesOn('fluid', isOpen), verticesOn('bed', isOpen)];
  const size = breadthOf(problem);
  const ofFluid = fractionalNorm(edges, modes, { power: -0.5, size, isZeroAt: (vertex) => !openFluid.has(vertex) });
  const ofBed = fractionalNorm(edges, modes, { power: 0.5, size, isZeroAt: (vertex) => openBed.has(vertex) });
  const middles = facets.map((facet) => chordOf(mesh, facet).middle);
  const roots = middles.flatMap((middle) => Array<number>(modes).fill(Math.sqrt(mobilityAt(problem, middle))));
  const sum = ofBed.mulRowVector(roots).mulColumnVector(roots).add(ofFluid.div(problem.flowCase.fluid.viscosity));
  return {
    unknowns: workspace.copy(Int32Array, unknowns),
    values: workspace.copy(Float64Array, sum.to1DArray()),
    position: middles[0],
    symmetric: true,
  };
}

/** The preconditioner's blocks of the fluid's pressure and of the bed's two fields. */
function volumeBlocks({ context: { problem }, partition, workspace }: Regions): readonly Block[] {
  const { mesh, cells, space, pressure, bedFields } = partition;
  const [flux, bedPressure] = bedFields;
  const [fluid, bed] = [overCells(mesh, cells.fluid), overCells(mesh, cells.bed)];
  const conductance = (power: number): Coefficient => {
    const at = ({ x }: { x: readonly number[] }): number => (mobilityAt(problem, x) / breadthOf(problem) ** 2) ** power;
    return problem.bed.permeability.constant ? at({ x: [] }) : at;
  };
  return assemble(workspace, space, [
    term(fluid, value(pressure), value(pressure), 1 / problem.flowCase.fluid.viscosity),
    plusTranspose(term(bed, transformed(resistance(problem), value(flux)), value(flux), 1 / 2)),
    term(bed, div(flux), div(flux), conductance(-1)),
    term(bed, value(bedPressure), value(bedPressure), conductance(1)),
  ]).blocks;
}

/** The inverse of the norm's matrix. */
export function normInverse(regions: Regions): LinearMap {
  const { workspace, partition, pieces, system, trace } = regions;
  const isVelocity = (k: number): boolean => k >= partition.velocity.start && k < partition.velocity.end;
  const isTie = (k: number): boolean => k >= system.matrix.size;
  const [velocities, ties] = [isVelocity, isTie].map((kind) => pieces.fluid.interior.filter(kind));
  const others = pieces.fluid.interior.filter((k) => !isVelocity(k) && !isTie(k)).concat(pieces.bed.interior);
  const blockOn = (blocks: readonly Block[], interior: number[]): Subdomain =>
    new Subdomain(workspace, { blocks, border: [], interior });
  const parts = [
    blockOn(pieces.fluid.blocks, velocities),
    blockOn(volumeBlocks(regions), others),
    blockOn([traceBlock(regions)], trace),
  ];
  // The multipliers of the ties take their exact Schur complement.
  const tied = ties.length > 0 && new Subdomain(workspace, { ...pieces.fluid, border: ties, interior: velocities });
  return (residual) => {
    const result = new Float64Array(residual.length);
    for (const part of parts) {
      part.load(residual);
      part.solve();
      part.writeTo(result);
    }
    if (tied) {
      tied.load();
      tied.vector.set(ties.map((k) => residual[k]));
      tied.solve();
      ties.forEach((k, place) => (result[k] = -tied.vector[place]));
    }
    return result;
  };
}

function correction(regions: Regions): Correction {
  const { size } = regions.matrix;
  const space = arraysOf(size);
  const [matrix, preconditioner] = [(x: Float64Array) => regions.product(x), normInverse(regions)].map(operatorOf);
  return (residual, follow) => {
    const change = space.vector();
    follow(minresSteps(space, matrix, preconditioner, change, residual));
    return change;
  };
}

export const minres: Solver = {
  ...PARTITIONED,
  schemes: ['mixed'],
  lacksLaws: ['asymmetric'],
  options: ['tolerance', 'maxIterations'],
  linearSolver: iterating(correction),
};
