import type { Linearisation } from '../../fem/convection.js';
import type { Location } from '../../fem/evaluate.js';
import type { WeakForm } from '../../fem/forms.js';
import type { Field, Space } from '../../fem/space.js';
import type { StokesFields } from '../../fem/stokes.js';
import type { Region } from '../../model/case.js';
import type { Workspace } from '../../kernels/dense.js';
import type { SampledFields } from '../../mesh/sampled.js';
import type { Basis } from '../../offline/multiscale/basis.js';
import type { MethodTraits } from '../features.js';
import type { CoupledMesh } from '../meshes/coupled-mesh.js';
import type { Problem } from '../problem.js';
import type { Setting } from './continuous/setting.js';
import type { Footprints } from './parts/footprint.js';
import type { PenaltyForm } from './parts/interior-penalty.js';
import type { LinearSystem } from './parts/system.js';

export interface FlowValues {
  velocity: number[];
  pressure: number;
  /** The number of the bed, if the case lists its beds. */
  bed?: number;
  /** The flow in the rock matrix of a dual-porosity bed, whose own values are those of the fractures. */
  matrix?: { velocity: number[]; pressure: number };
}

/** Volumes per time; in plain 2D, per unit depth. */
export interface Balance {
  /** Out through each of the case's boundary pieces. */
  pieces: number[];
  /** Out of the bed into the fluid, through each facet of the interface. */
  interface: ArrayLike<number>;
  /** What crosses each of those facets both ways, and so cancels there. Undefined if the flux is uniform on each. */
  counterflow?: ArrayLike<number>;
  /** What the sources put in. */
  sources: number;
  /** In time, the rate at which the bed stores fluid. */
  stored?: number;
  /** In a dual-porosity bed, what passes from the matrix to the fractures. `pieces` and `sources` count both. */
  exchange?: number;
  /** The balance of each bed, if the case lists its beds. */
  beds?: BedBalance[];
}

/** What leaves one bed, and what it gains. */
export interface BedBalance extends Pick<Balance, 'interface' | 'counterflow' | 'sources' | 'stored'> {
  /** Out of the domain. */
  boundary: number;
  /** Into each bed that it touches, by that bed's number. */
  contacts: Map<number, number>;
  /** What crosses each of those contacts both ways. */
  contactCounterflows: Map<number, number>;
}

/** What a scheme's own error estimator finds on a mesh. */
export interface Residuals {
  mesh: CoupledMesh;
  /** The estimator's square in each cell. */
  squares: Float64Array;
  /** The flow's size, in the same units as the estimator. */
  norm: number;
}

/** A scheme's solution. It holds nothing in the workspace, and is a plain object, which may be spread. */
export interface DiscreteFlow {
  /** The flow at a point. Undefined outside the region. */
  at(point: ArrayLike<number>, region: Region): FlowValues | undefined;
  /** The flow at a known place in a cell of the mesh, which saves the search. */
  atLocation?(location: Location, region: Region, point: ArrayLike<number>): FlowValues;
  balance: Balance;
  /** The point data `velocity`, `pressure` and `region` (0 in the fluid, 1 in the bed). */
  fields(): SampledFields;
  /** The error estimator, from a scheme that is asked to adapt. */
  residuals?: Residuals;
}

/** The terms that inertia adds to a scheme's system. */
export interface Inertia extends StokesFields {
  space: Space;
  form(about: Linearisation): WeakForm;
}

/** What a scheme adds in time. */
export interface Storage {
  space: Space;
  /** The terms that multiply ∂/∂t, times a rate; and as loads, the same terms of the initial state. */
  form(rate: number): WeakForm;
  /** The part of `form(1)` that belongs to each of a list of beds. */
  ofBeds?: WeakForm[];
  /** The parts of the discretisation that change with the data. `instant` is the problem with its data at one time. */
  at(instant: Problem): Pick<LinearSystem, 'load' | 'constraints'> & Pick<Discretisation, 'flowOf'>;
}

/** What a solver needs to treat the regions apart. */
export interface Partition extends CoupledMesh, StokesFields {
  space: Space;
  /** The bed's own fields. The fluid's terms see nothing of them but the values of `trace` on the interface. */
  bedFields: readonly Field[];
  /** The bed's pressure. */
  trace: Field;
}

export interface Discretisation {
  /** The linear system of steady, creeping flow. */
  system: LinearSystem;
  /** In time, `solved` is the system of the step, and `stored` the rate at which each of a list of beds stores fluid. */
  flowOf(values: Float64Array, solved?: LinearSystem, stored?: ArrayLike<number>): DiscreteFlow;
  /** The terms of inertia and of storage, from a scheme that takes inertia, and a flow in time. */
  inertia?: Inertia;
  storage?: Storage;
  /** The fields by region, from a scheme that the partitioned solvers take. */
  partition?: Partition;
  /** The continuous fields, from a scheme that takes non-Newtonian fluids. */
  setting?: Setting;
}

/** What only the multiscale scheme takes. */
export interface Multiscale {
  /** Fine steps in each coarse one. */
  subdivisions?: number;
  /** How far a local problem reaches beyond its block, in coarse steps. */
  oversampling?: number;
  /** The bases that are built already, for this K. */
  bases?: readonly Basis[];
}

/** A case's `method.adapt`. */
export interface Adaptivity {
  /** The largest ratio of the estimator to the flow's own norm. */
  tolerance: number;
  /** No mesh with more is refined again. */
  maxUnknowns?: number;
}

/** The keys of a case's `method` that only some schemes take. */
export interface SchemeOptions {
  /** The form of the interior penalty method, and its σ. */
  form?: PenaltyForm;
  penalty?: number;
  /** The layers of discontinuous triangles around the finite volumes. */
  layers?: number;
  adapt?: Adaptivity;
  /** The relative error to which the fluxes and the probes are refined. */
  tol?: number;
}

export interface SchemeSettings extends SchemeOptions, Multiscale {
  /** Steps across the width of a domain of boxes. */
  resolution: number;
  degree: number;
  /** Set if the solver sums the matrix's blocks as they come, so that they need not be kept. */
  defersBlocks?: boolean;
}

export interface Scheme extends MethodTraits {
  /** The lowest and the highest degree. Undefined if there is no degree to choose. */
  degrees?: readonly [number, number];
  /** The default degree, if not the lowest. */
  defaultDegree?: number;
  /** The degree at which all its fields are richer, if that is not the next. */
  nextDegree?(degree: number): number;
  /** The default resolution on a square, at the lowest degree. */
  steps: number;
  /** The unknowns and bytes for each rectangle, from which a solve's memory is predicted. */
  footprints(degree: number, problem: Problem): Footprints;
  options?: readonly (keyof SchemeOptions | keyof Multiscale)[];
  /** Set if it frees a curved slip wall of shear under the gradient stress too. */
  hasCurvedSlip?: boolean;
  /** What the user should know about these settings. */
  warnings?(settings: SchemeSettings): string[];
  /** Checks the multiscale keys, and adds their defaults. */
  multiscaleFor?(problem: Problem, resolution: number, given: Multiscale): Multiscale;
  discretise(workspace: Workspace, problem: Problem, settings: SchemeSettings): Discretisation;
}
