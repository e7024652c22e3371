import { afterEach, expect, test, vi } from 'vitest';
import { solveCase } from '../../dist/index.js';
import { showProgress } from '../../src/cli/output.js';

afterEach(() => vi.restoreAllMocks());

const cavity = {
  domain: { x: [0, 1], y: [0, 1] },
  fluid: { viscosity: 0.1, density: 1, inertia: true },
  boundary: [{ side: 'top', velocity: ['sin(pi*x)', 0] }],
  method: { resolution: 3 },
};

test('a solve tells its nonlinear steps and its time steps, also while it estimates its error', async () => {
  const steps = [];
  const onProgress = (step) => steps.push(step);
  await solveCase(cavity, { onProgress });
  expect(steps).toContainEqual({
    stage: expect.stringMatching(/unknowns, nonlinear step 2$/),
    error: expect.any(Number),
  });
  await solveCase({ ...cavity, time: { end: 1, step: 0.25 } }, { onProgress });
  const inTime = steps.filter(({ stage }) => stage.endsWith('time step'));
  expect(inTime).toContainEqual({
    stage: expect.stringMatching(/^solving/),
    part: [3, 4],
    secondsLeft: expect.any(Number),
  });
  expect(inTime.at(-1).stage).toMatch(/^estimating the error/);
});

test('a log gets a line every 30 s', () => {
  const lines = [];
  vi.spyOn(process.stderr, 'write').mockImplementation((text) => lines.push(text) > 0);
  for (let step = 1; step <= 7; step++) {
    vi.spyOn(process, 'uptime').mockReturnValue(10 * step);
    showProgress({ stage: 'time step', part: [step, 7], secondsLeft: 70 - 10 * step });
  }
  expect(lines).toEqual([
    'time step (3 of 7), about 40 s left [after 30 s]\n',
    'time step (6 of 7), about 10 s left [after 60 s]\n',
  ]);
});
