/** A computed value, with an estimate of its absolute error. */
export interface Estimate<Value = number> {
  value: Value;
  error: Value;
}

/** Rows first; null where an entry was not computed. */
export type Tensor = (number | null)[][];

/** What the higher-order law adds, with s = τ·Tn. Only for shapes whose pores run through in every direction. */
export interface HigherOrder {
  /** v·n − v_pm·n = ℓ² W ∂s/∂τ / μ */
  W: Estimate;
  /** p_pm gains ℓ A·∇p_pm + ℓ C ∂s/∂τ. */
  A: Estimate<number[]>;
  C: Estimate;
}

/** The constants of the generalized interface conditions over a 2D bed, in cell units. */
export interface PlaneInterface extends Partial<HigherOrder> {
  /** Height of the interface above the highest solid point. */
  offset: number;
  N: Estimate;
  /** Null if no pore leads down through the bed, so that no pressure far below is defined. */
  Ns: Estimate<number | null>;
  M: Estimate<number[]>;
  /** √K₁₁ / |N|; null if N is zero within its error. */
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
