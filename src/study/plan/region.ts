import type { Interval } from '../sampling/distributions.js';
import { pathFrom } from '../../io/disk/files.js';
import { dimensionOf, readBoxes } from '../../input/case/domain.js';
import { readMesh } from '../../input/case/mesh.js';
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
  const { domain, bed, constants } = description;
  if (dimensionOf(domain) === 3)
    throw errorAt(study.inputName, ['domain'], 'a study takes fields in 2D only. Leave them out');
  const values = new Values(study.inputName, dimensionOf(domain), constants);
  const { low, high } = (
    domain.mesh === undefined
      ? readBoxes(domain, values)
      : await readMesh(pathFrom(study.inputFolder, domain.mesh), description, values)
  ).bounds;
  const top = part === 'bed' && bed?.top !== undefined ? values.number(bed.top, ['bed', 'top'], 'length') : high[1];
  return { x: given.x ?? [low[0], high[0]], y: given.y ?? [low[1], top > low[1] ? top : high[1]] };
}
