// The keys of a case that are in terms of hydraulic head and conductivity.
import { uniform, type Field, type Fluid } from '../../model/case.js';
import { pressureOfHead, STANDARD_GRAVITY, type Hydraulics } from '../../model/head.js';
import { unreachable } from '../../base/errors.js';
import type { CaseDescription } from './schema.js';
import type { Given, Path, Values } from './values.js';

/** Undefined unless the case gives a head or a conductivity. */
export function readHydraulics(
  description: CaseDescription,
  { density }: Fluid,
  values: Values,
): Hydraulics | undefined {
  const { bed, beds = [], boundary = [], time, gravity } = description;
  const hasConductivity = [bed, ...beds].some((one) => one?.conductivity !== undefined);
  const hasHead = [...boundary, time?.initial].some((part) => part?.head !== undefined);
  if (!hasConductivity && !hasHead) return undefined;
  if (density === undefined)
    throw values.error(
      ['fluid', 'density'],
      `is missing, and a ${hasHead ? 'head' : 'conductivity'} needs it. Water has 998 kg/m3`,
    );
  const g = values.vector(gravity ?? Array<number>(values.dimension).fill(0), ['gravity'], 'acceleration');
  return { specificWeight: density * (Math.hypot(...g) || STANDARD_GRAVITY), weight: g.map((part) => density * part) };
}

/** The pressure of a given head. */
export function readHead(given: Given, path: Path, hydraulics: Hydraulics | undefined, values: Values): Field {
  if (!hydraulics) return unreachable('a case gives a head, and has no weight');
  const head = values.field(given, path, 'head');
  const { constant, ...traits } = head;
  if (constant !== undefined && !hydraulics.weight.some(Boolean)) return uniform(hydraulics.specificWeight * constant);
  const pressure: Field = (point, time) => pressureOfHead(hydraulics, head(point, time), point);
  return Object.assign(pressure, traits);
}
