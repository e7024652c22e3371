import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readCase } from '../../src/input/case/read.js';
import { Workspace } from '../../src/kernels/dense.js';
import { methodFor } from '../../src/macro/method.js';
import { requireConverged, solveWith } from '../../src/macro/solve.js';

const workspace = new Workspace();
export const solved = (problem, method) => requireConverged(solveWith(problem, methodFor(problem, method), workspace));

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
