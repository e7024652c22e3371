// From a study's method and random inputs to the points at which it runs.
import type { InputError } from '../../base/errors.js';
import { dot } from '../../linalg/vector.js';
import { upTo } from '../../base/combinations.js';
import { seededUniforms } from '../sampling/random.js';
import { chaosDesign } from '../statistics/chaos.js';
import { collocationDesign } from '../statistics/collocation.js';
import { pairsOf, weightedMoments, sampleDesign, type Design } from '../statistics/design.js';
import { errorAt } from '../../io/schema.js';
import type { Study } from './read.js';
import { MAX_RUNS, type Method } from './schema.js';
import type { RandomInput } from './random-field.js';

const METHOD_OF_KEY = {
  samples: 'monte-carlo',
  level: 'sparse-grid',
  rule: 'sparse-grid',
  degree: 'chaos',
  refinements: 'chaos',
} as const;

/** Columns count as dependent if their correlation is above this, and above three times what chance gives. */
const NOTABLE_CORRELATION = 0.1;

export function tooManyRuns({ name }: Study): InputError {
  return errorAt(
    name,
    [],
    `it would take more than ${MAX_RUNS} runs. Vary fewer values, or lower the method's level or degree`,
  );
}

export function methodOf({ name, description }: Study, isRandom: boolean): Method {
  const { method = isRandom ? 'monte-carlo' : 'grid' } = description;
  if (method !== 'grid' && !isRandom)
    throw errorAt(
      name,
      ['method'],
      `${method} needs a random input, such as { uniform: [a, b] }. Add one to "vary", or take grid`,
    );
  for (const [key, owner] of Object.entries(METHOD_OF_KEY)) {
    if (description[key as keyof typeof METHOD_OF_KEY] !== undefined && method !== owner)
      throw errorAt(name, [key], `only the method ${owner} takes it. Set that method, or leave it out`);
  }
  return method;
}

/** Each input has a stream of its own, so that more samples or more inputs leave the earlier draws as they were. */
function drawnPoints({ name, description }: Study, method: Method, inputs: RandomInput[]): number[][] {
  const file = inputs[0].column;
  const takesEachRow =
    file &&
    description.samples === undefined &&
    inputs.every(({ column, isImplied }) => isImplied || column?.file === file.file);
  if (method === 'grid' && !takesEachRow) {
    const hint = 'Take monte-carlo, sparse-grid or chaos';
    throw errorAt(name, ['method'], `a grid takes lists, ranges and the rows of one file, not distributions. ${hint}`);
  }
  const { samples = takesEachRow ? file.values.length : 100, seed = 1 } = description;
  const columns = inputs.map((input) => {
    const { column, distribution } = input;
    if (takesEachRow && column) return column.values;
    const leader = inputs.find((other) => column && other.column?.file === column.file) ?? input;
    const random = seededUniforms('input', seed, leader.name);
    const draw = (probability: number): number =>
      column ? column.values[Math.floor(probability * column.values.length)] : distribution.quantile(probability);
    return upTo(samples).map(() => draw(random()));
  });
  return upTo(samples).map((row) => columns.map((values) => values[row]));
}

function correlation(a: number[], b: number[]): number {
  const [first, second] = [a, b].map((values) => {
    const { mean, variance } = weightedMoments(values, Array<number>(a.length).fill(1 / a.length));
    return values.map((value) => (value - mean) / Math.sqrt(variance));
  });
  return dot(first, second) / a.length;
}

/** A polynomial method takes its inputs as independent, so it warns of correlated columns. */
export function dependenceWarnings(method: Method, inputs: RandomInput[]): string[] {
  if (method !== 'sparse-grid' && method !== 'chaos') return [];
  return pairsOf(inputs).flatMap(([a, b]) => {
    if (!a.column || a.column.file !== b.column?.file) return [];
    const found = correlation(a.column.values, b.column.values);
    if (Math.abs(found) <= Math.max(NOTABLE_CORRELATION, 3 / Math.sqrt(a.column.values.length))) return [];
    return `The samples of ${a.name} and ${b.name} are correlated (${found.toFixed(2)}), but ${method} takes inputs as independent. Monte Carlo keeps the rows together.`;
  });
}

/** A Gauss rule of n points needs n different samples. */
function checkSamples({ name }: Study, inputs: RandomInput[], pieces: number, points: number): void {
  for (const input of inputs.filter(({ column }) => column)) {
    const parts = upTo(pieces).map((piece) => input.distribution.between(piece / pieces, (piece + 1) / pieces));
    if (parts.every(({ nodes }) => new Set(nodes).size >= points)) continue;
    const need = `${points} different samples${pieces > 1 ? ` in each of its ${pieces} pieces` : ''}`;
    throw errorAt(name, ['vary'], `${input.name}: the method needs ${need}. Give more, or take monte-carlo`);
  }
}

export function designOf(study: Study, method: Method, inputs: RandomInput[]): Design {
  const { level = 3, rule = 'gauss-legendre', degree = 2, refinements = 0 } = study.description;
  const distributions = inputs.map(({ distribution }) => distribution);
  if (method === 'sparse-grid') {
    checkSamples(study, inputs, 1, level);
    return collocationDesign(distributions, rule, level, MAX_RUNS);
  }
  if (method === 'chaos') {
    if ((2 ** refinements * (degree + 1)) ** inputs.length > MAX_RUNS) throw tooManyRuns(study);
    checkSamples(study, inputs, 2 ** refinements, degree + 1);
    return chaosDesign(distributions, degree, refinements);
  }
  return sampleDesign(drawnPoints(study, method, inputs));
}
