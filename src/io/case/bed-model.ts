import type { BedModel } from '../../geometry/case/case.js';
import type { CaseDescription } from './schema.js';
import type { Values } from './values.js';

export function readBedModel({ bed }: CaseDescription, values: Values): BedModel {
  return { storage: values.notNegative(bed?.storage ?? 0, ['bed', 'storage'], 'compressibility') };
}
