/** A unit pressure drop down, or to the right, across a unit square of bed. The outflow is the mean K. */
export function permeameter(permeability, method = {}, sides = ['top', 'bottom']) {
  return {
    domain: { x: [0, 1], y: [0, 1] },
    fluid: { viscosity: 1 },
    bed: { permeability, top: 1 },
    boundary: [
      { side: sides[0], pressure: 1 },
      { side: sides[1], pressure: 0 },
    ],
    method,
  };
}

/**
 * A random n × n grid that a quarter turn makes into 1/K. Its effective K is exactly 1 (Keller, 1964; Dykhne, 1971).
 * `draw` gives ln K.
 */
export function selfDual(n: number, draw: () => number) {
  const values = Array.from({ length: n }, () => new Array<number>(n));
  for (let first = 0; first < (n * n) / 4; first++) {
    let [i, j, K] = [first % (n / 2), Math.floor(first / (n / 2)), Math.exp(draw())];
    for (let turn = 0; turn < 4; turn++) {
      values[j][i] = K;
      [i, j, K] = [n - 1 - j, i, 1 / K];
    }
  }
  return { values };
}

export const outflow = (result) => result.fluxes.boundary[1].value;
