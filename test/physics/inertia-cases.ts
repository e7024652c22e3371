// Exact Navier–Stokes flows on (0, 1) × (1, 2) over a Darcy bed on the unit square, after Chidyagwai (2010).

function over(bed, fluid, velocity: string[], bedPressure: string, coupling = {}) {
  const sides = ['left', 'right'].flatMap((side) => [
    { side, range: [1, 2], velocity },
    { side, range: [0, 1], pressure: bedPressure },
  ]);
  return {
    domain: { x: [0, 1], y: [0, 2] },
    fluid: { density: 1, inertia: true, ...fluid },
    bed: { permeability: 1, top: 1, ...bed },
    interface: { law: 'saffman', ...coupling },
    boundary: [...sides, { side: 'top', velocity }, { side: 'bottom', pressure: bedPressure }],
  };
}

/** The dynamic pressure on the interface, and its first two derivatives in x. */
const ACROSS = ['(x^2 - x - 2)^2 / 2', '(x^2 - x - 2) * (2*x - 1)', '(2*x - 1)^2 + 2 * (x^2 - x - 2)'];
const DYNAMIC = {
  static: ['0', '0', '0'],
  normal: ACROSS,
  total: ['(2*x - 1)^2 / 2', '2 * (2*x - 1)', '4'].map((along, k) => `${along} + ${ACROSS[k]}`),
};

/** Example 19, with its signs mended, and with the bed's pressure that meets a balance of forces. */
export function example19(balance: keyof typeof DYNAMIC) {
  const [u, v, p] = ['(y^2 - 2*y + 2*x)', '(x^2 - x - 2*y)', '-x^2*y + x*y + y^2'];
  const [dynamic, slope, bend] = DYNAMIC[balance];
  const head = `${p} + 4 + ${dynamic}`;
  const force = [`-2 + y - 2*x*y + 2*${u} + (2*y - 2)*${v}`, `-2 - x^2 + x + 2*y + (2*x - 1)*${u} - 2*${v}`];
  return {
    case: over({ source: `2*y - 2 - (${bend})` }, { viscosity: 1, force }, [u, v], head, { balance }),
    exact: { fluid: [u, v, p], bed: [`2*x*y - y - (${slope})`, 'x^2 - x - 2*y', head] },
  };
}

/** Example 21. Its conductivity and slip constant are 1, so with a viscosity ν, K is ν and α is 1/√ν. */
export function example21(nu: number) {
  const [u, v] = [`(y^2 - 2*y + 1 + ${nu}*(2*x - 1))`, `(x^2 - x - 2*${nu}*(y - 1))`];
  const head = `x*(1 - x)*(y - 1) + y^3/3 - y^2 + y + 2*${nu}*x`;
  const force = [`2*${nu}*${u} + (2*y - 2)*${v}`, `(2*x - 1)*${u} - 2*${nu}*${v}`];
  return {
    case: over({ permeability: nu }, { viscosity: nu, force }, [u, v], head, { alpha: 1 / Math.sqrt(nu) }),
    exact: {
      fluid: [u, v, `2*${nu}*(x + y - 1) + 1/3 - 4*${nu}^2`],
      bed: [`(2*x - 1)*(y - 1) - 2*${nu}`, 'x^2 - x - (y - 1)^2', head],
    },
  };
}

/** The lid-driven cavity with no bed. The probe lies where Botella and Peyret (1998) give u at Re = 1000. */
export const cavity = (reynolds: number) => ({
  domain: { x: [0, 1], y: [0, 1] },
  fluid: { viscosity: 1 / reynolds, density: 1, inertia: true },
  boundary: [{ side: 'top', velocity: [1, 0] }],
  probes: [[0.5, 0.1719]],
});
