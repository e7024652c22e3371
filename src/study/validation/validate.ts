// The driver of a validation: every law is solved and ranked, and the comparison is refined until it decides the leaders.
import { InputError } from '../../base/errors.js';
import { memoised } from '../../base/memo.js';
import { countdown, type ProgressListener } from '../../base/progress.js';
import type { InterfaceChoice } from '../../macro/bed.js';
import { LAW_NAMES, LAWS, type LawName, type ParameterName } from '../../macro/laws/laws.js';
import { requiredParameters } from '../../macro/laws/parameters.js';
import type { MacroSolution } from '../../macro/solve.js';
import type { Means } from '../../pore/averaging/average.js';
import { calibrateAlpha, calibrateOffset, alphaNodes, offsetCount, type Calibration } from './calibration.js';
import { Comparison, type Samples, type SectionErrors } from './comparison.js';
import { differenceOf, meshErrorsOf, noiseOf, type LawSamples } from './difference.js';
import { isFailedSolve, type LawSolver } from './law-solver.js';
import type { Plan } from './plan.js';
import { rankLaws, type Errors, type Ranking } from './ranking.js';
import type { LawWithParameters } from './verdict.js';

export interface Validation<Reference extends Means> {
  plan: Plan;
  solver: LawSolver;
  /** The case's own `interface`. Its parameters go to the laws that take them. */
  choice: InterfaceChoice;
  firstReference(): Promise<Reference>;
  /** A more accurate one than this, if one can be had. */
  finerReference(reference: Reference): Promise<Reference | undefined>;
  /** Errors that differ by less than this agree. */
  tolerance: number;
  calibrate: boolean;
  onProgress?: ProgressListener;
}

export interface LawResult extends LawWithParameters, LawSamples {
  law: LawName;
  choice: InterfaceChoice;
  preference: number;
  solution: MacroSolution;
  sections: SectionErrors[];
}

export interface ValidationOutcome<Reference extends Means = Means> extends Ranking<LawResult> {
  reference: Reference;
  comparison: Comparison;
  refused: { law: LawName; reason: string }[];
  /** The error of the macroscale mesh, under the best law. */
  meshErrors: Errors;
  calibration: { law: LawName; alpha: Calibration; offset: Calibration } | null;
  /** The fitted law at the fitted offset, if that clearly beats the best law at the case's own. */
  betterFit?: LawResult;
}

/** Each bed keeps its own offset and balance. */
function choiceFor(law: LawName, given: InterfaceChoice): InterfaceChoice {
  // With an α, the stress jump is another law than the one that its name alone gives.
  const keys = Object.keys(LAWS[law].parameters) as ParameterName[];
  const taken = keys.filter((key) => law === given.law || LAWS[law].parameters[key].default !== undefined);
  return { law, ...Object.fromEntries(taken.flatMap((key) => (given[key] === undefined ? [] : [[key, given[key]]]))) };
}

/** Returns a function to call before each of `count` like solves. */
function counter(stage: string, count: number, onProgress?: ProgressListener): () => void {
  const secondsAfter = countdown(count);
  let done = 0;
  return () => {
    const secondsLeft = done > 0 ? secondsAfter(done) : undefined;
    onProgress?.({ stage, part: [++done, count], secondsLeft });
  };
}

/** The laws that take the case. They are solved first, so that an error in the case shows before the long run. */
function applicableLaws({ solver, choice, onProgress }: Validation<Means>): {
  choices: InterfaceChoice[];
  refused: ValidationOutcome['refused'];
} {
  const names = LAW_NAMES.filter((law) => law === choice.law || requiredParameters(LAWS[law]).length === 0);
  const next = counter('solving under each law', names.length, onProgress);
  const choices: InterfaceChoice[] = [];
  const failures = new Map<LawName, Error>();
  for (const law of names) {
    next();
    try {
      for (const level of [0, -1]) solver.solve(choiceFor(law, choice), level);
      choices.push(choiceFor(law, choice));
    } catch (error) {
      if (!isFailedSolve(error)) throw error;
      failures.set(law, error);
    }
  }
  if (choices.length === 0) throw failures.get(choice.law ?? 'generalized') ?? [...failures.values()][0];
  return { choices, refused: [...failures].map(([law, { message }]) => ({ law, reason: message })) };
}

/** Sets the laws against one reference. */
class Assessment {
  readonly comparison: Comparison;
  private readonly sample = memoised((solution: MacroSolution): Samples => this.comparison.sample(solution));

  constructor(
    private readonly setup: Validation<Means>,
    reference: Means,
  ) {
    this.comparison = new Comparison(setup.plan, reference);
    if (this.comparison.isAtRest)
      throw new InputError(`${setup.plan.flow.name}: boundary: nothing drives a flow, so no law can be judged.`);
  }

  private samplesOf(choice: InterfaceChoice, level: number): LawSamples {
    const [samples, onOtherMesh] = [level, level - 1].map((one) => this.sample(this.setup.solver.solve(choice, one)));
    return { samples, onOtherMesh };
  }

  measure(choice: InterfaceChoice, level: number, calibrated: boolean): LawResult {
    const { comparison, setup } = this;
    const solution = setup.solver.solve(choice, level);
    const { lawName: law, parameters } = solution.problem.beds.filter(({ key }) => key === setup.plan.beds[0].key)[0];
    const others = Object.entries(choice).filter(([key]) => !['law', 'alpha', 'offset'].includes(key));
    const sampled = this.samplesOf(choice, level);
    const differences = comparison.differences(sampled.samples);
    return {
      law,
      alpha: parameters.alpha,
      calibrated,
      ...(others.length > 0 && { parameters: Object.fromEntries(others) }),
      choice,
      // Among equals, the case's own law needs no change, and a fitted one may not carry over to another flow.
      preference: calibrated ? -1 : Number(law === (setup.choice.law ?? 'generalized')),
      solution,
      ...sampled,
      errors: comparison.overall(differences),
      sections: comparison.sections(differences),
    };
  }

  /** The fits are made on the first mesh. */
  fit(what: 'alpha' | 'offset', choice: InterfaceChoice): Calibration {
    const { comparison, setup } = this;
    const noisy = { comparison, noise: noiseOf(comparison, this.samplesOf(choice, 0)) };
    const [stage, count] = what === 'alpha' ? ['fitting α', alphaNodes] : ['fitting the offset', offsetCount];
    const next = counter(stage, count(setup.plan.flow.dimension), setup.onProgress);
    return (what === 'alpha' ? calibrateAlpha : calibrateOffset)(noisy, (value) => {
      next();
      return this.sample(setup.solver.solve({ ...choice, [what]: value }));
    });
  }
}

/** Solves the case under every law that takes it, and ranks them by their errors against the resolved flow. */
export async function validateLaws<Reference extends Means>(
  setup: Validation<Reference>,
): Promise<ValidationOutcome<Reference>> {
  const { solver, tolerance, onProgress } = setup;
  const { choices, refused } = applicableLaws(setup);
  const fittedLaw = setup.choice.law === 'saffman' ? 'saffman' : 'beavers-joseph';
  const toFit = setup.calibrate ? choices.find(({ law }) => law === fittedLaw) : undefined;

  let reference = await setup.firstReference();
  let assessment = new Assessment(setup, reference);
  let alpha = toFit && assessment.fit('alpha', toFit);
  let [level, isFinest] = [0, false];

  const rankAmong = (laws: LawResult[]): Ranking<LawResult> =>
    rankLaws(laws, (law, other) => differenceOf(assessment.comparison, law, other), tolerance);

  function rank(): Ranking<LawResult> {
    const fitted = alpha?.determined ? [{ ...toFit, alpha: alpha.value }] : [];
    const next = counter('ranking the laws', choices.length + fitted.length, onProgress);
    const laws = [...choices, ...fitted].map((choice, k) => {
      next();
      return assessment.measure(choice, level, k >= choices.length);
    });
    return rankAmong(laws);
  }

  let ranking = rank();
  for (;;) {
    const limit = ranking.limits.find((source) => (source === 'mesh' ? level < solver.lastLevel : !isFinest));
    if (!limit) break;
    if (limit === 'mesh') {
      if (solver.reaches(level + 1, choices, counter('refining the macroscale mesh', choices.length, onProgress)))
        level++;
    } else {
      const finer = await setup.finerReference(reference);
      isFinest = !finer;
      if (!finer) continue;
      reference = finer;
      assessment = new Assessment(setup, reference);
      alpha = toFit && assessment.fit('alpha', toFit);
    }
    ranking = rank();
  }

  const { comparison } = assessment;
  const outcome = { ...ranking, reference, comparison, refused, meshErrors: meshErrorsOf(comparison, ranking.laws[0]) };
  if (!toFit || !alpha) return { ...outcome, calibration: null };
  const atAlpha = toFit.alpha === undefined && alpha.determined ? { ...toFit, alpha: alpha.value } : toFit;
  const offset = assessment.fit('offset', atAlpha);
  const calibrated = { ...outcome, calibration: { law: fittedLaw, alpha, offset } } as const;
  if (!offset.determined) return calibrated;
  const atOffset = assessment.measure({ ...atAlpha, offset: offset.value }, level, atAlpha !== toFit);
  const [winner, loser] = rankAmong([ranking.laws[0], atOffset]).laws;
  return winner.choice === atOffset.choice && loser.rank > 1 ? { ...calibrated, betterFit: atOffset } : calibrated;
}
