// A law declares its parameters. The schema of a case, its reader, the results and the manual follow from that.
import type * as z from 'zod/mini';
import type { Quantity } from '../../base/units.js';
import { measuring, numberOrText } from '../../io/schema.js';

/** `Given` is what a case file holds, and `Value` what the law gets. */
export interface Parameter<Given = unknown, Value = unknown> {
  /** For the manual, and for the message that it is missing. */
  meaning: string;
  /** If it has one, the table of results shows its value. */
  symbol?: string;
  schema: z.ZodMiniType<Given, Given>;
  /** If it has one, it may carry a unit, and is not negative. */
  quantity?: Quantity;
  /** Needed where the two types differ and there is no `quantity`. */
  read?(given: Given): Value;
  default?: Value;
  required?: boolean;
}

export type ValueOf<Declared> = Declared extends Parameter<infer Given, infer Value> ? [Given, Value][1] : never;
export type ValuesOf<Declared> = { [Key in keyof Declared]: ValueOf<Declared[Key]> };

/** A parameter that a case must give, as a number or with a unit. */
export function requiredQuantity(
  quantity: Quantity,
  symbol: string,
  meaning: string,
): Parameter<number | string, number> {
  return { meaning, symbol, schema: measuring(numberOrText, { quantity }), quantity, required: true };
}

/** The keys that a law cannot do without. */
export function requiredParameters({ parameters }: { parameters: Record<string, Parameter> }): string[] {
  return Object.keys(parameters).filter((key) => parameters[key].required);
}
