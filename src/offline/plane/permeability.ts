import { assembleLoads } from '../../fem/assemble.js';
import { overCells } from '../../fem/domains.js';
import { load } from '../../fem/forms.js';
import { value } from '../../fem/operators.js';
import type { Field } from '../../fem/space.js';
import { dot } from '../../linalg/vector.js';
import { areaOf } from '../../mesh/plane/cells.js';
import type { BedMesh } from './bed-mesh.js';
import type { Flows, Functional } from './functional.js';
import type { RowStokes } from './stokes.js';

export type CellFlows = Flows<'K11' | 'K12' | 'K22'>;

/** The level of a periodic pressure is free. It is set so that the mean over the vertices, by area, is zero. */
function centrePressure(flow: Float64Array, pressure: Field, bed: BedMesh, part: number[]): void {
  const areaAt = new Map<number, number>();
  for (const cell of part) {
    const area = areaOf(bed.cells[cell].triangle);
    for (let vertex = 0; vertex < 3; vertex++) {
      const unknown = pressure.unknown(cell, vertex);
      areaAt.set(unknown, (areaAt.get(unknown) ?? 0) + area);
    }
  }
  let moment = 0;
  let total = 0;
  areaAt.forEach((area, unknown) => {
    moment += area * flow[unknown];
    total += area;
  });
  for (const unknown of areaAt.keys()) flow[unknown] -= moment / total;
}

/**
 * The periodic cell problems −Δwʲ + ∇πʲ = eⱼ, and Kᵢⱼ = ∫wᵢʲ / |cell|. The part of a force that points where the
 * pores are blocked is a gradient, and moves nothing; it is left out, so that K is exactly zero there.
 */
export function solveCellProblems(stokes: RowStokes, bed: BedMesh): CellFlows {
  const { parts, projector } = bed.spanning;
  const system = stokes.systemOn(bed.unitCell);
  const { space, velocity, pressure, matrix } = system;
  const pores = overCells(bed.unitCell, parts.flat());
  const forces = assembleLoads(
    stokes.workspace,
    space,
    projector.map((force) => load(pores, value(velocity), force)),
  );
  const solver = stokes.solverFor(system, 1);
  const solutions = forces.map((force) => solver.solve(force));
  const flows = solutions.map((solution) => solution.values);
  for (const flow of flows) for (const part of parts) centrePressure(flow, pressure, bed, part);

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
