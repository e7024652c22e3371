// What a solve's result records of the beds, laws and method that were used.
import { isBrinkman, listsBeds } from '../model/case.js';
import type { MacroBed } from '../macro/bed.js';
import type { MacroSolution } from '../macro/solve.js';
import { scaled, squareMatrix, type Matrix } from '../linalg/small-matrix.js';
import { forchheimerByAxis, type CellSide } from '../macro/bed-cell.js';
import { bedNumber } from '../macro/meshes/coupled-mesh.js';
import type { Problem } from '../macro/problem.js';
import type { BedUsed, Constants2D, Constants3D, LawUsed, SolveResult } from './solve.js';

const copied = (rows: Matrix): number[][] => rows.map((row) => [...row]);

function constantsOf({ offset, N, Ns, M, higher }: CellSide): { offset: number } & (Constants2D | Constants3D) {
  if (N.length === 1) return { offset, N: N[0][0], Ns: Ns[0], M: [...M[0]], higher };
  return { offset, N: copied(N), Ns: [...Ns], M: copied(M) };
}

/** The constants are those of the cell's first side, which is its top if that meets the fluid. */
function cellUsed({ cell }: MacroBed, origin = ''): SolveResult['cell'] {
  if (!cell?.sides.length) return null;
  return { origin, K: copied(cell.K), ...constantsOf(cell.sides[0]), scale: cell.scale };
}

function lawUsed(bed: MacroBed, hasInertia: boolean): LawUsed {
  const { lawName, parameters } = isBrinkman(bed) ? { lawName: 'continuity', parameters: {} } : bed;
  const settings = Object.entries({ ...parameters, balance: hasInertia ? bed.balance : undefined });
  const given = Object.fromEntries(settings.filter(([, value]) => value !== undefined));
  return { law: lawName, height: Number.isFinite(bed.height) ? bed.height : null, ...given };
}

function bedUsed(problem: Problem, bed: MacroBed, origin = ''): BedUsed {
  const { name, number, cell, matrix } = bed;
  const { mesh, interface: pairs } = problem.coarseMesh;
  const meets = problem.facetsUnderLaw(bed).length > 0 || pairs.some(([facet]) => bedNumber(mesh, facet) === number);
  const { hydraulics, fluid } = problem.flowCase;
  const K = bed.permeability.constant;
  const sides = cell?.sides.map((side) => ({ normal: [...side.normal], ...constantsOf(side) })) ?? [];
  return {
    name,
    model: isBrinkman(bed) ? 'brinkman' : matrix ? 'dual-porosity' : 'darcy',
    ...(hydraulics && K && { conductivity: scaled(squareMatrix(K), hydraulics.specificWeight / fluid.viscosity) }),
    ...(cell?.inertia && { forchheimer: forchheimerByAxis(cell.inertia) }),
    interface: meets ? lawUsed(bed, problem.flowCase.fluid.inertia) : null,
    cell: cell ? { origin, K: copied(cell.K), scale: cell.scale, sides } : null,
  };
}

export function modelUsed(
  { problem, method, unknowns }: MacroSolution,
  origins: (string | undefined)[] = [],
): Pick<SolveResult, 'interface' | 'cell' | 'beds' | 'method'> {
  const { stress } = problem;
  const beds = problem.beds.map((bed) => bedUsed(problem, bed, origins[bed.number]));
  const cell = beds.length === 1 ? cellUsed(problem.bed, origins[0]) : null;
  // One bed is listed too if `cell` cannot hold what was used of its cell.
  const isListed =
    listsBeds(problem) ||
    beds.some((bed) => bed.cell && (bed.cell.sides.length !== 1 || bed.conductivity || bed.forchheimer));
  return {
    interface: beds.length === 1 ? beds[0].interface : null,
    cell,
    ...(isListed && { beds }),
    method: {
      scheme: method.scheme,
      solver: method.solver,
      stress,
      degree: method.degree || null,
      resolution: method.resolution || null,
      ...(method.tol && { tol: method.tol }),
      unknowns,
    },
  };
}
