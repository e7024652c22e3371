import { expect, test } from 'vitest';
import { weld } from '../../src/geometry/solids/surface.js';
import { readStl } from '../../src/io/stl.js';
import { binaryStl, octahedronCorners, textStl } from '../geometry/surfaces.js';
import { joined, scratchFiles } from './volume.js';

const save = scratchFiles();
const corners = octahedronCorners();

test.each([
  ['text', textStl(corners)],
  ['text with CR line ends', textStl(corners).replaceAll('\n', '\r')],
  ['UTF-16 in capitals', Buffer.from(`\ufeff${textStl(corners).toUpperCase()}`, 'utf16le')],
  ['binary that starts with "solid"', binaryStl(corners)],
  ['binary with a spare byte', joined(binaryStl(corners), '\n')],
])('%s', (_, contents) => {
  expect(readStl(save('a.stl', contents))).toEqual(weld(corners));
});

test.each([
  [textStl(corners.slice(3)), /not closed.*edge from \(/],
  [textStl([corners[1], corners[0], ...corners.slice(2)]), /which side is outside/],
  [textStl(corners).replace('vertex 1', 'vertex 1,0'), /line 4 has "1,0"/],
  [textStl([]), /no triangles/],
  [binaryStl(corners).subarray(0, 300), /cut short/],
])('refusal %#', (contents, message) => {
  expect(() => readStl(save('a.stl', contents))).toThrow(message);
});
