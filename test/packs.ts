import { randomStream } from './random.js';

/** Circles of mixed sizes in the unit cell, at a porosity of about 0.6, no closer than a tenth of the mean radius. */
export function randomPack(grains: number, seed: number) {
  const random = randomStream(seed);
  const rounded = (value: number) => Number(value.toFixed(5));
  const meanRadius = Math.sqrt(0.4 / (Math.PI * grains));
  const radii = Array.from({ length: grains }, () => rounded(meanRadius * (0.7 + 0.6 * random()))).sort(
    (a, b) => b - a,
  );
  const solids = [];
  for (let tries = 0; solids.length < grains; tries++) {
    if (tries > 1e7) throw new Error('The grains do not fit.');
    const radius = radii[solids.length];
    const center = [rounded(random()), rounded(random())];
    const apart = (other) =>
      Math.hypot(...center.map((x, axis) => x - other.center[axis]).map((d) => d - Math.round(d)));
    if (solids.every((other) => apart(other) > radius + other.radius + meanRadius / 10)) {
      solids.push({ shape: 'circle', center, radius });
    }
  }
  return { solids };
}
