// Where two parts of a region's boundary meet, the flow may be more singular than the error estimate allows for.
import { memo } from '../base/memo.js';
import { isBrinkman, pointText, type Region } from '../model/case.js';
import { isOpen } from '../model/conditions.js';
import { dot } from '../linalg/vector.js';
import { centroid, type Facet, type Mesh } from '../mesh/mesh.js';
import { bedNumber, chordOf, interfaceOf, REGIONS } from './meshes/coupled-mesh.js';
import { withBrinkmanAsFluid } from './physics/brinkman.js';
import type { Problem } from './problem.js';
import { boundaryOf, openBed } from './schemes/parts/boundary.js';

/** A given pressure is read this fraction of the way from a corner to its facet's middle. */
const INWARDS = 1e-9;
/** A step in it counts from these fractions of its range, and of its size. */
const NOTABLE_STEP = { range: 1e-3, size: 1e-12 };

/** A facet's ends, or in 3D its edges, each with the cell's other facet that has it. */
export function ridgesOf(mesh: Mesh, { cell, index }: Facet): { ridge: string; other: Facet }[] {
  const { vertices } = mesh.cells[cell];
  return [...vertices.keys()].toSpliced(index, 1).map((other) => ({
    ridge: String(vertices.filter((_, k) => k !== index && k !== other)),
    other: { cell, index: other },
  }));
}

/** The angle between two facets of a cell, in coordinates in which its K is isotropic. */
export function angleBetween({ coarseMesh: { mesh }, beds }: Problem, a: Facet, b: Facet): number {
  const cell = mesh.cells[a.cell];
  const bed = cell.region === 'bed' ? beds[bedNumber(mesh, a)] : undefined;
  const K = bed && !isBrinkman(bed) ? bed.permeability(centroid(cell)) : undefined;
  const [m, n] = [a, b].map((facet) => chordOf(mesh, facet).normal);
  const form = (u: number[], v: number[]): number => dot(u, K ? v.map((_, row) => dot(v, K.slice(row * v.length))) : v);
  return Math.acos(-form(m, n) / Math.sqrt(form(m, m) * form(n, n)));
}

/** The angles within a region at which its open boundary meets its closed one. To a bed, the fluid is open. */
function junctionAngles(problem: Problem, region: Region): number[] {
  const { coarseMesh } = problem;
  const { mesh } = coarseMesh;
  const stretches = [
    ...boundaryOf({ ...coarseMesh, problem }, region).map(({ condition, facets }) => ({
      facets,
      opens: isOpen(condition),
    })),
    { facets: interfaceOf(coarseMesh, region), opens: region === 'bed' },
  ];
  const [open, closed] = [true, false].map((wanted) => {
    const facets = stretches.flatMap(({ facets, opens }) => (opens === wanted ? facets : []));
    return new Set(facets.flatMap((facet) => ridgesOf(mesh, facet).map(({ ridge }) => ridge)));
  });
  const angles = new Map([...open].filter((ridge) => closed.has(ridge)).map((ridge) => [ridge, 0]));
  const near = new Set([...angles.keys()].flatMap((ridge) => ridge.split(',').map(Number)));
  for (const cell of coarseMesh.cells[region].filter((cell) =>
    mesh.cells[cell].vertices.some((one) => near.has(one)),
  )) {
    for (const index of mesh.cells[cell].vertices.keys()) {
      for (const { ridge, other } of ridgesOf(mesh, { cell, index })) {
        const angle = angles.get(ridge);
        if (angle !== undefined && other.index > index)
          angles.set(ridge, angle + angleBetween(problem, { cell, index }, other));
      }
    }
  }
  return [...angles.values()];
}

/**
 * The factor on an error estimate that takes first order for granted. At a junction of the angle ω the flow goes as r^γ
 * with γ = π/2ω, which leaves an error of h^2γ.
 */
export function junctionWidening(problem: Problem): number {
  const angles = REGIONS.flatMap((region) => junctionAngles(problem, region));
  const widest = angles.reduce((most, angle) => Math.max(most, angle), Math.PI);
  return 1 / (2 ** (Math.PI / widest) - 1);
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
