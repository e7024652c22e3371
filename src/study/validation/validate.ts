import { InputError } from '../../base/errors.js';
import { memo } from '../../base/memo.js';
import type { ProgressListener } from '../../base/progress.js';
import { Workspace } from '../../kernels/dense.js';
import type { LawParameters } from '../../macro/laws/law.js';
import { LAWS, type LawName } from '../../macro/laws/laws.js';
import { resolutionFor } from '../../macro/meshes/grid.js';
import type { InterfaceChoice, Problem } from '../../macro/problem.js';
import { solveProblem, solveWith, type MacroSolution, type Method } from '../../macro/solve.js';
import { calibrateAlpha, calibrateOffset, type Calibration, type Yardstick } from './calibration.js';
import { combined, type Comparison, type Errors, type Samples, type SectionErrors } from './comparison.js';

/** Dozens of solves are made, so by default they take a high degree on a coarse mesh. */
const [DEGREE, STEPS] = [4, 20];

export interface Contest {
  comparison: Comparison;
  problemOf(choice: InterfaceChoice): Problem;
  /** The case's own `interface` and `method`. Its parameters go to the laws that take them. */
  choice: InterfaceChoice;
  method: Partial<Method>;
  calibrate: boolean;
  onProgress?: ProgressListener;
}

export interface Entrant {
  law: LawName;
  alpha?: number;
  /** Its α was fitted to this very reference. */
  calibrated: boolean;
  /** Laws share a rank where the comparison cannot tell them apart. */
  rank: number;
  errors: Errors;
  sections: SectionErrors[];
  samples: Samples;
  warnings: string[];
}

export interface Verdict {
  /** The best first. */
  entrants: Entrant[];
  refused: { law: LawName; reason: string }[];
  /** The error of the macroscale mesh. */
  meshErrors: Errors;
  method: Method;
  calibration: { law: LawName; alpha: Calibration; offset: Calibration } | null;
}

/** Two errors may each be off by the noise, so a new rank begins only after a gap of twice that. */
function ranked(entrants: Entrant[], noise: number): Entrant[] {
  const sorted = entrants.toSorted((a, b) => combined(a.errors) - combined(b.errors));
  let rank = 1;
  return sorted.map((entrant, k) => {
    if (k > 0 && combined(entrant.errors) - combined(sorted[k - 1].errors) > 2 * noise) rank = k + 1;
    return { ...entrant, rank };
  });
}

/** What is kept of a solve. */
interface Outcome extends Pick<MacroSolution, 'problem' | 'method' | 'warnings'> {
  samples: Samples;
}

class Judge {
  private readonly outcomes = new Map<string, Outcome>();
  private readonly workspace = new Workspace();
  private readonly method: Partial<Method>;
  /** Whether the case gives the method. */
  private readonly isChosen: boolean;

  constructor(private readonly contest: Contest) {
    const { method, comparison } = contest;
    this.isChosen = Object.keys(method).length > 0;
    this.method = this.isChosen
      ? method
      : { degree: DEGREE, resolution: resolutionFor(comparison.plan.flow.domain, STEPS) };
  }

  choiceFor(law: LawName): InterfaceChoice {
    const { offset, balance, ...given } = this.contest.choice;
    // With an α, the stress jump is another law than the one that its name alone gives.
    const keys = Object.keys(LAWS[law].defaults) as (keyof LawParameters)[];
    const taken = keys.filter((key) => law === given.law || LAWS[law].defaults[key] !== undefined);
    return { law, offset, balance, ...Object.fromEntries(taken.map((key) => [key, given[key]])) };
  }

  /** No choice is solved twice. */
  private solve(choice: InterfaceChoice): Outcome {
    const { comparison, onProgress } = this.contest;
    const key = JSON.stringify({ ...choice, offset: choice.offset ?? 0 });
    return memo(this.outcomes, key, () => {
      onProgress?.({ stage: `solving under the ${choice.law} law` });
      const solution = solveProblem(this.contest.problemOf(choice), this.method, this.workspace);
      const { problem, method, warnings } = solution;
      return { problem, method, warnings, samples: comparison.sample(solution) };
    });
  }

  enter(choice: InterfaceChoice, calibrated: boolean): Entrant {
    const { comparison } = this.contest;
    const { problem, samples, warnings } = this.solve(choice);
    const { lawName: law, parameters } = problem;
    const gaps = comparison.gaps(samples);
    const measured = { errors: comparison.overall(gaps), sections: comparison.sections(gaps) };
    return { law, alpha: parameters.alpha, calibrated, rank: 0, ...measured, samples, warnings };
  }

  /**
   * The change from a mesh of half the resolution. That is mostly the coarse mesh's error; so where it would decide the
   * ranks, the usual mesh is set against a finer one, with the factor of a first order.
   */
  meshGaps(law: LawName): { gaps: Samples; method: Method } {
    const { comparison } = this.contest;
    const { problem, method, samples } = this.solve(this.choiceFor(law));
    const gapsTo = (factor: number): Samples => {
      const other = solveWith(problem, { ...method, resolution: factor * method.resolution }, this.workspace);
      return comparison.gaps(samples, comparison.sample(other));
    };
    const sizeOf = (gaps: Samples): number => combined(comparison.overall(gaps));
    const gaps = gapsTo(1 / 2);
    if (this.isChosen || sizeOf(gaps) <= sizeOf(comparison.reference.errors)) return { gaps, method };
    return { gaps: gapsTo(2).map((row) => row.map((gap) => 2 * gap)), method };
  }

  calibrate(yardstick: Yardstick): NonNullable<Verdict['calibration']> {
    const { choice } = this.contest;
    const law = choice.law === 'saffman' ? 'saffman' : 'beavers-joseph';
    const sampleWith = (changes: InterfaceChoice): Samples =>
      this.solve({ ...this.choiceFor(law), ...changes }).samples;
    const alpha = calibrateAlpha(yardstick, (value) => sampleWith({ alpha: value }));
    const offset = calibrateOffset(yardstick, (value) =>
      sampleWith({ alpha: choice.alpha ?? alpha.value, offset: value }),
    );
    return { law, alpha, offset };
  }
}

/** Solves the case under every law that takes it, and ranks them by their errors against the reference. */
export function judgeLaws(contest: Contest): Verdict {
  const { comparison } = contest;
  const judge = new Judge(contest);
  const entrants: Entrant[] = [];
  const faults = new Map<LawName, InputError>();
  for (const law of Object.keys(LAWS) as LawName[]) {
    try {
      entrants.push(judge.enter(judge.choiceFor(law), false));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.set(law, error);
    }
  }
  if (entrants.length === 0) throw [...faults.values()][0];

  const { gaps, method } = judge.meshGaps(entrants[0].law);
  const noise = comparison.reference.errors.map((row, i) => row.map((error, k) => error + Math.abs(gaps[i][k])));
  const calibration = contest.calibrate ? judge.calibrate({ comparison, noise }) : null;
  if (calibration)
    entrants.push(judge.enter({ ...judge.choiceFor(calibration.law), alpha: calibration.alpha.value }, true));
  return {
    entrants: ranked(entrants, combined(comparison.overall(noise))),
    refused: [...faults].map(([law, { message }]) => ({ law, reason: message })),
    meshErrors: comparison.overall(gaps),
    method,
    calibration,
  };
}
