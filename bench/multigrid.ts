// The multigrid solver: against FreeFEM, against the direct solver, and at 3 million unknowns.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { memo } from '../src/base/memo.js';
import { cross, dot } from '../src/linalg/vector.js';
import type { CoupledMesh } from '../src/macro/meshes/coupled-mesh.js';
import type { Facet } from '../src/mesh/mesh.js';
import type { Region } from '../src/model/case.js';
import { boxCase, DRAIN, problemOf } from '../test/solvers/multigrid-cases.js';
import { scratchFolder } from '../test/verify/programs.js';
import { FREEFEM_MISSING, hasFreeFem, runFreeFem } from './peers.js';
import { timedCommand } from './process.js';

const K = 1e-6;
// prettier-ignore
const [OPENING, PROBES] = [[[0, 0.9], [0, 0.5]], [[0.31, 0.42, 0.23], [0.83, 0.21, 0.06], [0.52, 0.63, -0.11]]];

/** A traction drives a flow along a channel, whose bed drains downwards. */
const CHANNEL = boxCase(
  K,
  [
    { side: 'left', range: OPENING, traction: [1, 0, 0] },
    { side: 'right', range: OPENING, traction: [0, 0, 0] },
    DRAIN,
  ],
  { interface: { law: 'saffman' }, probes: PROBES },
);

const PLANE_CHANNEL = {
  ...CHANNEL,
  domain: { x: [0, 1], y: [-0.4, 0.5] },
  boundary: [
    { side: 'left', range: [0, 0.5], traction: [1, 0] },
    { side: 'right', range: [0, 0.5], traction: [0, 0] },
    DRAIN,
  ],
  probes: [],
};

/** The whole command, with no error estimate. */
function timeSolve(description: object, method: object, threads?: number) {
  using folder = scratchFolder();
  const file = join(folder.path, 'case.json');
  writeFileSync(file, JSON.stringify({ ...description, method: { ...method, estimate: false } }));
  const run = timedCommand(['solve', file, '--json', ...(threads ? ['--threads', String(threads)] : [])]);
  const result = JSON.parse(run.stdout);
  const { unknowns, solver } = result.method;
  const costs = `${run.seconds.toFixed(1)} s, ${run.cpuSeconds.toFixed(1)} s of CPU, ${((run.megabytes * 2 ** 20) / unknowns).toFixed(0)} bytes each`;
  console.log(
    `${solver}${threads ? ' on one core' : ''}: ${unknowns} unknowns, ${result.iterations ?? 0} steps, ${costs}`,
  );
  return { ...run, result };
}

/** One region in the Medit format, with the labels that channel.edp lists. */
function meditMesh({ mesh, cells, pieces, walls, interface: pairs }: CoupledMesh, region: Region): string {
  const points = new Map<number, { number: number; corner: readonly number[] }>();
  const numbersOf = (cell: number): number[] =>
    mesh.cells[cell].vertices.map(
      (vertex, k) =>
        memo(points, vertex, () => ({ number: points.size + 1, corner: mesh.cells[cell].corners[k] })).number,
    );
  const tetrahedra = cells[region].map((cell) => {
    const [origin, ...others] = mesh.cells[cell].corners;
    const [u, v, w] = others.map((corner) => corner.map((x, axis) => x - origin[axis]));
    const [a, b, c, d] = numbersOf(cell);
    return dot(cross(u, v), w) > 0 ? [a, b, c, d, 0] : [b, a, c, d, 0];
  });
  const surfaces: Facet[][] = [
    walls[region],
    pairs.map((pair) => pair[Number(region === 'fluid')]),
    ...pieces.map((piece) => piece[region]),
  ];
  const triangles = surfaces.flatMap((facets, k) =>
    facets.map(({ cell, index }) => [...numbersOf(cell).toSpliced(index, 1), k + 1]),
  );
  const section = (name: string, rows: number[][]): string =>
    `${name}\n${rows.length}\n${rows.map((row) => row.join(' ')).join('\n')}\n`;
  const vertices = [...points.values()].map(({ corner }) => [...corner, 0]);
  return `MeshVersionFormatted 2\nDimension 3\n${section('Vertices', vertices)}${section('Tetrahedra', tetrahedra)}${section('Triangles', triangles)}End\n`;
}

/** Both on one core, from start to exit. Resolution 27 gives 300,000 unknowns. */
export async function channelAgainstFreeFem(resolution = 27): Promise<void> {
  timeSolve(CHANNEL, { resolution });
  const ours = timeSolve(CHANNEL, { resolution }, 1);
  if (!hasFreeFem()) return console.log(FREEFEM_MISSING);
  using folder = scratchFolder();
  const coupled = (await problemOf(CHANNEL)).meshAt(resolution);
  for (const region of ['fluid', 'bed'] as const)
    writeFileSync(join(folder.path, `${region}.mesh`), meditMesh(coupled, region));
  const probes = ['X', 'Y', 'Z'].map(
    (name, axis) => `real[int] probe${name} = [${PROBES.map((probe) => probe[axis])}];\n`,
  );
  writeFileSync(join(folder.path, 'case.idp'), `real K = ${K};\n${probes.join('')}`);
  const peer = runFreeFem('bench/channel.edp', [], folder.path);
  const [unknowns, ...values] = peer.values;
  const own: number[] = ours.result.probes.flatMap(({ velocity, pressure }) => [velocity[0], pressure]);
  const difference = Math.max(...own.map((value, k) => Math.abs(values[k] / value - 1)));
  console.log(
    `FreeFEM with MUMPS: ${unknowns} unknowns, ${peer.cpuSeconds.toFixed(1)} s of CPU, ${peer.megabytes.toFixed(0)} MB`,
  );
  console.log(
    `The probes differ by ${difference.toExponential(0)}. FreeFEM takes ${(peer.cpuSeconds / ours.cpuSeconds).toFixed(1)} times our CPU time.`,
  );
}

/** From 50,000 unknowns to 3 million. */
export function channelScaling(): void {
  for (const resolution of [15, 59]) timeSolve(CHANNEL, { resolution });
}

/** The two solvers on either side of where the default changes. */
export function solverCrossover(): void {
  for (const [description, resolutions] of [
    [CHANNEL, [10, 13, 16]],
    [PLANE_CHANNEL, [150, 330]],
  ] as const)
    for (const resolution of resolutions)
      for (const solver of ['direct', 'multigrid']) timeSolve(description, { resolution, solver }, 1);
}
