import { expect, test } from 'vitest';
import { bedOutline } from '../../src/geometry/plane/bed.js';
import { angleAt } from '../../src/mesh/plane/quality.js';
import { BedMesh } from '../../src/offline/plane/bed-mesh.js';
import { bedMesher } from '../../src/offline/plane/bed-mesher.js';
import { randomPack } from '../../src/study/sampling/packs.js';

function meshOf(solids) {
  const outline = bedOutline({ size: [1, 1], solids }, 1e-9, 2);
  return new BedMesh(outline, bedMesher(outline).triangles);
}

test('the mesh of a pack is a torus with a hole for each grain, and has the exact area', () => {
  const { solids } = randomPack({ grains: 30, porosity: 0.6, spread: 0.3, seed: 4 });
  const bed = meshOf(solids);
  const [vertices, edges, faces] = [0, 1, 2].map((dimension) => bed.unitCell.entities(dimension).count);
  expect(vertices - edges + faces).toBe(-solids.length);
  expect(bed.porosity()).toBeCloseTo(1 - solids.reduce((area, { radius }) => area + Math.PI * radius ** 2, 0), 12);
});

test('away from throats, no angle is below 23°', () => {
  const { cells } = meshOf([{ shape: 'rectangle', center: [0.1, 0.5], size: [0.4, 0.02], angle: 30 }]);
  const inner = cells.filter(({ sources }) => !sources.every((vertex) => vertex.onOutline));
  const angles = inner.flatMap(({ triangle }) => [0, 1, 2].map((corner) => angleAt(triangle, corner)));
  expect(inner.length).toBeGreaterThan(20);
  expect(Math.min(...angles)).toBeGreaterThanOrEqual((23 * Math.PI) / 180);
});

test('the triangles in a throat grow only with the logarithm of its narrowness', () => {
  const [wide, narrow] = [1e-3, 1e-6].map((gap) =>
    meshOf([{ shape: 'circle', center: [0.5, 0.5], radius: (1 - gap) / 2 }]),
  );
  expect(narrow.cells.length).toBeLessThan(3 * wide.cells.length);
});
