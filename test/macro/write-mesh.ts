import { writeFileSync } from 'node:fs';

interface MappedMesh {
  /** Steps along s and along t, which both run from 0 to 1. The bed is t < 1/2. */
  steps: [number, number];
  map(s: number, t: number): number[];
  isCurved?: boolean;
  /** Whether s = 1 is s = 0 again. */
  isClosed?: boolean;
}

/** Writes the image of a square grid in Gmsh's format 2.2. Its curves are bottom, top, and left or right of each region. */
export function writeMesh(path: string, { steps: [columns, rows], map, isCurved, isClosed }: MappedMesh): string {
  const names = ['bed', 'fluid', 'bottom', 'top', 'left-bed', 'left-fluid', 'right-bed', 'right-fluid'];
  const perRow = 2 * columns + 1;
  const node = (i: number, j: number) => 1 + (isClosed ? (2 * i) % (2 * columns) : 2 * i) + perRow * 2 * j;
  const nodes = Array.from({ length: perRow * (2 * rows + 1) }, (_, k) => [
    k + 1,
    ...map((k % perRow) / (2 * columns), Math.floor(k / perRow) / (2 * rows)),
    0,
  ]);

  const elements: number[][] = [];
  function add(name: string, ...corners: number[][]) {
    const middles = corners.map(([i, j], k) => [(i + corners.at(k - 2)[0]) / 2, (j + corners.at(k - 2)[1]) / 2]);
    const type = corners.length === 2 ? 1 : isCurved ? 9 : 2;
    const places = type === 9 ? [...corners, ...middles] : corners;
    elements.push([elements.length + 1, type, 1, names.indexOf(name) + 1, ...places.map(([i, j]) => node(i, j))]);
  }
  for (let j = 0; j < rows; j++) {
    const region = j < rows / 2 ? 'bed' : 'fluid';
    for (let i = 0; i < columns; i++) {
      add(region, [i, j], [i + 1, j], [i + 1, j + 1]);
      add(region, [i, j], [i, j + 1], [i + 1, j + 1]);
      if (j === 0) add('bottom', [i, 0], [i + 1, 0]);
      if (j === 0) add('top', [i, rows], [i + 1, rows]);
    }
    if (!isClosed) add(`left-${region}`, [0, j], [0, j + 1]);
    if (!isClosed) add(`right-${region}`, [columns, j], [columns, j + 1]);
  }

  const groups = names.map((name, k) => [k < 2 ? 2 : 1, k + 1, `"${name}"`]);
  writeFileSync(path, mshText(groups, nodes, elements));
  return path;
}

type Rows = (string | number)[][];

export function mshText(groups: Rows, nodes: Rows, elements: Rows): string {
  const section = (name: string, rows: Rows) =>
    [`$${name}`, rows.length, ...rows.map((row) => row.join(' ')), `$End${name}`].join('\n');
  const sections = [section('PhysicalNames', groups), section('Nodes', nodes), section('Elements', elements)];
  return ['$MeshFormat\n2.2 0 8\n$EndMeshFormat', ...sections, ''].join('\n');
}
