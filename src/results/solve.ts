// The stored form of the result of `interstice solve`.
import type { IterationRecord } from '../fem/inertial-iteration.js';
import type { NewtonRecord } from '../fem/nonlinear/newton.js';
import { type Region } from '../model/case.js';
import type { Adaptation } from '../macro/adapt.js';
import type { PointErrors } from '../macro/accuracy/estimate.js';
import type { BasisFacts } from './basis.js';
import type { CaseDescription } from '../input/case/schema.js';
import { type Program } from '../io/disk/result-file.js';
import type { TransportResult } from './transport.js';

export interface PointValues {
  at: number[];
  /** Where the point lies. */
  region: Region;
  /** In one of a list of beds, its name. */
  bed?: string;
  /** In a bed it is the Darcy flux, per total area. */
  velocity: number[];
  /** It includes any hydrostatic part. In a bed it is the mean over the pores. */
  pressure: number;
  /** The hydraulic head, in a case that gives a head or a conductivity. */
  head?: number;
  /** In a dual-porosity bed, whose own values are those of the fractures. */
  matrix?: { velocity: number[]; pressure: number };
}

/** Values at a point, not averages. In a grain or a closed pore the region is "solid", and there is no pressure. */
export interface PorePointValues extends Omit<PointValues, 'region' | 'pressure'> {
  /** A point in a grain or a closed pore is `solid`. */
  region: PointValues['region'] | 'solid';
  /** Null where the region is `solid`. */
  pressure: number | null;
}

/** The interface coefficients of a 2D cell. */
export interface Constants2D {
  /** Minus the slip length. */
  N: number;
  /** The jump in pressure that a unit shear makes. */
  Ns: number;
  /** The slip that a pressure gradient along each axis makes. */
  M: readonly number[];
  /** The coefficients of the higher-order law. */
  higher?: { W: number; A: readonly number[]; C: number };
}

/** The same of a 3D cell. */
export interface Constants3D {
  N: number[][];
  Ns: number[];
  M: number[][];
}

/** The law on an interface, with its parameters in SI units. */
export interface LawUsed {
  /** The name of the law, or `continuity` over a Brinkman bed. */
  law: string;
  /** The height of a level interface. Null on a mesh. */
  height: number | null;
  /** With inertia, the case's `interface.balance`. */
  balance?: string;
  /** Beavers and Joseph's α. */
  alpha?: number;
  /** The friction tensor of `stress-jump`, on the axes τ and n. */
  beta?: readonly (readonly number[])[];
  /** Which K stands under the root in the law. */
  sqrtK?: 'tangential' | 'trace' | 'isotropic';
  [parameter: string]: unknown;
}

/** A volume per time; in plain 2D, per unit depth. */
export interface Flux {
  value: number;
  error: number | null;
}

/** What leaves one of a list of beds, and what it gains. */
export interface BedFluxes {
  name: string;
  /** The net flux out into the fluid. Null if the two do not meet. */
  interface: Flux | null;
  /** The flux in from the fluid, over those parts of the interface where it enters. */
  infiltration: Flux | null;
  /** Out of the domain. */
  boundary: Flux;
  /** Into each bed that it touches, on balance; and the `inflow` from that bed, where it enters. */
  contacts: ({
    name: string;
    /** What enters from that bed, over those parts of the contact where it enters. */
    inflow: Flux;
  } & Flux)[];
  /** What its sources put in. */
  sources: number;
  /** In time, the rate at which it stores fluid. */
  stored?: Flux;
  /** |what leaves + what is stored − the sources| */
  massDefect: number;
}

/** What was used for one of a list of beds. */
export interface BedUsed {
  name: string;
  /** `darcy`, `brinkman` or `dual-porosity`. */
  model: string;
  /** Kρg/μ, if the case gives a head or a conductivity and K is uniform. */
  conductivity?: number[][];
  /** If β comes from the cell: its value along each axis of the domain. */
  forchheimer?: number[];
  /** Its law and the parameters that were used. Null where it meets no fluid. */
  interface: LawUsed | null;
  /** K in the case's units. Each side has its outward normal in the domain, and its constants in cell units at `offset`. */
  cell: {
    /** Whether the coefficients were `computed`, or came from the `cache` or a `stored` result. */
    origin: string;
    /** The permeability tensor, on the axes of the domain. */
    K: number[][];
    /** ℓ, the length of one cell unit. */
    scale: number;
    /** One entry for each side of the cell that faces the fluid. */
    sides: ({
      /** The unit vector out of the bed. */
      normal: number[];
      /** The interface's distance from the outermost solid point, in cell units. */
      offset: number;
    } & (Constants2D | Constants3D))[];
  } | null;
}

/** The flow at one time. It has no error estimates. */
export interface Snapshot {
  /** The saved time. */
  time: number;
  /** The flow at each of the case's probes. */
  probes: PointValues[];
  /** The fluxes at that time. */
  fluxes: SolveResult['fluxes'];
}

/**
 * The result of `interstice solve`, as `result.json` stores it. Each `error` estimates the absolute error of the
 * discretisation, and is null if that was not estimated.
 */
export interface SolveResult {
  format: 'interstice/solve-result';
  version: 1;
  /** The number of axes of the domain, 2 or 3. Results of version 0.2 lack it. */
  dimension?: number;
  /** False if the cell's coefficients, an iteration or the adapted mesh did not reach their tolerance. */
  converged: boolean;
  /** Why an iteration gave no solution, if it gave none. */
  failure?: string;
  /** The flow at each of the case's probes. The velocity has one `error` for all its components. */
  probes: (PointValues & {
    /** The estimated errors of those values. */
    error:
      | (PointErrors & {
          /** The error of the head. */
          head?: number;
        })
      | null;
  })[];
  /** The flow along each of the case's profiles, without errors. */
  profiles: { name: string; points: PointValues[] }[];
  /** Volumes per time, which in plain 2D are per unit depth. */
  fluxes: {
    /** Out of the domain, through each listed piece. */
    boundary: ({ name: string } & Flux)[];
    /** Out of the bed into the fluid, on balance. Null where the two do not meet. */
    interface: Flux | null;
    /** Into the bed, through those parts of the interface where the flow enters it. */
    infiltration: Flux | null;
    /** What the sources put in. */
    sources: number;
    /** In time, the rate at which the bed stores fluid. */
    stored?: Flux;
    /** In a dual-porosity bed, from the matrix to the fractures. */
    exchange?: Flux;
    /** With a list of beds: what leaves each, and what it gains. */
    beds?: BedFluxes[];
  };
  /** |the boundary's fluxes + what is stored − the sources| */
  massDefect: number;
  /** The iterations of a solver other than the direct one, over all linear systems. */
  iterations?: number;
  /** After each of those iterations, the residual over the first one of its system. */
  history?: number[];
  /** On a mesh that was refined: whether its tolerance was reached, and the relative error or estimator on each mesh. */
  adaptation?: Adaptation;
  /** The iteration for inertia or Forchheimer's law. In time, that of the last step. */
  nonlinear?: IterationRecord;
  /** With a non-Newtonian fluid. `cells` are the bed's cell problems, with the relative error of their flux. */
  rheology?: NewtonRecord & {
    /** The fluid's law of viscosity. */
    model: string;
    /** The degree and the number of the bed's cell problems. Null if there were none. */
    cells: { degree: number; solves: number; error: number | null } | null;
  };
  /** With the scheme `msfem`. */
  basis?: BasisFacts & {
    /** Where the basis came from. */
    origin: 'computed' | 'cache' | 'stored';
  };
  /** In time: the other entries hold at `reached`, which is `end` unless an iteration failed. */
  time?: {
    /** The time that the case asks for. */
    end: number;
    /** The last time that was solved. */
    reached: number;
    /** The number of steps from 0 to `end`. */
    steps: number;
    /** The method of the time steps. */
    scheme: string;
    /** The flow at each saved time, without errors. */
    series: Snapshot[];
  };
  /** The solute, if the case has one and the flow was solved. */
  transport?: TransportResult;
  /** The law and the parameters that were used. With several beds it is null, as `cell` is: see `beds`. */
  interface: LawUsed | null;
  /** For a bed of cells, what was used: K in the case's units, and the constants in cell units at `offset`. */
  cell:
    | ({
        /** Whether the coefficients were `computed`, or came from the `cache` or a `stored` result. */
        origin: string;
        /** The permeability tensor, on the axes of the domain. */
        K: number[][];
        /** The interface's height above the highest solid point, in cell units. */
        offset: number;
        /** ℓ, the length of one cell unit. */
        scale: number;
      } & (Constants2D | Constants3D))
    | null;
  /** With a list of beds: the model of each, its law and the coefficients that were used. */
  beds?: BedUsed[];
  /** The settings that were used, defaults included. */
  method: {
    /** The discretisation. */
    scheme: string;
    /** The solver of its linear systems. */
    solver: string;
    /** The form of the stress: `gradient` or `symmetric`. */
    stress: string;
    /** The polynomial degree. Null for a scheme that has none. */
    degree: number | null;
    /** Elements across the domain: on a mesh that was refined, those of the first. Null on a mesh file. */
    resolution: number | null;
    /** The relative error that the refinement aimed at. */
    tol?: number;
    /** The size of the linear system on the last mesh. */
    unknowns: number;
  };
  warnings: string[];
  input: { file: string | null; case: CaseDescription };
  program: Program;
}
