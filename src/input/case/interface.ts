import { PARAMETERS, type ParameterName } from '../../macro/laws/laws.js';
import type { InterfaceChoice } from '../../macro/bed.js';
import type { CaseDescription } from './schema.js';
import type { Given, Path, Values } from './values.js';

/** The choice of a law, with each parameter read as the law declares. */
export function readInterface(given: CaseDescription['interface'] = {}, path: Path, values: Values): InterfaceChoice {
  const { law, offset, balance, ...written } = given;
  const parameters = Object.entries(written).map(([key, value]) => {
    const { quantity, read } = PARAMETERS[key as ParameterName];
    if (value === undefined) return [key, value];
    return [key, quantity ? values.notNegative(value as Given, [...path, key], quantity) : (read?.(value) ?? value)];
  });
  return { law, offset, balance, ...Object.fromEntries(parameters) };
}
