import { InputError } from '../../base/errors.js';
import { memo } from '../../base/memo.js';
import type { ProgressListener } from '../../base/progress.js';
import { Workspace } from '../../kernels/dense.js';
import { LAW_NAMES, LAWS, type LawName, type ParameterName } from '../../macro/laws/laws.js';
import { requiredParameters } from '../../macro/laws/parameters.js';
import { resolutionFor } from '../../macro/meshes/grid.js';
import type { InterfaceChoice } from '../../macro/bed.js';
import type { Problem } from '../../macro/problem.js';
import type { Method } from '../../macro/method.js';
import { requireConverged, solveProblem, solveWith, type MacroSolution } from '../../macro/solve.js';
import { calibrateAlpha, calibrateOffset, type Calibration, type NoisyComparison } from './calibration.js';
import { combined, type Comparison, type Errors, type Samples, type SectionErrors } from './comparison.js';

/** Dozens of solves are made, so by default they take a high degree on a coarse mesh. */
const [DEGREE, STEPS] = [4, 20];

export interface LawComparison {
  comparison: Comparison;
  problemOf(choice: InterfaceChoice): Problem;
  /** The case's own `interface` and `method`. Its parameters go to the laws that take them. */
  choice: InterfaceChoice;
  method: Partial<Method>;
  calibrate: boolean;
  onProgress?: ProgressListener;
}

export interface LawResult {
  law: LawName;
  alpha?: number;
  /** Whether its α was fitted to this very reference. */
  calibrated: boolean;
  /** Laws share a rank where the comparison cannot tell them apart. */
  rank: number;
  errors: Errors;
  sections: SectionErrors[];
  samples: Samples;
  warnings: string[];
}

export interface Ranking {
  /** The best first. */
  results: LawResult[];
  refused: { law: LawName; reason: string }[];
  /** The error of the macroscale mesh. */
  meshErrors: Errors;
  method: Method;
  calibration: { law: LawName; alpha: Calibration; offset: Calibration } | null;
}

/** Two errors may each be off by the noise, so a new rank begins only after a difference of twice that. */
function ranked(results: LawResult[], noise: number): LawResult[] {
  const sorted = results.toSorted((a, b) => combined(a.errors) - combined(b.errors));
  let rank = 1;
  return sorted.map((result, k) => {
    if (k > 0 && combined(result.errors) - combined(sorted[k - 1].errors) > 2 * noise) rank = k + 1;
    return { ...result, rank };
  });
}

/** What is kept of a solve. */
interface Outcome extends Pick<MacroSolution, 'problem' | 'method' | 'warnings'> {
  samples: Samples;
}

class LawSolver {
  private readonly outcomes = new Map<string, Outcome>();
  private readonly workspace = new Workspace();
  private readonly method: Partial<Method>;
  /** Whether the case gives the method. */
  private readonly isChosen: boolean;

  constructor(private readonly setup: LawComparison) {
    const { method, comparison } = setup;
    this.isChosen = Object.keys(method).length > 0;
    this.method = this.isChosen
      ? method
      : { degree: DEGREE, resolution: resolutionFor(comparison.plan.flow.domain, STEPS) };
  }

  choiceFor(law: LawName): InterfaceChoice {
    const { offset, balance, ...given } = this.setup.choice;
    // With an α, the stress jump is another law than the one that its name alone gives.
    const keys = Object.keys(LAWS[law].parameters) as ParameterName[];
    const taken = keys.filter((key) => law === given.law || LAWS[law].parameters[key].default !== undefined);
    return { law, offset, balance, ...Object.fromEntries(taken.map((key) => [key, given[key]])) };
  }

  /** Solves the case under one choice of law and parameters, or returns the earlier solution. */
  private solve(choice: InterfaceChoice): Outcome {
    const { comparison, onProgress } = this.setup;
    const key = JSON.stringify({ ...choice, offset: choice.offset ?? 0 });
    return memo(this.outcomes, key, () => {
      onProgress?.({ stage: `solving under the ${choice.law} law` });
      const solution = requireConverged(solveProblem(this.setup.problemOf(choice), this.method, this.workspace));
      const { problem, method, warnings } = solution;
      return { problem, method, warnings, samples: comparison.sample(solution) };
    });
  }

  measure(choice: InterfaceChoice, calibrated: boolean): LawResult {
    const { comparison } = this.setup;
    const { problem, samples, warnings } = this.solve(choice);
    const { lawName: law, parameters } = problem.bed;
    const differences = comparison.differences(samples);
    const measured = { errors: comparison.overall(differences), sections: comparison.sections(differences) };
    return { law, alpha: parameters.alpha, calibrated, rank: 0, ...measured, samples, warnings };
  }

  /**
   * The change from a mesh of half the resolution. That is mostly the coarse mesh's error; so where it would decide the
   * ranks, the default mesh is set against a finer one, with the factor of a first order.
   */
  meshDifferences(law: LawName): { differences: Samples; method: Method } {
    const { comparison } = this.setup;
    const { problem, method, samples } = this.solve(this.choiceFor(law));
    const differencesTo = (factor: number): Samples => {
      const other = requireConverged(
        solveWith(problem, { ...method, resolution: factor * method.resolution }, this.workspace),
      );
      return comparison.differences(samples, comparison.sample(other));
    };
    const sizeOf = (differences: Samples): number => combined(comparison.overall(differences));
    const differences = differencesTo(1 / 2);
    if (this.isChosen || sizeOf(differences) <= sizeOf(comparison.reference.errors)) return { differences, method };
    return { differences: differencesTo(2).map((row) => row.map((difference) => 2 * difference)), method };
  }

  calibrate(noisy: NoisyComparison): NonNullable<Ranking['calibration']> {
    const { choice } = this.setup;
    const law = choice.law === 'saffman' ? 'saffman' : 'beavers-joseph';
    const sampleWith = (changes: InterfaceChoice): Samples =>
      this.solve({ ...this.choiceFor(law), ...changes }).samples;
    const alpha = calibrateAlpha(noisy, (value) => sampleWith({ alpha: value }));
    const offset = calibrateOffset(noisy, (value) => sampleWith({ alpha: choice.alpha ?? alpha.value, offset: value }));
    return { law, alpha, offset };
  }
}

/** Solves the case under every law that takes it, and ranks them by their errors against the reference. */
export function rankLaws(setup: LawComparison): Ranking {
  const { comparison } = setup;
  const solver = new LawSolver(setup);
  const results: LawResult[] = [];
  const refusals = new Map<LawName, InputError>();
  const isDetermined = (law: LawName): boolean =>
    law === setup.choice.law || requiredParameters(LAWS[law]).length === 0;
  for (const law of LAW_NAMES.filter(isDetermined)) {
    try {
      results.push(solver.measure(solver.choiceFor(law), false));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusals.set(law, error);
    }
  }
  if (results.length === 0) throw [...refusals.values()][0];

  const { differences, method } = solver.meshDifferences(results[0].law);
  const noise = comparison.reference.errors.map((row, i) => row.map((error, k) => error + Math.abs(differences[i][k])));
  const calibration = setup.calibrate ? solver.calibrate({ comparison, noise }) : null;
  if (calibration)
    results.push(solver.measure({ ...solver.choiceFor(calibration.law), alpha: calibration.alpha.value }, true));
  return {
    results: ranked(results, combined(comparison.overall(noise))),
    refused: [...refusals].map(([law, { message }]) => ({ law, reason: message })),
    meshErrors: comparison.overall(differences),
    method,
    calibration,
  };
}
