// The keys of a case file. Units and formulas stay text here, and are read where the constants are known.
import * as z from 'zod/mini';
import { expecting, keys, number, oneOf, pair, positive, text } from '../schema.js';

const { optional } = z;

function whole(least: number, most: number): z.ZodMiniInt {
  const wanted = expecting(`a whole number from ${least} to ${most}`);
  return z.int(wanted).check(z.gte(least, wanted), z.lte(most, wanted));
}

const value = z.union([z.number(), z.string()], expecting('a number, a number with a unit, or a formula'));
const vector = z.array(value, expecting('a list with one entry for each axis'));
const interval = pair(value, 'a range [from, to]');
const flag = z.boolean(expecting('true or false'));
const name = z.union([z.string(), z.number()], expecting('a name'));
const axis = z.enum(['x', 'y', 'z']);
const loads = { force: optional(vector), source: optional(value) };

const domain = keys({
  x: optional(interval),
  y: optional(interval),
  z: optional(interval),
  boxes: optional(z.array(keys({ x: interval, y: interval, z: optional(interval) }), expecting('a list of boxes'))),
  periodic: optional(z.union([axis, z.array(axis)], expecting('an axis (x, y or z) or a list of axes'))),
});

const fluid = keys({
  viscosity: value,
  density: optional(value),
  inertia: optional(flag),
  stress: optional(oneOf('stress', ['gradient', 'symmetric'])),
  ...loads,
});

const bed = keys({
  cell: optional(z.union([z.string(), z.looseObject({})], expecting('the path of a cell, or what a cell file holds'))),
  scale: optional(value),
  permeability: optional(z.union([value, z.array(vector)], expecting('a number, a formula or a tensor [[…], […]]'))),
  top: optional(value),
  model: optional(oneOf('model', ['darcy'])),
  ...loads,
});

const coupling = keys({
  law: optional(text),
  offset: optional(number),
  alpha: optional(positive),
});

const piece = keys({
  name: optional(name),
  side: optional(text),
  range: optional(z.union([interval, z.tuple([interval, interval])], expecting('a range [from, to]; in 3D, two'))),
  at: optional(value),
  velocity: optional(vector),
  flux: optional(value),
  pressure: optional(value),
  traction: optional(vector),
  slip: optional(z.literal(true, expecting('true'))),
});

const method = keys({
  scheme: optional(text),
  solver: optional(text),
  resolution: optional(whole(1, 100_000)),
});

const profile = keys({ name: optional(name), from: vector, to: vector, points: optional(whole(2, 100_000)) });

export const caseFile = keys({
  description: optional(text),
  constants: optional(z.record(z.string(), value, expecting('a set of names with their values'))),
  domain,
  fluid,
  gravity: optional(vector),
  bed: optional(bed),
  interface: optional(coupling),
  boundary: optional(z.array(piece, expecting('a list of boundary pieces'))),
  method: optional(method),
  probes: optional(z.array(vector, expecting('a list of points'))),
  profiles: optional(z.array(profile, expecting('a list of lines'))),
});

/** What a case file holds. */
export type CaseDescription = z.input<typeof caseFile>;
