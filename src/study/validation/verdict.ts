// What a ranking comes to, as data and in one sentence.
import { percentText, roundedText } from '../../io/text/digits.js';
import { QUANTITIES, type Errors, type Quantity, type Ranking } from './ranking.js';

/** A law with its parameters, under the keys of a case's `interface`. */
export interface LawWithParameters {
  law: string;
  alpha?: number;
  /** Whether its α was fitted to this very reference. */
  calibrated: boolean;
  /** Those of its other parameters that the case gives, in SI units. */
  parameters?: Record<string, unknown>;
  errors: Errors;
}

export interface Verdict {
  /** Which law to use here, with what parameters, and its error. */
  text: string;
  /** The name of that law, which is the first of `laws`. */
  law: string;
  /** Its α, if it takes one. */
  alpha?: number;
  /** The interface's height above the grains, in cell units. Null where the beds differ in it. */
  offset: number | null;
  /** Its relative errors. */
  errors: Errors;
  /** How far those errors may be off, through the reference's and the macroscale mesh's own. */
  uncertainty: Errors;
  /** Whether even this law is off by more than 10%, in the velocity or the pressure. */
  poor: boolean;
  /** The places in `laws` of the others whose errors agree with its own. */
  equal: number[];
  /** The places in `laws` of the others that the comparison could neither tell from it nor show to agree. */
  undecided: number[];
  /** A classical law that does clearly better still, with its interface moved to an offset that was fitted to this flow. */
  betterFit?: {
    law: string;
    alpha?: number;
    /** The fitted height of the interface above the grains, in cell units. */
    offset: number;
    /** The law's relative errors there. */
    errors: Errors;
  };
}

const POOR = 0.1;

export const fittedText = (value: number): string => roundedText(value, 2);

function listText(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items[items.length - 1]}` : items[0];
}

function parameterTexts({ alpha, calibrated, parameters = {} }: LawWithParameters): string[] {
  const others = Object.entries(parameters).map(([key, value]) => `${key} = ${JSON.stringify(value)}`);
  if (alpha === undefined) return others;
  return [calibrated ? `the fitted α = ${fittedText(alpha)}` : `α = ${roundedText(alpha)}`, ...others];
}

function shortName({ law, alpha }: LawWithParameters): string {
  return alpha === undefined ? law : `${law} (α = ${fittedText(alpha)})`;
}

/** An error that is not well above its uncertainty is given as a bound. */
function errorsText(errors: Errors, uncertainty: Errors): string {
  const isBound = (quantity: Quantity): boolean => uncertainty[quantity] > errors[quantity] / 2;
  const about = QUANTITIES.some(isBound) ? 'about ' : '';
  const textOf = (quantity: Quantity): string =>
    isBound(quantity)
      ? `at most ${percentText(errors[quantity] + uncertainty[quantity])}`
      : about + percentText(errors[quantity]);
  return listText(QUANTITIES.map((quantity) => `${textOf(quantity)} in the ${quantity}`));
}

/** For a quantity in which some law clearly beats the best, the law that is the most accurate in it. */
function tradeOffs(laws: Ranking<LawWithParameters>['laws']): string[] {
  return QUANTITIES.flatMap((quantity) => {
    const better = laws.filter(({ toBest }) => toBest[quantity] === 'better');
    const rival = better.sort((a, b) => a.errors[quantity] - b.errors[quantity]).at(0);
    if (!rival) return [];
    return `for the ${quantity} alone, ${shortName(rival)} is better, with ${percentText(rival.errors[quantity])}`;
  });
}

function fitClause(fit: LawWithParameters & { offset: number }, uncertainty: Errors): string {
  const errors = errorsText(fit.errors, uncertainty);
  return `with the offset fitted to this flow, ${fittedText(fit.offset)}, ${shortName(fit)} does better, with ${errors}`;
}

export function verdictOn(
  laws: Ranking<LawWithParameters>['laws'],
  uncertainty: Errors,
  offset: number | null,
  fit?: LawWithParameters & { offset: number },
): Verdict {
  const [best] = laws;
  const { law, alpha, errors } = best;
  const rivals = [...laws.keys()].slice(1).filter((k) => {
    const standings = Object.values(laws[k].toBest);
    return !standings.includes('better') && !standings.includes('worse');
  });
  const undecided = rivals.filter((k) => Object.values(laws[k].toBest).includes('undecided'));
  const equal = rivals.filter((k) => !undecided.includes(k));
  const poor = QUANTITIES.some((quantity) => errors[quantity] - uncertainty[quantity] > POOR);

  const settings = [...parameterTexts(best), ...(offset === null ? [] : [`offset ${roundedText(offset, 3)}`])];
  const name = `the ${law} law${settings.length > 0 ? ` with ${listText(settings)}` : ''}`;
  const namesOf = (places: number[]): string =>
    places.length > 2 && places.length === laws.length - 1
      ? `all ${places.length} others`
      : listText(places.map((k) => shortName(laws[k])));
  const clauses = [
    poor
      ? `No law is accurate here: the best, ${name}, is off by ${errorsText(errors, uncertainty)}`
      : `Use ${name}: its error is ${errorsText(errors, uncertainty)}`,
    ...(equal.length > 0 ? [`${namesOf(equal)} ${equal.length > 1 ? 'agree' : 'agrees'} with it in accuracy`] : []),
    ...(undecided.length > 0 ? [`the comparison is too coarse to tell it from ${namesOf(undecided)}`] : []),
    ...tradeOffs(laws),
    ...(fit ? [fitClause(fit, uncertainty)] : []),
  ];
  const text = `${clauses.join('; ')}.`;
  const verdict = {
    text,
    law,
    ...(alpha !== undefined && { alpha }),
    offset,
    errors,
    uncertainty,
    poor,
    equal,
    undecided,
  };
  if (!fit) return verdict;
  return { ...verdict, betterFit: { law: fit.law, alpha: fit.alpha, offset: fit.offset, errors: fit.errors } };
}
