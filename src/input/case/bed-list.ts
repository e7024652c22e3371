// The beds of a case file, whether it gives one `bed` or a list of `beds`.
import type { CaseDescription } from './schema.js';
import type { Values } from './values.js';
import type { BedDescription } from './bed-schema.js';

export interface BedEntry {
  given: BedDescription;
  /** Whether it is one of `beds`. */
  isListed: boolean;
  name: string;
  /** On a mesh, the physical surfaces that it fills. */
  tags: string[];
  /** Its messages name the bed's own keys. */
  values: Values;
}

export function bedEntries({ bed, beds = [] }: CaseDescription, values: Values): BedEntry[] {
  if (bed && beds.length > 0)
    throw values.error(['beds'], 'give "bed" or "beds", not both. Move the bed into the list');
  const tagsOf = ({ tag, name = 'bed' }: BedDescription): string[] => [tag ?? name].flat().map(String);
  if (bed) return [{ given: bed, isListed: false, name: 'bed', tags: tagsOf(bed), values }];
  const names = beds.map(({ name, tag }, k) =>
    String(name ?? (Array.isArray(tag) ? undefined : tag) ?? `bed ${k + 1}`),
  );
  const repeated = names.findIndex((name, k) => names.indexOf(name) < k);
  if (repeated >= 0) throw values.error(['beds', repeated, 'name'], 'another bed has this name. Change one');
  return beds.map((given, k) => ({
    given,
    isListed: true,
    name: names[k],
    tags: tagsOf(given),
    values: values.forBed(['beds', k]),
  }));
}
