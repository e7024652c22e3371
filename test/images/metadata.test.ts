// Tags that decide the order of the slices, what they are, and their size.
import { expect, test } from 'vitest';
import { openImage, readBox } from '../../src/io/images/read.js';
import { bytesOf, joined, packBits, scratchFiles, sliceOf, valuesOf } from './volume.js';
import { tiff } from './write-tiff.js';
import { png } from './write.js';

const save = scratchFiles();
const volume = { shape: [4, 3, 6], at: (x, y, z) => x + 4 * y + 12 * z };
const VALUES = valuesOf(volume);
const SLICES = [0, 1, 2, 3, 4, 5];

async function read(path, options = {}) {
  const source = await openImage(path, options);
  const { data } = await readBox(
    source,
    source.shape.map((size) => [0, size]),
  );
  return { ...source, values: Array.from(data) };
}

/** A TIFF whose pages are these slices of the volume. */
const pages = (slices: number[], description?: string, tags = {}) =>
  tiff(
    { shape: [4, 3, slices.length], at: (x, y, page) => volume.at(x, y, slices[page]) },
    { tags: { ...(description && { 270: description }), ...tags } },
  );
const ome = (inner: string, sizes = 'SizeZ="6"') => `<OME><Image><Pixels ${sizes}>${inner}</Pixels></Image></OME>`;

test('OME pages stand where TiffData puts them', async () => {
  const runs =
    '<TiffData IFD="0" FirstZ="3" PlaneCount="2"/><TiffData IFD="2" FirstZ="5"/><TiffData IFD="3" PlaneCount="3"/>';
  expect((await read(save('order.ome.tif', pages([3, 4, 5, 0, 1, 2], ome(runs))))).values).toEqual(VALUES);
  const renamed = ome('<TiffData><UUID FileName="old.ome.tif">urn:uuid:1</UUID></TiffData>');
  expect((await read(save('new.ome.tif', pages(SLICES, renamed)))).values).toEqual(VALUES);
});

test.each(['each file', 'a companion'])('an OME image in several files is whole, with its XML in %s', async (place) => {
  const parts = { 'b&.ome.tif': [0, 1, 2, 3], 'a.ome.tif': [4, 5] };
  const runs = Object.entries(parts).map(
    ([name, [first]]) =>
      `<TiffData FirstZ="${first}"><UUID FileName="${name.replace('&', '&amp;')}">u</UUID></TiffData>`,
  );
  const xml = ome(runs.join(''));
  if (place === 'a companion') save(`${place}/all.companion.ome`, xml);
  const description = place === 'each file' ? xml : '<OME><BinaryOnly MetadataFile="all.companion.ome"/></OME>';
  const paths = Object.entries(parts).map(([name, slices]) => save(`${place}/${name}`, pages(slices, description)));
  for (const path of [...paths, save(place)]) expect((await read(path)).values).toEqual(VALUES);
  await expect(read(save('alone/a.ome.tif', pages([4, 5], xml)))).rejects.toThrow('are in b&.ome.tif');
});

test('of two descriptions the first counts', async () => {
  const first = ome('', 'SizeZ="6" PhysicalSizeX="2" PhysicalSizeY="2" PhysicalSizeZ="10"');
  const bytes = pages(SLICES, first, { 271: '{"shape": [6, 3, 4]}' });
  bytes.writeUInt16LE(270, bytes.indexOf(bytesOf([271, 2], 'uint16')));
  expect((await read(save('two.ome.tif', bytes))).spacing).toEqual({ edges: [2, 2, 10], unit: 1e-6 });
});

test('ImageJ leaves out a distance between slices of 1', async () => {
  const bytes = pages(SLICES, 'ImageJ=1.54f\nimages=6\nslices=6\nunit=micron\n', { 282: 4, 283: 4 });
  expect((await read(save('depth.tif', bytes))).spacing).toEqual({ edges: [0.25, 0.25, 1], unit: 1e-6 });
});

test.each([
  '{"shape": [3, 3, 4]}',
  '{"shape": [12, 3, 4]}',
  'ImageJ=1.54f\nimages=12\nslices=12\n',
  'ImageJ=1.11a\nimages=6\nchannels=6\nmode=grayscale\n',
])('a stack described as %j is its pages, whole or split into a folder', async (description) => {
  expect((await read(save('stale.tif', pages(SLICES, description)))).values).toEqual(VALUES);
  const large = { shape: [40, 30, 6], at: volume.at };
  for (const z of SLICES)
    save(
      `split/s${z}.tif`,
      tiff(sliceOf(large, z), { tags: z ? {} : { 270: description.replace('3, 4]', '30, 40]') } }),
    );
  expect((await read(save('split'))).values).toEqual(valuesOf(large).map((value) => value % 256));
  await expect(read(save('split/s0.tif'))).rejects.toThrow('give the folder');
});

test.each([
  [[0, 1, 2], 'ImageJ=1.11a\nimages=3\nchannels=3\nmode=grayscale', /3 channels/],
  [SLICES, 'ImageJ=1.11a\nimages=6\nchannels=6\nmode=composite', /6 channels/],
  [SLICES, ome('<Channel Name="DAPI"/>', 'SizeC="6"'), /6 channels/],
  [SLICES, '{"shape": [6, 3, 4], "axes": "CYX"}', /6 channels/],
  [SLICES, ome('<TiffData PlaneCount="3"/>', 'SizeZ="3"').repeat(2), /holds 2 images/],
  [SLICES, ome('<TiffData PlaneCount="2"/><TiffData IFD="3" FirstZ="3" PlaneCount="3"/>'), /no page holds slice 3/],
])('pages that are not the slices of one volume are refused, case %#', async (slices, description, message) => {
  await expect(read(save('bad.tif', pages(slices, description)))).rejects.toThrow(message);
});

test("LZMA strips may have libtiff's delta filter", async () => {
  // liblzma packed (7 i² + 3 i) mod 251, with a distance of 2.
  const strip = Buffer.from(
    'fd377a585a000000ff12d94102010301012101161c477856010017000a223e5a7697b3caeb0723445b7798b4d0ec0824405c7d0000012818d783b76e06729e7a010000000000595a',
    'hex',
  );
  const { values } = await read(save('lzma.tif', tiff({ shape: [6, 4] }, { compression: 34925, strip })));
  expect(values).toEqual(Array.from({ length: 24 }, (_, i) => (7 * i * i + 3 * i) % 251));
});

test.each(['ASCII', 'BINARY'])('legacy VTK in %s may have an extent, strings and bits', async (encoding) => {
  const isText = encoding === 'ASCII';
  const long = 'x'.repeat(300);
  const strings = isText ? `um\n\n${long}\n` : joined([0xc2], 'um', [0xc0, 0x81, 44], long, '\n');
  const bits = VALUES.map((value) => Number(value % 5 === 1));
  const path = save(
    'image.vtk',
    joined(
      `# vtk DataFile Version 4.2\nout\n${encoding}\nDATASET STRUCTURED_POINTS\nFIELD FieldData 2\nNULL_ARRAY\n`,
      'notes 1 3 string\n',
      strings,
      'EXTENT 5 8 -1 1 2 7\nSPACING 2 -2 3\nPOINT_DATA 72\nSCALARS mask bit\nLOOKUP_TABLE default\n',
      isText ? bits.join(' ') : packBits(bits, 1),
      '\nSCALARS grey unsigned_char\nLOOKUP_TABLE default\n',
      isText ? VALUES.join(' ') : VALUES,
    ),
  );
  expect(await read(path, { array: 'grey' })).toMatchObject({
    shape: [4, 3, 6],
    values: VALUES,
    spacing: { edges: [2, 2, 3] },
  });
  expect((await read(path, { array: 'mask' })).values).toEqual(bits);
});

test('MetaImage may state its unit, and must not be skewed', async () => {
  const header = (line: string) =>
    save(
      'a.mha',
      joined(
        `NDims = 3\nDimSize = 4 3 6\nElementSpacing = 2 2 2\n${line}\nElementType = MET_UCHAR\nElementDataFile = LOCAL\n`,
        VALUES,
      ),
    );
  expect((await read(header('DistanceUnits = um'))).spacing).toEqual({ edges: [2, 2, 2], unit: 1e-6 });
  expect((await read(header('DistanceUnits = ?'))).spacing.unit).toBeUndefined();
  expect((await read(header('TransformMatrix = 0 1 0 -1 0 0 0 0 1'))).values).toEqual(VALUES);
  await expect(read(header('TransformMatrix = 1 0 0 0 1 0 0 0.6 0.8'))).rejects.toThrow('right angles');
});

test('NRRD may give its spacing by the ends of its axes', async () => {
  const fields =
    'type: uchar\ndimension: 3\nsizes: 4 3 6\nencoding: raw\naxis mins: 0 1 0\naxis maxs: 8 5 60\ncenters: cell node cell';
  expect((await read(save('a.nrrd', joined(`NRRD0004\n${fields}\n\n`, VALUES)))).spacing).toEqual({
    edges: [2, 2, 10],
  });
});

test('a MetaMorph stack has all its slices behind one page', async () => {
  expect((await read(save('stk.tif', tiff(volume, { described: 1, tags: { 33629: SLICES } })))).values).toEqual(VALUES);
});

test('a PNG that viewers show turned is refused', async () => {
  const plain = png(sliceOf(volume, 0));
  const afterHeader = 33;
  function oriented(orientation: number) {
    const exif = pages([0], undefined, { 274: orientation });
    const chunk = joined(bytesOf([exif.length], 'uint32', true), 'eXIf', exif, [0, 0, 0, 0]);
    return save('exif.png', joined(plain.subarray(0, afterHeader), chunk, plain.subarray(afterHeader)));
  }
  expect((await read(oriented(1))).values).toEqual(VALUES.slice(0, 12));
  await expect(read(oriented(6))).rejects.toThrow('Exif orientation');
});
