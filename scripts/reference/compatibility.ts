// What works with what, from the tables of schemes, solvers and laws.
import { lawLacks, SCHEME_NAMES, SOLVER_NAMES, takesLaw } from '../../src/macro/compatibility.js';
import {
  FEATURE_NAMES,
  FEATURES,
  takesFeature,
  type FeatureName,
  type MethodTraits,
} from '../../src/macro/features.js';
import { LAW_NAMES, LAWS } from '../../src/macro/laws/laws.js';
import type { Scheme } from '../../src/macro/schemes/scheme.js';
import { SCHEMES } from '../../src/macro/schemes/schemes.js';
import type { Solver } from '../../src/macro/solvers/solver.js';
import { SOLVERS } from '../../src/macro/solvers/solvers.js';
import { codes, page, table } from './markdown.js';

const labels = (list: readonly FeatureName[]): string => list.map((name) => FEATURES[name].label).join('; ');

const METHOD_COLUMNS = ['Role', 'Also takes', 'Does not take', 'Laws that it refuses', 'Its own keys'];

function methodCells(method: MethodTraits & { options?: readonly string[] }): string[] {
  const isRecommended = method.role === 'recommended';
  const rare = FEATURE_NAMES.filter((name) => !FEATURES[name].common && takesFeature(method, name));
  const refusedLaws = LAW_NAMES.filter((name) => !takesLaw(method, { name, parameters: {} }));
  return [
    isRecommended ? '**recommended**' : method.role,
    labels(rare),
    labels(method.lacks ?? []),
    codes(refusedLaws),
    codes(method.options),
  ];
}

export function compatibilityPage(): string {
  const schemes = SCHEME_NAMES.map((name) => {
    const scheme: Scheme = SCHEMES[name];
    return [codes([name]), ...methodCells(scheme), scheme.degrees?.join(' to ') ?? ''];
  });
  const solvers = SOLVER_NAMES.map((name) => {
    const solver: Solver = SOLVERS[name];
    return [codes([name]), ...methodCells(solver), codes(solver.schemes) || 'all'];
  });
  const laws = LAW_NAMES.map((name) => [
    codes([name]),
    labels(lawLacks(name)),
    LAWS[name].traits.oneWay ? 'one-way' : 'two-way',
  ]);
  const clashes = Object.values(FEATURES).flatMap(({ label, without }) =>
    without ? [[label, labels(without as FeatureName[])]] : [],
  );
  return page('What works with what', 'the tables that the program itself consults', [
    'Every method takes steady, creeping flow over a Darcy bed in 2D, on boxes or on a mesh file, unless its row says ' +
      'otherwise. New physics goes to the recommended methods, which are the defaults. The others reproduce their ' +
      'papers. What does not go together is refused before any cell is solved, and the message names what does.',
    '## Schemes',
    table(['`scheme`', ...METHOD_COLUMNS, '`degree`'], schemes),
    '## Solvers',
    'With no `scheme`, a solver takes its first. One that needs a symmetric matrix takes `stress-jump` only without `alpha`.',
    table(['`solver`', ...METHOD_COLUMNS, 'Schemes'], solvers),
    '## Laws',
    table(['`law`', 'Does not take', 'Coupling'], laws),
    '## What no method takes',
    table(['This', 'Together with'], clashes),
  ]);
}
