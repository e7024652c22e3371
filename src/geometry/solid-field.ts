import type { Triple } from './pore-image.js';

/** A 3D solid as a grid sees it: which points it holds, and where a grid line meets its surface. */
export interface SolidField {
  /**
   * The solid stretches [from, to] of the line through `point` along `axis` (0, 1 or 2), as coordinates on that axis:
   * sorted, disjoint, and complete between `low` and `high`.
   */
  spans(axis: number, point: Triple, low: number, high: number): [from: number, to: number][];
}

/** A solid that also tells at little cost whether it holds a point. */
export interface SolidBlock extends SolidField {
  holds(point: Triple): boolean;
}

/** As `spans`, but for each shape apart, with its place in the cell's list, and in no order. */
export type ShapeSpans = (...line: Parameters<SolidField['spans']>) => [from: number, to: number, shape: number][];

/** The shapes of a periodic cell by their kind. Where they overlap, the least permeable holds. */
export interface PorousPhases {
  solid: SolidField;
  porous: { field: SolidField; permeability: number }[];
}

/** A periodic 3D cell with exact shapes, on [0, size]. */
export interface SolidCell {
  size: Triple;
  /** The cell repeated in all directions. */
  periodic: SolidField;
  shapeSpans: ShapeSpans;
  /** If some shapes are porous. The other fields take those as solid. */
  phases?: PorousPhases;
  /** The cell repeated sideways and downwards only; the top row is the cell itself. */
  bed: SolidField;
  /** The height of the bed's highest solid point. */
  bedTop: number;
  /** The same towards the low (−1) or the high (+1) end of any axis. */
  outermost(axis: number, sign: number): number;
  /** Some cells alone, chosen by their numbers along each axis. A shape stays whole, unless it never ends. */
  block(hasCell: (cell: Triple) => boolean): SolidBlock;
  shapeCount: number;
  /** The least width of a grain or fibre. A flat sheet counts by its breadth, since no grid can miss it. */
  narrowest: number;
  /** The least thickness of a plate, a disc or a shell. */
  thinnestPlate: number;
  /** Whether any solid has a sharp edge, or a rim that a grid cannot tell from one. */
  hasEdges: boolean;
  /** Whether every solid is curved in all directions, as a sphere is and a fibre is not. */
  hasOnlyRoundGrains: boolean;
  /** The axes along which the periodic medium does not change. */
  uniformAxes: number[];
}
