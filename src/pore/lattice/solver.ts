import { memo } from '../../base/memo.js';
import { Workspace } from '../../kernels/dense.js';
import type { LatticeWorkspace } from '../../kernels/lattice.js';
import { Aggregates } from './aggregates.js';
import { CoarseModel, Correction } from './coarse-model.js';
import { connectCrossings, type Crossing } from './crossings.js';
import type { PoreGrid } from './grid.js';
import { Lattice } from './lattice.js';
import { DivergenceError, type Goal, type Plan, SteadyIteration } from './steady.js';
import { Stepper } from './stepper.js';
import { type Drive, dragOnLattice, type Units, unitsOf } from './units.js';

/**
 * The lattice's viscosity is free, and is chosen for speed: sound and shear then die out alike across a block, or
 * across a pore if that is narrower. These factors were fitted on beds of shapes and on sandstone.
 */
const VISCOSITY_PER_OPENNESS = 0.16;
const LEAST_VISCOSITY = 0.22;
const SWEEPS_PER_WIDTH = 5;
/** At a viscosity below the fastest one a cycle has more sweeps, by at most this factor. */
const MAX_SLOWNESS = 8;
/**
 * With inertia, the largest speed in voxels a sweep. It bears on stability only: the equilibrium is the incompressible
 * one of He and Luo (1997), so the steady flow has no Mach-number error.
 */
const TOP_SPEED = 0.2;
const [MAX_AGGREGATES, MAX_3D_AGGREGATES] = [300_000, 80_000];
/** The tolerance of the creeping flow from which the largest speed is estimated. */
const ROUGHLY = 0.03;

export interface FlowOptions extends Goal {
  /** τ⁺ of a creeping flow, in place of the fastest one. */
  relaxationTime?: number;
  /** Fills in the populations to start from, in place of rest. */
  resume?: (populations: Float64Array) => void;
}

export interface SteadyFlow {
  /** For each node the pressure, less the resting one, and three components of the velocity; in the user's units. */
  values: Float64Array;
  /** The estimate of the relative error that more sweeps would remove. */
  error: number;
  sweeps: number;
}

/** The Reynolds number of one voxel up to which the sweeps are usually stable. */
export const STABLE_REYNOLDS = 8;

export class InertiaError extends DivergenceError {
  /** `reynolds` is that of one voxel, at the largest speed of the creeping flow. */
  constructor(
    message: string,
    readonly reynolds: number,
    private readonly hasOutlet: boolean,
  ) {
    super(message);
  }

  /** An open side amplifies sound that meets it, where the flow leaves. A finer lattice seldom cures that. */
  get isFromOutlet(): boolean {
    return this.hasOutlet && this.reynolds < STABLE_REYNOLDS;
  }
}

/** The width that balances the sweeps, which grow with it, against the coarse model's factorisation. */
function blockWidth(dimension: number, nodes: number): number {
  return Math.round(dimension === 2 ? Math.max(6, (nodes / 1200) ** (1 / 4)) : Math.max(4, (nodes / 5) ** (1 / 7)));
}

/** In a tight rock few nodes make many aggregates. Then the blocks widen, so that the factors fit in one memory. */
function aggregatesOf(lattice: Lattice, crossings: readonly Crossing[]): Aggregates {
  const { dimension } = lattice.stencil;
  const width = blockWidth(dimension, lattice.nodes);
  const aggregates = new Aggregates(lattice, crossings, width);
  const excess = aggregates.count / (dimension === 2 ? MAX_AGGREGATES : MAX_3D_AGGREGATES);
  return excess <= 1 ? aggregates : new Aggregates(lattice, crossings, Math.ceil(width * Math.sqrt(excess)));
}

/** Steady flows through one grid. */
export class FlowSolver {
  readonly lattice: Lattice;
  readonly crossings: Crossing[];
  readonly aggregates: Aggregates;
  private readonly model: CoarseModel;
  private readonly dense = new Workspace();
  private readonly corrections = new Map<string, Correction>();
  private readonly viscosity: number;

  constructor(workspace: LatticeWorkspace, grid: PoreGrid) {
    this.lattice = new Lattice(workspace, grid);
    this.crossings = connectCrossings(this.lattice);
    this.aggregates = aggregatesOf(this.lattice, this.crossings);
    this.model = new CoarseModel(this.lattice, this.aggregates);
    this.viscosity = Math.max(LEAST_VISCOSITY, VISCOSITY_PER_OPENNESS * this.model.openness);
  }

  /** With inertia the lattice's viscosity sets its speeds, so a rough creeping flow is solved first. */
  stepper(drive: Drive, relaxationTime?: number): Stepper {
    const { lattice, crossings, aggregates } = this;
    const viscosity = relaxationTime === undefined ? this.viscosity : (relaxationTime - 0.5) / 3;
    const units = drive.fluid.inertia ? this.inertialUnits(drive) : unitsOf(drive, lattice.grid.spacing, viscosity, 1);
    lattice.values.fill(0);
    return new Stepper(lattice, crossings, aggregates, drive, units);
  }

  solve(drive: Drive, options: FlowOptions): SteadyFlow {
    return this.lattice.workspace.scope(() =>
      this.iterateToSteady(this.stepper(drive, options.relaxationTime), options),
    );
  }

  iterateToSteady(stepper: Stepper, options: FlowOptions): SteadyFlow {
    const { workspace, values } = this.lattice;
    options.resume?.(values);
    try {
      const error = workspace.withFurtherMemories(() =>
        new SteadyIteration(stepper, this.aggregates, this.planFor(stepper), options).run(),
      );
      return { values: stepper.moments(), error, sweeps: stepper.sweeps };
    } catch (error) {
      if (!(error instanceof DivergenceError && stepper.drive.fluid.inertia)) throw error;
      throw new InertiaError(
        error.message,
        TOP_SPEED / stepper.units.viscosity,
        this.aggregates.hasOutlet.some(Boolean),
      );
    }
  }

  private inertialUnits(drive: Drive): Units {
    const { spacing } = this.lattice.grid;
    const { viscosity, density = 1 } = drive.fluid;
    const { values } = this.solve({ ...drive, fluid: { ...drive.fluid, inertia: false } }, { tolerance: ROUGHLY });
    let speed = 0;
    for (let at = 0; at < values.length; at += 4)
      speed = Math.max(speed, Math.hypot(values[at + 1], values[at + 2], values[at + 3]));
    const ofLattice = Math.min(this.viscosity, (TOP_SPEED * viscosity) / (density * speed * spacing));
    return unitsOf(drive, spacing, ofLattice, viscosity / (density * spacing * ofLattice));
  }

  private planFor({ drive, units }: Stepper): Plan {
    const { viscosity } = units;
    const resistance = { viscosity, drag: dragOnLattice(drive, units) };
    const { aggregates, model, dense } = this;
    const slowness = Math.min(MAX_SLOWNESS, Math.max(1, this.viscosity / viscosity));
    return {
      sweeps: 2 * Math.round((SWEEPS_PER_WIDTH * aggregates.width * slowness) / 2),
      withCorrection: (flow, work) => {
        if (drive.fluid.inertia) dense.scope(() => work(new Correction(dense, model, aggregates, resistance, flow)));
        else
          work(
            memo(
              this.corrections,
              JSON.stringify(resistance),
              () => new Correction(dense, model, aggregates, resistance),
            ),
          );
      },
    };
  }
}
