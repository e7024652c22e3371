// What works with what: a pure function of the traits of a case, a law, a scheme and a solver.
import { FEATURES, takesFeature, type FeatureName, type LawKind, type MethodTraits } from './features.js';
import { LAW_NAMES, LAWS, type LawName, type LawParameters } from './laws/laws.js';
import { requiredParameters } from './laws/parameters.js';
import type { Scheme, SchemeSettings } from './schemes/scheme.js';
import { SCHEMES, type SchemeName } from './schemes/schemes.js';
import type { Solver, SolverOptions } from './solvers/solver.js';
import { SOLVERS, type SolverName } from './solvers/solvers.js';

export interface LawChoice {
  name: LawName;
  parameters: LawParameters;
}

/** A case's `method`, as far as it is given. */
export interface MethodChoice extends Partial<SchemeSettings>, SolverOptions {
  scheme?: SchemeName;
  solver?: SolverName;
}

export interface Request {
  features: readonly FeatureName[];
  /** Undefined where no interface takes a law. */
  law?: LawChoice;
  method: MethodChoice;
}

/** A change after which a request is taken. `without` are keys of `method` to leave out. */
export interface Substitute {
  law?: LawName;
  scheme?: SchemeName;
  solver?: SolverName;
  without?: (keyof MethodChoice)[];
}

interface Conflict {
  /** The key of the case file. */
  key: string;
  cause: string;
  /** What the substitutes should change first. Undefined if only another case will do. */
  part?: 'law' | 'scheme' | 'solver';
  /** Set if another law may do as well. */
  concernsLaw?: boolean;
  /** The advice if there is no substitute. */
  otherwise: string;
}

export interface Refusal {
  key: string;
  message: string;
  substitutes: Substitute[];
}

export const SCHEME_NAMES = Object.keys(SCHEMES) as SchemeName[];
export const SOLVER_NAMES = Object.keys(SOLVERS) as SolverName[];

const schemeOf = (name: SchemeName): Scheme => SCHEMES[name];
const solverOf = (name: SolverName): Solver => SOLVERS[name];

/** The schemes that a solver takes, the default first. */
const schemesFor = (solver: SolverName): readonly SchemeName[] => solverOf(solver).schemes ?? SCHEME_NAMES;

export function withDefaultNames(method: MethodChoice): { scheme: SchemeName; solver: SolverName } {
  const { solver = 'direct', scheme = schemesFor(solver)[0] } = method;
  return { scheme, solver };
}

export function takesLaw({ lacksLaws = [] }: MethodTraits, { name, parameters }: LawChoice): boolean {
  const { traits } = LAWS[name];
  const isOfKind = (kind: LawKind): boolean | undefined =>
    kind === 'asymmetric' ? !traits.isSymmetric?.(parameters) : traits[kind];
  return !lacksLaws.some(isOfKind);
}

export function lawLacks(name: LawName): FeatureName[] {
  const { needsCell, only2D, nonNewtonian, oneWay } = LAWS[name].traits;
  const lacks = {
    '3d': only2D,
    axisymmetric: only2D,
    rheology: !nonNewtonian,
    'no-cell': needsCell,
    'dynamic-pressure': oneWay,
    'several-beds': oneWay,
  };
  return (Object.keys(lacks) as (keyof typeof lacks)[]).filter((feature) => lacks[feature]);
}

const OPTION_KEYS = {
  scheme: [...new Set(SCHEME_NAMES.flatMap((name) => schemeOf(name).options ?? []))],
  solver: [...new Set(SOLVER_NAMES.flatMap((name) => solverOf(name).options))],
};

/** The given keys of a method that its scheme or its solver does not take. */
function strayKeys(method: MethodChoice): { key: keyof MethodChoice; part: 'scheme' | 'solver' }[] {
  const names = withDefaultNames(method);
  const { degrees = [Infinity, -Infinity], options = [] } = schemeOf(names.scheme);
  const { degree = NaN } = method;
  const taken = [
    ...options,
    ...solverOf(names.solver).options,
    ...(degree >= degrees[0] && degree <= degrees[1] ? ['degree'] : []),
  ];
  const keys = { scheme: [...OPTION_KEYS.scheme, 'degree' as const], solver: OPTION_KEYS.solver };
  return (['scheme', 'solver'] as const).flatMap((part) =>
    keys[part].filter((key) => method[key] !== undefined && !taken.includes(key)).map((key) => ({ key, part })),
  );
}

/** The first thing in a request that does not go with the rest. */
function conflictIn({ features, law, method }: Request): Conflict | undefined {
  for (const { label, key, without } of features.map((name) => FEATURES[name])) {
    const other = features.find((name) => without?.includes(name));
    if (!other) continue;
    const cause = `no scheme takes ${label} with ${FEATURES[other].label}`;
    return { key, cause, otherwise: `Change it, or ${FEATURES[other].key}` };
  }

  function lackOf(
    key: string,
    part: Conflict['part'],
    name: string,
    takes: (feature: FeatureName) => boolean,
  ): Conflict | undefined {
    const lack = features.find((feature) => !takes(feature));
    return (
      lack && {
        key,
        part,
        cause: `${name} does not take ${FEATURES[lack].label}`,
        otherwise: `Change ${FEATURES[lack].key}`,
      }
    );
  }
  const ofLaw = law && lackOf('interface.law', 'law', law.name, (feature) => !lawLacks(law.name).includes(feature));
  if (ofLaw) return ofLaw;

  const names = withDefaultNames(method);
  const entries = { scheme: schemeOf(names.scheme), solver: solverOf(names.solver) };
  for (const part of ['solver', 'scheme'] as const) {
    const [key, name] = [`method.${part}`, names[part]];
    const lack = lackOf(key, part, name, (feature) => takesFeature(entries[part], feature));
    if (lack) return lack;
    if (law && !takesLaw(entries[part], law))
      return {
        key,
        part,
        cause: `${name} does not take the ${law.name} law`,
        concernsLaw: true,
        otherwise: 'Change interface.law',
      };
  }
  if (!schemesFor(names.solver).includes(names.scheme)) {
    const cause = `${names.solver} does not take the ${names.scheme} scheme`;
    return { key: 'method.solver', part: 'solver', cause, otherwise: 'Leave it out' };
  }

  const stray = strayKeys(method).at(0);
  if (!stray) return undefined;
  const { degrees } = entries.scheme;
  const cause =
    stray.key === 'degree' && degrees
      ? `must be from ${degrees[0]} to ${degrees[1]} for ${names.scheme}, not ${method.degree}`
      : `${names[stray.part]} does not take it`;
  return { key: `method.${stray.key}`, part: stray.part, cause, otherwise: 'Leave it out' };
}

export function substituted(request: Request, { law, without = [], ...names }: Substitute): Request {
  const method = { ...request.method, ...names, ...Object.fromEntries(without.map((key) => [key, undefined])) };
  return { ...request, method, law: law ? { name: law, parameters: {} } : request.law };
}

/** Whether a law can stand in for another as it is. Those that do not pass the flux both ways hold only for some flows or cells. */
function isAdvisable(name: LawName): boolean {
  const { oneWay, fluxJump } = LAWS[name].traits;
  return !oneWay && !fluxJump && requiredParameters(LAWS[name]).length === 0;
}

/** The smallest changes after which the request is taken. */
function substitutesFor(request: Request, { part, concernsLaw }: Conflict): Substitute[] {
  if (!part) return [];
  const isTaken = (change: Substitute): boolean => !conflictIn(substituted(request, change));
  const laws = LAW_NAMES.filter(isAdvisable).map((law) => ({ law }));
  const schemes = SCHEME_NAMES.map((scheme) => ({ scheme }));
  const solvers = SOLVER_NAMES.map((solver) => ({ solver }));
  const own: Substitute[] = { law: laws, scheme: schemes, solver: solvers }[part];
  if (own.some(isTaken)) return [...own, ...(concernsLaw ? laws : [])].filter(isTaken);

  // More must change. One way is enough then, and the tables begin with the recommended methods.
  const methods = [{}, ...schemes, ...solvers, ...schemes.map((scheme) => ({ ...scheme, solver: 'direct' as const }))];
  const changes = (part === 'law' ? laws : [{}]).flatMap((law) =>
    methods.map((names): Substitute => ({ ...law, ...names })),
  );
  const stripped = changes.map((change) => ({
    ...change,
    without: strayKeys(substituted(request, change).method).map((stray) => stray.key),
  }));
  const first = stripped.find(isTaken);
  return first ? [first] : [];
}

function adviceOn(substitutes: Substitute[], { part, otherwise }: Conflict): string {
  if (substitutes.length === 0 || !part) return otherwise;
  const [{ without, ...names }] = substitutes;
  if (!without) {
    const [takers, laws] = ([part, 'law'] as const).map((kind) =>
      substitutes.flatMap((change) => change[kind] ?? []).join(', '),
    );
    return `These ${part}s take this case: ${takers}${laws && part !== 'law' ? `. Or take another law: ${laws}` : ''}`;
  }
  const taken = Object.entries(names).map(([kind, name]) => `the ${kind} ${name}`);
  const keys = without.map((key) => `method.${key}`).join(' and ');
  if (taken.length === 0) return `Leave out ${keys}`;
  return `Take ${taken.join(' and ')}${keys && `, and leave out ${keys}`}`;
}

/** Undefined if the request is taken. Every substitute that the message advises is taken. */
export function refusalOf(request: Request): Refusal | undefined {
  const conflict = conflictIn(request);
  if (!conflict) return undefined;
  const substitutes = substitutesFor(request, conflict);
  return { key: conflict.key, message: `${conflict.cause}. ${adviceOn(substitutes, conflict)}`, substitutes };
}
