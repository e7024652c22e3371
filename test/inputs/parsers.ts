// Every parser that we wrote, with a small input that it reads.
import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { evaluator } from '../../src/base/expression/expression.js';
import { parseExpression } from '../../src/base/expression/parse.js';
import { readQuantity } from '../../src/base/units.js';
import { readCase } from '../../src/input/case/read.js';
import { parseCell } from '../../src/input/cell/file.js';
import { parseSolidCell } from '../../src/input/cell/solids.js';
import { readGeometryFile } from '../../src/input/cell/geometry-file.js';
import { readStl } from '../../src/io/stl.js';
import { readGmsh } from '../../src/io/gmsh/read.js';
import { rounded } from '../../src/macro/meshes/rounded.js';
import { Problem } from '../../src/macro/problem.js';
import { tetrahedraText } from '../macro/write-tetrahedra.js';
import { readSection } from '../../src/io/grdecl/section.js';
import { openImage, readBox } from '../../src/io/images/read.js';
import { readSampleFile } from '../../src/io/text/sample-file.js';
import { columnOf } from '../../src/study/plan/samples.js';
import { readDocument } from '../../src/io/text/document.js';
import { parseNumberTable } from '../../src/io/text/number-table.js';
import { parseYaml } from '../../src/io/text/yaml.js';
import { binaryStl, octahedronCorners, textStl } from '../geometry/surfaces.js';
import { PACKED, pattern } from '../images/packed.js';
import { bytesOf, joined, valuesOf } from '../images/volume.js';
import { avizo, hdf5Bytes, jpeg, matlab, mrc, tar, zip } from '../images/write-scientific.js';
import { tiff } from '../images/write-tiff.js';
import { bmp, metaHeader, netpbm, npy, npz, nrrdHeader, vti, vtk } from '../images/write.js';

/** `valid` and the argument of `parse` have one character a byte. */
export type Parser = [name: string, valid: string, parse: (text: string) => unknown];

export async function readImage(path: string) {
  const source = await openImage(path);
  return readBox(
    source,
    source.shape.map((size) => [0, size]),
  );
}

const latin = (contents) => Buffer.from(contents).toString('latin1');

const picture = { shape: [3, 2], at: (x, y) => (x + y) % 2 };
const stack = { shape: [5, 4, 2], at: (x, y, z) => (x + y * z) % 3 };
const fax = { shape: [90, 12], at: pattern };
const pixels = bytesOf(valuesOf(picture));
const IMAGEJ = { 270: 'ImageJ=1.54f\nimages=2\nunit=um\nspacing=2\n', 282: 0.5, 283: 0.5 };
const OME = { 270: '<OME><Pixels SizeZ="2" PhysicalSizeX="2" PhysicalSizeY="2" PhysicalSizeXUnit="mm"></OME>' };

const IMAGES = {
  'a.npy': npy(picture),
  'stored.npz': npz({ im: npy(picture) }, false),
  'packed.npz': npz({ im: npy(stack, { fortran: true }) }),
  'raw.nrrd': joined(nrrdHeader(picture, { spacings: '1 1', units: '"um" "um"' }), pixels),
  'text.nrrd': `${nrrdHeader(picture, { encoding: 'text', 'space directions': '(1,0) (0,1)', 'line skip': 0 })}0 1 0 1 0 1`,
  'gzip.nrrd': joined(nrrdHeader(picture, { encoding: 'gzip', 'byte skip': 0 }), gzipSync(pixels)),
  'raw.mha': joined(metaHeader(picture, { HeaderSize: 0, ElementSpacing: '1 1' }), pixels),
  'text.mha': `${metaHeader(picture, { BinaryData: 'False', HeaderSize: 0 })}0 1 0 1 0 1`,
  ...Object.fromEntries([1, 2, 3, 4, 5, 6].map((variant) => [`p${variant}.pnm`, netpbm(picture, variant)])),
  'lzw.tif': tiff(stack, { compression: 5, predictor: 2, type: 'uint16', tags: IMAGEJ }),
  'tiled.tif': tiff(stack, { big: true, compression: 32773, tile: 4, tags: OME }),
  'colour.tif': tiff(picture, { channels: 3, planar: true, tags: { 270: '{"shape": [2, 3, 3]}' } }),
  'group3.tif': tiff(fax, { strip: PACKED.group3Mixed, bits: 1, compression: 3, tags: { 292: 5 } }),
  'group4.tif': tiff(fax, { strip: PACKED.group4, bits: 1, compression: 4 }),
  'palette.bmp': bmp(picture, { bits: 1 }),
  'colour.bmp': bmp(picture, { bits: 24 }),
  'runs.bmp': bmp({ ...picture, shape: [4, 2] }, { runs: [4, 7, 0, 0, 1, 9, 0, 3, 1, 2, 3, 0, 0, 1] }),
  'text.vtk': joined(vtk(picture), 'METADATA\nINFORMATION 0\n\nFIELD more 1\npair 2 1 float\n1 2\n'),
  'binary.vtk': vtk(picture, { binary: true, onCells: true }),
  'text.vti': vti(picture),
  'inline.vti': vti(stack, { format: 'binary' }),
  'packed.vti': vti(stack, { format: 'raw', compressor: 'ZLib' }),
  'a.npy.gz': gzipSync(npy(stack)),
  // The picture as a binary PGM, packed by bzip2, xz and zstd.
  'a.pgm.bz2': Buffer.from('QlpoMTFBWSZTWV93hZgAAAhaAGAQQAAaAEAAIAAho0bUEMCG06JYCzp3i7kinChIL7vCzAA=', 'base64'),
  'a.pgm.xz': Buffer.from(
    '/Td6WFoAAAD/EtlBAgAhAQwAAACPmEGcAQAQUDUKMyAyCjI1NQoAAQABAAEAAAAAAAEhETqAqcYGcp56AQAAAAAAWVo=',
    'base64',
  ),
  'a.pgm.zst': Buffer.from('KLUv/QRIiQAAUDUKMyAyCjI1NQoAAQABAAE8VvQp', 'base64'),
  'a.zip': zip({ 'rock/s1.pgm': netpbm(picture, 5), 'rock/s2.pgm': netpbm(picture, 5) }),
  'a.tar': tar({ 'a.npy': npy(picture) }),
  'rows.csv': '# labels\n0,1,2\n1,0,2.5\n\n1,1,0\n0,nan,1\n',
  'sized_3x2.txt': 'Rock\n3 2\n0\n1\n0\n1\n0\n1\n',
  ...Object.fromEntries(['ASCII', 'BINARY', 'HxByteRLE', 'HxZip'].map((form) => [`${form}.am`, avizo(stack, form)])),
  'a.mrc': mrc(stack, { edges: [2, 2, 3], axes: [2, 1, 3] }),
  'plain.mat': matlab({ im: stack }),
  'packed.mat': matlab({ im: stack }, { isPacked: true }),
  'a.jpg': jpeg(picture),
  'a.h5': await hdf5Bytes(stack),
};

const DECK = `SPECGRID\n2 1 2 1 F /\nDZ\n2*1 2*3 /\nPERMX -- mD\n2*1.0D2 10 20 /\nCOPY\nPERMX PERMZ /\n/\nMULTIPLY\n'PERMZ' 0.1 /\n/\n`;
const POLYGON =
  '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n$EndNodes\n' +
  '$Elements\n2\n1 34 2 1 1 6 1 2 3 1 3 4\n2 3 0 1 2 3 4\n$EndElements\n';
const CASE = readFileSync('examples/water.yaml', 'utf8')
  .replace('../cells/ellipse.json', '{ solids: [{ shape: circle, center: [0, 0], radius: 0.2 }] }')
  .replace(/^#.*\n/, '');
const ROWS = `a: &a [${'1.25e-3, '.repeat(12)}1]\nb:\n- - 1${'\n  - 2.5'.repeat(11)}\nc: { <<: { d: *a } }\n`;

export function parsersOf(save: (name: string, contents: Buffer) => string): Parser[] {
  const file = (name: string, contents, read: (path: string) => unknown): Parser => [
    name,
    latin(contents),
    (text) => read(save(name, Buffer.from(text, 'latin1'))),
  ];
  const meshes = readdirSync('test/case/meshes').filter((name) => name.endsWith('.msh'));
  const samples = (path: string) =>
    columnOf(readSampleFile(path, ['r']), { path: 'r', column: 2, key: { read: (text) => readQuantity(text) } });
  return [
    [
      'a formula',
      '-2.5e-1 * sin(pi * x)^2 / max(y, 1) + exp(-(x - 3)**2)',
      (text) => evaluator(parseExpression(text, 2))([1, 2]),
    ],
    ['a unit', '1.5e-3 mPa s', (text) => [readQuantity(text), readQuantity(text, 'viscosity')]],
    ['GRDECL', DECK, (text) => readSection(text, {})],
    ['a table', '# K\n1,5;2;"3"\n4;5e-1;6;\n', parseNumberTable],
    ['rows in YAML', ROWS, parseYaml],
    ...Object.entries(IMAGES).map(([name, contents]) => file(name, contents, readImage)),
    ...meshes.map((name) => file(name, readFileSync(`test/case/meshes/${name}`), readGmsh)),
    file(
      'tetrahedra.msh',
      tetrahedraText({ steps: [1, 1, 2], order: 2, map: (r, s, t) => [r, s, t + 0.1 * r * r] }),
      async (mesh) => {
        const { flowCase } = await readCase({ domain: { mesh }, fluid: { viscosity: 1 }, bed: { permeability: 1 } });
        return rounded(new Problem(flowCase).coarseMesh);
      },
    ),
    file('polygon.msh', POLYGON, readGmsh),
    file('text.stl', textStl(octahedronCorners()), readStl),
    file('binary.stl', binaryStl(octahedronCorners()), readStl),
    file('samples.csv', 'Grains\n\nname,r (mm)\n"a, b",0.1\n# left out\nc,2e-1\nd,3\n', samples),
    file('spheres.csv', 'id,x (mm),y (mm),z (mm),d (um)\n1,0.2,0.3,0.1,400\n2,0.7,0.8,0.6,5e2\n', (path) =>
      readGeometryFile(path, {}),
    ),
    file('cell.json', readFileSync('cells/ellipse.json'), async (path) => parseCell(await readDocument(path), path)),
    file('solids.json', readFileSync('cells/fibres.json'), async (path) =>
      parseSolidCell(await readDocument(path), path),
    ),
    file('case.yaml', CASE, readCase),
  ];
}
