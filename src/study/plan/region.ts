import type { Interval } from '../sampling/distributions.js';
import { readDomain } from '../../input/case/read.js';
import { caseFile } from '../../input/case/schema.js';
import { Values } from '../../input/case/values.js';
import { errorAt } from '../../io/schema.js';
import { validateTyped } from '../../io/typed-input.js';
import type { Study } from './read.js';

export interface Region {
  x: Interval;
  y: Interval;
}

/** The ranges that are `given`, and for the others the box around the case's domain, or around its bed. */
export async function regionOf(study: Study, given: Partial<Region>, part: 'domain' | 'bed'): Promise<Region> {
  if (study.description.run === 'cell') throw errorAt(study.name, ['run'], 'only a case has fields. Take solve');
  const description = validateTyped(caseFile, study.base.input, study.inputName);
  const { bed, constants } = description;
  const { low, high } = (await readDomain(description, study.inputName, study.inputFolder)).bounds;
  if (low.length === 3) throw errorAt(study.inputName, ['domain'], 'a study takes fields in 2D only. Leave them out');
  const values = new Values(study.inputName, 2, constants);
  const top = part === 'bed' && bed?.top !== undefined ? values.number(bed.top, ['bed', 'top'], 'length') : high[1];
  return { x: given.x ?? [low[0], high[0]], y: given.y ?? [low[1], top > low[1] ? top : high[1]] };
}
