/** A seeded stream of numbers in [0, 1): the minimal standard generator of Park and Miller (1988). */
export function randomStream(seed: number): () => number {
  const modulus = 2 ** 31 - 1;
  let state = 1 + ((seed * 2654435761) % (modulus - 1));
  return () => {
    state = (state * 48271) % modulus;
    return (state - 1) / (modulus - 1);
  };
}
