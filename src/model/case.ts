// The plain description of a flow, which the macroscale and the resolved solvers both read. Values are SI, or in any
// consistent system. The last axis points up.
import type { Box } from '../geometry/box.js';
import type { Expression } from '../base/expression/expression.js';
import type { PlaneCell } from '../geometry/plane/cell.js';
import type { PoreImage } from '../geometry/pore-image.js';
import type { SolidCell } from '../geometry/solid-field.js';
import type { Sweep } from '../geometry/sweep.js';
import type { Matrix } from '../linalg/small-matrix.js';
import type { Domain, Side } from './domain.js';
import type { Hydraulics } from './head.js';
import type { GridOverBed } from './gridded.js';
import type { Rheology } from './rheology.js';
import type { Schedule } from './time.js';

/** A formula of a case file, with its constants put in. */
export interface Formula {
  /** Where the file has it. */
  key: string;
  expression: Expression;
  /** Set for a permeability, whose ratios matter and not its differences. */
  isPositive?: boolean;
}

/** A function of position. One from a case file throws an InputError where it has no valid value. */
export interface Field<Value = number> {
  /** Data that change in time take it as well. By default it is the end of the run. */
  (point: ArrayLike<number>, time?: number): Value;
  /** Its value, if that is the same everywhere. */
  constant?: Value;
  /** What it is made of, from which the mesh learns where it changes. A field that wraps another passes these on. */
  formulas?: readonly Formula[];
  /** Its values on rectangles, in any unit. */
  grid?: GridOverBed & { key: string };
}

export function uniform<Value>(value: Value): Field<Value> {
  return Object.assign(() => value, { constant: value });
}

/** With n the outward normal and T the stress. What is not listed is a wall. */
export type Condition =
  /** v is given. In a Darcy bed, only v·n. */
  | { kind: 'velocity'; velocity: Field[] }
  /** v = flux n, so a positive flux leaves. */
  | { kind: 'flux'; flux: Field }
  /** n·Tn = −pressure, and no flow along the boundary. In a Darcy bed, p = pressure. */
  | { kind: 'pressure'; pressure: Field }
  /** Tn = traction − pressure n. In a Darcy bed, p = −n·Tn. */
  | { kind: 'traction'; traction: Field[]; pressure?: Field }
  /** v·n = 0, and no shear. */
  | { kind: 'slip' };

/** No two pieces overlap. Piece k is `boundary[k]` of the case file. */
export interface BoundaryPiece {
  /** Unique in the case; results list the flux under it. */
  name: string;
  /** A part of a side of a domain of boxes, or a physical name of a mesh. */
  place: Side | { tag: string };
  condition: Condition;
  /** The volume that enters in unit time. `condition` is then a flux of 0, until a solve finds the developed profile. */
  rate?: Field;
  /** In a dual-porosity bed, the matrix is sealed unless this is given. */
  matrixPressure?: Field;
}

/** A cell repeated sideways from the domain's left edge, and downwards from `top`. */
export interface CellBed {
  kind: 'cell';
  /** Undefined if only the stored result of an image is given. */
  grains:
    | { kind: 'shapes'; cell: PlaneCell }
    | { kind: 'solids'; cell: SolidCell }
    | { kind: 'image'; image: PoreImage }
    | undefined;
  /** How far the highest solid point lies below the cell's top edge, in cell units. */
  headroom: number;
  /** ℓ, the length of one cell unit. */
  scale: number;
  /** The height of the top edge of the first row of cells. Undefined where ranges or a mesh's regions place the bed. */
  top: number | undefined;
  /** The domain's axes on those of the cell, as rows. A 2D domain takes a plane of a 3D cell. */
  axes: Matrix;
  /** Whether the cell turns from those axes so that its top faces a straight interface. Then no other side counts. */
  facesInterface: boolean;
  /** On a 3D mesh, the direction whose projection on the interface is the cell's first axis. K then follows a curved one. */
  firstAxis?: readonly number[];
}

/** The height that lies `offset` cell units above the highest solid point; −∞ where no cells stand at a known top. */
export function heightOver(bed: CellBed | PermeableBed | undefined, offset = 0): number {
  return bed?.kind === 'cell' && bed.top !== undefined ? bed.top + bed.scale * (offset - bed.headroom) : -Infinity;
}

/** A bed known by its permeability alone. */
export interface PermeableBed {
  kind: 'permeability';
  /** Symmetric and positive definite; its entries row by row. */
  permeability: Field<readonly number[]>;
  /** All that K depends on. Two beds with equal contents have the same K. */
  content?: readonly (string | Float64Array)[];
  /** If K is given on a grid, the mean width and height of its rectangles. */
  steps?: number[];
  /** And how many times the error at their corners exceeds that of a first-order method. */
  cornerFactor?: number;
  /** The height of the interface. Undefined where ranges or a mesh's regions place the bed. */
  top: number | undefined;
}

/**
 * The second continuum of a dual-porosity bed, whose own K and pressure p are then those of the fractures:
 *   storage ∂p_m/∂t + ∇·v_m + Q = source, with v_m = −k (∇p_m − force)/μ.
 * The fractures gain Q = σ k (p_m − p)/μ. Nothing of v_m crosses the interface.
 */
export interface RockMatrix {
  /** k */
  permeability: Field;
  /** σ, which may be 0. */
  shapeFactor: number;
  storage: number;
  source?: Field;
}

/** What the bed's equations hold beyond Darcy's law. */
export interface BedModel {
  /** Porosity times compressibility: the mass balance gains storage ∂p/∂t. */
  storage?: number;
  /** Given for a Brinkman bed, in which −∇·T + μK⁻¹v = force with this viscosity in T. */
  effectiveViscosity?: number;
  /** β in force − ∇p = μK⁻¹v + βρ|v|v. Undefined or 0 under Darcy's law. */
  forchheimer?: number | 'cell';
  /** Given for a dual-porosity bed. */
  matrix?: RockMatrix;
}

export type Region = 'fluid' | 'bed';

/** −∇·T = force and ∇·v = source; in a Darcy bed, v = −K (∇p − force) / μ. Undefined is zero. */
export interface Loads {
  /** Per volume, gravity included. */
  force?: Field[];
  /** The part of `force` that gravity makes. */
  weight?: number[];
  source?: Field;
}

export type Bed = (CellBed | PermeableBed) &
  BedModel & {
    /** Unique in the case; results list the bed under it. */
    name: string;
    /** Where the case file has it and its interface, for messages. */
    key: string;
    interfaceKey: string;
    loads: Loads;
    /** In a domain of boxes, the ranges that it fills, as far as `top` allows. A bed that lies within another displaces it. */
    box?: Box;
  };

export const hasForchheimer = ({ beds }: { beds: readonly BedModel[] }): boolean => beds.some((bed) => bed.forchheimer);

/** Whether the case gives a list of `beds`, and not one `bed`. */
export const listsBeds = ({ beds }: Pick<FlowCase, 'beds'>): boolean => beds.some(({ key }) => key !== 'bed');

/** Whether a cell does not stand as in a plain bed: the user turns it, or the domain takes a plane of it. */
export const isReoriented = ({ axes }: CellBed): boolean =>
  axes.some((row, i) => row.length !== axes.length || row.some((entry, j) => entry !== Number(i === j)));

export const isBrinkman = ({ effectiveViscosity }: BedModel): boolean => effectiveViscosity !== undefined;

export interface Fluid {
  viscosity: number;
  /** Given wherever there is inertia. */
  density?: number;
  inertia: boolean;
  /** T = μ∇v − pI or 2μD − pI. If the case does not say, the interface law chooses. */
  stress?: 'gradient' | 'symmetric';
  /** Undefined for a Newtonian fluid. */
  rheology?: Rheology;
}

/** Evenly spaced points along a line. */
export interface Profile {
  /** Unique, and safe as part of a file name. */
  name: string;
  points: number[][];
}

export interface FlowCase {
  /** What messages call the case: its file. */
  name: string;
  dimension: number;
  domain: Domain;
  /** For a 2D domain that stands for a layer or a body of revolution. Its fluxes are then whole volumes. */
  sweep?: Sweep;
  fluid: Fluid;
  /** For a case that is given in heads or conductivities. Its results have them too. */
  hydraulics?: Hydraulics;
  /** Empty for free flow alone. A cell of a mesh knows its bed by its place in this list. */
  beds: Bed[];
  /** Undefined for a steady flow. */
  time?: Evolution;
  boundary: BoundaryPiece[];
  /** Those of the free fluid. */
  loads: Loads;
  /** In a domain of boxes, each is known to lie inside. */
  probes: number[][];
  profiles: Profile[];
}

/** A point as it stands in a message. */
export function pointText(point: ArrayLike<number>): string {
  return `(${Array.from(point, (coordinate) => Number(coordinate.toPrecision(6))).join(', ')})`;
}

export interface Evolution extends Schedule {
  /** The fluid's velocity, and the pressures of the bed and its matrix, at t = 0. Undefined is zero. */
  initial: { velocity?: Field[]; pressure?: Field; matrixPressure?: Field };
}
