/** The generalized law over tilted ellipses in closed form (one Fourier mode): x, y, u, v, p. */
export const DOUBLE_LID = [
  [0.1, 0.1, -0.0980933, 0.0563135, -2.048523],
  [0.4, 0.1, -0.0981977, -0.0563742, 2.048679],
  [0.5, 0.2, -0.0000313, -0.1908944, 2.800346],
  [0.3, 0.05, -0.1081542, -0.0077504, 0.858161],
  [0.5, -0.2, 0.0000487, -0.0001809, 1.011091],
  [0.25, -0.2, -0.0002045, -0.000086, 0.480816],
];

export const DOUBLE_LID_CASE = 'examples/double-lid-ellipses.yaml';

/** The largest errors of values at the points of `DOUBLE_LID`. */
export function doubleLidErrors(values: { velocity: number[]; pressure: number }[]) {
  const errors = DOUBLE_LID.map(([, , u, v, p], k) => ({
    velocity: Math.max(Math.abs(values[k].velocity[0] - u), Math.abs(values[k].velocity[1] - v)),
    pressure: Math.abs(values[k].pressure - p),
  }));
  return {
    each: errors,
    velocity: Math.max(...errors.map(({ velocity }) => velocity)),
    pressure: Math.max(...errors.map(({ pressure }) => pressure)),
  };
}
