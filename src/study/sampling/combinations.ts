export const upTo = (count: number): number[] => Array.from({ length: count }, (_, k) => k);

/** Every way to take one entry from each list. The last list changes fastest. */
export function combinations<Entry>(lists: readonly (readonly Entry[])[]): Entry[][] {
  return lists.reduce<Entry[][]>((rows, list) => rows.flatMap((row) => list.map((entry) => [...row, entry])), [[]]);
}

/** Every list of `length` whole numbers from 0 up with this sum. */
export function* compositions(sum: number, length: number): Generator<number[]> {
  if (length === 1) return yield [sum];
  for (let first = 0; first <= sum; first++) {
    for (const rest of compositions(sum - first, length - 1)) yield [first, ...rest];
  }
}

export function binomial(n: number, k: number): number {
  return upTo(k).reduce((product, i) => (product * (n - i)) / (i + 1), 1);
}
