// The terms of Forchheimer's law on continuous elements, for Newton's method. `forchheimer-law.ts` has the notation.
import { withForm } from '../../fem/assemble.js';
import { acrossFacets, overCells } from '../../fem/domains.js';
import { joined, type WeakForm } from '../../fem/forms.js';
import { known } from '../../fem/known.js';
import { PointTerm } from '../../fem/nonlinear/point-term.js';
import { along, grad, sharing, value, type Coefficient, type QuadraturePoint } from '../../fem/operators.js';
import type { Workspace } from '../../kernels/dense.js';
import type { Block } from '../../linalg/block-matrix.js';
import { added, applied, identity, inverse, multiplied, squareMatrix, type Vector } from '../../linalg/small-matrix.js';
import { dot } from '../../linalg/vector.js';
import { tangentsOf } from '../../mesh/mesh.js';
import { isBrinkman } from '../../model/case.js';
import { bedNumber } from '../meshes/coupled-mesh.js';
import type { Problem } from '../problem.js';
import { bedsOf, byEquations, type BedOnMesh, type Setting } from '../schemes/continuous/setting.js';
import { addedSlopeForm } from '../schemes/parts/coupling.js';
import type { LinearSystem } from '../schemes/parts/system.js';
import { inertiaTensor, LinearisedLaw, seepageVelocity } from './forchheimer-law.js';

export type SolveLinear = (system: LinearSystem) => Float64Array;

/** The velocity of a solution at the quadrature points of a bed. */
function knownSeepage(
  problem: Problem,
  { bed, pressure }: BedOnMesh,
  values: Float64Array,
): (point: QuadraturePoint) => number[] {
  const slopes = known(grad(pressure), values);
  return sharing((point) => {
    const drive = slopes.map((slope, axis) => (bed.loads.force?.[axis](point.x) ?? 0) - slope(point));
    return seepageVelocity(problem, bed, point.x, drive);
  });
}

/** −(μI + βρ|v|K)⁻¹K, row by row. It turns ∇p − f of this solution into its velocity. */
export function negatedSecantMobility(problem: Problem, part: BedOnMesh, values: Float64Array): Coefficient[] {
  const { dimension, fluid } = problem.flowCase;
  const velocityAt = knownSeepage(problem, part, values);
  const B = inertiaTensor(problem, part.bed);
  const tensorAt = sharing((point) => {
    const [K, v] = [squareMatrix(part.bed.permeability(point.x)), velocityAt(point)];
    const speed = Math.sqrt(dot(v, applied(B, v)));
    return multiplied(inverse(added(identity(dimension, fluid.viscosity), multiplied(K, B), speed)), K).flat();
  });
  return Array.from({ length: dimension ** 2 }, (_, k) => (point) => -tensorAt(point)[k]);
}

/**
 * The interface laws take the flow along a bed from ∇p, by Darcy's law. So they are given ∇p + βρ|v|v in its place. That
 * drag is linearised about a solution, as DM (f − ∇p + βρ|z|z) − βρ|z|z.
 */
function interfaceDragForm(setting: Setting, part: BedOnMesh, about: Float64Array): WeakForm {
  const sorted = byEquations(setting);
  const { problem, mesh } = sorted;
  const { bed, pressure } = part;
  const pairs = sorted.interface.filter(([bedSide]) => bedNumber(mesh, bedSide) === bed.number);
  if (pairs.length === 0) return joined([]);
  const law = new LinearisedLaw(problem, bed);
  const velocityAt = knownSeepage(problem, part, about);
  const dragAt = sharing((point) => {
    law.about(bed.permeability(point.x), velocityAt(point));
    const tangents = tangentsOf(point.normal);
    const [D, M] = [law.tangent, law.mobility].map((tensor) => squareMatrix([...tensor]));
    const response = multiplied(tangents, multiplied(D, M));
    const drive = [...law.drag].map((entry, axis) => entry + (bed.loads.force?.[axis](point.x) ?? 0));
    return { response, constant: tangents.map((tangent, a) => dot(response[a], drive) - dot(tangent, law.drag)) };
  });
  const axes = [...Array(mesh.dimension).keys()];
  const tangential = axes.slice(0, -1);
  return addedSlopeForm(problem, acrossFacets(mesh, pairs), sorted, {
    operator: tangential.flatMap((a) =>
      along(
        grad(pressure),
        axes.map((axis) => (point) => -dragAt(point).response[a][axis]),
      ),
    ),
    known: tangential.map((a) => (point) => dragAt(point).constant[a]),
  });
}

/** One bed's terms, and its last velocity at each of their points. */
class BedIterate {
  private readonly term: PointTerm;
  private readonly points: Vector[] = [];
  private readonly law: LinearisedLaw;
  /** z, and the velocity of the last solution, which becomes z in the next step. */
  private readonly velocities: Float64Array;
  private readonly solved: Float64Array;
  private readonly isBrinkman: boolean;

  constructor(
    workspace: Workspace,
    { problem, mesh, velocity }: Setting,
    private readonly part: BedOnMesh,
  ) {
    const { bed, cells, pressure } = part;
    this.isBrinkman = isBrinkman(bed);
    const operator = this.isBrinkman ? value(velocity) : grad(pressure);
    this.term = new PointTerm(workspace, overCells(mesh, cells), operator, ({ x }) => {
      this.points.push(x);
      // A Darcy bed's mass balance is written as −∇·v = −source.
      return this.isBrinkman ? 1 : -1;
    });
    this.law = new LinearisedLaw(problem, bed);
    this.velocities = new Float64Array(mesh.dimension * this.points.length);
    this.solved = this.velocities.slice();
  }

  advance(): void {
    this.velocities.set(this.solved);
  }

  /** A Brinkman bed gains (Dv − βρ|z|z, w), and a Darcy bed has (v, ∇q). This adds the known parts to the load. */
  linearised({ beds }: Problem, load: Float64Array): Block[] {
    const { term, law, velocities } = this;
    const { size } = term;
    const { permeability, loads } = beds[this.part.bed.number];
    const [atZero, tangents] = [new Float64Array(velocities.length), new Float64Array(size * velocities.length)];
    const force = new Float64Array(size);
    this.points.forEach((x, point) => {
      law.about(permeability(x), velocities.subarray(size * point, size * (point + 1)));
      loads.force?.forEach((part, i) => (force[i] = part(x)));
      tangents.set(this.isBrinkman ? law.tangent : law.mobility, size * size * point);
      for (let i = 0; i < size; i++)
        atZero[size * point + i] = -(this.isBrinkman ? law.drag[i] : law.velocity(i, force));
    });
    term.subtractFrom(load, atZero);
    return term.blocksFor(tangents);
  }

  /** Reads the velocity of the linearised solution. Returns by how much that misses the law, relative to its size. */
  read({ beds }: Problem, values: Float64Array): number {
    const { term, law, velocities } = this;
    const { size } = term;
    const { permeability, loads } = beds[this.part.bed.number];
    const operands = term.applyTo(values);
    const [drive, next, assumed] = [new Float64Array(size), new Float64Array(size), new Float64Array(size)];
    let [defect, norm] = [0, 0];
    this.points.forEach((x, point) => {
      const [K, first] = [permeability(x), size * point];
      law.about(K, velocities.subarray(first, first + size));
      for (let i = 0; i < size; i++) drive[i] = (loads.force?.[i](x) ?? 0) - operands[first + i];
      for (let i = 0; i < size; i++) next[i] = this.isBrinkman ? operands[first + i] : law.velocity(i, drive);
      for (let i = 0; i < size; i++) assumed[i] = law.row(law.tangent, i, next) - law.drag[i];
      this.solved.set(next, first);
      law.about(K, next);
      const weight = Math.abs(term.weights[point]);
      for (let i = 0; i < size; i++) {
        defect += weight * (law.row(law.mobility, i, law.drag) - law.row(law.mobility, i, assumed)) ** 2;
        norm += weight * next[i] ** 2;
      }
    });
    return defect && Math.sqrt(defect / norm);
  }
}

/** The terms that Forchheimer's law adds to the system of continuous elements, through the steps of an iteration. */
export class ForchheimerTerms {
  private readonly iterates: BedIterate[];
  /** The solution about which the law is linearised, and the one that this gave. */
  private about?: Float64Array;
  private solved?: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    private readonly setting: Setting,
  ) {
    const parts = bedsOf(setting).filter(({ bed }) => bed.forchheimer);
    this.iterates = parts.map((part) => new BedIterate(workspace, setting, part));
  }

  /** The system as the last step had it. `instant` has the forces of the time that is solved for. */
  addTo(system: LinearSystem, instant: Problem): LinearSystem {
    const { iterates, about } = this;
    const setting = { ...this.setting, problem: instant };
    const onInterfaces = bedsOf(setting).flatMap((part) =>
      about && part.bed.forchheimer ? interfaceDragForm(setting, part, about) : [],
    );
    const { matrix, load } = withForm(system, setting.space, joined(onInterfaces));
    const more = iterates.flatMap((iterate) => iterate.linearised(instant, load));
    return { ...system, load, matrix: matrix.plus({ blocks: more, symmetric: true }) };
  }

  /** One step of Newton's. The `defect` is by how much its velocity misses the law, relatively, in the worst bed. */
  step(system: LinearSystem, instant: Problem, solveLinear: SolveLinear): { values: Float64Array; defect: number } {
    for (const iterate of this.iterates) iterate.advance();
    this.about = this.solved;
    const values = this.workspace.scope(() => solveLinear(this.addTo(system, instant)).slice());
    this.solved = values;
    return { values, defect: Math.max(...this.iterates.map((iterate) => iterate.read(instant, values))) };
  }
}
