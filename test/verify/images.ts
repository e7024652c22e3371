// Reads public files as real programs wrote them.
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { merged } from '../../src/geometry/solids/grain.js';
import { polyhedron } from '../../src/geometry/solids/polyhedron.js';
import { openImage, readBox } from '../../src/io/images/read.js';
import { readStl } from '../../src/io/stl.js';
import { SAMPLES_FOLDER, skipped, type Check, type Row, type VerifyOptions } from './check.js';
import { hasPython, python, scratchFolder } from './programs.js';

const NOTES = "The sample's note";

/**
 * A fingerprint is Σ i vᵢ / n² over the n values, with x fastest and i from 1: it moves if any value or axis does.
 * These come from tifffile, Pillow, NumPy and VTK. `share` is the fraction of voxels with a value.
 */
const IMAGES = [
  { file: 'dumux/sphere.raw', shape: [13, 11, 15], raw: true, share: [1, 0.4396], fingerprint: 0.219915996979 },
  { file: 'dumux/voronoi.pbm', shape: [200, 200], share: [0, 0.3038], fingerprint: 0.346795081875 },
  { file: 'dumux/blackwhite_j.pbm', shape: [6, 10], share: [0, 0.8167], fingerprint: 0.0925 },
  { file: 'dumux/blackwhite_binary_j.pbm', shape: [6, 10], share: [0, 0.8167], fingerprint: 0.0925 },
  { file: 'dumux/grayscale_j.pgm', shape: [6, 10], levels: 7, fingerprint: 110.593333333 },
  { file: 'dumux/grayscale_binary_j.pgm', shape: [6, 10], levels: 7, fingerprint: 110.593333333 },
  { file: 'image-js-tiff/bw1bit.tif', shape: [2, 2], share: [1, 0.5], fingerprint: 0.3125 },
  { file: 'image-js-tiff/bwCross.tif', shape: [10, 10], share: [1, 0.64], fingerprint: 0.3232 },
  { file: 'image-js-tiff/crosshair_tiled.tif', shape: [15, 15], share: [1, 0.3956], fingerprint: 0.198656790123 },
  { file: 'image-js-tiff/grey8.tif', shape: [30, 90], levels: 28, fingerprint: 106.440466804 },
  { file: 'image-js-tiff/grey8-lzw.tif', shape: [30, 90], levels: 28, fingerprint: 106.440466804 },
  { file: 'image-js-tiff/grey8-multi.tif', shape: [30, 90, 2], levels: 28, fingerprint: 105.012640809 },
  { file: 'image-js-tiff/grey16.tif', shape: [30, 90], levels: 18, fingerprint: 27347.6057476 },
  { file: 'image-js-tiff/grey16-multi.tif', shape: [30, 90, 2], levels: 18, fingerprint: 26980.0806516 },
  { file: 'image-js-tiff/palette.tif', shape: [9, 9], levels: 9, fingerprint: 2.6049382716 },
  { file: 'image-js-tiff/float32.tif', shape: [141, 125], levels: 14520, fingerprint: 0.244985697464 },
  { file: 'image-js-tiff/stack.tif', shape: [128, 128, 10], levels: 2280, fingerprint: 243.115309233 },
  { file: 'image-js-tiff/tile_rgb_deflate.tif', shape: [128, 128], fingerprint: 452.113792691 },
  { file: 'image-js-tiff/color-5x5-deflate.tif', shape: [5, 5], fingerprint: 73.8944 },
  {
    file: 'openpnm-berea/berea_100_to_300.npz',
    shape: [200, 200, 200],
    share: [1, 0.1987],
    fingerprint: 0.101877154494,
  },
  {
    file: 'poremaps/ptube_54_54_50_vs_2e-05.raw',
    shape: [54, 54, 50],
    share: [0, 0.6776],
    fingerprint: 0.161180803702,
  },
  {
    file: 'poremaps/rect_channel_24_14_50_vs_5e-05.raw',
    shape: [24, 14, 50],
    share: [0, 0.5952],
    fingerprint: 0.202392998866,
  },
  ...['.nhdr', '.nrrd', '_gz.nrrd', '_bz2.nrrd'].map((ending) => ({
    file: `pynrrd/BallBinary30x30x30${ending}`,
    shape: [30, 30, 30],
    share: [0, 0.4693],
    fingerprint: 68.1931922469,
  })),
  { file: 'pynrrd/BallBinary30x30x30.raw', shape: [30, 30, 30], dtype: 'int16', fingerprint: 68.1931922469 },
  { file: 'pynrrd/test2d_ascii.nrrd', shape: [3, 9], levels: 27, fingerprint: (27 * 28 * 55) / 6 / 27 ** 2 },
  { file: 'vtk-data/HeadMRVolume.mhd', shape: [48, 62, 42], levels: 255, fingerprint: 11.6684986011 },
  { file: 'vtk-data/ironProt.vtk', shape: [68, 68, 68], fingerprint: 6.54863440796 },
];

/** By VTK's mass properties. */
const VOLUMES = { Cube: 8, HalfDonut: 2.343149 };

async function* imageChecks(samples: string): AsyncIterable<Check> {
  for (const { file, shape, raw, dtype, share, levels, fingerprint } of IMAGES) {
    const source = await openImage(join(samples, file), { shape: raw ? shape : undefined, dtype });
    const { data, size } = await readBox(
      source,
      source.shape.map((length) => [0, length]),
    );
    const row = (quantity, expected, ours, tolerance = 0, from = NOTES): Check => ({
      kind: 'independent',
      source: from,
      quantity: `${file}: ${quantity}`,
      expected,
      ours,
      tolerance,
    });
    yield row(
      `axes unlike ${shape.join('×')}`,
      0,
      source.shape.filter((length, axis) => length !== (shape[axis] ?? 1)).length,
    );
    if (levels) yield row('distinct values', levels, new Set(data).size);
    if (share) {
      const count = data.filter((value) => value === share[0]).length;
      yield row(`share of ${share[0]}`, share[1], count / size, 5e-5 / share[1]);
    }
    const moment = data.reduce((sum, value, i) => sum + (i + 1) * value, 0);
    yield row('fingerprint', fingerprint, moment / size ** 2, 1e-10, 'Python readers');
  }
}

function* surfaceChecks(samples: string): Iterable<Check> {
  const lines = 400;
  for (const [name, expected] of Object.entries(VOLUMES)) {
    for (const file of [`numpy-stl/stl_ascii/${name}.stl`, `numpy-stl/stl_binary/${name}.stl`]) {
      const { low, high, spans } = polyhedron(readStl(join(samples, file)));
      const [dx, dy] = [0, 1].map((axis) => (high[axis] - low[axis]) / lines);
      let ours = 0;
      for (let k = 0; k < lines ** 2; k++) {
        const point = [low[0] + ((k % lines) + 0.5) * dx, low[1] + (Math.floor(k / lines) + 0.5) * dy, 0];
        for (const [from, to] of merged(spans(2, point), 0)) ours += (to - from) * dx * dy;
      }
      yield { kind: 'independent', source: 'VTK', quantity: `${file}: volume`, expected, ours, tolerance: 1e-4 };
    }
  }
}

/** Notes, licences, meshes and decks are no images, and HeadMRVolume.raw is read through its header. */
function unreadFiles(samples: string): Check {
  const isRead = (file) => IMAGES.some((image) => image.file === file) || basename(file, '.stl') in VOLUMES;
  const unread = readdirSync(samples, { recursive: true }).filter(
    (file) =>
      /\.(?!md$|msh$)\w+$/.test(file) &&
      !file.startsWith('opm-spe10') &&
      !file.endsWith('HeadMRVolume.raw') &&
      !isRead(file),
  );
  return {
    kind: 'consistency',
    source: 'The samples',
    quantity: `files unread ${unread}`,
    expected: 0,
    ours: unread.length,
    tolerance: 0,
  };
}

/** The samples have no VTI, PNG, BMP or NPY file: VTK and NumPy write some, with 7 × 9 × 5 values that count up. */
async function* writtenChecks(): AsyncIterable<Row> {
  if (!hasPython('vtk', 'numpy')) return yield skipped('Files that VTK and NumPy write', 'Python with vtk and numpy');
  using scratch = scratchFolder();
  python('write-images.py', scratch.path);
  for (const name of readdirSync(scratch.path).filter((file) => !/\.z?raw$/.test(file))) {
    const source = await openImage(join(scratch.path, name));
    const image = await readBox(
      source,
      source.shape.map((length) => [0, length]),
    );
    // VTK counts a picture's rows from the bottom.
    const row = (y) => (name.startsWith('slices') ? 8 - y : y);
    const isRight = (i) => image.get(Math.floor(i / 63), row(Math.floor(i / 7) % 9), i % 7) === i % 251;
    const ours = Array.from({ length: 315 }, (_, i) => i).filter(isRight).length;
    yield {
      kind: 'independent',
      source: 'VTK and NumPy',
      quantity: `${name}: values read right`,
      expected: 315,
      ours,
      tolerance: 0,
    };
  }
}

export async function* imageFiles({ samples }: VerifyOptions): AsyncIterable<Row> {
  yield* writtenChecks();
  if (samples === undefined) return yield skipped('The public images and surfaces', SAMPLES_FOLDER);
  yield unreadFiles(samples);
  yield* imageChecks(samples);
  yield* surfaceChecks(samples);
}
