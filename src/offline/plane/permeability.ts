import { assembleLoads } from '../../fem/assemble.js';
import { overCells } from '../../fem/domains.js';
import { load } from '../../fem/forms.js';
import { value } from '../../fem/operators.js';
import type { Field } from '../../fem/space.js';
import { constantOn } from '../../fem/stokes.js';
import { dot } from '../../linalg/vector.js';
import type { BedMesh } from './bed-mesh.js';
import type { Flows, Functional, RowStokes } from './stokes.js';

export type CellFlows = Flows<'K11' | 'K12' | 'K22'>;

/** The level of a periodic pressure is free. This sets its mean over a part to zero; `weights` integrates it there. */
function centrePressure(flow: Float64Array, pressure: Field, part: number[], weights: Float64Array): void {
  const atVertices = constantOn(pressure, part);
  let area = 0;
  for (const unknown of atVertices) area += weights[unknown];
  const mean = dot(weights, flow) / area;
  for (const unknown of atVertices) flow[unknown] -= mean;
}

/**
 * The periodic cell problems −Δwʲ + ∇πʲ = eⱼ, and Kᵢⱼ = ∫wᵢʲ / |cell|. The part of a force that points where the
 * pores are blocked is a gradient, and moves nothing; it is left out, so that K is exactly zero there.
 */
export function solveCellProblems(stokes: RowStokes, bed: BedMesh): CellFlows {
  const { parts, projector } = bed.spanning;
  const system = stokes.systemOn(bed.unitCell);
  const { space, velocity, pressure, matrix } = system;
  const domains = parts.map((part) => overCells(bed.unitCell, part));
  const pores = domains.length === 1 ? domains[0] : overCells(bed.unitCell, parts.flat());
  const vectors = assembleLoads(stokes.workspace, space, [
    ...projector.map((force) => load(pores, value(velocity), force)),
    ...domains.map((domain) => load(domain, value(pressure), [1])),
  ]);
  const forces = vectors.splice(0, 2);
  const solutions = stokes.solve(
    system,
    1,
    forces.map((force) => ({ load: force })),
  );
  const flows = solutions.map((solution) => solution.values);
  for (const flow of flows) parts.forEach((part, index) => centrePressure(flow, pressure, part, vectors[index]));

  const [width, height] = bed.outline.size;
  const factor = 1 / (width * height);
  const entry = (i: number, j: number): Functional => ({
    value: factor * dot(forces[i], flows[j]),
    rounding: factor * Math.abs(dot(flows[i], solutions[j].residual)),
    pair: [i, j],
    factor,
  });
  return { space, matrix, flows, functionals: { K11: entry(0, 0), K12: entry(0, 1), K22: entry(1, 1) } };
}
