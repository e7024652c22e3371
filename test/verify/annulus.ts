import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { solveCase } from '../../src/index.js';
import { writeMesh } from '../macro/write-mesh.js';
import type { Check } from './check.js';

/** For each mode m, the normal stress that a radial velocity cos mθ needs on the inner circle, at radii 1 and 2. */
const STIFFNESSES = { 1: 23.3086, 2: 10.2222, 3: 8.725, 8: 16.0342 };

/** The quick version takes the two longest waves, on a coarser mesh. */
export async function* annulusChecks(isQuick = false): AsyncIterable<Check> {
  const folder = mkdtempSync(join(tmpdir(), 'interstice-'));
  const map = (s: number, t: number) => [Math.cos, Math.sin].map((part) => 2 ** t * part(-2 * Math.PI * s));
  const steps = isQuick ? [48, 3] : [160, 10];
  const mesh = writeMesh(join(folder, 'annulus.msh'), { steps, map, isCurved: true, isClosed: true });
  for (const [m, expected] of Object.entries(STIFFNESSES).slice(0, isQuick ? 2 : undefined)) {
    const velocity = ['x', 'y'].map((axis) => `cos(${m} * atan2(y, x)) * ${axis} / sqrt(x^2 + y^2)`);
    const { probes } = await solveCase({
      domain: { mesh },
      fluid: { viscosity: 1 },
      boundary: [{ tag: 'bottom', velocity }],
      method: { degree: 5, estimate: false },
      probes: [[1, 0]],
    });
    // −n·Tn = p − 2 ∂u/∂r, and ∂u/∂r = −u/r where nothing flows along the circle.
    yield {
      kind: 'closed form',
      source: 'The formula of Liu et al. (2022)',
      quantity: `annulus: N/M of mode ${m}`,
      expected,
      ours: probes[0].pressure + 2,
      tolerance: 1e-4,
    };
  }
  rmSync(folder, { recursive: true });
}
