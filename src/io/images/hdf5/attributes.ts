import type { Dataset, Group } from 'h5wasm/node';

/** The entries of an attribute, which are none if it is missing. */
function entriesOf(holder: Dataset | Group, name: string): unknown[] {
  if (!Object.hasOwn(holder.attrs, name)) return [];
  return [holder.get_attribute(name, true)].flat();
}

export const numbersOf = (holder: Dataset | Group, name: string): number[] =>
  entriesOf(holder, name).filter((entry) => typeof entry === 'number');

export const textsOf = (holder: Dataset | Group, name: string): string[] =>
  entriesOf(holder, name).filter((entry) => typeof entry === 'string');
