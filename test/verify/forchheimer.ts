// A bed that takes Forchheimer's β from its cell, against the flow through that cell itself.
import { computeCell, solveCase } from '../../dist/index.js';
import { checksOf, type Row } from './check.js';

const { near } = checksOf('consistency', 'The cell at Re = 20, to the misfit of the fitted law');

export async function* forchheimerFromCell(): AsyncGenerator<Row> {
  const cell = { solids: [{ shape: 'ellipse', center: [0.5, 0.5], semiAxes: [0.35, 0.2] }] };
  const [viscosity, density, scale, length, reynolds] = [1e-3, 1000, 1e-3, 0.1, 20];
  const speed = (reynolds * viscosity) / (density * scale);
  // Turned by a right angle, the cell has its y along the domain's x.
  const { probes } = await solveCase({
    domain: { x: [0, length], y: [0, 0.04] },
    fluid: { viscosity, density },
    beds: [{ cell, scale, angle: 90, forchheimer: 'cell' }],
    boundary: [
      { side: 'left', flux: -speed },
      { side: 'right', pressure: 0 },
    ],
    probes: [[0, 0.01]],
  } as never);
  const { inertia } = await computeCell(cell as never, { reynolds, axis: 'y', tol: 1e-3 });
  const resolved = (length * viscosity * speed) / (inertia.points[0].permeability.value * scale ** 2);
  yield near('pressure drop across a bed of ellipses', probes[0].pressure, resolved, 0.039);
}
