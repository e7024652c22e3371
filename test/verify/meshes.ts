// Meshes as Gmsh wrote them, from scikit-fem's examples.
import { join } from 'node:path';
import { modelOf } from '../../src/api/model.js';
import { integrals } from '../../src/fem/assemble.js';
import { overCells } from '../../src/fem/domains.js';
import { polynomials } from '../../src/fem/elements.js';
import { load } from '../../src/fem/forms.js';
import { value } from '../../src/fem/operators.js';
import { createSpace } from '../../src/fem/space.js';
import { solveCase } from '../../src/index.js';
import { readCase } from '../../src/input/case/read.js';
import { Workspace } from '../../src/kernels/dense.js';
import { total } from '../../src/linalg/vector.js';
import { SAMPLES_FOLDER, skipped, type Row, type VerifyOptions } from './check.js';

/** The triangles and the area that Gmsh 4.15 itself finds. The curved mesh is a disc. */
const MESHES = [
  ['annulus', 98, 0.7352671038807443],
  ['cylinder_stokes', 293, 48.450470937372145],
  ['interface', 170, 1],
  ['quadratic_tri', 119, Math.PI / 4],
  ['square', 184, 1],
  ['tagged_gmsh4', 80, 0.55],
] as const;

export async function* meshFiles({ samples }: VerifyOptions): AsyncIterable<Row> {
  if (!samples) return yield skipped('All', SAMPLES_FOLDER);
  const on = (name: string) => ({
    domain: { mesh: join(samples, 'scikit-fem-gmsh', `${name}.msh`) },
    fluid: { viscosity: 1 },
  });
  for (const [name, triangles, area] of MESHES) {
    const { mesh } = (await modelOf(await readCase(on(name)))).problem().coarseMesh;
    // The degree is that of the curved cells' maps too. The vertex functions sum to 1.
    const { fields, size } = createSpace(mesh, [{ element: polynomials(2, 4) }]);
    const one = new Float64Array(size);
    for (const cell of mesh.cells.keys()) for (const vertex of [0, 1, 2]) one[fields[0].unknown(cell, vertex)] = 1;
    const areas = integrals(new Workspace(), load(overCells(mesh), value(fields[0]), [1]), one);
    yield {
      kind: 'independent',
      source: 'Gmsh',
      quantity: `${name}.msh: triangles`,
      expected: triangles,
      ours: areas.length,
      tolerance: 0,
    };
    const tolerance = name === 'quadratic_tri' ? 1e-6 : 1e-12;
    yield {
      kind: 'independent',
      source: 'Gmsh',
      quantity: `${name}.msh: area`,
      expected: area,
      ours: total(areas),
      tolerance,
    };
  }

  const boundary = [
    { tag: 'left', pressure: 3 },
    { tag: 'right', pressure: 0 },
    { tag: 'top', slip: true },
  ];
  const ours = (await solveCase({ ...on('square'), boundary })).fluxes.boundary[1].value;
  yield {
    kind: 'closed form',
    source: 'Closed form',
    quantity: 'square.msh: flux of a film',
    expected: 1,
    ours,
    tolerance: 1e-10,
  };
}
