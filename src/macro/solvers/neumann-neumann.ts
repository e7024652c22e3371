// Discacciati and Robinson's optimized Neumann–Neumann method, with the interface's pressure as the unknown in place of
// its normal velocity. The spectrum is the same, and this operator exists also where the fluid is enclosed by walls:
//   (Sf + Sp) p_pm = d,   preconditioned by   ap Sf⁻¹ + af Sp⁻¹,   where each S turns a pressure into a flux.
import { sharing } from '../../fem/operators.js';
import { conjugateGradients, orthodir, type LinearMap } from '../../linalg/krylov.js';
import { FloatingSubdomain } from '../../linalg/subdomains/subdomain.js';
import { InterfaceProblem } from '../../linalg/subdomains/interface-problem.js';
import { caseError } from '../case-error.js';
import { chordOf, REGIONS } from '../meshes/coupled-mesh.js';
import { iterating } from './refinement.js';
import { wavesOn, type Regions, type Waves } from './regions.js';
import { PARTITIONED, type ByRegion, type Solver } from './solver.js';

/** A wall at the interface's end, or a sealed bed, makes an S singular. It gains this fraction of the other's. */
const SHIFT = 1e-3;

/** af and ap, which make the largest reduction factor least. */
export function optimalWeights({ viscosity, mobility, low, high }: Waves): ByRegion<number> {
  const K = viscosity * mobility;
  const c = (2 * K * low * high) ** 2;
  const d = 1 + c + K * (low + high) ** 2;
  return { fluid: c / d, bed: 1 / d };
}

/** Below this K k², the bed's response to the shortest wave k is lost in the rounding of the fluid's. */
const TIGHTEST = 1e-11;

function shiftsOf({ viscosity, mobility, low, high }: Waves): ByRegion<number> {
  const shiftAt = (k: number): number => -SHIFT * Math.min(mobility * k, 1 / (2 * viscosity * high));
  return { fluid: shiftAt(high), bed: shiftAt(low) };
}

function checkTightness(regions: Regions): void {
  const { partition, context } = regions;
  const wavesAt = wavesOn(regions, 1);
  const waves = partition.interface.map(([bedSide]) => wavesAt(chordOf(partition.mesh, bedSide).middle));
  if (waves.every(({ viscosity, mobility, high }) => viscosity * mobility * high ** 2 >= TIGHTEST)) return;
  const cause = "the bed is so tight that neumann-neumann would lose its flow in the fluid's rounding";
  throw caseError(context.problem.flowCase, 'method.solver', `${cause}. Take robin-robin`);
}

/** Where K varies, so do the weights: half of each stands on either side. */
export function neumannPreconditioner(regions: Regions, weightsOf = optimalWeights): LinearMap {
  const { trace } = regions;
  const wavesAt = wavesOn(regions, 1);
  const weightsAt = sharing(({ x }) => weightsOf(wavesAt(x)));
  const measures = regions.mass(1).diagonal();
  const halves = REGIONS.map((region) => {
    const shift = regions.mass(({ x }) => shiftsOf(wavesAt(x))[region]);
    const weights = regions.mass((point) => weightsAt(point)[region === 'fluid' ? 'bed' : 'fluid']).diagonal();
    return {
      subdomain: regions.withRobin(region, shift),
      roots: trace.map((k) => Math.sqrt(weights[k] / measures[k])),
    };
  });
  return (flux) => {
    const pressure = new Float64Array(flux.length);
    for (const { subdomain, roots } of halves) {
      subdomain.load();
      roots.forEach((root, k) => (subdomain.vector[k] = root * flux[k]));
      subdomain.solve();
      roots.forEach((root, k) => (pressure[k] -= root * subdomain.vector[k]));
    }
    return pressure;
  };
}

/** The problem for the pressure on the interface, which is given to both regions. */
export function pressureProblem({ workspace, pieces, trace }: Regions): InterfaceProblem {
  return new InterfaceProblem(
    REGIONS.map((region) => new FloatingSubdomain(workspace, pieces[region], trace.length, [])),
  );
}

export const neumannNeumann: Solver = {
  ...PARTITIONED,
  options: ['tolerance', 'maxIterations'],
  linearSolver: iterating((regions) => {
    checkTightness(regions);
    const [problem, precondition] = [pressureProblem(regions), neumannPreconditioner(regions)];
    const { law, parameters } = regions.context.problem.bed;
    const isSymmetric = law.traits.isSymmetric?.(parameters);
    const iterate = isSymmetric
      ? conjugateGradients(problem.apply, precondition)
      : orthodir((pressure) => precondition(problem.apply(pressure)));
    return (residual, follow) => {
      const pressure = new Float64Array(regions.trace.length);
      const unmet = problem.mismatch(pressure, residual);
      follow(iterate(pressure, isSymmetric ? unmet : precondition(unmet)));
      problem.mismatch(pressure, residual);
      return problem.solution(residual.length);
    };
  }),
};
