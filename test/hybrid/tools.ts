import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readCase } from '../../src/input/case/read.js';
import { Workspace } from '../../src/kernels/dense.js';
import { methodFor, solveWith } from '../../src/macro/solve.js';
import type { Check } from '../verify/check.js';

const workspace = new Workspace();
export const solved = (problem, method) => solveWith(problem, methodFor(problem, method), workspace);

/** Reads a case on a mesh that `write` puts in a file for the while. */
export async function readOnMesh(write: (path: string) => void, description) {
  const folder = mkdtempSync(join(tmpdir(), 'interstice-'));
  try {
    const mesh = join(folder, 'mesh.msh');
    write(mesh);
    return await readCase({ ...description, domain: { ...description.domain, mesh } });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** For a closed form that is claimed to meet the interface conditions as it is. */
export const NO_DEFECTS = () => ({ mass: 0, normal: 0, tangential: 0 });

export function checksOf(source: string) {
  const row = (quantity: string, ours: number, expected: number, tolerance = 0): Check => ({
    source,
    quantity,
    expected,
    ours,
    tolerance,
  });
  return {
    near: row,
    within: (quantity: string, ours: number, wanted: number, margin: number) =>
      row(quantity, ours, wanted, Number((margin / wanted).toPrecision(3))),
    atMost: (quantity: string, ours: number, limit: number): Check => ({
      ...row(quantity, ours, limit),
      bound: 'at most',
    }),
    atLeast: (quantity: string, ours: number, limit: number): Check => ({
      ...row(quantity, ours, limit),
      bound: 'at least',
    }),
  };
}

export const factorBetween = (a: number, b: number) => Math.max(a / b, b / a);
