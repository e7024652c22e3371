import { distance } from '../../examples/common/unit-mesh.js';
import { overCells } from '../../src/fem/domains.js';
import { grad, value } from '../../src/fem/operators.js';
import { Workspace } from '../../src/kernels/dense.js';
import { dot } from '../../src/linalg/vector.js';
import { coupledMesh } from '../../src/macro/meshes/coupled-mesh.js';
import { evolveSolute, startOf } from '../../src/macro/transport/evolve.js';
import { twoFields } from '../../src/macro/transport/setting.js';

/** A solute with φ = D = 1 on a given velocity, in backward Euler steps, with its values fixed on the whole boundary. */
export function modelProblem(mesh, degree, { velocity = () => [0, 0], divergence, exact, source }) {
  const medium = { porosity: 1, diffusivity: 1, source };
  const setting = {
    ...twoFields(
      new Workspace(),
      coupledMesh(mesh, 1, () => 0),
      degree,
    ),
    carrier: { velocity, leaving: (x, n) => dot(velocity(x), n), divergence: { fluid: divergence, bed: divergence } },
    media: { fluid: medium, bed: medium },
    boundary: [{ kind: 'concentration', value: exact }],
  };
  const { workspace, cells, fields } = setting;
  const norm = (of) => (region, values, target?) =>
    distance(
      workspace,
      { ...overCells(mesh, cells[region]), ruleDegree: 2 * degree + 2 },
      of(fields[region]),
      values,
      target,
    );
  return {
    setting,
    norm: norm(value),
    gradientNorm: norm(grad),
    run(end, steps, coupling, visit, start = startOf(setting)) {
      const schedule = { end, steps, scheme: 'backward-euler', saves: 1 };
      evolveSolute(setting, { schedule, coupling: { exponent: 2, ...coupling }, start }, visit);
    },
  };
}
