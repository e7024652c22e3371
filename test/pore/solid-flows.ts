// 3D flows whose values are known from elsewhere.

/** The slip length −N₁₁ over simple cubic spheres of each radius, from their tops, by fundamental solutions. */
export const SPHERE_SLIP = [
  [0.25, 0.165854],
  [0.4, 0.120767],
];

/** A lid at z = 1.5 slides along `axis`, over a column of `rows` spheres whose tops are at z = 0. */
export function couetteOverSpheres(radius: number, axis: number, rows: number) {
  const top = 0.5 - radius;
  return {
    domain: { x: [0, 1], y: [0, 1], z: [top - rows, 1.5], periodic: ['x', 'y'] },
    fluid: { viscosity: 3 },
    bed: { cell: { size: [1, 1, 1], solids: [{ shape: 'sphere', center: [0.5, 0.5, 0.5], radius }] }, scale: 1, top },
    boundary: [{ side: 'top', velocity: [0, 0, 0].with(axis, 1) }],
    // The grains' longest ripple cancels at these points.
    probes: [[0.25, 0.25, 1]],
  };
}

/** The depth below z = 0 at which the straight profile through the probe and the lid comes to rest. */
export const slipLengthOf = (speed: number): number => (1.5 * speed - 1) / (1 - speed);

/** A plane case, with a tilted elliptic grain and no symmetry, in which the fluid is driven into the bed and out. */
export const PLANE_LID = {
  domain: { x: [0, 2], y: [-2, 1], periodic: 'x' },
  fluid: { viscosity: 2 },
  bed: {
    cell: { solids: [{ shape: 'ellipse', center: [0.5, 0.5], semiAxes: [0.4, 0.2], angle: 35 }] },
    scale: 1,
    top: 0,
  },
  boundary: [
    { side: 'top', velocity: ['0.3 + sin(pi*x)', -0.05] },
    { side: 'bottom', pressure: 0 },
  ],
};

/** A point or a vector of the plane, in the upright plane of a 3D case that holds `axis`. */
export const lifted = ([along, up], axis: number, across = 0) => [...[across, across].with(axis, along), up];

/** The same flow in the plane of `axis` and z, over fibres that run across it through a periodic slice. */
export function extrudedLid(axis: number, thickness: number) {
  const [along, across] = axis === 0 ? ['x', 'y'] : ['y', 'x'];
  const [cos, sin] = [Math.cos((35 * Math.PI) / 180), Math.sin((35 * Math.PI) / 180)];
  const [s, z] = [`(${along} - 0.5)`, '(z - 0.5)'];
  const inside = `((${cos}*${s} + ${sin}*${z})/0.4)^2 + ((${cos}*${z} - ${sin}*${s})/0.2)^2 < 1`;
  return {
    domain: { [along]: [0, 2], [across]: [0, thickness], z: [-2, 1], periodic: ['x', 'y'] },
    fluid: PLANE_LID.fluid,
    bed: { cell: { size: lifted([1, 1], axis, thickness), solids: [{ shape: 'formula', inside }] }, scale: 1, top: 0 },
    boundary: [
      { side: 'top', velocity: lifted([`0.3 + sin(pi*${along})`, -0.05], axis) },
      { side: 'bottom', pressure: 0 },
    ],
  };
}
