import { createCipheriv, createHash } from 'node:crypto';

const BLOCK = Buffer.alloc(1024);

/**
 * Numbers in (0, 1) that depend on the labels alone: AES in counter mode, keyed by their hash. So neighbouring seeds
 * give unrelated streams, and every machine gives the same.
 */
export function seededUniforms(...labels: (string | number)[]): () => number {
  const key = createHash('sha256').update(JSON.stringify(labels)).digest();
  const cipher = createCipheriv('aes-256-ctr', key, Buffer.alloc(16));
  let [bytes, used] = [BLOCK, BLOCK.length];
  return () => {
    if (used === bytes.length) [bytes, used] = [cipher.update(BLOCK), 0];
    used += 8;
    return (bytes.readUIntLE(used - 8, 6) + 0.5) / 2 ** 48;
  };
}

/** `count` different whole numbers below `total`, by a shuffle that stops early (Fisher and Yates, 1938). */
export function drawDistinct(count: number, total: number, random: () => number): number[] {
  const moved = new Map<number, number>();
  return Array.from({ length: count }, (_, k) => {
    const place = k + Math.floor(random() * (total - k));
    const drawn = moved.get(place) ?? place;
    moved.set(place, moved.get(k) ?? k);
    return drawn;
  });
}
