import { unreachable } from '../../base/errors.js';
import { assemble } from '../../fem/assemble.js';
import { overFacets, type Domain } from '../../fem/domains.js';
import { term } from '../../fem/forms.js';
import { value, type Coefficient } from '../../fem/operators.js';
import type { Region } from '../../model/case.js';
import type { Workspace } from '../../kernels/dense.js';
import { BlockMatrix, type Block } from '../../linalg/block-matrix.js';
import { Subdomain, type Piece } from '../../linalg/subdomains/subdomain.js';
import { interfaceOf, endsOf, byRegion } from '../meshes/coupled-mesh.js';
import type { Partition } from '../schemes/scheme.js';
import type { ByRegion, SolverContext } from './solver.js';
import type { LinearSystem } from '../schemes/parts/system.js';
import { distance } from '../../geometry/plane/point.js';
import { total } from '../../linalg/vector.js';
import type { Facet, Mesh } from '../../mesh/mesh.js';
import type { Problem } from '../problem.js';

/**
 * A system, with the multipliers of its ties, cut in two. The pieces share the bed's pressure on the interface: the
 * trace. The law's terms all belong to the fluid's piece, so each law holds in full in every solve there.
 */
export class Regions {
  readonly workspace: Workspace;
  readonly partition: Partition;
  readonly matrix: BlockMatrix;
  readonly fixed: Uint8Array;
  /** The interface, from the bed's side. */
  readonly surface: Domain;
  /** The free unknowns of the trace. */
  readonly trace: number[] = [];
  readonly pieces: ByRegion<Piece>;
  /** The fluid's blocks that hold the trace. */
  readonly coupling: BlockMatrix;

  constructor(
    readonly context: SolverContext,
    readonly system: LinearSystem,
  ) {
    this.workspace = system.matrix.workspace;
    this.partition = context.discretisation.partition ?? unreachable('a scheme claims a partition, and lacks it');
    this.matrix = system.constraints.border(system.matrix);
    this.fixed = new Uint8Array(this.matrix.size);
    this.fixed.set(system.constraints.fixed);
    const { mesh, bedFields } = this.partition;
    this.surface = overFacets(mesh, interfaceOf(this.partition, 'bed'));

    const inBed = new Uint8Array(this.matrix.size);
    for (const { start, end } of bedFields) inBed.fill(1, start, end);
    const onSurface = this.mass(1).diagonal();
    const blocks: ByRegion<Block[]> = { fluid: [], bed: [] };
    const interior: ByRegion<number[]> = { fluid: [], bed: [] };
    for (const block of this.matrix.blocks) blocks[block.unknowns.every((k) => inBed[k]) ? 'bed' : 'fluid'].push(block);
    for (let k = 0; k < inBed.length; k++)
      if (!this.fixed[k]) (onSurface[k] > 0 ? this.trace : interior[inBed[k] ? 'bed' : 'fluid']).push(k);
    this.pieces = byRegion((region) => ({ blocks: blocks[region], border: this.trace, interior: interior[region] }));
    const onInterface = blocks.fluid.filter(({ unknowns }) => unknowns.some((k) => inBed[k]));
    this.coupling = new BlockMatrix(this.workspace, this.matrix.size, onInterface, false);
  }

  /** ⟨c p, q⟩ on the interface. */
  mass(coefficient: Coefficient): BlockMatrix {
    const trace = value(this.partition.trace);
    return assemble(this.workspace, this.partition.space, [term(this.surface, trace, trace, coefficient)]);
  }

  /** A region whose trace is free, with these blocks in place of the other region. */
  withRobin(region: Region, { blocks }: BlockMatrix): Subdomain {
    return new Subdomain(this.workspace, this.pieces[region], 0, blocks);
  }

  onTrace(whole: Float64Array): Float64Array {
    return Float64Array.from(this.trace, (unknown) => whole[unknown]);
  }

  /** A vector of the scheme's unknowns, with room for the ties. */
  padded(vector: Float64Array, ties: readonly number[] = []): Float64Array {
    const whole = new Float64Array(this.matrix.size);
    whole.set(vector);
    whole.set(ties, vector.length);
    return whole;
  }

  /** A x on the free unknowns, where A is the whole matrix by default. */
  product(x: Float64Array, matrix = this.matrix): Float64Array {
    return this.workspace.scope(() => this.onFree(matrix.residual(x), -1));
  }

  /** load − A x on the free unknowns. */
  residual(load: Float64Array, x: Float64Array, matrix = this.matrix): Float64Array {
    return this.workspace.scope(() => this.onFree(matrix.residual(x, load), 1));
  }

  /** A copy outside the workspace, with zeros for the fixed unknowns. */
  private onFree(vector: Float64Array, factor: number): Float64Array {
    const copy = new Float64Array(vector.length);
    for (let k = 0; k < copy.length; k++) if (!this.fixed[k]) copy[k] = factor * vector[k];
    return copy;
  }
}

// On two half planes, a wave of wavenumber k in the normal velocity needs a pressure of 2μk from the fluid, and of
// 1/(κk) from the bed, where κ = K/μ. The solvers take their parameters from the waves that the interface's mesh holds.

export interface Waves {
  viscosity: number;
  mobility: number;
  /** The least and the greatest wavenumber. */
  low: number;
  high: number;
}

/** In a bed that is sealed in one direction, the mean of K is taken as this fraction of its trace. */
const LEAST_FRACTION = 1e-3;

/** √(det K)/μ */
export function mobilityAt({ bed: { permeability }, flowCase }: Problem, x: readonly number[]): number {
  const [a, b, c, d] = permeability(x);
  return Math.sqrt(Math.max(a * d - b * c, (LEAST_FRACTION * (a + d)) ** 2)) / flowCase.fluid.viscosity;
}

export const chordLength = (mesh: Mesh, facet: Facet): number => distance(...endsOf(mesh, facet));

/** Returns the waves at a point. Half of the shortest spans this many of the trace's `nodes`, and at most one facet. */
export function wavesOn(
  { context: { problem }, partition, trace }: Regions,
  nodes: number,
): (x: readonly number[]) => Waves {
  const { mesh, interface: pairs } = partition;
  const low = Math.PI / total(pairs.map(([facet]) => chordLength(mesh, facet)));
  const high = low * pairs.length * Math.max(1, Math.round(trace.length / pairs.length) / nodes);
  return (x) => ({ viscosity: problem.flowCase.fluid.viscosity, mobility: mobilityAt(problem, x), low, high });
}
