import { randomStream } from './random.js';

const GAPS = [1e-2, 1e-3, 1e-4, 1e-6, 1e-8, 0, 0, -1e-8, -1e-5, -1e-3, -3e-2];

/** A few shapes of all kinds, some tiny, some placed to nearly touch, touch or barely overlap another or an edge. */
export function hardCell(seed: number) {
  const random = randomStream(seed);
  const between = (low, high) => low + (high - low) * random();
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const size = pick([
    [1, 1],
    [1, 1],
    [1, 1],
    [1.5, 1],
    [1, 1.5],
    [2, 0.75],
  ]);
  const onRay = ([x, y], angle, length) => [x + length * Math.cos(angle), y + length * Math.sin(angle)];

  const solids = [];
  for (let count = 1 + Math.floor(4 * random()); count > 0; count--) {
    const center = [between(0, size[0]), between(0, size[1])];
    const radius = random() < 0.12 ? 10 ** between(-4, -2) : between(0.08, 0.3);
    const turn = between(0, 2 * Math.PI);
    const neighbour = solids.findLast((solid) => solid.shape === 'circle');
    const kind = pick([
      'circle',
      'grazing',
      'ellipse',
      'rectangle',
      'polygon',
      ...(neighbour ? ['near', 'near', 'near', 'spike'] : []),
    ]);
    if (kind === 'circle') solids.push({ shape: 'circle', center, radius });
    if (kind === 'grazing')
      solids.push({ shape: 'circle', center: center.with(pick([0, 1]), radius + pick(GAPS)), radius });
    if (kind === 'near') {
      solids.push({
        shape: 'circle',
        center: onRay(neighbour.center, turn, neighbour.radius + radius + pick(GAPS)),
        radius,
      });
    }
    if (kind === 'spike') {
      const tip = onRay(neighbour.center, turn, neighbour.radius + pick(GAPS));
      solids.push({
        shape: 'polygon',
        vertices: [tip, onRay(tip, turn - 0.4, radius), onRay(tip, turn + 0.5, radius)],
      });
    }
    const [stretch, angle] = [between(0.1, 1), pick([0, between(0, 180)])];
    if (kind === 'ellipse')
      solids.push({ shape: 'ellipse', center, semiAxes: [1.4 * radius, stretch * radius], angle });
    if (kind === 'rectangle')
      solids.push({ shape: 'rectangle', center, size: [2.5 * radius, 2 * stretch * radius], angle });
    if (kind === 'polygon') {
      const corners = 3 + Math.floor(5 * random());
      const vertex = (_, k) =>
        onRay(center, turn + (2 * Math.PI * (k + between(0, 0.4))) / corners, radius * between(0.4, 1.3));
      solids.push({ shape: 'polygon', vertices: Array.from({ length: corners }, vertex) });
    }
  }
  return { size, solids };
}
