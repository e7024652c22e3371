// Where a bed lies, and how its cell is turned.
import type { Box } from '../../geometry/box.js';
import { turnedFrame } from '../../geometry/solids/frame.js';
import { identity, multiplied, squareMatrix, transpose, type Matrix } from '../../linalg/small-matrix.js';
import { normalised } from '../../linalg/vector.js';
import { placeTolerance, type Domain } from '../../model/domain.js';
import type { BedEntry } from './bed-list.js';
import { AXES } from './domain.js';
import type { Values } from './values.js';

/** On a mesh, a bed has neither a `top` nor a `box`, and its triangles carry its `number`. */
export interface BedPlace {
  domain: Domain;
  number: number;
  top?: number;
  box?: Box;
  /** That of the case file. */
  folder: string;
}

function readRanges({ given, values }: BedEntry, domain: Domain): Box {
  const { low, high } = domain.bounds;
  const ranges = low.map((start, axis) => {
    const [range, path] = [given[AXES[axis]], ['bed', AXES[axis]]];
    const [from, to] = range ? values.interval(range, path) : [start, high[axis]];
    if (Math.max(start - from, to - high[axis]) > placeTolerance(domain))
      throw values.error(
        path,
        `[${from}, ${to}] leaves the domain, which runs from ${start} to ${high[axis]}. Keep it inside`,
      );
    if (to - from <= 2 * placeTolerance(domain))
      throw values.error(path, "it is less than 2e-9 of the domain's length. Check the units");
    return [Math.max(from, start), Math.min(to, high[axis])];
  });
  return { low: ranges.map(([from]) => from), high: ranges.map(([, to]) => to) };
}

export function readPlace(entry: BedEntry, domain: Domain): Pick<BedPlace, 'top' | 'box'> {
  const { given, isListed, values } = entry;
  if (domain.kind === 'mesh') {
    const stray = (['top', ...AXES] as const).find((key) => given[key] !== undefined);
    if (stray) throw values.error(['bed', stray], "the mesh's regions place the bed. Leave it out");
    return {};
  }
  if (given.tag !== undefined) throw values.error(['bed', 'tag'], 'only a mesh has tags. Leave it out');
  if (given.z && values.dimension === 2) throw values.error(['bed', 'z'], 'the domain has no z axis. Leave it out');
  if (given.top === undefined && !isListed)
    throw values.error(['bed', 'top'], "is missing. Give the height of the bed's top");
  const up = AXES[values.dimension - 1];
  if (given.top !== undefined && given[up]) throw values.error(['bed', 'top'], `give "top" or "${up}", not both`);
  const top = given.top === undefined ? undefined : values.number(given.top, ['bed', 'top'], 'length');
  return { top, box: readRanges(entry, domain) };
}

/** The bed may fill the domain, but its `surface` cannot lie outside. */
export function checkSurface(surface: number, domain: Domain, values: Values): void {
  const up = values.dimension - 1;
  const [low, high] = [domain.bounds.low[up], domain.bounds.high[up]];
  if (surface > low + placeTolerance(domain) && surface <= high + placeTolerance(domain)) return;
  const place = `${AXES[up]} = ${Number(surface.toPrecision(12))}`;
  throw values.error(
    ['bed', 'top'],
    `the bed's surface, at ${place}, is outside the domain, which runs from ${low} to ${high}. Move it inside`,
  );
}

/** In a domain of boxes the cell's top stays up, so its first axis sets a turn about z. On a mesh the interface turns it. */
function axesFromFirst(direction: readonly number[], { given, values }: BedEntry, domain: Domain): Matrix {
  const refusal = (message: string): Error => values.error(['bed', 'firstAxis'], message);
  if (values.dimension === 2) throw refusal('only a 3D domain takes it. Turn the cell with "angle"');
  if (given.angle !== undefined) throw refusal('give "firstAxis" or "angle", not both');
  if (direction.every((entry) => entry === 0)) throw refusal('is no direction. Give one such as [1, 0, 0]');
  if (domain.kind === 'mesh') return identity(3);
  if (direction[0] === 0 && direction[1] === 0)
    throw refusal('it lies along z, where the cell\'s top points. Give a level direction, or take "angle" and "about"');
  const [cosine, sine] = normalised(direction.slice(0, 2));
  return squareMatrix([cosine, -sine, 0, sine, cosine, 0, 0, 0, 1]);
}

/** The domain's axes on those of a cell of this dimension, as rows. By default the last axis of both points up. */
export function readCellAxes(entry: BedEntry, cellDimension: number, domain: Domain): Matrix {
  const { given, values } = entry;
  const { angle, about, plane, firstAxis } = given;
  const { dimension } = values;
  if (plane && cellDimension === dimension)
    throw values.error(['bed', 'plane'], 'it is for a 3D cell in a 2D domain. Leave it out');
  if (about && dimension === 2) throw values.error(['bed', 'about'], 'a 2D domain turns about z alone. Leave it out');
  if (about && angle === undefined) throw values.error(['bed', 'angle'], 'is missing, and "about" needs it');
  if (about?.every((entry) => entry === 0))
    throw values.error(['bed', 'about'], 'is no direction. Give one such as [0, 0, 1]');
  if (firstAxis) return axesFromFirst(firstAxis, entry, domain);
  const unturned =
    cellDimension === dimension
      ? identity(dimension)
      : [...(plane ?? 'xz')].map((axis) => identity(3)['xyz'.indexOf(axis)]);
  const turned = turnedFrame({ angle, about })
    .slice(0, dimension)
    .map((axis) => axis.slice(0, dimension));
  return multiplied(transpose(turned), unturned);
}
