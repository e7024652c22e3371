// The interior penalty schemes of Chidyagwai (2010). They differ in the fluid's elements, and in the bed's finite volumes.
import { brokenPolynomials, linearWithBubble, polynomials, type Element } from '../../../fem/elements.js';
import { broken, MINI, modeCount, taylorHoodPair } from '../parts/footprint.js';
import { sufficientPenalty } from '../parts/interior-penalty.js';
import type { SchemeSettings, Scheme } from '../scheme.js';
import { discretiseWithPenalties } from './discretise.js';

const DEFAULT_LAYERS = 2;

function warnings({ form = 'symmetric', penalty = Infinity, degree }: SchemeSettings): string[] {
  const least = sufficientPenalty(Math.max(1, degree));
  if (form === 'non-symmetric' || penalty >= least) return [];
  return [`The ${form} form may be unstable with a method.penalty below ${least}. Leave it out for one that is safe.`];
}

const SHARED = {
  role: 'reproduces a paper',
  takes: ['inertia', 'non-matching'],
  options: ['form', 'penalty'],
  warnings,
} as const;

/** The MINI element at degree 1, and Taylor–Hood above it. */
const continuous = (degree: number): Record<'velocity' | 'pressure', Element> => ({
  velocity: degree === 1 ? linearWithBubble() : polynomials(2, degree),
  pressure: polynomials(2, Math.max(1, degree - 1)),
});

export const cgDg: Scheme = {
  ...SHARED,
  degrees: [1, 6],
  defaultDegree: 2,
  nextDegree: (degree) => Math.max(3, degree + 1),
  steps: 96,
  footprints: (degree) => ({
    fluid: degree === 1 ? MINI.fluid : taylorHoodPair(degree),
    bed: broken(modeCount(degree)),
  }),
  discretise: (workspace, problem, settings) =>
    discretiseWithPenalties(workspace, problem, continuous(settings.degree), settings),
};

export const dgDg: Scheme = {
  ...SHARED,
  degrees: [1, 6],
  defaultDegree: 2,
  steps: 64,
  footprints: (degree) => ({
    fluid: broken(2 * modeCount(degree) + modeCount(degree - 1)),
    bed: broken(modeCount(degree)),
  }),
  discretise(workspace, problem, settings) {
    const [velocity, pressure] = [0, 1].map((less) => brokenPolynomials(2, settings.degree - less));
    return discretiseWithPenalties(workspace, problem, { velocity, pressure }, settings);
  },
};

export const dgFv: Scheme = {
  ...SHARED,
  options: [...SHARED.options, 'layers'],
  steps: 128,
  footprints: () => MINI,
  discretise: (workspace, problem, { layers = DEFAULT_LAYERS, ...settings }) =>
    discretiseWithPenalties(workspace, problem, continuous(1), { ...settings, degree: 1, layers }),
};
