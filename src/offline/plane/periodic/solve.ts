// The coefficients of a 2D cell that need no bed: those that are asked for, and K of a cell with drag.
import type { ProgressListener } from '../../../base/progress.js';
import { hasDrag, type PlaneCell } from '../../../geometry/plane/cell.js';
import type { Materials } from '../../../geometry/plane/materials.js';
import { Workspace } from '../../../kernels/dense.js';
import { identity, type Vector } from '../../../linalg/small-matrix.js';
import type { CellCoefficients, Estimate } from '../../coefficients.js';
import type { InertiaPoint, MeanFlow, MoreCoefficients } from '../../more-coefficients.js';
import { depthAverageError } from '../../../geometry/depth-average.js';
import { blockedWarnings } from '../summary.js';
import { conductionProblem } from './conduction.js';
import { dispersionProblems } from './dispersion.js';
import { AXIAL_FLOW, permeabilityProblem, type UnitFlows } from './flow.js';
import { InertialFlows, NoSteadyFlowError } from './inertia.js';
import { Refinement, type CellProblem, type Refined } from './refinement.js';
import { isStable } from './stability.js';

/** The default relative errors. That of a drag is the least that counts as converged, since its layers can be very thin. */
const TOLERANCES = { linear: 1e-6, convection: 1e-3, drag: 1e-3 };
/** A flow is taken as stable if its whole flux through a period, over the kinematic viscosity, is below this. */
const SURELY_STABLE = 10;
/** How often the whole mesh is refined for a flow that Newton's iteration does not find. */
const RETRIES = 2;

/** Above this error, the average over a layer's depth draws a warning. */
const NOTABLE_DEPTH_PERCENT = 5;

const ZERO: Refined = { value: identity(2, 0), error: identity(2, 0) };

function reciprocal({ value: [[value]], error: [[error]] }: Refined): Estimate {
  return { value: 1 / value, error: error / (value * Math.max(value - error, value / 2)) };
}

/** Brinkman's drag. Where shapes overlap, the least permeable holds. */
function dragOf({ solids, depth = Infinity }: PlaneCell): Materials {
  const pore = 12 / depth ** 2;
  const byPermeability = solids
    .map(({ permeability = 0 }, shape) => ({ shape, k: permeability }))
    .sort((a, b) => a.k - b.k);
  return { pore, shapes: byPermeability.map(({ shape, k }) => ({ shape, material: k > 0 ? pore + 1 / k : null })) };
}

/** Solves one cell problem after another, and gathers their warnings. */
export class PeriodicCellSolver {
  converged = true;
  readonly warnings: string[] = [];
  private readonly workspace = new Workspace();

  /** `tolerance` replaces all the defaults. */ private part?: [number, number];

  constructor(
    private readonly cell: PlaneCell,
    private readonly options: { tolerance?: number; onProgress?: ProgressListener },
  ) {}

  diffusivity(): Estimate<number[][]> {
    const shapes = this.cell.solids.map((_, shape) => ({ shape, material: null }));
    return this.solve(this.refinement({ pore: 1, shapes }, TOLERANCES.linear), conductionProblem('the diffusivity'));
  }

  /** A later shape lies on top of an earlier one. */
  conductivity(pore: number, solids: number[]): Estimate<number[][]> {
    const shapes = solids.map((sigma, shape) => ({ shape, material: sigma || null })).reverse();
    const refinement = this.refinement({ pore: pore || null, shapes }, TOLERANCES.linear);
    const present = new Set(refinement.mesh.coefficients);
    const hidden = solids.findIndex((sigma) => sigma > 0 && !present.has(sigma));
    if (hidden >= 0)
      this.warnings.push(
        `Later shapes hide all of solids[${hidden}], so its conductivity has no effect. List it last.`,
      );
    return this.solve(refinement, conductionProblem('the conductivity'));
  }

  axialPermeability(): Estimate {
    const { value, error } = this.solve(this.flowRefinement(), AXIAL_FLOW);
    return { value: value[0][0], error: error[0][0] };
  }

  /** The porosities are those of the open pores. `flows` is missing if nothing is open or porous. */
  permeability(): CellCoefficients<never> & { flows?: UnitFlows } {
    const refinement = this.flowRefinement();
    const { mesh } = refinement;
    const { projector, parts } = mesh.spanning;
    const { pore } = dragOf(this.cell);
    const openAmong = (cells: number[]): number => mesh.fractionIn(cells.filter((k) => mesh.coefficients[k] === pore));
    let flows: UnitFlows | undefined;
    const problem = permeabilityProblem((found) => (flows = found));
    const ofModel = this.solve(refinement, problem);
    const permeability = flows && pore ? this.withDepthError(ofModel, flows, pore) : ofModel;
    return {
      converged: this.converged,
      porosity: openAmong(mesh.parts.flat()),
      connectedPorosity: openAmong(parts.flat()),
      percolates: [projector[0][0] > 0, projector[1][1] > 0],
      permeability,
      interface: null,
      warnings: [...blockedWarnings(projector, false), ...this.warnings],
      flows,
    };
  }

  /** Solves for each number of a list, so that the progress says which it is. */
  private inTurn<Point>(numbers: number[], solve: (number: number) => Point): Point[] {
    const points = numbers.map((number, k) => {
      this.part = [k + 1, numbers.length];
      return solve(number);
    });
    this.part = undefined;
    return points;
  }

  /** The numbers rise, and the cell lets a flux pass along the axis. */
  dispersion(numbers: number[], { axis, grain }: MeanFlow): MoreCoefficients['dispersion'] {
    const dispersionAt = this.dispersionAtAnyFlux(grain);
    return this.inTurn(numbers, (peclet) => ({ peclet, ...dispersionAt(peclet, identity(2)[axis]) }));
  }

  /** Returns a function of the Péclet number, and of the unit vector along the flux. */
  dispersionAtAnyFlux(grain = 1): (peclet: number, direction: Vector) => Estimate<number[][]> {
    const refinement = this.refinement(dragOf(this.cell), TOLERANCES.convection);
    const channels = refinement.mesh.spanning.parts.length;
    if (channels > 1) {
      this.warnings.push(
        `The flow runs in ${channels} separate channels, and the dispersion is that within them. If their mean speeds ` +
          'differ, a tracer spreads faster than any dispersion can describe.',
      );
    }
    const problemAt = dispersionProblems();
    return (peclet, direction) =>
      this.solve(refinement, problemAt(`the dispersion at Pe ${peclet}`, peclet / grain, direction));
  }

  /** As `dispersion`. Above the first number whose flow is not steady, none is solved. */
  inertia(numbers: number[], meanFlow: MeanFlow): NonNullable<MoreCoefficients['inertia']> {
    const refinement = this.refinement(dragOf(this.cell), TOLERANCES.convection);
    const flows = new InertialFlows(meanFlow.axis);
    const darcy = reciprocal(this.accept(refinement.solve(flows.problem('the flow at Re 0', 0))));
    let isSteady = true;
    const points = this.inTurn(numbers, (reynolds): InertiaPoint => {
      const found = isSteady && this.steadyFlow(refinement, flows, reynolds, meanFlow);
      if (found && typeof found !== 'string') return { reynolds, permeability: reciprocal(this.accept(found)) };
      if (found)
        this.warnings.push(`The flow does not become steady at Re ${reynolds}: ${found} No K is given from there up.`);
      isSteady = false;
      return { reynolds, permeability: { value: null, error: null } };
    });
    return { darcy, points };
  }

  /** 1/K, or why the flow is not steady. */
  private steadyFlow(
    refinement: Refinement,
    flows: InertialFlows,
    reynolds: number,
    meanFlow: MeanFlow,
  ): Refined | string {
    const { axis, grain } = meanFlow;
    const density = reynolds / grain;
    let found: Refined | undefined;
    for (let retry = 0; !found; retry++) {
      try {
        found = refinement.solve(flows.problem(`the flow at Re ${reynolds}`, density));
      } catch (error) {
        if (!(error instanceof NoSteadyFlowError)) throw error;
        if (retry === RETRIES) return error.message;
        refinement.refineEverywhere();
      }
    }
    if (!flows.last || density * this.cell.size[1 - axis] < SURELY_STABLE) return found;
    this.options.onProgress?.({ stage: `the stability of the flow at Re ${reynolds}` });
    const shift = Math.sqrt(found.value[0][0] / refinement.mesh.fractionIn());
    return isStable(flows.last, { density, shift }) ? found : 'small disturbances of the steady flow grow.';
  }

  /** Averaging over the depth is itself an approximation, whose error depends on the share of the layer's `drag`. */
  private withDepthError(
    { value, error }: Estimate<number[][]>,
    { meanSquares }: UnitFlows,
    drag: number,
  ): Estimate<number[][]> {
    const fractions = meanSquares.map((square, j) => value[j][j] && depthAverageError((drag * square) / value[j][j]));
    const percent = Math.ceil(100 * Math.max(...fractions));
    if (percent > NOTABLE_DEPTH_PERCENT)
      this.warnings.push(
        `Averaging over the depth may overstate K by ${percent}%, which is in its error. A 3D cell avoids that.`,
      );
    const ofDepth = (i: number, j: number): number =>
      Math.sqrt(fractions[i] * value[i][i] * fractions[j] * value[j][j]);
    return { value, error: error.map((row, i) => row.map((entry, j) => entry + ofDepth(i, j))) };
  }

  private flowRefinement(): Refinement {
    return this.refinement(dragOf(this.cell), TOLERANCES.linear, hasDrag(this.cell) ? TOLERANCES.drag : undefined);
  }

  private refinement(materials: Materials, defaultTolerance: number, sufficient?: number): Refinement {
    const { tolerance } = this.options;
    const onProgress: ProgressListener = (step) => this.options.onProgress?.({ ...step, part: this.part });
    const goal = tolerance === undefined ? { tolerance: defaultTolerance, sufficient } : { tolerance };
    return new Refinement(this.cell, materials, { workspace: this.workspace, onProgress, ...goal });
  }

  private solve(refinement: Refinement, problem: CellProblem): Estimate<number[][]> {
    return this.accept(refinement.mesh.cells.length > 0 ? refinement.solve(problem) : structuredClone(ZERO));
  }

  private accept({ value, error, failure }: Refined): Estimate<number[][]> {
    if (failure) {
      this.converged = false;
      this.warnings.push(failure);
    }
    return { value, error };
  }
}
