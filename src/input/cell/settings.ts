import * as z from 'zod/mini';
import { InputError } from '../../base/errors.js';
import { option } from '../../base/option-names.js';
import type { Boundary } from '../../offline/voxel/options.js';
import { count, expecting, flag, fraction, number, text, inCellUnits, measuring, positive } from '../../io/schema.js';

/** The default `tol` of 2D shapes. */
export const PLANE_TOLERANCE = 1e-6;

/** The options of `interstice cell` that bear on its numbers. A result records those that were given. */
export interface CellSettings {
  /** "lbm" computes the permeability alone, by lattice Boltzmann: a check that shares no solver with the default. */
  method?: 'lbm';
  /** The relative error wanted. By default 1e-6 for 2D shapes, 1e-2 for 3D shapes, and 1e-3 of an image's solver. */
  tol?: number;
  /** Also compute the interface coefficients. For 2D shapes they are always computed. */
  interface?: boolean;
  /** The interface's height above the highest solid point, in cell units; 0 by default. */
  offset?: number;
  /** One direction only, for an image or 3D shapes. It is also that of the flux in `peclet` and `reynolds`. */
  axis?: 'x' | 'y' | 'z';
  /** The most solver steps for one flow problem, for an image or 3D shapes; 1000 by default on the staggered grid. */
  maxIterations?: number;
  /** Of an STL file or a list of spheres: the sides of the box that repeats, in the file's unit. */
  box?: number[];
  /** What 1 in such a file measures, such as "mm" or "0.5 mm". */
  unit?: string;
  /** The values of an image that are pore: one, a list, or a text such as "0..89", "dark" or "bright". */
  pore?: string | number | readonly number[];
  /** The voxel's edge: metres, or text with a unit, or one edge for each axis. By default the file's own. */
  voxel?: string | number;
  /** A 2D sample is a layer between two walls this far apart: text with a unit, or a number of pixels or cell units. */
  depth?: string | number;
  /** The values of an image that are porous, with their permeabilities, such as "1=20mD,2..9=0.5mD". A bare one is in voxel². */
  porous?: string;
  /** Of a raw file: voxels along x, y and z, with x fastest. */
  shape?: number[];
  /** Of a raw file, such as "uint16be"; "uint8" by default. */
  dtype?: string;
  /** Of a raw file: the bytes to skip before its values. */
  header?: number;
  /** The name of the image, in a file that holds several. */
  array?: string;
  /** Ranges along x, y and z, such as "0:100,0:100,0:100". The end is excluded. */
  crop?: string;
  /** What lies outside the sample, and is a wall: "cylinder" for all beyond a round core, or values as for `pore`. */
  mask?: string | number | readonly number[];
  /** A median filter of 3 voxels along each axis, before the threshold. */
  denoise?: boolean;
  /** Joins this many voxels along each axis. Results are in the joined voxels. */
  bin?: number;
  /** By default periodic if an image's opposite faces match, and otherwise sealed. */
  boundary?: Boundary;
  /** Also solve with each voxel cut into this many along each axis, and extrapolate. */
  refine?: number;
  /** Also compute the diffusivity, the formation factor and the tortuosity. */
  diffusion?: boolean;
  /** The conductivity of each phase, as "pore=1,solid=10" or by keys. An image's values may stand for the names. */
  conductivity?: string | Readonly<Record<string, number>>;
  /** Also compute the permeability of a 2D cell along z. */
  axial?: boolean;
  /** The Péclet numbers at which the dispersion is wanted. `true` chooses some. */
  peclet?: boolean | number | readonly number[];
  /** The Reynolds numbers at which the apparent permeability is wanted. `true` chooses some. */
  reynolds?: boolean | number | readonly number[];
  /** The length in those numbers: cell units, or text with a unit. One cell unit by default. */
  grain?: number | string;
  /** Also measure the specific surface, the pore sizes, and the porosity along each axis. */
  morphology?: boolean;
  /** All of these but `conductivity`, as far as the input has them. */
  all?: boolean;
}

const MOST_FLOW_NUMBERS = 100;
const wantedNumbers = expecting(`a list of 1 to ${MOST_FLOW_NUMBERS} numbers from 0 up, such as 1,10,100`);
const flowNumber = z.number(wantedNumbers).check(z.gte(0, wantedNumbers));
const flowNumberList = z
  .array(flowNumber)
  .check(z.minLength(1, wantedNumbers), z.maxLength(MOST_FLOW_NUMBERS, wantedNumbers));
const flowNumbers = z.optional(z.union([flag, flowNumber, flowNumberList], wantedNumbers));
const boxSides = expecting('three sides, such as 10x10x20');
const byteCount = expecting('a whole number of bytes, such as 512');

export const CELL_SETTINGS = {
  method: z.optional(z.literal('lbm', expecting('lbm, or left out'))),
  tol: z.optional(fraction('1e-6')),
  interface: z.optional(flag),
  offset: z.optional(inCellUnits(number)),
  axis: z.optional(z.enum(['x', 'y', 'z'], expecting('x, y or z'))),
  maxIterations: z.optional(count),
  box: z.optional(z.array(positive, boxSides).check(z.length(3, boxSides))),
  unit: z.optional(text),
  pore: z.optional(z.union([text, number, z.array(number)], expecting('a value, a list of values, or text'))),
  voxel: z.optional(
    measuring(z.union([text, number], expecting('a length, such as "5.3um"')), {
      quantity: 'length',
      isCellUnit: true,
    }),
  ),
  shape: z.optional(z.array(count, expecting('a list of sizes [x, y, z]'))),
  dtype: z.optional(text),
  depth: z.optional(z.union([text, number], expecting('a length, such as "5um", or a number of pixels'))),
  porous: z.optional(text),
  header: z.optional(z.int(byteCount).check(z.gte(0, byteCount))),
  array: z.optional(text),
  crop: z.optional(text),
  mask: z.optional(z.union([text, number, z.array(number)], expecting('cylinder, a value, a list of values, or text'))),
  denoise: z.optional(flag),
  bin: z.optional(measuring(count, { quantity: 'ratio', scalesCellUnit: true })),
  boundary: z.optional(z.enum(['periodic', 'sealed', 'mirror'], expecting('periodic, sealed or mirror'))),
  refine: z.optional(count),
  diffusion: z.optional(flag),
  conductivity: z.optional(
    z.union([text, z.record(text, number)], expecting('a number for each phase, such as "pore=1,solid=10"')),
  ),
  axial: z.optional(flag),
  peclet: flowNumbers,
  reynolds: flowNumbers,
  grain: z.optional(inCellUnits(z.union([number, text], expecting('a length, such as 0.5 or "120um"')))),
  morphology: z.optional(flag),
  all: z.optional(flag),
};

export type InputKind = '2D shapes' | '3D shapes' | 'images';

const ON_GRIDS: InputKind[] = ['images', '3D shapes'];
const ALL_KINDS: InputKind[] = ['2D shapes', ...ON_GRIDS];

/** The settings that ask for more coefficients, and the kinds of input for which each is computed. */
const COMPUTED_FOR = {
  diffusion: ALL_KINDS,
  conductivity: ALL_KINDS,
  axial: ['2D shapes', 'images'] as InputKind[],
  peclet: ALL_KINDS,
  reynolds: ALL_KINDS,
  morphology: ALL_KINDS,
};

type Request = keyof typeof COMPUTED_FOR;
const REQUESTS = Object.keys(COMPUTED_FOR) as Request[];

const isGiven = (value: unknown): boolean => (value ?? false) !== false;

/** Whether a coefficient is asked for, by its own setting or by `all`. */
export function isRequested(key: Request, settings: CellSettings, kind: InputKind): boolean {
  const isAmongAll = key !== 'conductivity' && COMPUTED_FOR[key].includes(kind);
  return isGiven(settings[key] ?? (isAmongAll && settings.all));
}

export const asksForMore = (settings: CellSettings, kind: InputKind): boolean =>
  REQUESTS.some((key) => isRequested(key, settings, kind));

const hasMeanFlow = (settings: CellSettings, kind: InputKind): boolean =>
  isRequested('peclet', settings, kind) || isRequested('reynolds', settings, kind);

function checkRequests(settings: CellSettings, kind: InputKind, name: string): void {
  const refused = REQUESTS.find((key) => isGiven(settings[key]) && !COMPUTED_FOR[key].includes(kind));
  if (refused ?? (settings.all && !asksForMore(settings, kind)))
    throw new InputError(`${name}: ${option(refused ?? 'all')} is not computed for ${kind}. Leave it out.`);
  if (settings.grain !== undefined && !hasMeanFlow(settings, kind)) {
    throw new InputError(
      `${name}: ${option('grain')} is the length in the numbers of ${option('peclet')} and ${option('reynolds')}. ` +
        'Add one of those, or leave it out.',
    );
  }
}

/** The settings that only some kinds of input take, and what to do instead. */
const RESTRICTED: Partial<Record<keyof CellSettings, { kinds: InputKind[]; hint?: string }>> = {
  axis: { kinds: ON_GRIDS },
  maxIterations: { kinds: ON_GRIDS },
  box: { kinds: ['3D shapes'] },
  unit: { kinds: ['3D shapes'] },
  pore: { kinds: ['images'] },
  voxel: { kinds: ['images'], hint: 'Give "length" in the cell file' },
  shape: { kinds: ['images'] },
  dtype: { kinds: ['images'] },
  depth: { kinds: ['images', '2D shapes'] },
  porous: { kinds: ['images'], hint: 'Give "permeability" on a shape' },
  header: { kinds: ['images'] },
  array: { kinds: ['images'] },
  crop: { kinds: ['images'] },
  mask: { kinds: ['images'] },
  denoise: { kinds: ['images'] },
  bin: { kinds: ['images'] },
  boundary: { kinds: ['images'], hint: 'A cell of shapes is always periodic: leave it out' },
  refine: { kinds: ['images'], hint: 'Lower the tolerance instead' },
};

/** Refuses a setting that would have no effect on this kind of input. `name` names the input. */
export function checkSettings(settings: CellSettings, kind: InputKind, name: string): void {
  const onLattice = settings.method === 'lbm';
  const beyondLattice = (['interface', 'offset', 'refine', 'depth', 'porous', 'all', ...REQUESTS] as const).find(
    (key) => isGiven(settings[key]),
  );
  if (onLattice && beyondLattice) {
    throw new InputError(
      `${name}: ${option(beyondLattice)} does not apply to ${option('method', 'lbm')}. Leave out one of them.`,
    );
  }
  checkRequests(settings, kind, name);
  for (const [key, { kinds, hint = 'Leave it out' }] of Object.entries(RESTRICTED)) {
    if (onLattice && kinds === ON_GRIDS) continue;
    if (key === 'axis' && hasMeanFlow(settings, kind)) continue;
    if (settings[key as keyof CellSettings] === undefined || kinds.includes(kind)) continue;
    throw new InputError(`${name}: ${option(key)} applies to ${kinds.join(' and ')}, not to ${kind}. ${hint}.`);
  }
  const brinkman = (['depth', 'porous'] as const).find((key) => settings[key] !== undefined);
  if (kind === 'images' && brinkman && settings.interface) {
    throw new InputError(
      `${name}: ${option('interface')} takes a bed of solid grains, with no ${option(brinkman)}. Leave out one of them.`,
    );
  }
  if (kind !== '2D shapes' && settings.offset !== undefined && !settings.interface) {
    throw new InputError(
      `${name}: ${option('offset')} places the interface, which ${kind} have only with ${option('interface')}. Add that.`,
    );
  }
}
