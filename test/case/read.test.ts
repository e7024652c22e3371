import { expect, test } from 'vitest';
import { computeCell } from '../../dist/index.js';
import { readCase } from '../../src/input/case/read.js';
import { boxCorners, textStl } from '../geometry/surfaces.js';
import { scratchFiles } from '../images/volume.js';

const save = scratchFiles();
const base = { domain: { x: [0, 1], y: [-1, 1] }, fluid: { viscosity: 1 }, bed: { permeability: 1e-3, top: 0 } };
const tee = {
  boxes: [
    { x: [0, 3], y: [0, 1] },
    { x: [1, 2], y: [-1, 0] },
  ],
};

test('a case file gives its domain, bed and boundary data', async () => {
  const { flowCase } = await readCase('examples/double-lid-ellipses.yaml');
  expect(flowCase.domain).toMatchObject({ bounds: { low: [0, -0.5], high: [1, 0.5] }, periodic: [true, false] });
  expect(flowCase.beds[0]).toMatchObject({ kind: 'cell', scale: 0.05, top: 0 });
  expect(flowCase.boundary[0].place).toEqual({ axis: 1, sign: 1, within: { low: [0, 0.5], high: [1, 0.5] } });
  expect(flowCase.boundary[0].condition.velocity[0]([0.25, 0.5])).toBe(1);
});

test(
  "an STL file is found beside the case that holds its cell, and beside a stored result's cell file",
  { tags: ['slow'] },
  async () => {
    save('case/plate.stl', textStl(boxCorners([0.2, 0.2, 0.2], [0.8, 0.8, 0.6])));
    const cell = { solids: [{ shape: 'stl', file: 'plate.stl' }] };
    const caseWith = (given) =>
      JSON.stringify({
        ...base,
        domain: { x: [0, 1], y: [0, 1], z: [-1, 1] },
        bed: { cell: given, scale: 0.1, top: 0 },
      });
    const inline = await readCase(save('case/inline.json', caseWith(cell)));
    expect(inline.beds[0].cell.source.solids[0].file).toBe(save('case/plate.stl'));

    await computeCell(save('case/cell.json', JSON.stringify(cell)), { tol: 0.9, axis: 'x', out: save('stored') });
    const stored = await readCase(save('case/stored.json', caseWith('../stored')));
    expect(stored.flowCase.beds[0].headroom).toBeCloseTo(0.4, 6);
  },
);

test('units, constants and gravity become SI fields', async () => {
  const { flowCase } = await readCase({
    constants: { U: '2 mm/s', H: '1 cm', half: 'H / 2' },
    domain: { x: [0, '2 cm'], y: ['-half', 'half'] },
    fluid: { viscosity: '1 cP', density: '1 g/cm3', force: ['x', 0] },
    gravity: [0, -10],
    bed: { permeability: '1 D', top: 0 },
    boundary: [{ side: 'left', range: [0, '5 mm'], velocity: ['U * y / H', 0] }],
  });
  expect(flowCase.boundary[0].condition.velocity[0]([0, 0.005])).toBeCloseTo(1e-3, 15);
  expect(flowCase.loads.force.map((part) => part([3, 0]))).toEqual([3, -1e4]);
  expect(flowCase.beds[0].loads.force.map((part) => part.constant)).toEqual([0, -1e4]);
});

test.each([
  [{ domain: { x: [0, 1], y: [0, 1e-10] }, bed: undefined }, 'domain: along y it is'],
  [{ boundary: [{ side: 'left', range: [0, 2], pressure: 0 }] }, 'boundary[0].range: [0, 2] reaches off the left side'],
  [{ boundary: [{ side: 'tpo', slip: true }] }, 'Did you mean "top"?'],
  [{ boundary: [{ side: 'top' }] }, 'boundary[0]: it has no condition'],
  [{ boundary: [{ side: 'top', flux: 1, slip: true }] }, 'both flux and slip'],
  [{ boundary: [{ side: 'top', velocity: [1] }] }, 'velocity: must have 2 entries'],
  [{ boundary: [{ side: 'top', pressure: '2 mm' }] }, '"2 mm" is in a unit of length'],
  [
    {
      boundary: [
        { side: 'top', slip: true },
        { side: 'top', range: [0, 0.5], flux: 1 },
      ],
    },
    'boundary[1]: it overlaps boundary[0]',
  ],
  [{ domain: { ...base.domain, periodic: 'x' }, boundary: [{ side: 'left', slip: true }] }, 'periodic in x'],
  [{ domain: tee, boundary: [{ side: 'bottom', at: 0, range: [1, 2], slip: true }] }, 'no boundary lies there'],
  [{ domain: tee, probes: [[0.5, -0.5]] }, 'probes[0]: (0.5, -0.5) is outside the domain'],
  [{ bed: { permeability: 1, top: 2 } }, "bed.top: the bed's surface, at y = 2, is outside the domain"],
  [{ bed: { permeability: -1, top: 0 } }, 'bed.permeability: is not positive'],
  [
    {
      bed: {
        permeability: [
          [1, 2],
          [2, 1],
        ],
        top: 0,
      },
    },
    'is not positive definite',
  ],
  [
    {
      bed: {
        permeability: [
          [1, 0.2],
          [0.1, 1],
        ],
        top: 0,
      },
    },
    'is not symmetric',
  ],
  [{ bed: { cell: 'cells/circle.json', top: 0 } }, 'bed.scale: is missing'],
  [{ gravity: [0, -1] }, 'fluid.density: is missing, and gravity needs it'],
  [{ profiles: [{ name: '../a', from: [0, 0], to: [1, 0] }] }, 'it names a file'],
])('%j is refused', async (change, message) => {
  await expect(readCase({ ...base, ...change })).rejects.toThrow(message);
});
