/** |x| + |y| + |z| = 1, as three corners a triangle, facing outwards. */
export function octahedronCorners() {
  return [0, 1, 2, 3, 4, 5, 6, 7].flatMap((octant) => {
    const [x, y, z] = [1, 2, 4].map((bit) => (octant & bit ? -1 : 1));
    const corners = [
      [x, 0, 0],
      [0, y, 0],
      [0, 0, z],
    ];
    return x * y * z > 0 ? corners : corners.reverse();
  });
}

/** A box's faces, as three corners a triangle, facing outwards. */
export function boxCorners(low, high) {
  const faces = [
    [0, 2, 3, 1],
    [4, 5, 7, 6],
    [0, 1, 5, 4],
    [2, 6, 7, 3],
    [0, 4, 6, 2],
    [1, 3, 7, 5],
  ];
  const corner = (bits) => [0, 1, 2].map((axis) => (bits & (1 << axis) ? high : low)[axis]);
  return faces.flatMap(([a, b, c, d]) => [a, b, c, a, c, d].map(corner));
}

const trianglesOf = (corners) => Array.from({ length: corners.length / 3 }, (_, t) => corners.slice(3 * t, 3 * t + 3));

export function textStl(corners) {
  const facet = (triangle) =>
    `facet normal 0 0 0\nouter loop\n${triangle.map((corner) => `vertex ${corner.join(' ')}\n`).join('')}endloop\nendfacet\n`;
  return `solid a vertex\n${trianglesOf(corners).map(facet).join('')}endsolid a vertex\n`;
}

export function binaryStl(corners) {
  const record = (triangle) => Buffer.concat([Buffer.from(Float32Array.of(0, 0, 0, ...triangle.flat()).buffer)], 50);
  const count = Buffer.from(Uint32Array.of(corners.length / 3).buffer);
  return Buffer.concat([Buffer.from('solid'.padEnd(80)), count, ...trianglesOf(corners).map(record)]);
}
