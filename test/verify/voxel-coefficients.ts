// Diffusion, conduction, axial flow, dispersion, inertia and the specific surface of images and 3D shapes.
import { join } from 'node:path';
import type { Triple } from '../../src/geometry/pore-image.js';
import { solidCell } from '../../src/geometry/solids/cell.js';
import { computeCell, type CellDescription, type CellResult } from '../../src/index.js';
import type { CellCoefficients, Estimate } from '../../src/offline/coefficients.js';
import { solveSolidRequests } from '../../src/offline/voxel/solid/more.js';
import { randomStream } from '../random.js';
import { BEREA_FILE } from '../voxel/berea.js';
import { entryOf, picture, solvePicture } from '../voxel/pictures.js';
import { checksOf, knownMiss, SAMPLES_FOLDER, skipped, type Check, type Row, type VerifyOptions } from './check.js';

const multipoles = checksOf('independent', 'Multipole series');
const sameScheme = checksOf('independent', 'Another program, same scheme');
const freeFem = checksOf('independent', 'FreeFEM, extrapolated');
const ofShapes = checksOf('consistency', 'The exact shapes');

/** Conduction needs no more of a cell's K, which would take most of the time, than that it percolates. */
const OPEN_CELL = { percolates: [true, true, true] } as CellCoefficients<never>;
const NO_REQUESTS = { diffusion: false, axial: false, morphology: false, meanFlow: { axis: 0, grain: 1 } };

const FACE_CENTRED = [
  [0.5, 0.5, 0.5],
  [0, 0, 0.5],
  [0, 0.5, 0],
  [0.5, 0, 0],
];
/** The conductivities are for spheres that conduct 0, 10 and 1e6 times as well as the pores. */
const SPHERE_ARRAYS = [
  { name: 'Simple cubic', spheres: 1, fraction: 0.2, values: [0.726703, 1.53172, 1.75588] },
  { name: 'Simple cubic', spheres: 1, fraction: 0.4, values: [0.4901, 2.364, 3.26] },
  { name: 'Face-centred', spheres: 4, fraction: 0.6, values: [0.29917, 3.5593, 5.972] },
];

const isInDisc = (x: number, y: number, [a, b]: number[], radius: number) => Math.hypot(x - a, y - b) < radius;
const STAGGERED = [
  [0.25, 0.25],
  [0.75, 0.75],
];
const PICTURES: Record<string, { solids: object[]; isSolid(x: number, y: number): boolean }> = {
  Circle: {
    solids: [{ shape: 'circle', center: [0.5, 0.5], radius: 0.25 }],
    isSolid: (x, y) => isInDisc(x, y, [0.5, 0.5], 0.25),
  },
  'Dense circles': {
    solids: [{ shape: 'circle', center: [0.5, 0.5], radius: 0.437 }],
    isSolid: (x, y) => isInDisc(x, y, [0.5, 0.5], 0.437),
  },
  'Staggered circles': {
    solids: STAGGERED.map((center) => ({ shape: 'circle', center, radius: 0.12 })),
    isSolid: (x, y) => STAGGERED.some((center) => isInDisc(x, y, center, 0.12)),
  },
  Ellipse: {
    solids: [{ shape: 'ellipse', center: [0.5, 0.5], semiAxes: [0.4, 0.2], angle: 45 }],
    isSolid: (x, y) => ((x + y - 1) / 0.4) ** 2 + ((y - x) / 0.2) ** 2 < 2,
  },
  Square: {
    solids: [{ shape: 'rectangle', center: [0.5, 0.5], size: [0.4308, 0.4308] }],
    isSolid: (x, y) => Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5)) < 0.2154,
  },
  Triangle: {
    solids: [
      {
        shape: 'polygon',
        vertices: [
          [0.2, 0.2],
          [0.8, 0.3],
          [0.4, 0.8],
        ],
      },
    ],
    isSolid: (x, y) => y - 0.2 > (x - 0.2) / 6 && y - 0.2 < 3 * (x - 0.2) && y - 0.3 < 1.25 * (0.8 - x),
  },
};
const PIXELS = [37, 50, 71];

const overError = ({ value, error }: Estimate, exact: number) => Math.abs(value - exact) / error;

function* nearAndCovered(checks: typeof ofShapes, name: string, found: Estimate, exact: number): Iterable<Check> {
  yield checks.near(name, found.value, exact, 0.01);
  // The expected values have four digits or more.
  yield checks.atMost(
    `${name}: true error over stated`,
    overError({ ...found, error: found.error + 2e-4 * exact }, exact),
    1,
  );
}

async function* shapes(): AsyncIterable<Row> {
  for (const { name, spheres, fraction, values } of SPHERE_ARRAYS) {
    const radius = Math.cbrt((3 * fraction) / (4 * Math.PI * spheres));
    const centres = FACE_CENTRED.slice(0, spheres) as Triple[];
    const cell = solidCell(
      [1, 1, 1],
      centres.map((center) => ({ shape: 'sphere', center, radius })),
    );
    for (const [k, solid] of [0, 10, 1e6].entries()) {
      const sample = { cell, shapeCount: spheres, conductivities: { pore: 1, solids: centres.map(() => solid) } };
      const { conductivity } = await solveSolidRequests(sample, NO_REQUESTS, OPEN_CELL, { axis: 0 });
      yield* nearAndCovered(
        multipoles,
        `${name} spheres, ${fraction}, σ = ${solid}`,
        entryOf(conductivity, 0),
        values[k],
      );
    }
  }
  const squares = solidCell(
    [1, 1, 1],
    [0.25, 0.75].map((place) => ({ shape: 'box', center: [place, place, 0.5], size: [0.5, 0.5, 1] })),
  );
  const chequerboard = { cell: squares, shapeCount: 2, conductivities: { pore: 1, solids: [10, 10] } };
  const { conductivity } = await solveSolidRequests(chequerboard, NO_REQUESTS, OPEN_CELL, { axis: 0, tolerance: 0.05 });
  const ratio = overError(entryOf(conductivity, 0), Math.sqrt(10));
  yield checksOf('closed form', 'Keller (1964)').atMost('A chequerboard of prisms: true error over stated', ratio, 1);

  const fibres: CellDescription = {
    solids: [{ shape: 'cylinder', center: [0.5, 0.5, 0.5], radius: 0.25, axis: [0, 0, 1] }],
  };
  const { dispersion, inertia } = await computeCell(fibres, { peclet: [100], reynolds: [50] });
  yield* nearAndCovered(freeFem, 'Fibres, D₁₁ at Pe 100', entryOf(dispersion[0], 0), 74.36);
  yield* nearAndCovered(freeFem, 'Fibres, D₂₂ at Pe 100', entryOf(dispersion[0], 1), 0.9574);
  yield* nearAndCovered(freeFem, 'Fibres, K at Re 50', inertia.points[0].permeability, 0.017019);
}

/** In the units of a cell that is `side` cell units wide. */
function coefficientsOf(result: CellResult, side: number): Record<string, Estimate[]> {
  const scaled = ({ value, error }: Estimate, power: number) => ({
    value: value / side ** power,
    error: error / side ** power,
  });
  const { diffusivity, conductivity, axialPermeability, dispersion, inertia, morphology } = result;
  return {
    diffusivity: [0, 1].map((axis) => entryOf(diffusivity, axis)),
    conductivity: [0, 1].map((axis) => entryOf(conductivity, axis)),
    'axial K': [scaled(axialPermeability, 2)],
    dispersion: [0, 1].map((axis) => entryOf(dispersion[0], axis)),
    'apparent K': [scaled(inertia.points[0].permeability, 2)],
    'specific surface': [scaled(morphology.specificSurface, -1)],
    'median pore size': [scaled(morphology.poreSizes.d50, 1)],
  };
}

async function* pictures(): AsyncIterable<Row> {
  const options = { all: true, conductivity: 'pore=1,solid=10', peclet: [30], reynolds: [20] };
  for (const [name, { solids, isSolid }] of Object.entries(PICTURES)) {
    const exact = coefficientsOf(await computeCell({ solids } as CellDescription, { ...options, tol: 1e-3 }), 1);
    const drawn: Record<string, Estimate[]>[] = [];
    for (const side of PIXELS) {
      const image = picture([side, side], (x, y) => isSolid(x / side, y / side));
      drawn.push(coefficientsOf(await solvePicture(image, { ...options, grain: side }), side));
    }
    for (const [key, entries] of Object.entries(exact)) {
      const ratios = drawn.flatMap((found) => found[key].map((entry, k) => overError(entry, entries[k].value)));
      const row = ofShapes.atMost(
        `${name} in ${PIXELS.join(', ')} pixels, ${key}: true error over stated`,
        Math.max(...ratios),
        1,
      );
      const reason = 'In 37 pixels, the K of creeping flow is itself 5.0% low, with a stated error of 4.2%.';
      yield name === 'Circle' && key === 'apparent K' ? knownMiss(row, [1, 1.05], reason) : row;
    }
  }
}

async function* overlappingSpheres(): AsyncIterable<Row> {
  const [random, radius] = [randomStream(5), 0.19];
  const centres = Array.from({ length: 48 }, () => [random(), random(), random()]);
  const cell = { solids: centres.map((center) => ({ shape: 'sphere', center, radius })) };
  const exact = await computeCell(cell as CellDescription, { axis: 'x', diffusion: true, morphology: true, tol: 0.1 });
  const wrapped = (offset: number) => offset - Math.round(offset);
  for (const side of [36, 56]) {
    const isSolid = (...place: number[]) =>
      centres.some(
        ([a, b, c]) =>
          wrapped(place[0] / side - a) ** 2 + wrapped(place[1] / side - b) ** 2 + wrapped(place[2] / side - c) ** 2 <
          radius ** 2,
      );
    const found = await solvePicture(picture([side, side, side], isSolid), {
      axis: 'x',
      diffusion: true,
      morphology: true,
    });
    const name = `Overlapping spheres in ${side}³ voxels`;
    const [D, S] = [exact.diffusivity.value[0][0], exact.morphology.specificSurface.value / side];
    yield ofShapes.atMost(
      `${name}, diffusivity: true error over stated`,
      overError(entryOf(found.diffusivity, 0), D),
      1,
    );
    yield ofShapes.near(`${name}, specific surface`, found.morphology.specificSurface.value, S, 0.1);
    yield ofShapes.atMost(
      `${name}, specific surface: true error over stated`,
      overError(found.morphology.specificSurface, S),
      1,
    );
  }
}

/** The staggered circles shed vortices between these two Reynolds numbers, by finite elements. */
async function* stability(): AsyncIterable<Row> {
  const image = picture([48, 48], (x, y) => PICTURES['Staggered circles'].isSolid(x / 48, y / 48));
  const { inertia } = await solvePicture(image, { reynolds: [100, 150], grain: 48 });
  const steady = inertia.points.filter(({ permeability }) => permeability.value !== null);
  yield ofShapes.near('Staggered circles in 48 pixels: steady flows among Re 100 and 150', steady.length, 1);
}

async function* berea(samples?: string): AsyncIterable<Row> {
  if (samples === undefined) return yield skipped('The formation factor of Berea', SAMPLES_FOLDER);
  const [file, options] = [join(samples, BEREA_FILE), { pore: 1, boundary: 'sealed', diffusion: true } as const];
  const crop = await computeCell(file, { ...options, crop: '0:100,0:100,0:100' });
  for (const [axis, exact] of [35.107, 29.039, 31.102].entries())
    yield sameScheme.near(`Berea, 100³, F along ${'xyz'[axis]}`, crop.formationFactor.value[axis], exact, 1e-3);
  const whole = await computeCell(file, { ...options, axis: 'x' });
  yield sameScheme.near('Berea, 200³, F along x', whole.formationFactor.value[0], 24.763, 1e-3);
}

export async function* voxelCoefficients({ samples }: VerifyOptions): AsyncIterable<Row> {
  for (const rows of [berea(samples), shapes(), pictures(), overlappingSpheres(), stability()]) yield* rows;
}
