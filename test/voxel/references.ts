/** Simple cubic spheres by Zick and Homsy (1982): solid fraction, and drag over Stokes's. */
export const SPHERE_PACKS = [
  [0.027, 2.008],
  [0.064, 2.81],
  [0.125, 4.292],
  [0.216, 7.442],
  [0.343, 15.4],
  [0.45, 28.1],
  [0.5236, 42.1],
].map(([fraction, drag]) => {
  const radius = Math.cbrt((3 * fraction) / (4 * Math.PI));
  return { fraction, radius, K: (2 * radius ** 2) / (9 * fraction * drag) };
});

/** K, N₁₁ and M₁₁ of simple cubic spheres, with the interface on their tops, by the method of fundamental solutions. */
export const SPHERE_BEDS = [
  { radius: 0.25, constants: [0.0746675, -0.165854, -0.033683] },
  { radius: 0.4, constants: [0.0131916, -0.120767, -0.012406] },
];
