import * as z from 'zod/mini';
import type { PlaneCell, PlaneShape } from '../../geometry/plane/cell.js';
import { extent, planeShape, planeShapeError } from './plane-shapes.js';
import { rheologyKeys, type RheologyDescription } from '../case/rheology-schema.js';
import { checkLimit } from '../../io/limits.js';
import { expecting, errorAt, keys, length, limited, pair, quantity, text } from '../../io/schema.js';
import { knownSpelling } from '../../io/text/words.js';
import { validateTyped, withKnownSpellings } from '../../io/typed-input.js';
import type { SolidShape } from '../../geometry/solids/shapes.js';
import type { Turn } from '../../geometry/solids/frame.js';
import type { Triple } from '../../geometry/pore-image.js';

const MAX_ASPECT = 1000;

const SOLID_SHAPES: SolidDescription['shape'][] = [
  'sphere',
  'ellipsoid',
  'box',
  'cylinder',
  'stl',
  'gyroid',
  'schwarz-p',
  'diamond',
  'formula',
];

/** A shape as a 3D cell file gives it. The path of an STL file is relative to the cell file. */
export type SolidDescription = (
  | Exclude<SolidShape, { shape: 'surface' | 'formula' }>
  | { shape: 'formula'; inside: string }
  | ({ shape: 'stl'; file: string; scale?: number; center?: Triple } & Turn)
) &
  Pick<PlaneShape, 'phase' | 'conductivity' | 'permeability'>;

interface CellOf<Size, Shape> {
  /** For editors. The program ignores it. */
  $schema?: string;
  description?: string;
  /** The period; 1 along each axis by default. */
  size?: Size;
  /** What 1 in this description measures: metres, or text with a unit. */
  length?: number | string;
  solids: readonly Shape[];
}

export interface PlaneCellDescription extends CellOf<readonly [number, number], PlaneShape> {
  /** The cell is a layer between two walls this far apart, in cell units. */
  depth?: number;
  /** A non-Newtonian fluid, and the mean pressure gradients at which its flux is wanted. */
  fluid?: { viscosity: number | string; rheology: RheologyDescription };
  gradients?: readonly (readonly [number | string, number | string])[];
}

/** What a cell file holds. */
export type CellDescription = PlaneCellDescription | CellOf<readonly [number, number, number], SolidDescription>;

export interface CellInput {
  cell: PlaneCell;
  /** Metres in one cell unit. */
  length: number | null;
}

/** The keys that 2D and 3D cell files share. */
export const CELL_KEYS = {
  /** For editors. The program ignores it. */
  $schema: z.optional(text),
  /** Free text. */
  description: z.optional(text),
  /** What 1 in this file measures. With it, sizes may carry units, and K is also given in m² and mD. */
  length: z.optional(length),
};

export const planeCellFile = keys({
  ...CELL_KEYS,
  /** The period; [1, 1] by default. */
  size: z.optional(pair(extent, 'the period [width, height]')),
  /** The grains. They may overlap, touch and cross the edges. Walls closer than 1e-9 of the period touch. */
  solids: limited(planeShape, 'a list of shapes', 'shapes'),
  /** The cell is a layer between two walls this far apart, and the flow is the mean over its depth. */
  depth: z.optional(extent),
  /** A non-Newtonian fluid. K and the interface coefficients stay the Newtonian ones. */
  fluid: z.optional(
    keys({
      /** μ. */
      viscosity: quantity('viscosity'),
      /** The law of its viscosity. */
      rheology: rheologyKeys,
    }),
  ),
  /** The mean pressure gradients at which that fluid's flux is wanted. The result gains a `flowCurve`. */
  gradients: z.optional(
    z.array(pair(quantity('force per volume'), 'a gradient [∂p/∂x, ∂p/∂y]'), expecting('a list of pressure gradients')),
  ),
});

/** What a cell file holds, with the schema's spelling of its keys, so that it can be looked into before it is checked. */
export function respeltCell(document: unknown, source: string): unknown {
  return withKnownSpellings(planeCellFile, document, source);
}

/** Whether a checked 2D cell file asks for the flux of a non-Newtonian fluid. */
export function asksForFlow(document: unknown): document is PlaneCellDescription {
  const { fluid, gradients } = document as PlaneCellDescription;
  return fluid !== undefined || gradients !== undefined;
}

/** Whether a cell file means 3D: by its size, or by its first shape. */
export function isSolidCell(document: unknown): boolean {
  const { size, solids } = (document ?? {}) as { size?: unknown; solids?: ({ shape?: unknown } | null)[] };
  return (
    (Array.isArray(size) && size.length > 2) || knownSpelling(String(solids?.[0]?.shape), SOLID_SHAPES) !== undefined
  );
}

/** The limits that 2D and 3D cells share. */
export function checkCell(size: readonly number[], shapeCount: number, source: string): void {
  if (Math.max(...size) > MAX_ASPECT * Math.min(...size)) {
    throw errorAt(
      source,
      ['size'],
      `one side is more than ${MAX_ASPECT} times another. Repeat the cell along its short side`,
    );
  }
  if (!size.every((side) => side > 1e-30 && side < 1e30)) {
    throw errorAt(source, ['size'], 'must lie between 1e-30 and 1e30. Give the physical scale as "length"');
  }
  if (shapeCount === 0) {
    throw errorAt(source, ['solids'], 'there is no solid, so the permeability is infinite. Add at least one shape');
  }
}

/** Checks the content of a 2D cell file. `source` names it in messages. */
export function parseCell(document: unknown, source: string): CellInput {
  const { size = [1, 1], length = null, solids, depth } = validateTyped(planeCellFile, document, source);
  checkCell(size, solids.length, source);
  const vertices = solids.reduce((count, shape) => count + (shape.shape === 'polygon' ? shape.vertices.length : 0), 0);
  checkLimit('vertices', vertices, `${source}: solids`);
  solids.forEach((shape, index) => {
    const cause = planeShapeError(shape, size);
    if (cause) throw errorAt(source, ['solids', index], cause);
  });
  return { cell: { size, solids, ...(depth && { depth }) }, length };
}
