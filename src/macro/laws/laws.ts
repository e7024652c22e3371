// The table of the laws, and what follows from their declarations.
import * as catalogue from './catalogue.js';
import type { Law } from './law.js';
import type { Parameter, ValueOf } from './parameters.js';
import { recordOf } from '../../base/records.js';

export type LawName = keyof typeof catalogue;

export const LAW_NAMES = (Object.keys(catalogue) as LawName[]).sort();

export const LAWS = recordOf(LAW_NAMES, (name) => ({ ...catalogue })[name] as Law);

type Declared = (typeof catalogue)[LawName]['parameters'];
type KeyOfAny<Union> = Union extends unknown ? keyof Union : never;
type Lookup<Union, Name> = Union extends unknown ? Union[Name & keyof Union] : never;

export type ParameterName = KeyOfAny<Declared>;
export type ParameterNamed<Name extends ParameterName> = Lookup<Declared, Name>;

/** Values for the parameters of any law, in SI units. */
export type LawParameters = { [Name in ParameterName]?: ValueOf<ParameterNamed<Name>> };

/** The parameters of all laws. Of laws that share a key, the first declares it. */
export const PARAMETERS = {} as Record<ParameterName, Parameter>;
for (const { parameters } of Object.values(LAWS))
  for (const name of Object.keys(parameters)) PARAMETERS[name as ParameterName] ??= parameters[name];

export const lawsTaking = (parameter: string): LawName[] =>
  LAW_NAMES.filter((name) => parameter in LAWS[name].parameters);
