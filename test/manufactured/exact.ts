// Any smooth fields solve some Stokes–Darcy problem. This finds its sources, boundary data and interface defects.
// Where a paper's "exact solution" is wrong, the defects that it claims to be zero are not.
import type { Condition, Loads, Region } from '../../src/model/case.js';
import { dot } from '../../src/linalg/vector.js';
import type { ScalarQuantity, VectorQuantity } from '../../src/macro/laws/law.js';
import { smooth } from './derivative.js';

type Formula = string | number;
type Vector = readonly number[];

/** In 2D a vector along the interface has one component. */
export type Quantities = Record<ScalarQuantity | VectorQuantity, number>;

export interface ClosedForm {
  velocity: Formula[];
  pressure: Formula;
  bedPressure: Formula;
  permeability: Formula[][];
  /** Zero by default. The fluid's force follows from the fields. */
  bedForce?: Formula[];
}

const AXES = [0, 1];
const sum = (term: (axis: number) => number) => term(0) + term(1);

export class ExactFlow {
  private readonly v;
  private readonly p;
  private readonly head;
  private readonly K;
  private readonly f;

  constructor(
    form: ClosedForm,
    readonly viscosity: number,
    readonly stress: 'gradient' | 'symmetric',
  ) {
    this.v = form.velocity.map(smooth);
    this.p = smooth(form.pressure);
    this.head = smooth(form.bedPressure);
    this.K = form.permeability.map((row) => row.map(smooth));
    this.f = (form.bedForce ?? [0, 0]).map(smooth);
  }

  at(x: Vector, region: Region) {
    if (region === 'fluid') return { velocity: this.v.map((part) => part(x)), pressure: this.p(x) };
    const drive = this.drive(x);
    return {
      velocity: this.K.map((row) => -sum((j) => row[j](x) * drive[j]) / this.viscosity),
      pressure: this.head(x),
    };
  }

  /** Tn */
  traction(x: Vector, n: Vector): number[] {
    return AXES.map((i) => sum((j) => this.viscous(i, j, (part) => part(x)) * n[j]) - this.p(x) * n[i]);
  }

  loads(): Record<Region, Loads> {
    const { v, p, head, K, f, viscosity } = this;
    const fluidForce = (i: number) => (x) => p.by(i)(x) - sum((j) => this.viscous(i, j, (part) => part.by(j)(x)));
    const fluxSlope = (x, i: number, j: number) =>
      K[i][j].by(i)(x) * this.drive(x)[j] + K[i][j](x) * (head.by(j).by(i)(x) - f[j].by(i)(x));
    return {
      fluid: { force: AXES.map(fluidForce), source: (x) => sum((i) => v[i].by(i)(x)) },
      bed: { force: f, source: (x) => -sum((i) => sum((j) => fluxSlope(x, i, j))) / viscosity },
    };
  }

  /** The data of a boundary piece in one region. A flux or a traction needs the outward normal. */
  condition(kind: Condition['kind'], region: Region, normal: Vector): Condition {
    if (kind === 'velocity') return { kind, velocity: AXES.map((i) => (x) => this.at(x, region).velocity[i]) };
    if (kind === 'traction' && region === 'fluid')
      return { kind, traction: AXES.map((i) => (x) => this.traction(x, normal)[i]) };
    if (kind === 'flux' && region === 'bed') return { kind, flux: (x) => dot(this.at(x, region).velocity, normal) };
    if (kind === 'pressure' && region === 'bed') return { kind, pressure: this.head };
    throw new Error(`Arbitrary fields do not meet a ${kind} condition in the ${region}.`);
  }

  /** `n` points out of the bed. */
  onInterface(x: Vector, n: Vector): Quantities {
    const tangent = [n[1], -n[0]];
    const [fluid, bed, traction] = [this.at(x, 'fluid'), this.at(x, 'bed'), this.traction(x, n)];
    return {
      normalVelocity: dot(fluid.velocity, n),
      slip: dot(fluid.velocity, tangent),
      slipDivergence: sum((i) => sum((j) => tangent[i] * this.v[i].by(j)(x) * tangent[j])),
      fluidPressure: fluid.pressure,
      shear: dot(traction, tangent),
      normalStress: dot(traction, n),
      bedNormalVelocity: dot(bed.velocity, n),
      bedSlip: dot(bed.velocity, tangent),
      bedPressure: bed.pressure,
      driveAlong: dot(this.drive(x), tangent),
      driveAcross: dot(this.drive(x), n),
      constant: 1,
    };
  }

  /** ∇p_pm − f */
  private drive(x: Vector): number[] {
    return AXES.map((j) => this.head.by(j)(x) - this.f[j](x));
  }

  /** An entry of the viscous stress, with `take` applied to each derivative in it. */
  private viscous(i: number, j: number, take): number {
    return this.viscosity * (take(this.v[i].by(j)) + (this.stress === 'symmetric' ? take(this.v[j].by(i)) : 0));
  }
}
