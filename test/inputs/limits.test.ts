// Input beyond the limits is refused with one message, and in little memory.
import { spawnSync } from 'node:child_process';
import { readFileSync, truncateSync } from 'node:fs';
import { constants, deflateRawSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { computeCell, runStudy, solveCase } from '../../dist/index.js';
import { readCase } from '../../src/input/case/read.js';
import { readSection } from '../../src/io/grdecl/section.js';
import { LIMITS } from '../../src/io/limits.js';
import { parseYaml } from '../../src/io/text/yaml.js';
import { binaryStl, octahedronCorners } from '../geometry/surfaces.js';
import { PACKED, pattern } from '../images/packed.js';
import { bytesOf, joined, scratchFiles } from '../images/volume.js';
import { tiff } from '../images/write-tiff.js';
import { npy, nrrdHeader, png, vti } from '../images/write.js';
import { readImage } from './parsers.js';

const save = scratchFiles();
const HEAP_MB = 200;
const PEAK_MB = 400;
const REPORT_PEAK = save('peak.cjs', `process.on('exit', () => console.log(process.resourceUsage().maxRSS / 1024));`);
const NODE = [process.execPath, `--max-old-space-size=${HEAP_MB}`, '--require', REPORT_PEAK, 'dist/cli.js'];

function expectRefusal([program, ...args]: string[], message: RegExp) {
  const { status, stdout, stderr } = spawnSync(program, args, { encoding: 'utf8', timeout: 100_000 });
  expect(stderr).toMatch(/^error: .*\n$/);
  expect(stderr).toMatch(message);
  expect(status).toBe(2);
  expect(parseFloat(stdout)).toBeLessThan(PEAK_MB);
}

/** The rest is a hole, which takes no room on the disk. */
function padded(name: string, start, size: number) {
  truncateSync(save(name, start), size);
  return save(name);
}

const listOf = (length: number, entry) => Array.from({ length }, (_, k) => entry(k));
const json = (name: string, content) => save(name, JSON.stringify(content));
const circle = { shape: 'circle', center: [0.5, 0.5], radius: 0.25 };
const flow = { domain: { x: [0, 1], y: [-1, 1] }, fluid: { viscosity: 1 } };
const picture = { shape: [3, 2], at: (_, y) => y };

const megabyte = deflateRawSync(Buffer.alloc(1e6), { finishFlush: constants.Z_FULL_FLUSH });
const zlibGigabyte = joined([0x78, 0x9c], ...Array(1000).fill(megabyte), [3, 0, 0, 0, 0, 0]);
/** Blocks that each repeat one byte 2¹⁷ times (RFC 8878). */
const zstdGigabyte = joined([0x28, 0xb5, 0x2f, 0xfd, 0, 0x38], ...Array(8000).fill([2, 0, 0x10, 0]), [3, 0, 0x10, 0]);

const FILES: [string, () => string[], RegExp][] = [
  ['deep JSON', () => ['cell', save('deep.json', '['.repeat(2e7))], /more than 100 levels of nesting/],
  ['long YAML', () => ['cell', save('long.yaml', '- [1, 2]\n'.repeat(1e6))], /3,000,000 words.*Save it as JSON/],
  [
    'a PNG that unpacks without end',
    () => ['cell', save('a.png', png(picture, { packed: zlibGigabyte })), '--pore=0'],
    /unpacks to more than its header/,
  ],
  [
    'a TIFF that unpacks without end',
    () => ['cell', save('a.tif', tiff(picture, { strip: zstdGigabyte, compression: 50000 })), '--pore=0'],
    /unpacks to more than its header/,
  ],
  [
    'a small file of a huge image',
    () => {
      const slices = Array(600).fill(gzipSync(Buffer.alloc(600 ** 2)));
      const header = nrrdHeader({ shape: [600, 600, 600] }, { encoding: 'gzip' });
      return ['cell', save('a.nrrd', joined(header, ...slices)), '--pore=0', '--refine=8'];
    },
    /600×600×600 voxels.*--crop/,
  ],
  [
    'a huge STL file',
    () => {
      padded('a.stl', joined(Buffer.alloc(80), bytesOf([2e7], 'uint32')), 84 + 50 * 2e7);
      return ['cell', json('stl.json', { solids: [{ shape: 'stl', file: 'a.stl' }] })];
    },
    /a\.stl: it has more than 10,000,000 triangles/,
  ],
  [
    'repeats in a GRDECL file',
    () => {
      save('a.grdecl', `DIMENS\n2 1 2 /\n${['X', 'Y', 'Z'].map((axis) => `PERM${axis}\n200000000*1 /\n`).join('')}`);
      return ['solve', json('deck.json', { ...flow, bed: { permeability: 'a.grdecl', top: 0 } })];
    },
    /PERMX has 200000000 values, and a grid of 2 × 1 × 2 needs 4/,
  ],
];

describe('the command refuses', () => {
  test.each(FILES)('%s', { tags: ['slow'] }, (_, args, message) => expectRefusal([...NODE, ...args()], message));

  test.skipIf(process.platform === 'win32')('a pipe that never ends', () => {
    expectRefusal(['sh', '-c', 'yes 2>&- | "$@"', 'sh', ...NODE, 'cell', '/dev/stdin'], /more than the 67108864 bytes/);
  });
});

test('a long file, a huge --refine and too many runs are refused', async () => {
  await expect(computeCell(padded('long.json', '{', 2 ** 30))).rejects.toThrow(/may have at most 67108864/);
  await expect(computeCell(save('a.npy', npy(picture)), { pore: 0, refine: 20000 })).rejects.toThrow(/lower --refine/);
  const vary = Object.fromEntries(listOf(2, (k) => [`solids.0.center.${k}`, { from: 0, to: 1, count: 1e4 }]));
  const study = { run: 'cell', input: { solids: [circle] }, vary, outputs: ['porosity'] };
  await expect(runStudy(study)).rejects.toThrow(/more than 100000 runs/);
});

test('the library refuses an object that holds itself', async () => {
  const loop = { solids: [] };
  loop.solids.push(loop);
  const message = /more than 100 levels of nesting/;
  await expect(computeCell(loop)).rejects.toThrow(message);
  await expect(solveCase({ ...flow, bed: { cell: loop } })).rejects.toThrow(message);
  await expect(runStudy({ run: 'cell', input: loop, outputs: ['porosity'] })).rejects.toThrow(message);
});

test.each([
  ['['.repeat(3000), /100 levels/],
  ['&a [*a]', /100 levels/],
  [
    `a0: &a0 [1]\n${listOf(20, (k) => `a${k + 1}: &a${k + 1} [*a${k}, *a${k}, *a${k}]\n`).join('')}`,
    /uses of one anchor/,
  ],
])('YAML %# is refused', (text, message) => expect(() => parseYaml(text)).toThrow(message));

test.each([
  [Array(10_001).fill(circle), /solids: it has more than 10,000 shapes/],
  [[{ shape: 'polygon', vertices: Array(500_001).fill([0, 0]) }], /vertices: it has more than 500,000 vertices/],
  [Array(1000).fill({ shape: 'sphere', center: [0, 0, 0], radius: 5 }), /periodic copies.*same unit/],
])('cell %# is refused', { tags: ['slow'] }, (solids, message) =>
  expect(computeCell({ solids })).rejects.toThrow(message),
);

test('the triangles of all surfaces count together', async () => {
  const file = save('many.stl', binaryStl(Array(300).fill(octahedronCorners()).flat()));
  await expect(computeCell({ solids: Array(1e4).fill({ shape: 'stl', file }) })).rejects.toThrow(/triangles in all/);
});

const range = (k: number) => [k / 3000, (k + 1) / 3000];
const mesh = (text: string) => ({ domain: { mesh: save(`${text.length}.msh`, `$MeshFormat\n${text}`) } });
test.each([
  [{ domain: { boxes: Array(101).fill(flow.domain) } }, /domain.boxes: it has more than 100 boxes/],
  [{ boundary: Array(10_001).fill({ side: 'top' }) }, /boundary: it has more than 10,000 pieces/],
  [{ boundary: listOf(4400, (k) => ({ side: k % 2 ? 'top' : 'left', range: range(k >> 1) })) }, /4,000,000 blocks/],
  [{ constants: Object.fromEntries(listOf(100_001, (k) => [`c${k}`, 1])) }, /100,000 constants/],
  [{ profiles: Array(101).fill({ from: [0, 0], to: [1, 0], points: 1e5 }) }, /10,000,000 points/],
  [{ bed: { permeability: { values: [Array(2e5).fill('1')] } } }, /values\[0\]\[0\]: must be a number, not "1"/],
  [mesh('2.2 0 8\n$Nodes\n20000000\n'), /10,000,000 nodes/],
  [mesh('4.1 0 8\n$Elements\n1 6000000 1 6000000\n'), /5,000,000 elements/],
])('case %# is refused', (change, message) => expect(readCase({ ...flow, ...change })).rejects.toThrow(message));

test('one plane of a huge GRDECL grid is read without the rest', () => {
  const deck = 'DIMENS\n2 50000000 2 /\nPERMX\n100000000*5 2*7 99999998*9 /';
  expect([...readSection(deck, { slice: { j: 1 } }).components[0]]).toEqual([7, 7, 5, 5]);
  expect(() => readSection('PERMX\n300000000*1 /', {})).toThrow(/200,000,000 values/);
});

const small = { shape: [90, 6], at: pattern };
test.each([
  ['deflate.tif', tiff(small, { strip: zlibGigabyte, compression: 8 })],
  ['xz.tif', tiff(small, { strip: PACKED.xz, compression: 34925 })],
  ['bzip2.nrrd', joined(nrrdHeader(small, { encoding: 'bzip2' }), PACKED.bzip2)],
  [
    'zlib.vti',
    vti(small, {
      format: 'binary',
      compressor: 'ZLib',
      data: joined(bytesOf([1, 540, 0, zlibGigabyte.length], 'uint32'), zlibGigabyte).toString('base64'),
    }),
  ],
])('%s unpacks no further than its header says', async (name, contents) => {
  await expect(readImage(save(name, contents))).rejects.toThrow(/unpacks to more than/);
});

test('a picture of a few bytes cannot claim endless rows', async () => {
  const path = save('wide.tif', tiff(small, { strip: PACKED.group4, bits: 1, compression: 4, tags: { 256: 2 ** 27 } }));
  await expect(readImage(path)).rejects.toThrow(/10,000,000 rows or columns/);
});

test('the manual states every limit', () => {
  const page = readFileSync('docs/limits.md', 'utf8');
  for (const { most, what } of Object.values(LIMITS)) expect(page).toContain(`${most.toLocaleString('en')} ${what}`);
});
