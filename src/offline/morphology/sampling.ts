const GOLDEN = (Math.sqrt(5) - 1) / 2;

/**
 * A function to be called for each of `count` items in turn, which picks about `wanted` of them: one from each of as many
 * equal parts, at places that no regular structure can follow.
 */
export function evenPicker(count: number, wanted: number): () => boolean {
  const part = count / wanted;
  let [seen, picked, next] = [0, 0, 0];
  return () => {
    if (seen++ < next) return false;
    picked++;
    next = Math.floor(part * (picked + ((picked * picked * GOLDEN) % 1)));
    return true;
  };
}
