import { expect, test } from 'vitest';
import { blankCanvas, cameraOn, drawSolid, drawTube } from '../../src/report/pictures/ray-casting.js';
import { readScan } from '../../src/scan/scan.js';
import { summariseScan } from '../../src/scan/summarise.js';
import ndarray from 'ndarray';

test('a ball off the centre is drawn as a disc in its place, and hides a line behind it', () => {
  const [shape, spacing, centre, radius] = [[24, 20, 32], [1, 1, 0.5], [14, 8, 9], 5];
  const values = Uint8Array.from({ length: 24 * 20 * 32 }, (_, voxel) => {
    const place = [voxel % 24, Math.floor(voxel / 24) % 20, Math.floor(voxel / 480)];
    return Number(Math.hypot(...place.map((index, axis) => (index + 0.5) * spacing[axis] - centre[axis])) > radius);
  });
  const camera = cameraOn({ low: [0, 0, 0], high: [24, 20, 16] }, 120);
  const canvas = blankCanvas(camera);
  drawSolid(canvas, { shape, spacing, origin: [0, 0, 0], data: [{ name: 'pore', components: 1, values }] });
  const drawn = canvas.nearness.filter(Number.isFinite).length;
  expect(Math.sqrt(drawn / Math.PI) / camera.pixelsPerUnit / radius).toBeCloseTo(1, 1);

  const [column, row, near] = camera.project(centre);
  const pixel = Math.floor(column) + camera.shape[0] * Math.floor(row);
  expect((canvas.nearness[pixel] - near) / camera.pixelsPerUnit / radius).toBeCloseTo(1, 1);
  const before = canvas.pixels.slice();
  const red = [255, 0, 0];
  drawTube(canvas, [centre.with(0, 12), centre.with(0, 16)], [red, red], 2);
  expect(canvas.pixels).toEqual(before);
});

test("a scan's histogram parts its values at the threshold", async () => {
  const image = ndarray(
    Uint8Array.from({ length: 1000 }, (_, voxel) => 2 * (voxel % 100)),
    [10, 10, 10],
  );
  const { histogram, threshold } = summariseScan(await readScan(image, { pore: '0..58' }), []);
  const sum = (bars) => bars.reduce((total, { fraction }) => total + fraction, 0);
  expect([sum(histogram.pore), sum(histogram.solid), threshold]).toEqual([
    expect.closeTo(0.3),
    expect.closeTo(0.7),
    58,
  ]);
});
