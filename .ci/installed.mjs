// Run beside an installed package: the library loads, and gives the published K of a square array of cylinders.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { computeCell } from 'interstice';

const { permeability } = await computeCell({ solids: [{ shape: 'circle', center: [0.5, 0.5], radius: 0.25 }] });
assert.ok(Math.abs(permeability.value[0][0] / 0.01990143535 - 1) < 1e-6);
assert.ok(existsSync('node_modules/interstice/dist/types/index.d.ts'));
