import { computeCell } from '../../src/index.js';
import { cylinderArray, DRAGS, listed, NAMES, REFERENCES, SOLID_FRACTIONS } from '../plane-references.js';
import type { Check } from './check.js';

const SOLUTIONS = 'Fundamental solutions';

async function* tightReferences(): AsyncIterable<Check> {
  for (const { cell, offset, values } of REFERENCES) {
    const tolerance = cell === 'square' ? 1e-6 : 1e-9;
    const ours = listed(await computeCell(`cells/${cell}.json`, { offset, tol: tolerance }), 'value');
    for (const [i, name] of NAMES.entries()) {
      yield { source: SOLUTIONS, quantity: `${cell}: ${name}`, published: values[i], ours: ours[i], tolerance };
    }
  }
}

async function* cylinderDrags(): AsyncIterable<Check> {
  for (const [lattice, drags] of Object.entries(DRAGS)) {
    for (const [i, published] of drags.entries()) {
      const { cell, areaPerCylinder } = cylinderArray(lattice, SOLID_FRACTIONS[i]);
      const ours = areaPerCylinder / (await computeCell(cell)).permeability.value[0][0];
      yield {
        source: SOLUTIONS,
        quantity: `${lattice} array, c = ${SOLID_FRACTIONS[i]}: drag`,
        published,
        ours,
        tolerance: 1e-6,
      };
    }
  }
}

export async function* planeCells(): AsyncIterable<Check> {
  yield* tightReferences();
  yield* cylinderDrags();
}
