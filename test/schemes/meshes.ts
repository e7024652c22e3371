import { writeFileSync } from 'node:fs';
import { memo } from '../../src/base/memo.js';
import { readOnMesh } from '../hybrid/tools.js';
import { mshText } from '../macro/write-mesh.js';

export interface Triangle {
  corners: number[][];
  region: string;
}

const middleOf = (points: number[][]) =>
  [0, 1].map((axis) => points.reduce((sum, at) => sum + at[axis], 0) / points.length);

/** The triangles of columns × rows quadrangles, each cut once or, if `isCrossed`, twice. */
export function cutGrid(
  [columns, rows]: number[],
  place: (i, j) => number[],
  regionAt: (x) => string,
  isCrossed = false,
): Triangle[] {
  return Array.from({ length: columns * rows }, (_, k) => {
    const [i, j] = [k % columns, Math.floor(k / columns)];
    const [a, b, c, d] = [place(i, j), place(i + 1, j), place(i + 1, j + 1), place(i, j + 1)];
    const hub = middleOf([a, b, c, d]);
    const isRising = Math.hypot(c[0] - a[0], c[1] - a[1]) < Math.hypot(d[0] - b[0], d[1] - b[1]) + 1e-12;
    const halves = isRising
      ? [
          [a, b, c],
          [a, c, d],
        ]
      : [
          [a, b, d],
          [b, c, d],
        ];
    const parts = isCrossed
      ? [
          [a, b],
          [b, c],
          [c, d],
          [d, a],
        ].map((side) => [...side, hub])
      : halves;
    return parts.map((corners) => ({ corners, region: regionAt(hub) }));
  }).flat();
}

/** Writes parts that share no node. `tagAt` names a boundary edge by its middle. */
export function writeParts(
  path: string,
  parts: Triangle[][],
  tagAt: (x: number[]) => string | undefined = () => undefined,
) {
  const [nodes, groups] = [new Map<string, number[]>(), new Map<string, (string | number)[]>()];
  const group = (name, dimension) => memo(groups, name, () => [dimension, groups.size + 1, `"${name}"`])[1];
  const rim = new Map<string, { ends: number[]; tag?: string }>();
  const elements = parts.flatMap((triangles, part) =>
    triangles.map(({ corners, region }) => {
      const numbers = corners.map((at) => memo(nodes, `${part} ${at}`, () => [nodes.size + 1, ...at, 0])[0]);
      for (const k of [0, 1, 2]) {
        const ends = numbers.toSpliced(k, 1).sort();
        if (!rim.delete(String(ends))) rim.set(String(ends), { ends, tag: tagAt(middleOf(corners.toSpliced(k, 1))) });
      }
      return [2, 1, group(region, 2), ...numbers];
    }),
  );
  for (const { ends, tag } of rim.values()) if (tag) elements.push([1, 1, group(tag, 1), ...ends]);
  writeFileSync(
    path,
    mshText(
      [...groups.values()],
      [...nodes.values()],
      elements.map((row, k) => [k + 1, ...row]),
    ),
  );
}

export async function flowOn(parts: Triangle[][], description, tagAt?) {
  return (await readOnMesh((path) => writeParts(path, parts, tagAt), description)).flowCase;
}
