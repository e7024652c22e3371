// A slip wall is free of shear: τ·(∇v + ∇vᵀ)n = 0. Under the gradient stress the weak form by itself leaves τ·(∇v)n = 0,
// which is the same only where the wall is flat.
import { memo } from '../../base/memo.js';
import { overFacets } from '../../fem/domains.js';
import { plusTranspose, term, type Term } from '../../fem/forms.js';
import { along, normal, value } from '../../fem/operators.js';
import type { Field } from '../../fem/space.js';
import { shearFreeTerms } from '../../fem/stokes.js';
import { dot } from '../../linalg/vector.js';
import { isBent, type Facet, type Mesh } from '../../mesh/mesh.js';
import { isBrinkman } from '../../model/case.js';
import { bedNumber, chordOf, REGIONS, type CoupledMesh } from '../meshes/coupled-mesh.js';
import type { Problem } from '../problem.js';

/** The cosines between which two flat facets follow a curve. Below them they meet at a corner, where the fluid rests. */
const [CORNER_COSINE, FLAT_COSINE] = [0.89, 1 - 1e-12];

function isCurved(mesh: Mesh, facets: readonly Facet[]): boolean {
  const normalsAt = new Map<number, number[][]>();
  return facets.some((facet) => {
    const cell = mesh.cells[facet.cell];
    const own = chordOf(mesh, facet).normal;
    const around = cell.vertices.toSpliced(facet.index, 1).map((vertex) => memo(normalsAt, vertex, () => []));
    const cosines = around.flat().map((other) => dot(own, other));
    for (const normals of around) normals.push(own);
    return isBent(cell, facet.index) || cosines.some((cosine) => cosine > CORNER_COSINE && cosine < FLAT_COSINE);
  });
}

/** The slip walls of the fluid and of the Brinkman beds. */
function slipWalls({ flowCase, beds }: Problem, { mesh, pieces }: CoupledMesh): Facet[] {
  return pieces
    .filter((_, k) => flowCase.boundary[k].condition.kind === 'slip')
    .flatMap((piece) => REGIONS.flatMap((region) => piece[region]))
    .filter((facet) => mesh.cells[facet.cell].region === 'fluid' || isBrinkman(beds[bedNumber(mesh, facet)]));
}

/** Those walls, if any is curved and the stress is the gradient one. */
function curvedSlipWalls(problem: Problem, coupled: CoupledMesh): Facet[] {
  if (problem.stress !== 'gradient' || problem.flowCase.domain.kind !== 'mesh') return [];
  const facets = slipWalls(problem, coupled);
  return isCurved(coupled.mesh, facets) ? facets : [];
}

/** Whether v·n = 0 holds at the nodes of a slip wall alone, so that the equations must seal it between them. */
export const sealsSlipWalls = ({ flowCase }: Problem): boolean => flowCase.dimension === 3;

/**
 * ⟨p, w·n⟩ + ⟨q, v·n⟩ on the slip walls of a 3D case. The second term takes what passes between the nodes out
 * of the mass balance. The first keeps the pressure from driving a flow there, however high its level is.
 */
export function slipSealingTerms(on: CoupledMesh & { problem: Problem; velocity: Field }, pressures: Field[]): Term[] {
  const { problem, mesh, velocity } = on;
  const facets = sealsSlipWalls(problem) ? slipWalls(problem, on) : [];
  return pressures.flatMap((pressure) => {
    const own = facets.filter(({ cell }) => pressure.livesOn(cell));
    const outflow = along(value(velocity), normal(mesh.dimension));
    return own.length > 0 ? plusTranspose(term(overFacets(mesh, own), value(pressure), outflow)) : [];
  });
}

/** The terms that free those walls of shear. */
export function curvedSlipTerms(on: CoupledMesh & { problem: Problem; velocity: Field }): Term[] {
  const { problem, mesh, velocity } = on;
  const facets = curvedSlipWalls(problem, on);
  if (facets.length === 0) return [];
  const viscosityIn = ({ region, bed = 0 }: Mesh['cells'][number]): number =>
    (region === 'bed' ? problem.beds[bed].effectiveViscosity : undefined) ?? problem.flowCase.fluid.viscosity;
  return shearFreeTerms(overFacets(mesh, facets), velocity, ({ cell }) => viscosityIn(cell));
}

/** For a scheme that lacks those terms. */
export function curvedSlipWarnings(problem: Problem, scheme: string): string[] {
  if (curvedSlipWalls(problem, problem.coarseMesh).length === 0) return [];
  return [
    `Under the gradient stress, ${scheme} does not free a curved slip wall of shear, and the errors do not include that. ` +
      'Set fluid.stress: symmetric, or take the scheme taylor-hood.',
  ];
}
