// On the interface n points out of the bed, τ is n turned clockwise, and T is the fluid's stress.

/** What an interface condition can speak of. */
export interface Quantities {
  /** v·n, v·τ and ∂(v·τ)/∂τ */
  normalVelocity: number;
  slip: number;
  slipSlope: number;
  /** p, τ·Tn and n·Tn */
  fluidPressure: number;
  shear: number;
  normalStress: number;
  /** v_pm·n, v_pm·τ and p_pm */
  bedNormalVelocity: number;
  bedSlip: number;
  bedPressure: number;
  /** τ·G and n·G, where G = ∇p_pm − force is what drives the flow in the bed. */
  driveAlong: number;
  driveAcross: number;
  /** 1 */
  constant: number;
}

/** The factor of each quantity in a sum that is zero. */
export type Relation = Partial<Quantities>;

export interface Conditions {
  /** It holds v·n. */
  mass: Relation;
  /** It holds p_pm. */
  normal: Relation;
  /** It holds v·τ or τ·Tn. */
  tangential: Relation;
}

/** A cell's interface coefficients at the interface's height, in cell units, and the length ℓ of that unit. */
export interface CellConstants {
  scale: number;
  N: number;
  Ns: number;
  M: readonly number[];
  /** What the higher-order law adds; known for 2D shapes. */
  higher?: { W: number; A: readonly number[]; C: number };
}

export const SQRT_K_READINGS = ['tangential', 'trace', 'isotropic'] as const;

export interface LawParameters {
  /** The Beavers–Joseph coefficient. */
  alpha?: number;
  /** The friction tensor, on the axes τ and n. */
  beta?: readonly (readonly number[])[];
  /** What K stands under the root: τ·Kτ, tr K / 2, or k where K = kI. */
  sqrtK?: (typeof SQRT_K_READINGS)[number];
}

/** What is known at a point of the interface. */
export interface Site {
  viscosity: number;
  /** τ·Kτ, τ·Kn and n·Kn */
  K: { along: number; mixed: number; across: number };
  /** Throws an InputError if the bed has no cell. */
  cell(): CellConstants;
  /** Those given, over the law's defaults. */
  parameters: LawParameters;
  /** A fault at a key of the case's `interface`. */
  fault(key: string, message: string): Error;
}

/** What schemes, solvers and cases may ask of a law, before any cell is solved. A trait that is left out is false. */
export interface LawTraits {
  /** It takes its coefficients from the bed's cell. */
  needsCell?: boolean;
  /** It has no form for 3D. */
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
  isSymmetric?(parameters: LawParameters): boolean;
}

export interface Law {
  /** The form of T, unless the case chooses. */
  stress: 'gradient' | 'symmetric';
  /** The parameters that it takes, with their defaults. */
  defaults: LawParameters;
  traits: LawTraits;
  conditions(site: Site): Conditions;
  /** What the user should know about this law on this bed. */
  warnings?(site: Site): string[];
}

/** v·n = v_pm·n */
export const CONTINUOUS_FLUX: Relation = { normalVelocity: 1, bedNormalVelocity: -1 };

/** p_pm = −n·Tn */
export const NORMAL_FORCES: Relation = { bedPressure: 1, normalStress: 1 };
