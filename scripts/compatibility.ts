// tsx scripts/compatibility.ts: writes docs/compatibility.md from the tables of schemes, solvers and laws.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { lawLacks, SCHEME_NAMES, SOLVER_NAMES, takesLaw } from '../src/macro/compatibility.js';
import { FEATURE_NAMES, FEATURES, takesFeature, type FeatureName, type MethodTraits } from '../src/macro/features.js';
import { LAW_NAMES, LAWS, lawsTaking, PARAMETERS } from '../src/macro/laws/laws.js';
import type { Scheme } from '../src/macro/schemes/scheme.js';
import { SCHEMES } from '../src/macro/schemes/schemes.js';
import type { Solver } from '../src/macro/solvers/solver.js';
import { SOLVERS } from '../src/macro/solvers/solvers.js';

export const PAGE = fileURLToPath(new URL('../docs/compatibility.md', import.meta.url));

const names = (list: readonly string[] = []): string => list.map((name) => `\`${name}\``).join(', ');
const labels = (list: readonly FeatureName[]): string => list.map((name) => FEATURES[name].label).join('; ');

function table(head: string[], rows: string[][]): string {
  const lines = [head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`);
  return lines.join('\n');
}

const METHOD_COLUMNS = ['Role', 'Also takes', 'Does not take', 'Laws that it refuses', 'Its own keys'];

function methodCells(method: MethodTraits & { options?: readonly string[] }): string[] {
  const isRecommended = method.role === 'recommended';
  const rare = FEATURE_NAMES.filter((name) => !FEATURES[name].common && takesFeature(method, name));
  const refusedLaws = LAW_NAMES.filter((name) => !takesLaw(method, { name, parameters: {} }));
  return [
    isRecommended ? '**recommended**' : method.role,
    labels(rare),
    labels(method.lacks ?? []),
    names(refusedLaws),
    names(method.options),
  ];
}

function parameterRows(): string[][] {
  return Object.entries(PARAMETERS).map(([key, { symbol, meaning, quantity, required, default: value }]) => [
    names([key]),
    [symbol && `${symbol}.`, `${meaning}.`, quantity && `It takes a unit of ${quantity}.`].filter(Boolean).join(' '),
    required ? 'required' : names([typeof value === 'string' ? value : JSON.stringify(value)]),
    names(lawsTaking(key)),
  ]);
}

export function compatibilityPage(): string {
  const schemes = SCHEME_NAMES.map((name) => {
    const scheme: Scheme = SCHEMES[name];
    return [names([name]), ...methodCells(scheme), scheme.degrees?.join(' to ') ?? ''];
  });
  const solvers = SOLVER_NAMES.map((name) => {
    const solver: Solver = SOLVERS[name];
    return [names([name]), ...methodCells(solver), names(solver.schemes) || 'all'];
  });
  const laws = LAW_NAMES.map((name) => [
    names([name]),
    labels(lawLacks(name)),
    LAWS[name].traits.oneWay ? 'one-way' : 'two-way',
  ]);
  const clashes = Object.values(FEATURES).flatMap(({ label, without }) =>
    without ? [[label, labels(without as FeatureName[])]] : [],
  );
  return `# What works with what

This page is written by \`npx tsx scripts/compatibility.ts\`, from the tables that the program itself consults.

Every method takes steady, creeping flow over a Darcy bed in 2D, on boxes or on a mesh file, unless its row says
otherwise. New physics goes to the recommended scheme and solver, which are the defaults. The others reproduce their
papers. What does not go together is refused before any cell is solved, and the message names what does.

## [Schemes](schemes.md)

${table(['`scheme`', ...METHOD_COLUMNS, '`degree`'], schemes)}

## [Solvers](solvers.md)

With no \`scheme\`, a solver takes its first. One that needs a symmetric matrix takes \`stress-jump\` only without \`alpha\`.

${table(['`solver`', ...METHOD_COLUMNS, 'Schemes'], solvers)}

## [Laws](interface-laws.md)

${table(['`law`', 'Does not take', 'Coupling'], laws)}

### Parameters of the laws

${table(['Key of `interface`', 'Meaning', 'Default', 'Laws'], parameterRows())}

## What no method takes

${table(['This', 'Together with'], clashes)}
`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(PAGE, compatibilityPage());
