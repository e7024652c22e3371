// Reads the VTK files that Interstice writes, one array at a time: a large sample would not fit in a page at once.
// vtk.js reads only whole files, and no unstructured grids.
import type { Triple } from '../geometry/pore-image.js';
import type { GridFields, NamedArray } from '../geometry/grid-fields.js';

const HEAD_BYTES = 1 << 16;
const DATA_START = '<AppendedData encoding="raw">\n_';
const TYPES = { Float64: Float64Array, Float32: Float32Array, Int32: Int32Array, UInt8: Uint8Array };

export const FOREIGN_FILE = 'Interstice did not write this file. Open it in ParaView.';

export interface VtkFile {
  /** The grid of an image. Absent for a mesh. */
  grid?: Omit<GridFields, 'data'>;
  fields: Omit<NamedArray, 'values'>[];
  /** A field; or of a mesh, `points`, `connectivity` or `types`. */
  read(name: string): Promise<NamedArray>;
}

async function fetchBytes(url: string, start: number, length: number): Promise<ArrayBuffer> {
  const response = await fetch(url, { headers: { Range: `bytes=${start}-${start + length - 1}` } });
  if (!response.ok) throw new Error(`The file cannot be read (status ${response.status}).`);
  return response.arrayBuffer();
}

const numbersOf = (element: Element, name: string): number[] =>
  (element.getAttribute(name) ?? '').split(' ').map(Number);

function gridOf(image: Element): VtkFile['grid'] {
  const [, nx, , ny, , nz] = numbersOf(image, 'WholeExtent');
  const [spacing, origin] = ['Spacing', 'Origin'].map((name) => numbersOf(image, name) as Triple);
  return { shape: [nx, ny, nz || 1], spacing, origin };
}

function describe(array: Element): VtkFile['fields'][number] {
  return { name: array.getAttribute('Name') ?? '', components: numbersOf(array, 'NumberOfComponents')[0] };
}

export async function openVtk(url: string): Promise<VtkFile> {
  const head = await fetchBytes(url, 0, HEAD_BYTES);
  const end = new TextDecoder('latin1').decode(head).indexOf(DATA_START);
  const xml = `${new TextDecoder().decode(head.slice(0, end))}</VTKFile>`;
  if (end < 0 || !xml.includes('header_type="UInt64"') || xml.includes('compressor=')) {
    throw new Error(FOREIGN_FILE);
  }
  const header = new DOMParser().parseFromString(xml, 'text/xml');
  const image = header.querySelector('ImageData');
  return {
    grid: image ? gridOf(image) : undefined,
    fields: Array.from(header.querySelectorAll(`${image ? 'CellData' : 'PointData'} > DataArray`), describe),
    async read(name) {
      const array = Array.from(header.querySelectorAll('DataArray')).find((other) => describe(other).name === name);
      if (!array) throw new Error(`The file has no array named ${name}.`);
      const start = end + DATA_START.length + numbersOf(array, 'offset')[0];
      const [length] = new BigUint64Array(await fetchBytes(url, start, 8));
      const Values = TYPES[array.getAttribute('type') as keyof typeof TYPES];
      return { ...describe(array), values: new Values(await fetchBytes(url, start + 8, Number(length))) };
    },
  };
}
