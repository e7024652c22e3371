// What an interface law is. The normal n points out of the bed, and T is the fluid's stress. The tangents τₐ are those of
// `tangentsOf`: one in 2D, and two in 3D. A vector along the interface has one component for each.
import type { Matrix, Vector } from '../../linalg/small-matrix.js';
import type { Parameter, ValuesOf } from './parameters.js';

/**
 * The vectors along the interface that a condition can hold: v·τₐ, τₐ·Tn, v_pm·τₐ and τₐ·G, where G = ∇p_pm − force
 * drives the flow in the bed.
 */
export const VECTOR_QUANTITIES = ['slip', 'shear', 'bedSlip', 'driveAlong'] as const;

export type VectorQuantity = (typeof VECTOR_QUANTITIES)[number];

export type ScalarQuantity =
  | 'normalVelocity' //    v·n
  | 'slipDivergence' //    Σ ∂(v·τₐ)/∂τₐ
  | 'fluidPressure' //     p
  | 'normalStress' //      n·Tn
  | 'bedNormalVelocity' // v_pm·n
  | 'bedPressure' //       p_pm
  | 'driveAcross' //       n·G
  | 'constant'; //         1

/** The factor of each quantity in a sum that is zero. */
export type ScalarCondition = Partial<Record<ScalarQuantity, number> & Record<VectorQuantity, Vector>>;

/** The same for a sum that is a vector along the interface. A number stands for that multiple of the identity. */
export type VectorCondition = Partial<Record<ScalarQuantity, Vector> & Record<VectorQuantity, Matrix | number>>;

export interface Conditions {
  /** The balance of mass, which holds v·n. */
  mass: ScalarCondition;
  /** The balance of normal forces, which holds p_pm. */
  normal: ScalarCondition;
  /** The slip condition, which holds the slip or the shear. */
  tangential: VectorCondition;
}

/** In cell units. The rows of N and M are the tangents; the columns of M are the tangents and then the normal. */
export interface InterfaceCoefficients {
  /** The height above the grains at which the others hold. */
  offset: number;
  N: Matrix;
  Ns: Vector;
  M: Matrix;
  /** What the higher-order law adds. It is known for 2D shapes. */
  higher?: { W: number; A: Vector; C: number };
}

/** What is known at a point of the interface. Vectors and tensors are on the tangents there. */
export interface Site<Values = Record<string, unknown>> {
  viscosity: number;
  /** τₐ·Kτ_b, τₐ·Kn and n·Kn */
  K: { along: Matrix; mixed: Vector; across: number };
  /** The coefficients of the bed's cell, and the length ℓ of their unit. Only a law that `needsCell` may ask. */
  cell(): InterfaceCoefficients & { scale: number };
  /** The law's parameters as given, or their defaults. */
  parameters: Values;
  /** An error at a key of the bed's `interface`. */
  error(key: string, message: string): Error;
}

/** What schemes, solvers and cases may ask of a law, before any cell is solved. A trait that is left out is false. */
export interface LawTraits<Values = Record<string, unknown>> {
  /** It takes its coefficients from the bed's cell. */
  needsCell?: boolean;
  /** It has no form for 3D, nor around an axis. */
  only2D?: boolean;
  /** One region's flow does not feel the other's, so no pressure given in the bed fixes that of the fluid. */
  oneWay?: boolean;
  /** v·n differs from v_pm·n. */
  fluxJump?: boolean;
  /** It gives p_pm on the interface, whatever the fluid does. */
  fixesBedPressure?: boolean;
  /** It holds for a non-Newtonian fluid: it only ties the slip to the shear rate. */
  nonNewtonian?: boolean;
  /** Whether its terms make a symmetric matrix, with these parameters. */
  isSymmetric?(parameters: Values): boolean;
}

export interface Law<Declared extends Record<string, Parameter> = Record<string, Parameter>> {
  /** The form of T, unless the case chooses. */
  stress: 'gradient' | 'symmetric';
  /** By their keys in a case's `interface`. Laws that share a key share its meaning. */
  parameters: Declared;
  traits: LawTraits<ValuesOf<Declared>>;
  conditions(site: Site<ValuesOf<Declared>>): Conditions;
  /** What the user should know about this law on this bed. */
  warnings?(site: Site<ValuesOf<Declared>>): string[];
}

export type LawWithoutParameters = Law<Record<never, Parameter>>;

/** v·n = v_pm·n */
export const CONTINUOUS_FLUX: ScalarCondition = { normalVelocity: 1, bedNormalVelocity: -1 };

/** p_pm = −n·Tn */
export const NORMAL_FORCES: ScalarCondition = { bedPressure: 1, normalStress: 1 };
