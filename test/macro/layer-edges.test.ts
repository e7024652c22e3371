// On a line across which K jumps, the velocity must pair each side's gradient with that side's K.
import { expect, test } from 'vitest';
import { readCase } from '../../src/input/case/read.js';
import { modelOf } from '../../src/api/model.js';
import { solveProblem } from '../../src/macro/solve.js';

/** Layers of 40 and 1 in series, each 0.25 thick, under a fluid at rest. */
const LAYERS = {
  domain: { x: [0, 1], y: [-0.5, 0.25] },
  fluid: { viscosity: 1 },
  bed: { permeability: { values: [[4e-3], [1e-4]] }, top: 0 },
  interface: { law: 'saffman' },
  boundary: [
    { side: 'top', velocity: [0, -1] },
    { side: 'left', slip: true },
    { side: 'right', slip: true },
    { side: 'bottom', pressure: 0 },
  ],
};

test.each(['taylor-hood', 'mini', 'mixed', 'staggered', 'msfem', 'cg-dg', 'dg-fv', 'staggered-dg', 'hdiv-hdg'])(
  'the field of %s has the same flux through layers in series at every point',
  async (scheme) => {
    const problem = (await modelOf(await readCase(LAYERS as never))).problem();
    const flow = solveProblem(problem, { scheme, resolution: 8 } as never);
    const velocity = flow.fields().data.find(({ name }) => name === 'velocity').values;
    const downwards = Array.from(velocity).filter((_, k) => k % 3 === 1);
    expect(Math.max(...downwards.map((v) => Math.abs(v + 1)))).toBeLessThan(1e-6);
  },
);
