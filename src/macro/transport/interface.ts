import { assemble } from '../../fem/assemble.js';
import { acrossFacets, type Domain } from '../../fem/domains.js';
import { term } from '../../fem/forms.js';
import { otherSide, sum, times, value, type Coefficient, type Operator } from '../../fem/operators.js';
import type { Region } from '../../model/case.js';
import { BlockMatrix } from '../../linalg/block-matrix.js';
import { DirectSolver } from '../../linalg/direct/solver.js';
import { interfaceOf, REGIONS, byRegion } from '../meshes/coupled-mesh.js';
import { productOf, type TwoFields } from './setting.js';

/** The interface between two fields. Its normal points out of the bed. */
export class SoluteInterface {
  readonly domain: Domain;
  readonly traces: Record<Region, Operator>;
  /** The bed's value minus the fluid's. */
  readonly jump: Operator;
  /** Each field's unknowns on it, in the same order. */
  readonly unknowns: Record<Region, number[]>;
  /** G, on both sides. */
  readonly mass: BlockMatrix;

  constructor(private readonly halves: TwoFields) {
    const { mesh, fields, interface: pairs } = halves;
    this.domain = acrossFacets(mesh, pairs);
    this.traces = { bed: value(fields.bed), fluid: otherSide(value(fields.fluid)) };
    this.jump = sum(this.traces.bed, times(-1, this.traces.fluid));
    this.unknowns = byRegion((region) => [...new Set(fields[region].unknownsOn(interfaceOf(halves, region)))]);
    this.mass = this.massOn(REGIONS, 1);
  }

  /** ∫ weight c v, on the sides of these regions. */
  massOn(regions: readonly Region[], weight: Coefficient): BlockMatrix {
    const terms = regions.map((region) => term(this.domain, this.traces[region], this.traces[region], weight));
    return assemble(this.halves.workspace, this.halves.space, terms);
  }

  /** On each side of the interface, the values of the other; zero elsewhere. */
  across(values: Float64Array): Float64Array {
    const { bed, fluid } = this.unknowns;
    const swapped = new Float64Array(values.length);
    bed.forEach((own, k) => ([swapped[own], swapped[fluid[k]]] = [values[fluid[k]], values[own]]));
    return swapped;
  }

  /**
   * One step of the Robin–Robin splitting of Burman, Durst, Fernández and Guzmán. Each region is solved once, with a G
   * added to its matrix and with the load that it is handed. The bed returns the values that the fluid is to match.
   * `flux` is λ, what enters the fluid, on the fluid's unknowns. It is updated in place, and never differentiated for.
   */
  robinStep(
    a: number,
    before: Float64Array,
    flux: Float64Array,
    solve: Record<Region, (robinLoad: Float64Array) => Float64Array>,
  ): void {
    const data = new Float64Array(before.length);
    for (const k of this.unknowns.fluid) data[k] = a * before[k] - flux[k];
    const matched = this.across(solve.bed(productOf([this.mass], this.across(data))));
    for (const k of this.unknowns.fluid) data[k] = a * matched[k] + flux[k];
    const after = solve.fluid(productOf([this.mass], data));
    for (const k of this.unknowns.fluid) flux[k] -= a * (after[k] - matched[k]);
  }
}

/** Factors a sum of matrices on the unknowns of some regions. The others, like the `fixed` ones, keep what is given. */
export function factorOn(
  { workspace, space, fields }: TwoFields,
  regions: readonly Region[],
  matrices: readonly BlockMatrix[],
  fixed: Uint8Array,
): (load: Float64Array, given?: Float64Array) => Float64Array {
  const held = fixed.slice();
  for (const region of REGIONS) if (!regions.includes(region)) held.fill(1, fields[region].start, fields[region].end);
  if (!held.includes(0)) return (_, given) => given?.slice() ?? new Float64Array(space.size);
  const blocks = matrices.flatMap((matrix) => matrix.blocks);
  const isSymmetric = matrices.every(({ symmetric }) => symmetric);
  const solver = new DirectSolver(new BlockMatrix(workspace, space.size, blocks, isSymmetric), held);
  return (load, given) => workspace.scope(() => solver.solve(load, given).values);
}
