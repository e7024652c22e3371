// Whether a scheme takes a case's mesh, its law and the options that it gives.
import { caseError } from '../case-error.js';
import { isNonMatching } from '../meshes/non-matching.js';
import type { Problem } from '../problem.js';
import type { Scheme, SchemeOptions } from './scheme.js';
import { SCHEMES, type SchemeName } from './schemes.js';

/** Throws an InputError that names what would work. */
export function checkScheme({ flowCase, coarseMesh, lawName }: Problem, name: SchemeName, given: SchemeOptions): void {
  const table: Record<string, Scheme> = SCHEMES;
  function demand(key: string, lack: string, takes: (scheme: Scheme) => boolean | undefined): void {
    if (takes(table[name])) return;
    const takers = Object.keys(table).filter((other) => takes(table[other]));
    throw caseError(flowCase, `method.${key}`, `${name} does not take ${lack}. These do: ${takers.join(', ')}`);
  }
  demand(
    'scheme',
    `the ${lawName} law`,
    ({ refusedLaws, lacksDarcy }) => !refusedLaws?.includes(lawName) && (!lacksDarcy || table[name].lacksDarcy),
  );
  if (isNonMatching(coarseMesh))
    demand('scheme', 'meshes that do not share their nodes on the interface', (scheme) => scheme.takesNonMatching);
  for (const key of new Set(Object.values(table).flatMap(({ options = [] }) => options))) {
    if (given[key] !== undefined) demand(key, 'it', ({ options }) => options?.includes(key));
  }
}
