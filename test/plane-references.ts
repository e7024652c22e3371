// Independent values for the cells in cells/, by the method of fundamental solutions.
import type { CellResult } from '../src/index.js';

/**
 * K₁₁, K₁₂, K₂₂, N, Ns, M₁, M₂ as printed, with the interface at the cell's top edge, `offset` above the grains.
 * The last printed digit is the reference's own uncertainty.
 */
export const REFERENCES = [
  { cell: 'circle', offset: 0.25, values: '0.01990143535 0 0.01990143535 -0.3038219424 0 -0.04766578056 0' },
  {
    cell: 'circle-dense',
    offset: 0.5 - Math.sqrt(0.6 / Math.PI),
    values: '0.0005670306453 0 0.0005670306453 -0.1064175497 0 -0.006778036569 0',
  },
  {
    cell: 'ellipse',
    offset: 0.5 - Math.sqrt(0.1),
    values: '0.01227733246 0.002688919863 0.01227733246 -0.2395798292 -0.2717805872 -0.03103466084 -0.003336740625',
  },
  {
    cell: 'staggered-circles',
    offset: 0.125,
    values: '0.005624036061 0 0.004438981586 -0.1519108705 0 -0.01192478330 0',
  },
  { cell: 'square', offset: 0.2846, values: '0.01989271 0 0.01989271 -0.3081058 0 -0.04762865 0' },
].map(({ cell, offset, values }) => ({
  cell,
  offset,
  values: values.split(' ').map(Number),
  uncertainties: values.split(' ').map((printed) => (printed === '0' ? 0 : 10 ** -printed.split('.')[1].length)),
}));

export const NAMES = ['K11', 'K12', 'K22', 'N', 'Ns', 'M1', 'M2'];

/** A result's values or errors, in the order of `NAMES`. */
export function listed({ permeability, interface: { N, Ns, M } }: CellResult, part: 'value' | 'error'): number[] {
  const K = permeability[part];
  return [K[0][0], K[0][1], K[1][1], N[part], Ns[part], ...M[part]];
}

export const SOLID_FRACTIONS = [0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.75];

/** F/(μU) = (area per cylinder)/K, at each solid fraction. */
export const DRAGS = {
  square: [15.557822, 24.831675, 51.526949, 102.8813, 217.89432, 532.54812, 1763.5731, 13519.15, 127531.59],
  hexagonal: [15.737733, 25.132025, 51.147619, 96.793381, 185.7706, 382.22271, 901.60688, 2769.9113],
};

export function cylinderArray(lattice: string, fraction: number) {
  const height = lattice === 'square' ? 1 : Math.sqrt(3);
  const centers =
    lattice === 'square'
      ? [[0.5, 0.5]]
      : [
          [0, 0],
          [0.5, height / 2],
        ];
  const areaPerCylinder = height / centers.length;
  const radius = Math.sqrt((fraction * areaPerCylinder) / Math.PI);
  return {
    areaPerCylinder,
    cell: { size: [1, height], solids: centers.map((center) => ({ shape: 'circle', center, radius })) },
  };
}
