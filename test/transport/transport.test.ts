import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { unitMesh } from '../../examples/common/unit-mesh.js';
import { solveCase } from '../../src/index.js';
import { channel, column, front } from './cases.js';
import { swelling, tide } from './flow-in-time-cases.js';
import { modelProblem } from './tools.js';

const soluteOf = async (flow) => (await solveCase(flow)).transport;
const last = ({ value }) => value.at(-1);

test.each([
  ['monolithic', 0.02, 0.06],
  ['robin-robin', 0.02, 0.3],
  ['partitioned', 0.02, 0.6],
])(
  'a front crosses the interface within its error estimate, by %s',
  { tags: ['slow'] },
  async (coupling, step, largestError) => {
    const { times, probes } = await soluteOf(
      column(
        {
          fluid: { diffusivity: 0.1 },
          bed: { diffusivity: 0.04, dispersivity: [0.06, 0.5], porosity: 1 },
          boundary: [{ name: 'bottom', concentration: 1 }],
          time: { end: 0.8, step },
          method: { coupling },
        },
        { resolution: 2 },
      ),
    );
    for (const { at, concentration } of probes) {
      times.forEach((t, k) => {
        expect(Math.abs(concentration.value[k] - front(at[1] + 1, t, 0.1))).toBeLessThan(concentration.error[k] + 1e-6);
        expect(concentration.error[k]).toBeLessThan(largestError);
      });
    }
  },
);

test('the mean time of a breakthrough is the pore volume over the discharge, even at a Péclet number of 2e6', async () => {
  const solute = await soluteOf(
    column(
      {
        fluid: { diffusivity: 1e-6 },
        bed: { diffusivity: 1e-6, porosity: 0.3 },
        boundary: [{ name: 'bottom', inflow: 'min(1, 2*t)' }],
        time: { end: 3, step: 0.01 },
      },
      { estimate: false, resolution: 2 },
    ),
  );
  const [bottom, top, left] = solute.boundary;
  expect([bottom.concentration, left.concentration]).toEqual([null, null]);
  expect(top.concentration.value[solute.times.findIndex((t) => t > 1.549)]).toBeCloseTo(0.5, 2);
  expect(last(top.out) / 0.1).toBeCloseTo(3 - 0.25 - 1.3, 3);
  expect(last(solute.mass.bed)).toBeCloseTo(0.03, 6);
  expect(solute.range[0]).toBeGreaterThan(-0.02);
});

const UNIFORM = {
  fluid: { diffusivity: 0.01, initial: 1 },
  bed: { diffusivity: 0.01, porosity: 0.4, initial: 1 },
  boundary: ['bottom', 'top'].map((name) => ({ name, inflow: 1 })),
};

const BUSY = {
  fluid: { diffusivity: 0.002, initial: 'x', decay: 0.3, source: 'y*t' },
  bed: { diffusivity: 0.01, porosity: 0.4, initial: 0.5, dispersivity: [0.1, 0.01], source: 0.2 },
  boundary: [{ name: 'inlet', concentration: 'exp(-t)' }],
};

test.each([
  ['hdiv-hdg', {}, 1e-8],
  ['edg-hdg', { degree: 3 }, 1e-7],
  ['mixed', {}, 1e-3],
  ['taylor-hood', {}, 1e-2],
])('the balance holds on %s with %j', async (scheme, method, most) => {
  const { massDefect } = await soluteOf(
    channel({ ...BUSY, method, time: { end: 1, step: 0.25 } }, { scheme, resolution: scheme.endsWith('hdg') ? 4 : 8 }),
  );
  expect(massDefect).toBeLessThan(most);
});

test('a loose penalty loses ½ u·n [c], and its jump falls as δ^(q/(q−1))', async () => {
  const defectAt = async (penalty) =>
    (
      await soluteOf(
        channel(
          { method: { penalty, exponent: 3 }, time: { end: 1, step: 0.5 } },
          { scheme: 'hdiv-hdg', resolution: 4 },
        ),
      )
    ).massDefect;
  expect(Math.log10((await defectAt(0.01)) / (await defectAt(0.001)))).toBeCloseTo(1.5, 1);
});

test('a well draws off solute and leaves a uniform concentration as it is', async () => {
  const media = { fluid: { diffusivity: 0.02, initial: 1 }, bed: { diffusivity: 0.01, porosity: 0.4, initial: 1 } };
  const flow = channel(
    { ...media, boundary: ['inlet', 'outlet'].map((name) => ({ name, inflow: 1 })) },
    { scheme: 'hdiv-hdg', resolution: 4 },
  );
  const { range, removed } = await soluteOf({ ...flow, bed: { ...flow.bed, source: -0.1 } });
  for (const extreme of range) expect(extreme).toBeCloseTo(1, 5);
  expect(last(removed)).toBeCloseTo(0.1 * 1 * 2, 5);
});

test.each([
  [{ coupling: 'robin-robin' }, 0.35],
  [{ coupling: 'partitioned' }, 0.7],
  [{ coupling: 'partitioned', exponent: 3 }, 0.8],
])('%j tends to the monolithic solution', async (method, ratio) => {
  const bed = { diffusivity: 0.01, porosity: 0.4, initial: 0.2 };
  async function gap(step) {
    const given = { fluid: { diffusivity: 0.02, initial: 0.2 }, bed, time: { end: 2, step, scheme: 'backward-euler' } };
    const [split, whole] = await Promise.all(
      [method, {}].map((one) => soluteOf(channel({ ...given, method: one }, { resolution: 4 }))),
    );
    return Math.abs(last(split.mass.bed) - last(whole.mass.bed));
  }
  expect(await gap(0.02)).toBeLessThan(ratio * (await gap(0.08)));
});

test('without a bed, a solute at rest decays, and 1200 steps give few readings', async () => {
  const solute = await soluteOf({
    domain: { x: [0, 1], y: [0, 1] },
    fluid: { viscosity: 1 },
    method: { resolution: 2, estimate: false },
    transport: { fluid: { diffusivity: '1 mm2/s', initial: '2 g/L', decay: 1 }, time: { end: 1.2, step: 1e-3 } },
  });
  expect(last(solute.mass.fluid)).toBeCloseTo(2 * Math.exp(-1.2), 5);
  expect(solute.times.length).toBeLessThan(502);
});

test.each([{ name: 'monolithic' }, { name: 'robin-robin' }, { name: 'partitioned', exponent: 3 }])(
  'the steps of %j take no more and more of the workspace',
  (coupling) => {
    const mesh = unitMesh(2, 4, ([, y]) => (y < 0.5 ? 'bed' : 'fluid'));
    const { setting, run } = modelProblem(mesh, 1, { exact: ([x], t) => x * t });
    const { workspace } = setting;
    const tops = [];
    run(1, 30, { weight: 1, ...coupling }, () =>
      tops.push(workspace.scope(() => workspace.scratch(Uint8Array, 8).byteOffset)),
    );
    expect(tops.at(-1)).toBe(tops[2]);
  },
);

test('--out holds the curves and the series', { tags: ['slow'] }, async () => {
  const out = mkdtempSync(join(tmpdir(), 'solute-'));
  onTestFinished(() => rmSync(out, { recursive: true }));
  const { transport } = await solveCase(channel({ time: { end: 2, step: 0.5, saves: 2 } }, { resolution: 4 }), { out });
  const read = (name) => readFileSync(join(out, name), 'latin1');
  expect(read('solute.pvd').match(/timestep="\d"/g)).toEqual([0, 1, 2].map((t) => `timestep="${t}"`));
  expect(read('solute-0003.vtu')).toContain('Name="concentration"');
  const rows = read('breakthrough.csv').trim().split(/\r?\n/);
  expect(rows[0]).toContain('t,c leaving through outlet,');
  expect(Number(rows[5].split(',')[1])).toBe(last(transport.boundary[1].concentration));
  expect(read('report.html')).toContain('Breakthrough curves');
});

test('an inflow on an outlet draws a warning', async () => {
  const { warnings } = await solveCase(channel({ boundary: [{ name: 'outlet', inflow: 1 }] }, { resolution: 4 }));
  expect(warnings.join()).toContain('no solute enters through outlet');
});

test.each([
  [{ time: undefined }, 'transport.time: is missing'],
  [{ bed: undefined }, 'transport.bed: is missing'],
  [{ bed: { diffusivity: 1 } }, 'transport.bed.porosity: is missing'],
  [{ bed: { diffusivity: 1, porosity: 40 } }, 'transport.bed.porosity: must be a number from'],
  [{ fluid: { diffusivity: '1 mm/s' } }, 'is in a unit of velocity'],
  [{ boundary: [{ name: 'inlt', inflow: 1 }] }, 'Did you mean "inlet"'],
  [{ boundary: [{ name: 'inlet' }] }, 'give one of inflow and concentration'],
  [{ method: { robin: 1 } }, 'These do: robin-robin'],
  [{ method: { coupling: 'partitioned' }, time: { end: 1, scheme: 'bdf2' } }, 'takes backward-euler only'],
])('%j is refused', async (transport, message) => {
  await expect(solveCase(channel(transport))).rejects.toThrow(message);
});

test('the estimate covers a square pulse of which both runs miss the same', { tags: ['slow'] }, async () => {
  const pulse = { boundary: [{ name: 'inlet', inflow: '(t > 0.51) * (t < 0.99)' }] };
  const { transport, warnings } = await solveCase(channel(pulse, { resolution: 8, estimate: true }));
  const { value, error } = transport.boundary[0].out;
  // A discharge of 1/2 for a time of 0.48.
  expect(Math.abs(value.at(-1) + 0.24)).toBeLessThan(error.at(-1));
  expect(warnings.join()).toContain('The data on inlet change within a time step');
});

test.each(['monolithic', 'robin-robin'])(
  'the solute leaves and returns with a tide, by %s',
  { tags: ['slow'] },
  async (coupling) => {
    const flow = tide(16, { resolution: 1, estimate: false }, { coupling, degree: 2 });
    const { times, boundary } = await soluteOf({ ...flow, transport: { ...flow.transport, ...UNIFORM } });
    // The discharge is 0.1 (0.3 + sin 2πt), and the steps integrate it to first order at least.
    times.forEach((t, k) => {
      const volume = 0.1 * (0.3 * t + (1 - Math.cos(2 * Math.PI * t)) / (2 * Math.PI));
      expect(Math.abs(boundary[1].out.value[k] - volume)).toBeLessThan(0.1 / 16);
      expect(boundary[1].concentration.value[k]).toBeCloseTo(1, 2);
    });
  },
);

test('a bed that stores fluid stores its solute', async () => {
  const { range, mass } = await soluteOf(swelling(8));
  for (const extreme of range) expect(extreme).toBeCloseTo(1, 1);
  // The pressure rises by over 10, so the bed gains over S × 10 = 0.1 beside its porosity of 0.4.
  expect(last(mass.bed)).toBeGreaterThan(0.5);
});

test.each([
  [{ end: 2 }, "transport.time.end: it is after the flow's end"],
  [{ step: 0.5 }, "transport.time.step: it is longer than the flow's step"],
])('on a flow in time, %j is refused', async (time, message) => {
  const flow = swelling(4);
  await expect(solveCase({ ...flow, transport: { ...flow.transport, time } })).rejects.toThrow(message);
});
