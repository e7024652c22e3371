import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { modelOf } from '../src/api/model.js';
import { memo } from '../src/base/memo.js';
import type { Region } from '../src/model/case.js';
import { readCase } from '../src/input/case/read.js';
import { chordOf, type CoupledMesh } from '../src/macro/meshes/coupled-mesh.js';
import type { Problem } from '../src/macro/problem.js';
import { DOUBLE_LID_CASE, doubleLidErrors } from '../test/macro/double-lid.js';
import { FREEFEM_MISSING, hasFreeFem, runFreeFem } from './peers.js';
import { median, timedCommand } from './process.js';

/** It gives 502,320 unknowns. */
const RESOLUTION = 276;

/** Runs with a folder of its own, which also holds the cache. So the first solve computes its cell. */
async function inFolder(work: (folder: string) => Promise<void>): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'interstice-bench-'));
  process.env.INTERSTICE_CACHE = folder;
  await work(folder).finally(() => rmSync(folder, { recursive: true }));
}

async function timeDoubleLid(folder: string, label: string, method: object, repeats = 1): Promise<number> {
  const { description } = await readCase(DOUBLE_LID_CASE);
  const file = join(folder, 'case.json');
  writeFileSync(
    file,
    JSON.stringify({ ...description, bed: { ...description.bed, cell: resolve('cells/ellipse.json') }, method }),
  );
  const run = median(repeats, () => timedCommand(['solve', file, '--json']));
  const result = JSON.parse(run.stdout);
  report(label, result.method.unknowns, run, result.probes);
  return run.cpuSeconds;
}

function report(label: string, unknowns: number, { seconds, cpuSeconds, megabytes }, probes): void {
  const error = doubleLidErrors(probes).velocity.toExponential(1);
  console.log(
    `${label}: ${unknowns} unknowns, ${seconds.toFixed(2)} s, ${cpuSeconds.toFixed(2)} s of CPU, ${megabytes.toFixed(0)} MB, velocity error ${error}`,
  );
}

/** One region in FreeFEM's own format, with its sides labelled as `square` would. */
function freeFemMesh(coupled: CoupledMesh, region: Region, left: number, right: number): string {
  const { mesh, cells, pieces, interface: pairs } = coupled;
  const numbers = new Map<readonly number[], number>();
  const numberOf = (corner: readonly number[]) => memo(numbers, corner, () => numbers.size + 1);
  const triangles = cells[region].map((cell) => {
    const [a, b, c] = mesh.cells[cell].corners;
    const isAnticlockwise = (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);
    return [...(isAnticlockwise ? [a, b, c] : [a, c, b]).map(numberOf), 0];
  });
  const sides = cells[region]
    .flatMap((cell) => [0, 1, 2].map((index) => ({ cell, index })))
    .filter((facet) => [left, right].includes(chordOf(mesh, facet).middle[0]));
  const border = [
    ...sides,
    ...pieces.flatMap((piece) => piece[region]),
    ...pairs.map((pair) => pair[Number(region === 'fluid')]),
  ];
  const edges = border.map((facet) => {
    const [x, y] = chordOf(mesh, facet).normal;
    return [...mesh.cells[facet.cell].corners.toSpliced(facet.index, 1).map(numberOf), Math.round(x ? 3 - x : 2 + y)];
  });
  const vertices = [...numbers.keys()].map((corner) => [...corner, 0]);
  const rows = [[vertices.length, triangles.length, edges.length], ...vertices, ...triangles, ...edges];
  return rows.map((row) => `${row.join(' ')}\n`).join('');
}

function writeForFreeFem(folder: string, problem: Problem): void {
  const { flowCase } = problem;
  const { height, cell, permeability } = problem.bed;
  const coupled = problem.meshAt(RESOLUTION);
  const { low, high } = flowCase.domain.bounds;
  for (const region of ['fluid', 'bed'] as const)
    writeFileSync(join(folder, `${region}.msh`), freeFemMesh(coupled, region, low[0], high[0]));
  const [K11, K12, , K22] = permeability.constant;
  const [{ N, Ns, M }] = cell.sides;
  const constants = { K11, K12, K22, height, ell: cell.scale, N: N[0][0], Ns: Ns[0], M1: M[0][0], M2: M[0][1] };
  const lines = [
    ...Object.entries(constants).map(([name, value]) => `real ${name} = ${value};`),
    ...['X', 'Y'].map((name, axis) => `real[int] probe${name} = [${flowCase.probes.map((probe) => probe[axis])}];`),
  ];
  writeFileSync(join(folder, 'case.idp'), `${lines.join('\n')}\n`);
}

/** The whole command against the whole of FreeFEM's run, on the same mesh and elements. */
export function macroAgainstFreeFem(): Promise<void> {
  return inFolder(async (folder) => {
    await timeDoubleLid(folder, 'Default settings, with the cell', {});
    await timeDoubleLid(folder, 'Default settings, cell from the cache', {}, 3);
    const ours = await timeDoubleLid(folder, 'Interstice, with its error estimate', { resolution: RESOLUTION });
    if (!hasFreeFem()) return console.log(FREEFEM_MISSING);

    writeForFreeFem(folder, (await modelOf(await readCase(DOUBLE_LID_CASE))).problem());
    const peer = runFreeFem('bench/double-lid.edp', [], folder);
    const [unknowns, ...values] = peer.values;
    const probes = Array.from({ length: values.length / 3 }, (_, k) => ({
      velocity: values.slice(3 * k, 3 * k + 2),
      pressure: values[3 * k + 2],
    }));
    report('FreeFEM', unknowns, peer, probes);
    console.log(`FreeFEM takes ${(peer.cpuSeconds / ours).toFixed(1)} times our CPU time.`);
  });
}

/** The grid of Eggenweiler (2022). */
export function finestGrid(): Promise<void> {
  return inFolder(async (folder) => {
    await timeDoubleLid(folder, 'Staggered, h = 1/800', { scheme: 'staggered', resolution: 800 });
  });
}
