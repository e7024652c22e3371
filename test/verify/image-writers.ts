// Reads what each format's own writer saved, and compares it with what that format's own reader finds there.
import { join } from 'node:path';
import { openImage, readBox } from '../../src/io/images/read.js';
import { checksOf, skipped, type Row } from './check.js';
import { hasProgram, hasPython, python, scratchFolder } from './programs.js';

const MODULES = ['h5py', 'scipy', 'netCDF4', 'mrcfile', 'PIL'];
const PROGRAMS = ['gzip', 'bzip2', 'xz', 'zstd', 'zip', 'tar'];

export async function* imageWriters(): AsyncIterable<Row> {
  if (!hasPython(...MODULES) || !PROGRAMS.every((program) => hasProgram(program)))
    return yield skipped(
      "Files from each format's own writer",
      `Python with ${MODULES.join(', ')}; ${PROGRAMS.join(', ')}`,
    );
  using scratch = scratchFolder();
  const files = JSON.parse(python('write-formats.py', scratch.path));
  for (const { writer, name, shape, values, options, edges, allowed } of files) {
    const { near } = checksOf('independent', writer);
    const source = await openImage(join(scratch.path, name), options);
    const image = await readBox(
      source,
      source.shape.map((size) => [0, size]),
    );
    const [nx, ny] = shape;
    const isRight = (value, i) => {
      const place = [Math.floor(i / (nx * ny)), Math.floor(i / nx) % ny, i % nx];
      const ours = image.get(...place.slice(3 - shape.length));
      return value === null ? Number.isNaN(ours) : Math.abs(ours - value) <= allowed;
    };
    const count = String(image.shape.toReversed()) === String(shape) ? values.filter(isRight).length : 0;
    yield near(`${name}: values ${allowed ? `within ${allowed}` : 'read right'}`, count, values.length, 0);
    if (!edges) continue;
    const { edges: ours, unit } = source.spacing;
    const ratios = edges.map((edge, axis) => (ours[axis] * unit) / edge);
    const worst = ratios.reduce((a, b) => (Math.abs(a - 1) > Math.abs(b - 1) ? a : b));
    yield near(`${name}: an edge of the voxel over the stated one`, worst, 1, 1e-6);
  }
}
