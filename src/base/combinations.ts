export const upTo = (count: number): number[] => Array.from({ length: count }, (_, k) => k);

/** Every way to take one entry from each list. The last list changes fastest. */
export function combinations<Entry>(lists: readonly (readonly Entry[])[]): Entry[][] {
  return lists.reduce<Entry[][]>((rows, list) => rows.flatMap((row) => list.map((entry) => [...row, entry])), [[]]);
}

export function binomial(n: number, k: number): number {
  return upTo(k).reduce((product, i) => (product * (n - i)) / (i + 1), 1);
}
