// The keys of a bed and of its interface, in a case file.
import * as z from 'zod/mini';
import { optional } from 'zod/mini';
import type { OptionsPlace } from '../../base/option-names.js';
import { LAW_NAMES, PARAMETERS, type ParameterName, type ParameterNamed } from '../../macro/laws/laws.js';
import { FORCE_BALANCES } from '../../macro/bed.js';
import { CELL_SETTINGS } from '../cell/settings.js';
import {
  degrees,
  expecting,
  keys,
  number,
  oneOf,
  text,
  whole,
  inCellUnits,
  measuring,
  quantity,
} from '../../io/schema.js';
import { length, vector, interval, name, loads } from './schema-parts.js';

const { pore, voxel, shape, dtype, header, array, crop, mask, denoise, bin, boundary, refine } = CELL_SETTINGS;

const cell = z.union([z.string(), z.looseObject({})], expecting('the path of a cell, or what a cell file holds'));
const filled = <Entry extends z.ZodMiniType>(entry: Entry, what: string): z.ZodMiniArray<Entry> =>
  z.array(entry, expecting(what)).check(z.minLength(1, expecting(what)));
const index = optional(whole(1, 1e6));

const permeabilityGrid = keys({
  /**
   * An Eclipse deck (`.grdecl`, `.inc`, `.data`), a 2D array in an image format such as `.npy`, or text with rows
   * of numbers. K is constant in each rectangle of the grid, which is stretched over the box around the bed.
   */
  file: optional(text),
  /** The rows, in place of a file. As in an array, the first row is the top. */
  values: optional(filled(filled(number, 'a row of numbers'), 'a list of rows')),
  /**
   * Cells, each given as `bed.cell` is. `file` or `values` then holds their numbers, from 0. With neither, they
   * are layers of equal thickness, from the top down. Each gives its whole tensor, and the interface takes the
   * laws that need only K.
   */
  cells: optional(filled(cell, 'a list of cells')),
  /** The unit of the values. By default mD for a deck, and otherwise that of the case. */
  unit: optional(text),
  /** The range along x that the grid covers, if it is larger than the bed. */
  x: optional(interval),
  /** The same along y. */
  y: optional(interval),
  /** The array to take from a file that holds several. */
  array: optional(text),
  /** [nx, ny, nz], for a GRDECL file that does not state it. */
  shape: optional(z.array(whole(1, 1e6), expecting('a list [nx, ny, nz]'))),
  /**
   * One plane of a 3D deck, counted from 1. The deck gives the proportions of the cells, and the case their size.
   */
  slice: optional(
    keys({
      /** x is j and y is k downwards, with `PERMY` and `PERMZ`. */
      i: index,
      /** x is i and y is k downwards, with `PERMX` and `PERMZ`. */
      j: index,
      /** x is i and y is j upwards, with `PERMX` and `PERMY`. */
      k: index,
    }),
  ),
});

export type GridDescription = z.output<typeof permeabilityGrid>;

const image = keys({ pore, voxel, shape, dtype, header, array, crop, mask, denoise, bin, boundary, refine });

/** Where a case file gives the options of an image. */
export const IMAGE_OPTIONS: OptionsPlace = { path: 'bed.image', keys: Object.keys(image.shape) };

/** The two axes of a 3D cell that a 2D domain takes for its x and y. */
const CELL_PLANES = ['xz', 'yz', 'xy', 'zx', 'zy', 'yx'] as const;

export const bed = keys({
  /**
   * A cell file or what one holds, an image, or a stored cell result or its folder. Its coefficients are computed once,
   * and cached. For a tolerance of your own, give the folder of `interstice cell --tol … --out`. A stored result of an
   * image has the coefficients of its top alone.
   */
  cell: optional(cell),
  /** The options of `interstice cell` for an image. Its voxels must be cubes; otherwise give a stored result. */
  image: optional(image),
  /** ℓ, the length of one cell unit or voxel of the file. By default the cell's `length`, or the voxel size. */
  scale: optional(measuring(length, { quantity: 'length', isCellUnit: true })),
  /**
   * Turns the cell anticlockwise. Without it, a single `bed` on a mesh is turned so that the top of its cell faces a
   * straight interface, with a warning. An angle of 0 keeps the axes of the mesh.
   */
  angle: optional(degrees),
  /** In 3D, the axis of that turn; z by default. */
  about: optional(z.tuple([number, number, number], expecting('a direction [x, y, z]'))),
  /**
   * In 3D, the direction of the cell's x axis, which is projected on the interface while the cell's top faces the
   * fluid. Under a curved interface, K turns with the nearest part of it. A direction within 10° of the normal is
   * refused.
   */
  firstAxis: optional(z.tuple([number, number, number], expecting('a direction [x, y, z]'))),
  /**
   * For a 3D cell or scan in a 2D case, its two axes that serve as x and y; `xz` by default. The case takes the
   * part of the coefficients in that plane, which suits a bed that is wide and open across it.
   */
  plane: optional(oneOf('plane', CELL_PLANES)),
  /** In place of `cell`: K as a number, a formula, a symmetric tensor of either, or a grid or its file. */
  permeability: optional(
    z.union(
      [quantity('permeability'), z.array(vector('permeability')), permeabilityGrid],
      expecting('a number, a formula, a tensor [[…], […]] or a file'),
    ),
  ),
  /** In place of `permeability`, and in the same forms: the hydraulic conductivity Kρg/μ. */
  conductivity: optional(
    z.union(
      [quantity('hydraulic conductivity'), z.array(vector('hydraulic conductivity')), permeabilityGrid],
      expecting('a number, a formula, a tensor [[…], […]] or a file'),
    ),
  ),
  /** On boxes, the top edge of the first row of cells. With `permeability`, the height of the interface. */
  top: optional(length),
  /** On a mesh, the physical groups that the bed fills. By default `bed`, or in a list the bed's `name`. */
  tag: optional(z.union([name, z.array(name).check(z.minLength(1))], expecting('a name or a list of names'))),
  /** The equations of the bed; `darcy` by default. A Brinkman bed takes no interface law. */
  model: optional(oneOf('model', ['darcy', 'brinkman', 'dual-porosity'])),
  /**
   * Forchheimer's β, or `cell` to take it along each axis from the cell's flows with inertia. A stored result of
   * an image has one β, which serves for all axes.
   */
  forchheimer: optional(quantity('inverse length')),
  /** The viscosity μₑ in the stress of a Brinkman bed; the fluid's by default. */
  effectiveViscosity: optional(quantity('viscosity')),
  /** The rock matrix of a dual-porosity bed. The bed's own keys are then those of its fractures. */
  matrix: optional(
    keys({
      /** k, as a number or a formula. */
      permeability: quantity('permeability'),
      /** σ in the exchange σk(p_m − p)/μ. At 0 the fractures are a plain Darcy bed. */
      shapeFactor: quantity('inverse area'),
      /** The storage S_m of the matrix; 0 by default. */
      storage: optional(quantity('compressibility')),
      /** The source q_m in the matrix; 0 by default. */
      source: optional(quantity('rate')),
    }),
  ),
  /**
   * In time: S, the porosity times the total compressibility. With the default of 0 the bed follows at once. For a
   * specific storage Sₛ, give Sₛ/(ρg).
   */
  storage: optional(quantity('compressibility')),
  ...loads,
});

const lawParameters = Object.fromEntries(
  Object.entries(PARAMETERS).map(([key, { schema }]) => [key, optional(schema)]),
) as { [Name in ParameterName]: z.ZodMiniOptional<ParameterNamed<Name>['schema']> };

export const coupling = keys({
  /**
   * By default `generalized` over a cell, and `beavers-joseph` over a permeability or a scan that is not periodic.
   */
  law: optional(oneOf('law', LAW_NAMES)),
  /**
   * The height of the interface above the highest solid point; 0 by default. The coefficients follow it with no
   * new cell solve. A negative one draws a warning, and is refused once the slip length is not positive.
   */
  offset: optional(inCellUnits(number)),
  /**
   * With inertia, the term X in p_pm = −n·Tn + X: 0 for `static` (the default), ρ|v|²/2 for `total`, and ρ(v·n)²/2
   * for `normal`. The one-way laws take `static` only.
   */
  balance: optional(oneOf('balance', FORCE_BALANCES)),
  ...lawParameters,
});

export const listedBed = keys({
  /** Its name in the results. By default its `tag`, or `bed 1`, `bed 2` and so on. */
  name: optional(name),
  /**
   * On boxes, its range along x. A missing range is the domain's. One bed may lie within another, which it
   * displaces.
   */
  x: optional(interval),
  /** Its range along y. */
  y: optional(interval),
  /** Its range along z. */
  z: optional(interval),
  ...bed.shape,
  /** Its own law and offset. By default the case's `interface`. */
  interface: optional(coupling),
});

/** One entry of `beds`. A single `bed` has fewer keys. */
export type BedDescription = z.input<typeof listedBed>;
