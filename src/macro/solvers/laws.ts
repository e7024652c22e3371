// What the solvers ask of an interface law.
import type { Problem } from '../problem.js';

/** Whether the law gives a symmetric matrix. */
export const isSymmetricLaw = ({ law, parameters }: Problem): boolean => law.traits.isSymmetric?.(parameters) ?? false;

const isTwoWay = ({ law }: Problem): boolean => !law.traits.oneWay;

export const LAW_KINDS = {
  'two-way': {
    holds: isTwoWay,
    lack: 'under which one region does not feel the other',
    laws: 'generalized, higher-order, beavers-joseph, saffman or stress-jump',
  },
  'continuous-flux': {
    holds: (problem: Problem): boolean => isTwoWay(problem) && !problem.law.traits.fluxJump,
    lack: 'which does not hand the same flux both ways',
    laws: 'generalized, beavers-joseph, saffman or stress-jump',
  },
  symmetric: {
    holds: (problem: Problem): boolean => isTwoWay(problem) && isSymmetricLaw(problem),
    lack: 'whose matrix is not symmetric',
    laws: 'saffman, or stress-jump with a symmetric beta and no alpha',
  },
};
