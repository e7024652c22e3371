import { simplexRule } from '../../src/fem/quadrature.js';
import type { FlowCase, Loads, Region } from '../../src/model/case.js';
import type { Conditions, Site } from '../../src/macro/laws/law.js';
import { chordOf } from '../../src/macro/meshes/coupled-mesh.js';
import type { BedCoefficients } from '../../src/macro/bed-cell.js';
import type { InterfaceChoice } from '../../src/macro/bed.js';
import { Problem } from '../../src/macro/problem.js';
import type { MacroSolution } from '../../src/macro/solve.js';
import { ExactFlow, type ClosedForm, type Quantities } from './exact.js';

/** What is left of each of a law's conditions. A test writes it out from the paper, apart from the law's own code. */
export type Defects = (quantities: Quantities, site: Site) => Record<keyof Conditions, number>;

/** Replaces the loads of a problem with at most one bed. */
export function setLoads({ flowCase, beds }: Problem, loads: Record<Region, Loads>): void {
  flowCase.loads = loads.fluid;
  flowCase.beds = flowCase.beds.map((bed) => ({ ...bed, loads: loads.bed }));
  for (const bed of beds) bed.loads = loads.bed;
}

/**
 * The problem that a closed form solves. `flow` gives the domain and the kind of each boundary piece, which lies in one
 * region; their data are replaced.
 */
export class ManufacturedProblem extends Problem {
  readonly exact: ExactFlow;

  constructor(
    flowCase: FlowCase,
    coefficients: BedCoefficients | undefined,
    choice: InterfaceChoice,
    form: ClosedForm,
    private readonly defects: Defects,
  ) {
    super({ ...flowCase }, [coefficients], choice, { amend: (...at) => this.withDefects(...at) });
    this.exact = new ExactFlow(form, flowCase.fluid.viscosity, this.stress);
    setLoads(this, this.exact.loads());
    this.flowCase.boundary = flowCase.boundary.map((piece, k) => {
      const region = this.coarseMesh.pieces[k].fluid.length > 0 ? 'fluid' : 'bed';
      const { normal } = chordOf(this.coarseMesh.mesh, this.coarseMesh.pieces[k][region][0]);
      return { ...piece, condition: this.exact.condition(piece.condition.kind, region, normal) };
    });
  }

  private withDefects(ofLaw: Conditions, point: readonly number[], normal: readonly number[]): Conditions {
    const conditions = Object.entries(ofLaw);
    const defects = this.defects(this.exact.onInterface(point, normal), this.siteAt(point, normal));
    return Object.fromEntries(
      conditions.map(([name, relation]) => [
        name,
        { ...relation, constant: name === 'tangential' ? [-defects[name]] : -defects[name] },
      ]),
    );
  }
}

export const ERROR_NAMES = ['fluid velocity', 'fluid pressure', 'bed velocity', 'bed pressure'];

/** The root-mean-square errors of `ERROR_NAMES`, at quadrature points of a mesh. */
export function errorsOf(
  { at, problem, method }: Omit<MacroSolution, 'warnings'>,
  exact: Pick<ExactFlow, 'at'>,
  ruleDegree = 4,
): number[] {
  const { mesh, cells } = problem.meshAt(method.resolution);
  const { points, weights } = simplexRule(2, ruleDegree);
  return (['fluid', 'bed'] as const).flatMap((region) => {
    let [velocity, pressure, total] = [0, 0, 0];
    for (const cell of cells[region]) {
      const { corners } = mesh.cells[cell];
      points.forEach((lambda, q) => {
        const x = [0, 1].map((axis) => lambda.reduce((sum, share, k) => sum + share * corners[k][axis], 0));
        const [ours, wanted] = [at(x, region), exact.at(x, region)];
        // A chord of a curved edge may leave its region.
        if (!ours) return;
        velocity += weights[q] * Math.hypot(...ours.velocity.map((part, axis) => part - wanted.velocity[axis])) ** 2;
        pressure += weights[q] * (ours.pressure - wanted.pressure) ** 2;
        total += weights[q];
      });
    }
    return [Math.sqrt(velocity / total), Math.sqrt(pressure / total)];
  });
}

/** The orders between two lists of errors, the second on a mesh twice as fine. */
export const ordersOf = (coarse: number[], fine: number[]) => coarse.map((error, k) => Math.log2(error / fine[k]));
