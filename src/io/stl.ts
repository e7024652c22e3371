import { InputError } from '../base/errors.js';
import { pointText } from '../model/case.js';
import type { Triple } from '../geometry/pore-image.js';
import { defectOf, weld, type Surface } from '../geometry/solids/surface.js';
import { ByteFile, damaged } from './disk/bytes.js';
import { checkLimit } from './limits.js';
import { Cursor } from './text/cursor.js';

const HEADER = 84;
const RECORD = 50;

/** Each record is a normal, three corners and two spare bytes. The order of the corners gives the normal too. */
function binaryCorners(file: ByteFile, count: number): Triple[] {
  checkLimit('stlTriangles', count);
  const records = file.read(HEADER, count * RECORD);
  return Array.from({ length: 3 * count }, (_, corner) => {
    const at = RECORD * Math.floor(corner / 3) + 12 * (1 + (corner % 3));
    return [records.readFloatLE(at), records.readFloatLE(at + 4), records.readFloatLE(at + 8)];
  });
}

function textCorners(cursor: Cursor): Triple[] {
  const corners: Triple[] = [];
  let loopStart = 0;
  for (let word = 'solid'; word !== ''; word = cursor.word().toLowerCase()) {
    if (word === 'solid' || word === 'endsolid') cursor.line();
    else if (word === 'vertex') corners.push([cursor.number(), cursor.number(), cursor.number()]);
    else if (word === 'endloop') {
      if (corners.length !== loopStart + 3) throw cursor.unexpected(word, 'the end of a facet with three vertices');
      loopStart = corners.length;
      checkLimit('stlTriangles', loopStart / 3);
    }
  }
  if (corners.length !== loopStart) throw damaged('its last facet is not finished');
  return corners;
}

function cornersOf(file: ByteFile): Triple[] {
  // A binary file may start with "solid" too, and some have a few spare bytes at the end.
  const count = file.size >= HEADER ? file.read(HEADER - 4, 4).readUInt32LE() : Infinity;
  if (Math.floor((file.size - HEADER) / RECORD) === count) return binaryCorners(file, count);
  const cursor = Cursor.atStart(file);
  if (/^solid/i.test(cursor.word()) && !cursor.file.peek(0, HEADER).includes('\0')) return textCorners(cursor);
  throw damaged(`it is not STL text, and its ${file.size} bytes do not fit the count of triangles in a binary STL`);
}

/** The closed surface in an STL file, text or binary. */
export function readStl(path: string): Surface {
  const corners = cornersOf(new ByteFile(path));
  if (!corners.every((corner) => corner.every(Number.isFinite))) throw damaged('a coordinate is not a number');
  const surface = weld(corners);
  if (surface.triangles.length === 0) throw new InputError('it holds no triangles.');
  const defect = defectOf(surface);
  if (!defect) return surface;

  const [from, to] = defect.edge.map(pointText);
  const cause =
    defect.kind === 'open'
      ? `the surface is not closed: it has a hole at the edge from ${from} to ${to}`
      : `the triangles at the edge from ${from} to ${to} disagree about which side is outside`;
  throw new InputError(`${cause}. Repair it in a mesh editor, such as MeshLab or ADMesh.`);
}
