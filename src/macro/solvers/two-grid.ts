// Mu and Xu (2007), and with inertia Chidyagwai (2010): the coupled flow on a coarse mesh, and then two independent
// linear problems on the fine one. The fluid takes the coarse pressure, and the bed the coarse flux.
// The corrections go on to the coupled solution. With inertia, the iteration starts from those two problems.
import type { Subdomain } from '../../linalg/subdomains/subdomain.js';
import { strayCell } from '../checks.js';
import { hasOpening } from '../openings.js';
import { carriedBy } from '../physics/inertia.js';
import type { DiscreteFlow } from '../schemes/scheme.js';
import { correcting, decoupledValues } from './coarse-start.js';
import { mobilityAt, Regions, wavesOn } from './regions.js';
import { MULTILEVEL, type Solver, type SolverContext } from './solver.js';

/** The error of the coarse data is about one order higher than that of the fine flow, so H = h^⅔ keeps up with it. */
const COARSE_POWER = 2 / 3;

/**
 * Over a tight bed, a slight error in the coarse pressure would drive a large flow through the interface. So the fluid
 * meets the bed's own resistance to the shortest wave, which vanishes with the mesh's step.
 */
function fluidOf(regions: Regions): Subdomain {
  const wavesAt = wavesOn(regions, 1);
  return regions.withRobin(
    'fluid',
    regions.mass(({ x }) => -wavesAt(x).mobility * wavesAt(x).high),
  );
}

/** Where no boundary may hold the bed's pressure, a weak Robin term holds it to the coarse one. */
function bedOf(regions: Regions): Subdomain {
  const { problem } = regions.context;
  const isHeld =
    hasOpening(problem, 'bed') && strayCell(problem.coarseMesh, problem.coarseMesh.cells.bed) === undefined;
  return regions.withRobin('bed', regions.mass(isHeld ? 0 : ({ x }) => -mobilityAt(problem, x) / problem.size));
}

/** The papers' method: one linear solve in each region. */
function onePass(context: SolverContext, coarse: DiscreteFlow): Float64Array {
  const { system } = context.discretisation;
  return system.matrix.workspace.scope(() => {
    const regions = new Regions(
      context,
      context.problem.flowCase.fluid.inertia ? carriedBy(coarse, context.problem, context.discretisation) : system,
    );
    return decoupledValues(regions, { fluid: fluidOf(regions), bed: bedOf(regions) }, coarse);
  });
}

export const twoGrid: Solver = {
  ...MULTILEVEL,
  schemes: [...MULTILEVEL.schemes, 'cg-dg'],
  takes: ['inertia'],
  options: ['tolerance', 'maxIterations', 'coarse', 'corrections'],
  linearSolver: correcting,
  multilevel: {
    coarser: ({ resolution, coarse }) => ({
      solver: 'direct',
      resolution: coarse ?? Math.ceil(resolution ** COARSE_POWER),
    }),
    decoupled: onePass,
  },
};
