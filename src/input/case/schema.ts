// The keys of a case file. Units and formulas stay text here, and are read where the constants are known.
import * as z from 'zod/mini';
import { optional } from 'zod/mini';
import type { OptionsPlace } from '../../base/option-names.js';
import type { Quantity } from '../../base/units.js';
import { ITERATIONS } from '../../fem/inertial-iteration.js';
import { TIME_SCHEMES } from '../../model/time.js';
import { COUPLINGS } from '../../model/transport.js';
import { LAW_NAMES, PARAMETERS, type ParameterName, type ParameterNamed } from '../../macro/laws/laws.js';
import { FORCE_BALANCES } from '../../macro/bed.js';
import { PENALTY_FORMS } from '../../macro/schemes/parts/interior-penalty.js';
import { SCHEMES } from '../../macro/schemes/schemes.js';
import { ROBIN_RULES } from '../../macro/solvers/solver.js';
import { SOLVERS } from '../../macro/solvers/solvers.js';
import { CELL_SETTINGS } from '../cell/settings.js';
import { rheologyKeys } from './rheology-schema.js';
import {
  degrees,
  expecting,
  flag,
  keys,
  limited,
  number,
  oneOf,
  pair,
  positive,
  text,
  whole,
  within,
  inCellUnits,
  measuring,
  numberOrText,
  quantity,
} from '../../io/schema.js';
import { sideNames } from '../../model/domain.js';

const namesIn = <Name extends string>(table: Record<Name, unknown>): Name[] => Object.keys(table) as Name[];

const length = quantity('length');
const pressure = quantity('pressure');
const vector = (kind: Quantity): z.ZodMiniArray<typeof length> =>
  z.array(quantity(kind), expecting('a list with one entry for each axis'));
const point = vector('length');
const interval = pair(length, 'a range [from, to]');
const name = z.union([z.string(), z.number()], expecting('a name'));
const axis = z.enum(['x', 'y', 'z']);
const loads = { force: optional(vector('force per volume')), source: optional(quantity('rate')) };

const domain = keys({
  x: optional(interval),
  y: optional(interval),
  z: optional(interval),
  boxes: optional(limited(keys({ x: interval, y: interval, z: optional(interval) }), 'a list of boxes', 'boxes')),
  mesh: optional(text),
  length: optional(length),
  periodic: optional(z.union([axis, z.array(axis)], expecting('an axis (x, y or z) or a list of axes'))),
  axisymmetric: optional(z.enum(['x', 'y'], expecting('the axis of symmetry, x or y'))),
  depth: optional(length),
});

const fluid = keys({
  viscosity: quantity('viscosity'),
  density: optional(quantity('density')),
  inertia: optional(flag),
  rheology: optional(rheologyKeys),
  stress: optional(oneOf('stress', ['gradient', 'symmetric'])),
  ...loads,
});

const { pore, voxel, shape, dtype, header, array, crop, mask, denoise, bin, boundary, refine } = CELL_SETTINGS;

const cell = z.union([z.string(), z.looseObject({})], expecting('the path of a cell, or what a cell file holds'));
const filled = <Entry extends z.ZodMiniType>(entry: Entry, what: string): z.ZodMiniArray<Entry> =>
  z.array(entry, expecting(what)).check(z.minLength(1, expecting(what)));
const index = optional(whole(1, 1e6));

const permeabilityGrid = keys({
  file: optional(text),
  values: optional(filled(filled(number, 'a row of numbers'), 'a list of rows')),
  cells: optional(filled(cell, 'a list of cells')),
  unit: optional(text),
  x: optional(interval),
  y: optional(interval),
  array: optional(text),
  shape: optional(z.array(whole(1, 1e6), expecting('a list [nx, ny, nz]'))),
  slice: optional(keys({ i: index, j: index, k: index })),
});

export type GridDescription = z.output<typeof permeabilityGrid>;

const image = keys({ pore, voxel, shape, dtype, header, array, crop, mask, denoise, bin, boundary, refine });

/** Where a case file gives the options of an image. */
export const IMAGE_OPTIONS: OptionsPlace = { path: 'bed.image', keys: Object.keys(image.shape) };

/** The two axes of a 3D cell that a 2D domain takes for its x and y. */
export const CELL_PLANES = ['xz', 'yz', 'xy', 'zx', 'zy', 'yx'] as const;

const bed = keys({
  cell: optional(cell),
  image: optional(image),
  scale: optional(measuring(length, { quantity: 'length', isCellUnit: true })),
  angle: optional(degrees),
  about: optional(z.tuple([number, number, number], expecting('a direction [x, y, z]'))),
  plane: optional(oneOf('plane', CELL_PLANES)),
  permeability: optional(
    z.union(
      [quantity('permeability'), z.array(vector('permeability')), permeabilityGrid],
      expecting('a number, a formula, a tensor [[…], […]] or a file'),
    ),
  ),
  conductivity: optional(
    z.union(
      [quantity('hydraulic conductivity'), z.array(vector('hydraulic conductivity')), permeabilityGrid],
      expecting('a number, a formula, a tensor [[…], […]] or a file'),
    ),
  ),
  top: optional(length),
  tag: optional(z.union([name, z.array(name).check(z.minLength(1))], expecting('a name or a list of names'))),
  model: optional(oneOf('model', ['darcy', 'brinkman', 'dual-porosity'])),
  forchheimer: optional(quantity('inverse length')),
  effectiveViscosity: optional(quantity('viscosity')),
  matrix: optional(
    keys({
      permeability: quantity('permeability'),
      shapeFactor: quantity('inverse area'),
      storage: optional(quantity('compressibility')),
      source: optional(quantity('rate')),
    }),
  ),
  storage: optional(quantity('compressibility')),
  ...loads,
});

const lawParameters = Object.fromEntries(
  Object.entries(PARAMETERS).map(([key, { schema }]) => [key, optional(schema)]),
) as { [Name in ParameterName]: z.ZodMiniOptional<ParameterNamed<Name>['schema']> };

const coupling = keys({
  law: optional(oneOf('law', LAW_NAMES)),
  offset: optional(inCellUnits(number)),
  balance: optional(oneOf('balance', FORCE_BALANCES)),
  ...lawParameters,
});

const listedBed = keys({
  name: optional(name),
  x: optional(interval),
  y: optional(interval),
  z: optional(interval),
  ...bed.shape,
  interface: optional(coupling),
});

/** One entry of `beds`. A single `bed` has fewer keys. */
export type BedDescription = z.input<typeof listedBed>;

const piece = keys({
  name: optional(name),
  side: optional(z.union([z.enum(sideNames(3).flat()), text], expecting('the name of a side'))),
  tag: optional(name),
  range: optional(z.union([interval, z.tuple([interval, interval])], expecting('a range [from, to]; in 3D, two'))),
  at: optional(length),
  velocity: optional(vector('velocity')),
  flux: optional(quantity('velocity')),
  rate: optional(quantity('volume rate')),
  pressure: optional(pressure),
  head: optional(quantity('head')),
  matrixPressure: optional(pressure),
  traction: optional(vector('pressure')),
  slip: optional(z.literal(true, expecting('true'))),
});

const small = expecting('a number from 1e-13 to 1e-4');
const tolerance = z.number(small).check(z.gte(1e-13, small), z.lte(1e-4, small));

const method = keys({
  scheme: optional(oneOf('scheme', namesIn(SCHEMES))),
  solver: optional(oneOf('solver', namesIn(SOLVERS))),
  tol: optional(within(1e-8, 0.5)),
  resolution: optional(whole(1, 100_000)),
  degree: optional(whole(0, 20)),
  form: optional(oneOf('form', namesIn(PENALTY_FORMS))),
  penalty: optional(positive),
  layers: optional(whole(1, 100_000)),
  adapt: optional(keys({ tolerance: positive, maxUnknowns: optional(whole(1, 100_000_000)) })),
  tolerance: optional(tolerance),
  maxIterations: optional(whole(1, 1_000_000)),
  robin: optional(keys({ fluid: positive, bed: positive })),
  rule: optional(oneOf('rule', ROBIN_RULES)),
  subdomains: optional(pair(whole(1, 16), 'the columns and rows in each region, such as [4, 2]')),
  levels: optional(z.array(whole(1, 100_000), expecting('a list of resolutions'))),
  corrections: optional(flag),
  coarse: optional(whole(1, 100_000)),
  subdivisions: optional(whole(1, 512)),
  oversampling: optional(within(0, 4)),
  basis: optional(text),
  cellDegree: optional(whole(2, 8)),
  nonlinear: optional(
    keys({
      iteration: optional(oneOf('iteration', ITERATIONS)),
      tolerance: optional(tolerance),
      maxSteps: optional(whole(1, 1000)),
    }),
  ),
  estimate: optional(flag),
});

const schedule = {
  end: quantity('time'),
  step: optional(quantity('time')),
  scheme: optional(oneOf('scheme', TIME_SCHEMES)),
  saves: optional(whole(1, 9999)),
};
const time = keys({
  ...schedule,
  initial: optional(
    keys({
      velocity: optional(vector('velocity')),
      pressure: optional(pressure),
      head: optional(quantity('head')),
      matrixPressure: optional(pressure),
    }),
  ),
});

const medium = {
  diffusivity: quantity('diffusivity'),
  decay: optional(quantity('rate')),
  initial: optional(quantity('concentration')),
  source: optional(quantity('concentration per time')),
};
const solutePiece = keys({
  name,
  inflow: optional(quantity('concentration')),
  concentration: optional(quantity('concentration')),
});

const transport = keys({
  fluid: keys(medium),
  bed: optional(
    keys({
      ...medium,
      diffusivity: optional(medium.diffusivity),
      porosity: optional(within(1e-6, 1)),
      dispersivity: optional(pair(length, 'two lengths [longitudinal, transverse]')),
    }),
  ),
  boundary: optional(z.array(solutePiece, expecting('a list of boundary pieces'))),
  time: keys(schedule),
  method: optional(
    keys({
      coupling: optional(oneOf('coupling', COUPLINGS)),
      degree: optional(whole(1, 4)),
      penalty: optional(within(1e-4, 100)),
      exponent: optional(within(2, 4)),
      robin: optional(quantity('velocity')),
    }),
  ),
});

const profile = keys({ name: optional(name), from: point, to: point, points: optional(whole(2, 100_000)) });

export const caseFile = keys({
  $schema: optional(text),
  description: optional(text),
  constants: optional(z.record(z.string(), numberOrText, expecting('a set of names with their values'))),
  domain,
  fluid,
  gravity: optional(vector('acceleration')),
  bed: optional(bed),
  beds: optional(limited(listedBed, 'a list of beds', 'beds')),
  interface: optional(coupling),
  boundary: optional(limited(piece, 'a list of boundary pieces', 'pieces')),
  time: optional(time),
  transport: optional(transport),
  method: optional(method),
  probes: optional(z.array(point, expecting('a list of points'))),
  profiles: optional(z.array(profile, expecting('a list of lines'))),
});

/** What a case file holds. */
export type CaseDescription = z.input<typeof caseFile>;
