// `npm run fit-voxel-error` fits the weights of an image's error estimate, writes them to the source, and prints how
// they do on each family of shapes. Only families that `staggered.csv` or `lbm.csv` lacks are solved, so delete those
// tables after a change to a solver or a measure. An argument names one method, and the other's weights then stay.
import { writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { ERROR_WEIGHTS } from '../../src/offline/voxel/image-error-weights.js';
import { type ErrorWeights, imageError } from '../../src/offline/voxel/image-error.js';
import { total } from '../../src/linalg/vector.js';
import { randomStream } from '../../test/random.js';
import { IMAGE_FAMILIES, type ImageMethod, coverageOf } from '../../test/voxel/known-images.js';
import { type Observation, completePermeabilities, observationsOf } from './measure.js';

const WEIGHTS_FILE = new URL('../../src/offline/voxel/image-error-weights.ts', import.meta.url);
const FIRST_GUESS: ErrorWeights = {
  truncation: 1,
  diagonalStep: 1,
  step: 0.7,
  corner: 3,
  tip: 4,
  roughness: 0.7,
  rounding: 0.7,
  anchoring: 1.5,
};
/** The fraction of true errors that may exceed the stated ones, where no median stands in the way. */
const MISSES = 0.008;
/** The median of stated over true error above which a family counts as too wide, and the cost of that. */
const [WIDEST_MEDIAN, WIDTH_COST] = [4.3, 0.09];
const SEARCH_STEPS = 1200;
/** The fitted grains lie at random. A symmetric grain that is centred on the grid has all its tips cut alike. */
const SYMMETRY_MARGIN = 1.3;
const SHARP_WEIGHTS: (keyof ErrorWeights)[] = ['corner', 'tip', 'roughness'];

function ratiosOf(observations: Observation[], weights: ErrorWeights): number[] {
  return observations.map(({ measures, error }) => imageError(measures, weights) / Math.abs(error));
}

/** The loss of quantile regression (Koenker and Bassett, 1978) on log(stated / true), and a cost for a wide median. */
function lossOf(families: Observation[][], weights: ErrorWeights): number {
  let loss = 0;
  for (const observations of families) {
    const ratios = ratiosOf(observations, weights);
    const logs = ratios.map(Math.log).filter(Number.isFinite);
    const excessWidth = Math.max(0, Math.log(coverageOf(ratios).median / WIDEST_MEDIAN));
    loss += total(logs.map((log) => Math.max(MISSES * log, (MISSES - 1) * log) + WIDTH_COST * excessWidth));
  }
  return loss;
}

/** A seeded random search: scales the named weights by ever smaller random factors, and keeps what lowers the loss. */
function search(families: Observation[][], start: ErrorWeights, names: (keyof ErrorWeights)[]): ErrorWeights {
  const random = randomStream(1);
  let [best, leastLoss] = [start, lossOf(families, start)];
  for (let step = 0; step < SEARCH_STEPS; step++) {
    const reach = 0.03 + 0.5 * (1 - step / SEARCH_STEPS) * random();
    const trial = { ...best };
    for (const name of names) {
      trial[name] = Number((best[name] * Math.exp(reach * (2 * random() - 1))).toFixed(2));
    }
    const loss = lossOf(families, trial);
    if (loss < leastLoss) [best, leastLoss] = [trial, loss];
  }
  return best;
}

/** Fits all the weights, widens those of corners and tips, and fits those of the walls again. */
function fitWeights(families: Observation[][]): ErrorWeights {
  const names = Object.keys(FIRST_GUESS) as (keyof ErrorWeights)[];
  const weights = { ...search(families, FIRST_GUESS, names) };
  for (const name of SHARP_WEIGHTS) weights[name] = Number((SYMMETRY_MARGIN * weights[name]).toFixed(2));
  return search(families, weights, ['diagonalStep', 'step', 'rounding', 'anchoring']);
}

function describe(observations: Observation[], weights: ErrorWeights): string {
  const { covered, median } = coverageOf(ratiosOf(observations, weights));
  return `${(100 * covered).toFixed(0).padStart(4)}% ${median.toFixed(1).padStart(4)}`;
}

async function fitMethod(method: ImageMethod): Promise<ErrorWeights> {
  const observed: Observation[][] = [];
  for (const family of IMAGE_FAMILIES) observed.push(await observationsOf(method, family));
  const weights = fitWeights(observed.filter((_, index) => IMAGE_FAMILIES[index].isFitted));

  console.log(`\n${method}: errors covered, and the median of stated over true error. In all, and then by size.`);
  IMAGE_FAMILIES.forEach(({ name, isFitted, sizes }, index) => {
    const bySize = sizes.map((size) => observed[index].filter((observation) => observation.size === size));
    const groups = [observed[index], ...bySize.filter((group) => group.length > 0)];
    const columns = groups.map((group) => describe(group, weights));
    console.log(`${isFitted ? 'fit ' : 'test'} ${name.padEnd(37)}${columns.join('  |')}`);
  });
  return weights;
}

completePermeabilities();
const fitted = { ...ERROR_WEIGHTS };
for (const method of Object.keys(fitted) as ImageMethod[]) {
  if ((process.argv[2] ?? method) === method) fitted[method] = await fitMethod(method);
}
const source = `// Written by \`npm run fit-voxel-error\`, which fits these weights to shapes of known permeability.
import type { ErrorWeights } from './image-error.js';

export const ERROR_WEIGHTS: Record<'staggered' | 'lbm', ErrorWeights> = ${JSON.stringify(fitted)};
`;
writeFileSync(WEIGHTS_FILE, await format(source, { ...(await resolveConfig(WEIGHTS_FILE)), parser: 'typescript' }));
