/** A computed value, with an estimate of its absolute error. */
export interface Estimate<Value = number> {
  value: Value;
  error: Value;
}

/** Rows first; null where an entry was not computed. */
export type Tensor = (number | null)[][];

/** What the higher-order law adds, with s = τ·Tn. Only for shapes whose pores run through in every direction. */
export interface HigherOrder {
  /** For the higher-order law: v·n − v_pm·n = ℓ² W ∂s/∂τ / μ. */
  W: Estimate;
  /** For the higher-order law: p_pm gains ℓ A·∇p_pm. */
  A: Estimate<number[]>;
  /** For the higher-order law: p_pm gains ℓ C ∂s/∂τ. */
  C: Estimate;
}

/** The constants of the generalized interface conditions over a 2D bed, in cell units. */
export interface PlaneInterface extends Partial<HigherOrder> {
  /** Height of the interface above the highest solid point. */
  offset: number;
  /** Minus the slip length, in cell units. In 3D it is 2 × 2, on the axes x and y. */
  N: Estimate;
  /** The jump in pressure that a unit shear makes. Null if no pore leads down through the bed. */
  Ns: Estimate<number | null>;
  /**
   * The slip that a pressure gradient along each axis makes, in cell units². In 3D it is 2 × 3, with rows for x and y.
   */
  M: Estimate<number[]>;
  /** √K₁₁/|N|: Beavers and Joseph's α with the same slip length. Null if N is zero within its error. */
  alphaBJ: Estimate<number | null>;
}

/** What every cell solver returns, in cell units (voxels for an image). */
export interface CellCoefficients<Interface> {
  converged: boolean;
  porosity: number;
  /** The fraction of the cell in pores that span it in some direction. */
  connectedPorosity: number;
  /** For each axis, whether any flow can cross the cell along it. */
  percolates: boolean[];
  permeability: Estimate<Tensor>;
  interface: Interface | null;
  /** What the user should know about these numbers, one sentence each. */
  warnings: string[];
}
