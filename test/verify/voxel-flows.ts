import { join } from 'node:path';
import { solidCell } from '../../src/geometry/solids/cell.js';
import { computeCell } from '../../src/index.js';
import { solveSolidCell } from '../../src/offline/voxel/solid/solve.js';
import { NAMES, REFERENCES } from '../plane-references.js';
import { BEREA_FILE } from '../voxel/berea.js';
import { grainsOf, pictureConstants, prismConstants } from '../voxel/grains.js';
import { SPHERE_PACKS } from '../voxel/references.js';
import { ductFlux } from '../voxel/shapes.js';
import { checksOf, SAMPLES_FOLDER, skipped, type Check, type Row, type VerifyOptions } from './check.js';

const SAME_SCHEME = 'Another program, same scheme';
const PICTURE_PIXELS = 600;

/** `K` lists the diagonal from x on, in voxel². */
const SAMPLES = [
  {
    name: 'Berea, 100³',
    source: SAME_SCHEME,
    file: BEREA_FILE,
    options: { pore: 1, crop: '0:100,0:100,0:100', boundary: 'sealed' },
    K: [0.027589, 0.05165, 0.057185],
  },
  { name: 'Berea, 200³', source: SAME_SCHEME, file: BEREA_FILE, options: { pore: 1, axis: 'x' }, K: [0.060545] },
  {
    name: "DuMux's sphere",
    source: SAME_SCHEME,
    file: 'dumux/sphere.raw',
    options: { pore: 1, shape: [13, 11, 15], boundary: 'sealed' },
    K: [3.586e-13 / 2e-6 ** 2],
  },
  {
    name: 'Tube, 50 voxels wide',
    source: 'Poiseuille',
    file: 'poremaps/ptube_54_54_50_vs_2e-05.raw',
    options: { pore: 0 },
    K: [0, 0, (Math.PI * 25 ** 4) / 8 / 54 ** 2],
  },
  {
    name: 'Duct, 20 × 10 voxels, --refine 2',
    source: 'Boussinesq',
    file: 'poremaps/rect_channel_24_14_50_vs_5e-05.raw',
    options: { pore: 0, refine: 2 },
    K: [0, 0, ductFlux(20, 10) / (24 * 14)],
  },
] as const;

async function* sampleChecks(samples: string): AsyncIterable<Check> {
  for (const { name, source, file, options, K } of SAMPLES) {
    const { value } = (await computeCell(join(samples, file), options)).permeability;
    for (const [axis, expected] of K.entries()) {
      if (expected)
        yield {
          kind: source === SAME_SCHEME ? 'independent' : 'closed form',
          source,
          quantity: `${name}: K${'xyz'[axis]}`,
          expected,
          ours: value[axis][axis],
          tolerance: 0.01,
        };
    }
  }
}

async function* sphereChecks(): AsyncIterable<Check> {
  for (const { fraction, radius, K } of SPHERE_PACKS) {
    const { permeability } = await solveSolidCell(
      solidCell([1, 1, 1], [{ shape: 'sphere', center: [0.5, 0.5, 0.5], radius }]),
    );
    const quantity = `simple cubic spheres, c = ${fraction}: drag`;
    const dragAt = (value: number) => (2 * radius ** 2) / (9 * fraction * value);
    yield checksOf('published', 'Zick and Homsy (1982)').near(
      quantity,
      dragAt(permeability.value[0][0]),
      dragAt(K),
      0.01,
    );
  }
}

async function* planeChecks(): AsyncIterable<Check> {
  for (const { cell, offset, values } of REFERENCES) {
    const forms = {
      extruded: await prismConstants(grainsOf(cell), offset),
      [`in ${PICTURE_PIXELS}² pixels`]: await pictureConstants(grainsOf(cell), PICTURE_PIXELS),
    };
    for (const [form, ours] of Object.entries(forms)) {
      for (const [i, expected] of values.entries()) {
        const quantity = `${cell}, ${form}: ${NAMES[i]}`;
        if (expected)
          yield {
            kind: 'independent',
            source: 'Fundamental solutions',
            quantity,
            expected,
            ours: ours.values[i],
            tolerance: 0.02,
          };
      }
    }
  }
}

export async function* voxelFlows({ samples }: VerifyOptions): AsyncIterable<Row> {
  if (samples !== undefined) yield* sampleChecks(samples);
  else yield skipped('Berea sandstone and the other public images', SAMPLES_FOLDER);
  yield* sphereChecks();
  yield* planeChecks();
}
