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

export const outflow = (result) => result.fluxes.boundary[1].value;
