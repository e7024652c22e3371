import type { Matrix } from '../../linalg/small-matrix.js';
import type { Triple } from '../pore-image.js';
import type { SolidCell, SolidField } from '../solid-field.js';
import { solidCell } from './cell.js';
import type { SolidShape } from './shapes.js';

/** A shape with a permeability, in cell units², is porous. */
export type PorousShape = SolidShape & { permeability?: number };

const EMPTY: SolidField = { spans: () => [] };

/** The medium made by repeating shapes of which some may be porous. */
export function porousCell(size: Triple, shapes: readonly PorousShape[], turn?: Matrix): SolidCell {
  const cell = solidCell(size, shapes, turn);
  const permeabilities = new Set(shapes.flatMap(({ permeability }) => permeability ?? []));
  if (permeabilities.size === 0) return cell;

  function fieldOf(permeability?: number): SolidField {
    const chosen = shapes.filter((shape) => shape.permeability === permeability);
    return chosen.length > 0 ? solidCell(size, chosen, turn).periodic : EMPTY;
  }
  const porous = [...permeabilities].map((permeability) => ({ field: fieldOf(permeability), permeability }));
  return { ...cell, hasOnlyRoundGrains: false, phases: { solid: fieldOf(), porous } };
}
