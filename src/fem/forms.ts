import { unreachable } from '../base/errors.js';
import type { Domain } from './domains.js';
import { along, type Coefficient, type Operator } from './operators.js';

/** ∫ coefficient × trial · test over a domain. */
export interface Term {
  domain: Domain;
  trial: Operator;
  test: Operator;
  coefficient: Coefficient;
  /** Whether its transpose is added too. */
  mirrored: boolean;
}

/** ∫ test over a domain, for a scalar operator. */
export interface Load {
  domain: Domain;
  test: Operator;
}

/** The two sides of some equations, or a part of them. */
export interface WeakForm {
  terms: Term[];
  loads: Load[];
}

export function joined(forms: readonly WeakForm[]): WeakForm {
  return { terms: forms.flatMap(({ terms }) => terms), loads: forms.flatMap(({ loads }) => loads) };
}

export function term(domain: Domain, trial: Operator, test: Operator, coefficient: Coefficient = 1): Term {
  if (trial.length !== test.length) unreachable('a term pairs operators of different shapes');
  return { domain, trial, test, coefficient, mirrored: false };
}

/** A term plus its transpose, such as −(p, ∇·v) − (q, ∇·u). */
export function plusTranspose(half: Term): Term {
  return { ...half, mirrored: true };
}

/** ∫ data · test */
export function load(domain: Domain, test: Operator, data: readonly Coefficient[]): Load {
  if (data.length !== test.length) unreachable('a load pairs data and an operator of different shapes');
  return { domain, test: along(test, data) };
}

/** Whether the term gives a symmetric matrix, as far as its form shows. */
export function isSymmetric({ trial, test, mirrored }: Term): boolean {
  const keys = ['field', 'component', 'derivative', 'side', 'factor'] as const;
  const isSame = (entry: Operator[number], index: number): boolean =>
    entry.length === test[index].length &&
    entry.every((atom, k) => keys.every((key) => atom[key] === test[index][k][key]));
  return mirrored || trial.every(isSame);
}
