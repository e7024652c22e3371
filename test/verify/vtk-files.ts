// VTK reads each kind of field file that we write, and finds known values in it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ndarray from 'ndarray';
import { computeCell, resolveCase, runStudy, solveCase } from '../../dist/index.js';
import { FieldPieces } from '../../src/api/cell/field-pieces.js';
import { OutputFolder } from '../../src/io/disk/output-folder.js';
import { solveImage } from '../../src/offline/voxel/image/solve.js';
import { readCase } from '../../src/input/case/read.js';
import { DOUBLE_LID, DOUBLE_LID_CASE } from '../macro/double-lid.js';
import { RESOLVED_LID } from '../pore/flows.js';
import { COLUMN } from '../study/studies.js';
import { SPHERE_PACKS } from '../voxel/references.js';
import { draw, ductFlux } from '../voxel/shapes.js';
import { skipped, type Check, type Kind, type Row } from './check.js';
import { hasPython, python, scratchFolder } from './programs.js';

function opened(folder: string, file: string, subject: string, kind: Kind, point = [0, 0, 0]) {
  const { at, integral } = JSON.parse(python('read-vtk.py', join(folder, file), ...point.map(String)));
  const row = (quantity: string, expected: number, ours: number, tolerance: number): Check => ({
    kind,
    source: 'Read by VTK',
    quantity: `${file}, ${subject}: ${quantity}`,
    expected,
    ours,
    tolerance,
  });
  return { at, integral, row };
}

/** Against fundamental solutions. The files have straight triangles, and linear values on them. */
async function* planeCell(out: string): AsyncIterable<Check> {
  await computeCell('cells/ellipse.json', { out });
  const { integral, row } = opened(out, 'cell.vtu', 'ellipse', 'independent');
  yield row('area', 1 - Math.PI * 0.4 * 0.2, integral.Area[0], 1e-3);
  yield row('∫ velocity_x along x', 0.01227733246, integral.velocity_x[0], 5e-3);
  yield row('∫ velocity_y along x', 0.002688919863, integral.velocity_y[0], 5e-3);
  const layer = opened(out, 'boundary-layer.vtu', 'ellipse', 'independent', [0.3, 2.5, 0]);
  yield layer.row('u at y = 2.5', 1.5 + 0.2395798292, layer.at.velocity_shear[0], 1e-5);
}

async function* grids(out: string): AsyncIterable<Check> {
  const marks = (count: number, isPore) => Uint8Array.from({ length: count }, (_, i) => Number(isPore(i)));

  // The picture's top two rows are solid, so the pores run from y = 0 to 20.
  await computeCell(
    ndarray(
      marks(88, (i) => i >= 8),
      [22, 4],
    ),
    { pore: 1, out },
  );
  const slit = opened(out, 'cell.vti', '2D slit', 'closed form', [0.5, 9.5, 0]);
  yield slit.row('u at y = 9.5', (9.5 * 10.5) / 2, slit.at.velocity_x[0], 5e-3);
  yield slit.row('p at x = 0.5', 3.5, slit.at.pressure_x[0], 5e-3);

  const block = ndarray(
    marks(40 * 6 * 30, (i) => i % 30 >= 5),
    [40, 6, 30],
  );
  await computeCell(block, { pore: 1, crop: '2:30,:,10:40', boundary: 'sealed', axis: 'y', out });
  const duct = opened(out, 'cell.vti', 'cropped 3D duct', 'closed form', [5.5, 1.5, 39.5]);
  yield duct.row('flux', ductFlux(30, 25), duct.integral.velocity_y[1] / 6, 0.01);
  yield duct.row('pore at a corner', 1, duct.at.pore[0], 0);

  await computeCell('cells/spheres-simple-cubic.json', { out });
  const spheres = opened(out, 'cell.vti', 'spheres', 'independent');
  yield spheres.row('∫ velocity_z along z', SPHERE_PACKS[3].K, spheres.integral.velocity_z[2], 0.01);
  yield spheres.row('∫ pore', 1 - SPHERE_PACKS[3].fraction, spheres.integral.pore[0], 0.01);
}

/** A duct of 30 × 25 voxels, as a large scan would be written, but in pieces of a few slices. */
async function* pieces(out: string): AsyncIterable<Check> {
  const image = draw([28, 6, 30], (x) => x > 3);
  const output = new OutputFolder(out, 'cell');
  const fields = new FieldPieces(
    output,
    image,
    { spacing: [1, 1, 1], origin: [2, 0, 10] },
    { piece: 1200, reduced: 700 },
  );
  await solveImage(image, { boundary: 'sealed', axis: 1, onFlow: (flow) => fields.write(flow) });
  await output.save({}, () => undefined);
  const duct = opened(out, 'flow-y.pvti', 'a duct in five pieces', 'closed form', [17.5, 1.5, 33.5]);
  yield duct.row('flux', ductFlux(30, 25), duct.integral.velocity_y[1] / 6, 0.01);
  yield duct.row('p at y = 1.5', 4.5, duct.at.pressure_y[0], 0.01);
}

/** Against the closed form of the generalized law. */
async function* macroscale(out: string): AsyncIterable<Check> {
  const { description } = await readCase(DOUBLE_LID_CASE);
  const bed = { ...description.bed, cell: 'cells/ellipse.json' };
  for (const scheme of ['taylor-hood', 'staggered']) {
    await solveCase({ ...description, bed, method: { scheme, estimate: false } }, { out });
    for (const [x, y, u, , p] of [DOUBLE_LID[0], DOUBLE_LID[5]]) {
      const { at, row } = opened(out, 'flow.vtu', `${scheme} double lid at (${x}, ${y})`, 'closed form', [x, y, 0]);
      yield row('u', u, at.velocity[0], 2e-3);
      yield row('p', p, at.pressure[0], 2e-3);
    }
  }
}

/** Against FreeFEM on the resolved pores. */
async function* resolved(out: string): AsyncIterable<Check> {
  await resolveCase(DOUBLE_LID_CASE, { out });
  const [x, y, u, , p] = RESOLVED_LID[0];
  const { at, row } = opened(out, 'flow.vtu', `resolved double lid at (${x}, ${y})`, 'independent', [x, y, 0]);
  yield row('u', u, at.velocity[0], 2e-3);
  yield row('p', p, at.pressure[0], 2e-3);
}

/** Poiseuille flow, u = z (1 − z), which quadratic tetrahedra hold exactly. */
async function* tetrahedra(out: string): AsyncIterable<Check> {
  const domain = { x: [0, 1], y: [0, 1], z: [0, 1], periodic: ['x', 'y'] };
  await solveCase({ domain, fluid: { viscosity: 1, force: [2, 0, 0] }, method: { resolution: 4 } }, { out });
  const { at, integral, row } = opened(out, 'flow.vtu', '3D channel', 'closed form', [0.3, 0.6, 0.4]);
  yield row('volume', 1, integral.Volume[0], 1e-9);
  yield row('u at z = 0.4', 0.24, at.velocity[0], 1e-4);
}

/** A force of 1 speeds up a fluid as u = t, between walls that keep pace. */
async function* frames(out: string): AsyncIterable<Check> {
  const flow = {
    domain: { x: [0, 1], y: [0, 1], periodic: 'x' },
    fluid: { viscosity: 1, density: 1, force: [1, 0] },
    boundary: ['top', 'bottom'].map((side) => ({ side, velocity: ['t', 0] })),
    time: { end: 2, step: 0.25, saves: 2 },
    method: { resolution: 4 },
  };
  await solveCase(flow, { out });
  const series = readFileSync(join(out, 'flow.pvd'), 'utf8');
  for (const time of [1, 2]) {
    const [, file] = new RegExp(`timestep="${time}".*file="(.*)"`).exec(series);
    const { at, row } = opened(out, file, 'a frame of flow.pvd', 'closed form', [0.3, 0.6, 0]);
    yield row(`u at t = ${time}`, time, at.velocity[0], 1e-6);
  }
}

/** Down a column with K = ab and p = y, v = −ab. With a in [1, 3] and b in [1, 2], Var ab = 3/4 + 1/3 + 1/36. */
async function* statistics(out: string): AsyncIterable<Check> {
  const vary = { 'constants.a': { uniform: [1, 3] }, 'constants.b': { uniform: [1, 2] } };
  const outputs = ['fields.v', 'fields.p'];
  await runStudy({ run: 'solve', input: COLUMN, vary, outputs, fields: { points: [2, 4] }, method: 'chaos' }, { out });
  const { at, row } = opened(out, 'statistics.vti', 'random column', 'closed form', [0.25, 0.875, 0]);
  yield row('mean p at y = 0.875', 0.875, at['fields.p mean'][0], 1e-9);
  yield row('standard deviation of v', Math.sqrt(10 / 9), at['fields.v standard deviation'][0], 1e-9);
  yield row('total index of a', 0.7, at['fields.v total index of constants.a'][0], 1e-9);
}

export async function* vtkFiles(): AsyncIterable<Row> {
  if (!hasPython('vtk')) return yield skipped('All', 'Python with vtk');
  using scratch = scratchFolder();
  for (const checks of [planeCell, grids, pieces, macroscale, resolved, tetrahedra, frames, statistics])
    yield* checks(scratch.path);
}
