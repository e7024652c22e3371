// Each parser gets its own valid input, with words dropped, doubled, swapped or replaced by awkward ones.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { InputError } from '../src/base/errors.js';
import { evaluator } from '../src/base/expression/expression.js';
import { ExpressionError, parseExpression } from '../src/base/expression/parse.js';
import { parseQuantity, QUANTITIES } from '../src/base/units.js';
import { readCase } from '../src/io/case/read.js';
import { parseCell } from '../src/io/cell/file.js';
import { readDocument } from '../src/io/text/document.js';
import { readGmsh } from '../src/io/gmsh/read.js';
import { readSection } from '../src/io/grdecl/section.js';
import { openImage, readBox } from '../src/io/images/read.js';
import { bytesOf, joined, scratchFiles, valuesOf } from './images/volume.js';
import { metaHeader, netpbm, npy, nrrdHeader } from './images/write.js';
import { randomStream } from './random.js';

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 150);
const AWKWARD = [
  ...['0', '-1', '0.5', '1e9', '4294967296', '99999999999999999999', '1e999', '-0', 'NaN', '3*', '1000000000*1'],
  ...['', ' ', '\n', '\0', '(', ')', '[', ']', '{', '}', ',', ':', '/', "'", '"', '$', '#', '^', '*', 'µ'],
  ...['null', 'true', '[]', '{}', '__proto__', 'constructor', 'toString'],
];
const save = scratchFiles();

function* mutants(text: string, seed: number): Iterable<string> {
  const random = randomStream(seed);
  const pick = (count: number) => Math.floor(random() * count);
  const original = text.match(/[\w.+-]+|[^]/g);
  const solid = original.flatMap((word, k) => (word.trim() ? k : []));
  for (let round = 0; round < ROUNDS; round++) {
    const words = [...original];
    for (let edits = 1 + pick(2); edits > 0; edits--) {
      const at = solid[pick(solid.length)];
      const awkward = AWKWARD[pick(AWKWARD.length)];
      words[at] = [awkward, awkward, awkward, words[at].repeat(2), original[pick(original.length)]][pick(5)];
    }
    yield words.slice(0, random() < 0.1 ? pick(words.length) : undefined).join('');
  }
}

async function readImage(path: string) {
  const source = await openImage(path);
  return readBox(
    source,
    source.shape.map((size) => [0, size]),
  );
}

const picture = { shape: [3, 2], at: (x, y) => (x + y) % 2 };
const pixels = bytesOf(valuesOf(picture));
const latin = (bytes) => Buffer.from(bytes).toString('latin1');
const fromFile = (name: string, read: (path: string) => unknown) => (text: string) =>
  read(save(name, Buffer.from(text, 'latin1')));

const DECK = `SPECGRID\n2 1 2 1 F /\nDZ\n2*1 2*3 /\nPERMX -- mD\n2*1.0D2 10 20 /\nCOPY\nPERMX PERMZ /\n/\nMULTIPLY\n'PERMZ' 0.1 /\n/\n`;
const CASE = readFileSync('examples/water.yaml', 'utf8').replace(
  '../cells/ellipse.json',
  '{ solids: [{ shape: circle, center: [0, 0], radius: 0.2 }] }',
);
const MESHES = readdirSync('test/case/meshes').filter((name) => name.endsWith('.msh'));

const PARSERS: [name: string, valid: string, parse: (text: string) => unknown][] = [
  [
    'a formula',
    '-2.5e-1 * sin(pi * x)^2 / max(y, 1) + exp(-(x - 3)**2)',
    (text) => evaluator(parseExpression(text, 2))([1, 2]),
  ],
  ['a unit', '1.5e-3 mPa s', (text) => QUANTITIES.map((quantity) => parseQuantity(text, quantity))],
  ['NPY', latin(npy(picture)), fromFile('a.npy', readImage)],
  [
    'NRRD',
    latin(joined(nrrdHeader(picture, { spacings: '1 1', units: '"um" "um"' }), pixels)),
    fromFile('a.nrrd', readImage),
  ],
  ['MHD', latin(joined(metaHeader(picture), pixels)), fromFile('a.mha', readImage)],
  ...[1, 2, 5].map((kind) => [`Netpbm P${kind}`, latin(netpbm(picture, kind)), fromFile('a.pnm', readImage)] as never),
  ...MESHES.map(
    (name) => [`Gmsh ${name}`, latin(readFileSync(`test/case/meshes/${name}`)), fromFile('a.msh', readGmsh)] as never,
  ),
  ['GRDECL', DECK, (text) => readSection(text, {})],
  [
    'a cell',
    readFileSync('cells/ellipse.json', 'utf8'),
    fromFile('a.json', async (path) => parseCell(await readDocument(path), path)),
  ],
  ['a case', CASE.replace(/^#.*\n/, ''), fromFile('a.yaml', readCase)],
];

test.each(PARSERS)('%s is read or refused, whatever is done to it', async (_, valid, parse) => {
  expect(await parse(valid)).toBeDefined();
  const crashes = [];
  for (const text of mutants(valid, valid.length)) {
    try {
      await parse(text);
    } catch (error) {
      if (!(error instanceof InputError || error instanceof ExpressionError))
        crashes.push(`${error.stack}\n${text.slice(0, 500)}`);
    }
  }
  expect(crashes.slice(0, 2)).toEqual([]);
});
