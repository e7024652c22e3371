/** Every list of `length` whole numbers from 0 up with this sum. */
export function* compositions(sum: number, length: number): Generator<number[]> {
  if (length === 0 && sum === 0) yield [];
  if (length === 1) yield [sum];
  if (length <= 1) return;
  for (let first = 0; first <= sum; first++) {
    for (const rest of compositions(sum - first, length - 1)) yield [first, ...rest];
  }
}
