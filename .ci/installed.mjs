// Run beside an installed package: the library loads, and gives the published K of a square array of cylinders.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { computeCell, viewResults } from 'interstice';

const { permeability } = await computeCell({ solids: [{ shape: 'circle', center: [0.5, 0.5], radius: 0.25 }] });
assert.ok(Math.abs(permeability.value[0][0] / 0.01990143535 - 1) < 1e-6);
assert.ok(existsSync('node_modules/interstice/dist/types/index.d.ts'));

// The report, the viewer and the schemas ship too.
await computeCell('node_modules/interstice/cells/ellipse.json', { out: 'results' });
const viewer = await viewResults('results');
for (const path of ['', 'viewer.js', 'files/report.html'])
  assert.ok((await globalThis.fetch(viewer.url + path)).ok, path);
await viewer.close();
assert.ok(existsSync(new URL(import.meta.resolve('interstice/schemas/cell-result.json'))));
