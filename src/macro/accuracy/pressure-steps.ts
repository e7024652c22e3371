// Steps in the bed's pressure along its boundary, across which Darcy's law carries more than any even mesh shows.
import { memo } from '../../base/memo.js';
import { sweptLength } from '../../geometry/sweep.js';
import { onAxes, squareMatrix, type Vector } from '../../linalg/small-matrix.js';
import { difference, largest, meanOf, normalised, total } from '../../linalg/vector.js';
import { centroid, tangentsOf } from '../../mesh/mesh.js';
import { ridgesOf } from '../../mesh/ridges.js';
import { isBrinkman, pointText } from '../../model/case.js';
import { isOpen } from '../../model/conditions.js';
import { bedNumber, chordOf } from '../meshes/coupled-mesh.js';
import { withBrinkmanAsFluid } from '../physics/brinkman.js';
import type { Problem } from '../problem.js';
import { openBed } from '../schemes/parts/boundary.js';
import type { Balance, DiscreteFlow } from '../schemes/scheme.js';
import { cornersOf, measureOf } from './case-data.js';

/** A given pressure is read this fraction of the way from a corner to its facet's middle. */
const INWARDS = 1e-9;
/** A step in it counts from these fractions of its range, and of its size. */
const NOTABLE_STEP = { range: 1e-3, size: 1e-12 };

/** An end of the interface, or in 3D an edge of its border, at which the bed's pressure steps. */
export interface CornerStep {
  vertex: number;
  at: readonly number[];
  /** The fluid's pressure less the given one. */
  jump: number;
  /** The mesh's step there, over √K. */
  coarseness: number;
  /** The flux into the bed that the mesh misses. */
  flux: number;
}

/** The mean K for a flow around a vertex of a plane mesh, or around the edge between two ends. */
function permeabilityAround(entries: Vector, ends: readonly Vector[]): number {
  const K = squareMatrix(entries);
  const across = ends.length === 2 ? onAxes(K, tangentsOf(normalised(difference(ends[1], ends[0])))) : K;
  return Math.sqrt(across[0][0] * across[1][1]);
}

/**
 * Where the interface ends on a side with a given pressure, the bed's pressure steps from the fluid's to that one within
 * about √K. Between that distance and the mesh's step h passes the flux (2/π) (K/μ) Δp ln(h/√K), which every coarser mesh
 * misses alike. Returns the balance with those fluxes added, and the corners, the worst first. Undefined if there are none.
 */
export function withCornerFluxes(
  problem: Problem,
  { resolution, degree }: { resolution: number; degree: number },
  flow: Pick<DiscreteFlow, 'at' | 'balance'>,
): { balance: Balance; steps: CornerStep[] } | undefined {
  const { flowCase, beds, coarseMesh } = problem;
  const isDrained = openBed({ ...coarseMesh, problem }).some(({ facets }) => facets.length > 0);
  if (!isDrained || coarseMesh.interface.length === 0) return undefined;
  const coupled = problem.meshAt(resolution);
  const { mesh } = coupled;
  const interfaceAt = new Map(
    coupled.interface.flatMap(([facet], k) => ridgesOf(mesh, facet).map(({ key }) => [key, k] as const)),
  );
  const corners = openBed({ ...coupled, problem }).flatMap(({ piece, facets, pressureAt }) =>
    facets.flatMap((facet) => {
      const cell = mesh.cells[facet.cell];
      const bed = beds[bedNumber(mesh, facet)];
      const ridge = ridgesOf(mesh, facet).find(({ key }) => interfaceAt.has(key));
      if (!ridge || isBrinkman(bed) || bed.law.traits.oneWay) return [];
      const ends = ridge.vertices.map((vertex) => cell.corners[vertex]);
      const [at, { normal }] = [ends[0], chordOf(mesh, facet)];
      const given = ends.map((x) => pressureAt({ x, normal, cell }));
      const jump = meanOf(ends.map((x, k) => (flow.at(x, 'fluid')?.pressure ?? given[k]) - given[k]));
      if (Math.abs(jump) <= NOTABLE_STEP.size * largest(given)) return [];

      const K = permeabilityAround(bed.permeability(centroid(cell)), ends);
      const length = ends.length === 2 ? measureOf(ends) : 1;
      const height = ((mesh.dimension - 1) * measureOf(cornersOf(mesh, facet))) / length;
      const coarseness = height / Math.max(1, degree) ** 2 / Math.sqrt(K);
      const perLogarithm =
        ((2 / Math.PI) * length * sweptLength(flowCase.sweep, at) * K * jump) / flowCase.fluid.viscosity;
      // The logarithm fades out as the mesh comes to resolve √K.
      const flux = perLogarithm * Math.log(Math.hypot(1, coarseness));
      const vertex = cell.vertices[ridge.vertices[0]];
      return flux
        ? [{ piece, bed: bed.number, facet: interfaceAt.get(ridge.key) ?? 0, vertex, at, jump, coarseness, flux }]
        : [];
    }),
  );
  if (corners.length === 0) return undefined;

  const [pieces, rising] = [[...flow.balance.pieces], Array.from(flow.balance.interface)];
  const openToFluid = [...pieces.keys()].filter(
    (k) => isOpen(flowCase.boundary[k].condition) && coupled.pieces[k].fluid.length > 0,
  );
  for (const { piece, facet, flux } of corners) {
    pieces[piece] += flux;
    rising[Math.min(facet, rising.length - 1)] -= flux;
    for (const k of openToFluid) pieces[k] -= flux / openToFluid.length;
  }
  const ofBeds = flow.balance.beds?.map((own, number) => {
    const more = total(corners.filter(({ bed }) => bed === number).map(({ flux }) => flux));
    return { ...own, boundary: own.boundary + more, interface: [...Array.from(own.interface), -more] };
  });
  return {
    balance: { ...flow.balance, pieces, interface: rising, beds: ofBeds },
    steps: corners.sort((a, b) => Math.abs(b.flux) - Math.abs(a.flux)),
  };
}

/** Darcy's law carries an infinite flux across a step in the given pressure. */
export function pressureStepWarnings(problem: Problem): string[] {
  const coarseMesh = withBrinkmanAsFluid(problem.coarseMesh, problem.beds);
  const { mesh } = coarseMesh;
  const endsAt = new Map<number, { piece: number; at: readonly number[]; pressure: number }[]>();
  for (const { piece, facets, pressureAt } of openBed({ ...coarseMesh, problem })) {
    for (const facet of facets) {
      const [cell, { middle, normal }] = [mesh.cells[facet.cell], chordOf(mesh, facet)];
      for (const end of [...cell.vertices.keys()].toSpliced(facet.index, 1)) {
        const at = cell.corners[end];
        const x = at.map((place, axis) => place + INWARDS * (middle[axis] - place));
        memo(endsAt, cell.vertices[end], () => []).push({ piece, at, pressure: pressureAt({ x, normal, cell }) });
      }
    }
  }
  const pressures = Float64Array.from([...endsAt.values()].flat(), ({ pressure }) => pressure).sort();
  const [lowest, highest] = [pressures[0], pressures[pressures.length - 1]];
  const least = NOTABLE_STEP.range * (highest - lowest) + NOTABLE_STEP.size * Math.max(-lowest, highest);
  for (const [first, ...others] of endsAt.values()) {
    const other = others.find(({ pressure }) => Math.abs(pressure - first.pressure) > least);
    if (!other) continue;
    const pieces = [...new Set([first.piece, other.piece])].map((k) => `boundary[${k}]`).join(' and ');
    return [
      `At ${pointText(first.at)} the bed's given pressure jumps, on ${pieces}. The flux across that step is infinite: ` +
        'it grows with the resolution, and its error means nothing. Leave a wall between the two, or smooth the step.',
    ];
  }
  return [];
}
