// What a large scan needs: estimates from a preview, a notice of the cost, flows that are kept, and fields in pieces.
import {
  closeSync,
  existsSync,
  openSync,
  readdirSync,
  readFileSync,
  truncateSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { describe, expect, test, vi } from 'vitest';
import { FieldPieces } from '../../src/api/cell/field-pieces.js';
import { inspectImage } from '../../src/api/inspect.js';
import type { Progress } from '../../src/base/progress.js';
import { arrayOf } from '../../src/geometry/grid-fields.js';
import { computeCell } from '../../src/index.js';
import { OutputFolder } from '../../src/io/disk/output-folder.js';
import { solveImage } from '../../src/offline/voxel/image/solve.js';
import { inspectionTable } from '../../src/report/tables/inspection.js';
import { scratchFiles } from '../images/volume.js';
import { npy } from '../images/write.js';
import { draw } from '../voxel/shapes.js';
import { noise, packPores } from './samples.js';

const save = scratchFiles();

test('a raw file of 1000³ gives its choices from a few slices, and says so', async () => {
  const path = save('rock_1000_1000_1000.raw', '');
  truncateSync(path, 1e9);
  await expect(computeCell(path)).rejects.toThrow(
    /estimated from 36 of its 1000 slices.*--pore 0 +porosity about 1\.00/s,
  );
});

describe('a run that is stopped', () => {
  const image = draw([12, 10, 8], (x, y, z) => Math.hypot(x - 6 + 0.5 * (y - 5), y - 5, z - 4 + 0.3 * (x - 6)) > 3);

  test.each(['periodic', 'sealed'] as const)('goes on from its last direction, if %s', async (boundary) => {
    const cache = save(`cache-${boundary}`);
    vi.stubEnv('INTERSTICE_CACHE', cache);
    const options = { boundary, fields: true, threads: 1, poresWorthKeeping: 0 };
    const whole = await solveImage(image, options);
    const stopAtZ = ({ stage }: Progress) => {
      if (stage === 'flow along z') throw new Error('stopped');
    };
    const solvedStages = async (changes = {}) => {
      await expect(solveImage(image, { ...options, onProgress: stopAtZ })).rejects.toThrow('stopped');
      if ('isDamaged' in changes) {
        const descriptor = openSync(
          join(
            cache,
            'flows',
            readdirSync(join(cache, 'flows')).find((name) => name.endsWith('0.bin')),
          ),
          'r+',
        );
        writeSync(descriptor, 'damage', 4000);
        closeSync(descriptor);
      }
      const steps: Progress[] = [];
      const tolerance = 'tolerance' in changes ? Number(changes.tolerance) : undefined;
      const result = await solveImage(image, { ...options, tolerance, onProgress: (step) => steps.push(step) });
      if (!tolerance) expect(result).toEqual(whole);
      return [
        ...new Set(steps.filter(({ part }) => part).map(({ stage, part }) => `${stage.at(-1)} ${part.join('/')}`)),
      ];
    };
    expect(await solvedStages()).toEqual(['z 3/3']);
    expect(await solvedStages({ isDamaged: true })).toEqual(['x 1/3', 'z 3/3']);
    expect(readdirSync(join(cache, 'flows'))).toEqual([]);
    expect(await solvedStages({ tolerance: 1e-2 })).toHaveLength(3);
  });
});

test('the cost comes before the work, and then the time left', async () => {
  const steps: Progress[] = [];
  const onProgress = (step: Progress) => {
    if (steps.push(step) > 1) throw new Error('enough');
  };
  const slit = draw([900, 500], (_, y) => y > 1);
  await expect(solveImage(slit, { threads: 1, tolerance: 1e-6, onProgress })).rejects.toThrow('enough');
  expect(steps[0]).toEqual({
    isNotice: true,
    stage: expect.stringMatching(/449,000 pore voxels.*\d MiB of memory.*\d s/),
  });
  expect(steps[1].secondsLeft).toBeGreaterThan(0);
});

test.each([[[11, 9, 14]], [[22, 19]]])(
  'the pieces of a flow in %j hold all of it, and the reduced copy a part',
  async (size) => {
    const image = draw(size, (x, y, z) => Math.hypot(x - 4, y - 5, z - 2) > 3);
    const folder = save(`pieces-${size.length}/result.json`).replace('result.json', '');
    const output = new OutputFolder(folder, 'cell');
    const pieces = new FieldPieces(
      output,
      image,
      { spacing: [1, 1, 1], origin: [0, 0, 0] },
      { piece: 300, reduced: 250 },
    );
    const [{ pressure }] = (await solveImage(image, { axis: 1, fields: true, onFlow: (flow) => pieces.write(flow) }))
      .fields;
    await output.save({}, () => undefined);

    const sources = [...readFileSync(join(folder, 'flow-y.pvti'), 'utf8').matchAll(/Source="(.*?)"/g)].map(
      ([, path]) => path,
    );
    const lastArrays = sources.map((path) => {
      const bytes = readFileSync(join(folder, path));
      const start = bytes.indexOf('\n_') + 2 + Number(/"pressure_y".*offset="(\d+)"/.exec(bytes.toString('latin1'))[1]);
      return bytes.subarray(start + 8, start + 8 + Number(bytes.readBigUInt64LE(start)));
    });
    expect(sources.length).toBeGreaterThan(1);
    expect(Buffer.concat(lastArrays).equals(Buffer.from(pressure.buffer))).toBe(true);

    const reduced = pieces.reduced();
    const [i, j, k] = reduced.shape.map((length) => length - 1);
    const [x, y, z] = [i, j, k].map((index, axis) => Math.floor((index + 0.5) * reduced.spacing[axis]));
    expect(reduced.shape[0]).toBe(Math.ceil(size[0] / 2));
    expect(arrayOf(reduced, 'pressure_y').values.at(-1)).toBe(pressure[x + size[0] * (y + size[1] * z)]);
  },
);

describe('inspect', () => {
  test('mends a noisy core with padded ends step by step, and draws it', { tags: ['slow'] }, async () => {
    const [rock, next] = [packPores({ size: [64, 60, 40], radius: 5, porosity: 0.35 }), noise(3)];
    const isPore = (x: number, y: number, z: number) =>
      Math.hypot(x - 31, y - 29) > 27 || z < 4 || z >= 37 || rock(x, y, z);
    const at = (x: number, y: number, z: number) => Math.round((isPore(x, y, z) ? 900 : 1400) + 110 * next());
    const file = save("Ann's core.npy", npy({ shape: [64, 60, 40], at }, { type: 'uint16' }));
    const out = save('look');
    const result = await inspectImage(file, { out });

    expect(result.advice.map(({ options }) => options.pore)).toEqual(['dark', 'bright']);
    expect(result.advice[0].findings.map(({ kind }) => kind)).toEqual(['surroundings', 'speckle', 'border']);
    expect(result.advice[0].command).toMatch(
      /Ann'\\''s core\.npy' --pore dark --mask cylinder --denoise --crop \d+:\d+,\d+:\d+,4:37$/,
    );
    expect(Math.abs(result.advice[0].porosity - 0.35)).toBeLessThan(0.05);
    expect(result.histogram.reduce((sum, { fraction }) => sum + fraction, 0)).toBeCloseTo(1, 9);
    expect(inspectionTable(result)).toContain(result.advice[1].command);
    expect(result.pictures).toEqual(['slice-z-20.png', 'slice-y-30.png', 'slice-x-32.png']);
    const { width, height } = decode(readFileSync(join(out, result.pictures[1])));
    expect([width, height, existsSync(join(out, 'inspection.json'))]).toEqual([2 * 8 * 64 + 12, 8 * 40, true]);
  });

  test('finds where the padding of a large scan ends, from a few of its slices', async () => {
    const posts = Buffer.from(
      Array.from({ length: 200 * 180 }, (_, i) => Number((i % 200) % 10 < 5 && Math.floor(i / 200) % 12 < 6)),
    );
    const file = save('padded_200_180_500.raw');
    writeFileSync(
      file,
      Buffer.concat(Array.from({ length: 500 }, (_, z) => (z < 33 || z >= 493 ? Buffer.alloc(posts.length) : posts))),
    );
    const { slices, advice } = await inspectImage(file, { pore: 0 });
    expect(slices).toEqual({ counted: 36, all: 500 });
    expect(advice).toMatchObject([{ options: { crop: '0:200,0:180,33:493' }, porosity: 0.75 }]);
  });
});
