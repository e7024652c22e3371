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
import { resistance } from '../schemes/parts/resistance.js';
import { fractionalNorm } from './fractional.js';
import { iterating, type Correction } from './refinement.js';
import type { Regions } from './regions.js';
import { PARTITIONED, type Solver } from './solver.js';
import { chordLength, mobilityAt } from './waves.js';

/** The fractional norms take dense eigenproblems, which for more unknowns than this take minutes. */
const MAX_TRACE = 1500;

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

/** Those of the fluid's pressure and of the bed's two fields. */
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
