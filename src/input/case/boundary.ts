import type { Expression } from '../../base/expression/expression.js';
import { memo } from '../../base/memo.js';
import { uniform, type BoundaryPiece, type Condition, type Field, type FlowCase } from '../../model/case.js';
import {
  boundaryFaces,
  breaksAlong,
  placeTolerance,
  sideHolds,
  sideNames,
  type BoxDomain,
  type Domain,
  type MeshDomain,
  type Side,
} from '../../model/domain.js';
import { boundsOf, middleOf, type Box } from '../../geometry/box.js';
import { checkLimit } from '../../io/limits.js';
import { unknownWord } from '../../io/schema.js';
import type { Hydraulics } from '../../model/head.js';
import { AXES } from './domain.js';
import { readHead } from './head.js';
import { checkTag, GROUP_KINDS } from './mesh.js';
import type { CaseDescription } from './schema.js';
import { hasWholeFluxes } from './sweep.js';
import type { Given, Path, Values } from './values.js';

type Piece = NonNullable<CaseDescription['boundary']>[number];

const KINDS = ['velocity', 'flux', 'rate', 'pressure', 'head', 'traction', 'slip'] as const;

function readCondition(piece: Piece, path: Path, hydraulics: Hydraulics | undefined, values: Values): Condition {
  const kinds = KINDS.filter((kind) => piece[kind] !== undefined);
  if (kinds.length !== 1) {
    const cause = kinds.length > 1 ? `it has both ${kinds[0]} and ${kinds[1]}` : 'it has no condition';
    throw values.error(path, `${cause}. Give one of ${KINDS.join(', ')}`);
  }
  const { velocity, flux, pressure, head, traction } = piece;
  const key = [...path, kinds[0]];
  if (velocity) return { kind: 'velocity', velocity: values.vectorField(velocity, key, 'velocity') };
  if (traction) return { kind: 'traction', traction: values.vectorField(traction, key, 'pressure') };
  if (flux !== undefined) return { kind: 'flux', flux: values.field(flux, key, 'velocity') };
  if (pressure !== undefined) return { kind: 'pressure', pressure: values.field(pressure, key, 'pressure') };
  if (head !== undefined) return { kind: 'pressure', pressure: readHead(head, key, hydraulics, values) };
  return piece.slip ? { kind: 'slip' } : { kind: 'flux', flux: uniform(0) };
}

function variesInSpace(expression: Expression, dimension: number): boolean {
  if (typeof expression === 'number') return false;
  if ('axis' in expression) return expression.axis < dimension;
  return expression.operands.some((operand) => variesInSpace(operand, dimension));
}

/** `isWhole` says that fluxes are volumes per time, and not per unit depth. */
function readRate(rate: Given, path: Path, isWhole: boolean, values: Values): Field {
  const quantity = isWhole ? 'volume rate' : 'volume rate per depth';
  if (variesInSpace(values.expression(rate, path, quantity), values.dimension))
    throw values.error(path, 'it is the volume through the whole piece. For a profile of your own, give "flux"');
  return values.field(rate, path, quantity);
}

/** The ranges of a piece, with the key of each. */
function rangesOf({ range }: Piece, path: Path, values: Values): [readonly Given[], Path][] {
  if (!range) return [];
  const key = [...path, 'range'];
  if (Array.isArray(range[0]) !== (values.dimension === 3))
    throw values.error(key, values.dimension === 3 ? 'give two ranges, in the order x, y, z' : 'give one range');
  return values.dimension === 3 ? range.map((part, k) => [part as Given[], [...key, k]]) : [[range as Given[], key]];
}

/** The faces are sought among all the blocks into which the ends of boxes and `cuts` part the domain's bounds. */
function facesWithinLimit(domain: BoxDomain, cuts: Box[], values: Values): Side[] {
  const blocks = domain.periodic.reduce((count, _, axis) => count * (breaksAlong(domain, axis, cuts).length - 1), 1);
  checkLimit('blocks', blocks, `${values.source}: boundary`);
  return boundaryFaces(domain, cuts);
}

function readSide(piece: Piece, path: Path, domain: BoxDomain, allFaces: Side[], values: Values): Side {
  const names = sideNames(values.dimension).flat();
  if (piece.tag !== undefined) throw values.error([...path, 'tag'], 'only a mesh has tags. Give a side');
  if (piece.side === undefined) throw values.error([...path, 'side'], `is missing. Give one of ${names.join(', ')}`);
  const index = names.indexOf(piece.side);
  if (index < 0) throw values.error([...path, 'side'], unknownWord('side', piece.side, names));
  const [axis, sign] = [Math.floor(index / 2), index % 2 ? 1 : -1] as const;
  const tolerance = placeTolerance(domain);

  let faces = allFaces.filter((face) => face.axis === axis && face.sign === sign);
  if (faces.length === 0)
    throw values.error(path, `the domain is periodic in ${AXES[axis]}, so it has no ${piece.side} side. Remove one`);
  if (piece.at !== undefined) {
    const at = values.number(piece.at, [...path, 'at'], 'length');
    const places = [...new Set(faces.map(({ within }) => within.low[axis]))].join(', ');
    faces = faces.filter(({ within }) => Math.abs(within.low[axis] - at) <= tolerance);
    if (faces.length === 0)
      throw values.error([...path, 'at'], `no ${piece.side} side lies at ${AXES[axis]} = ${at}. Give one of ${places}`);
  }

  let { low, high } = boundsOf(faces.map(({ within }) => within));
  rangesOf(piece, path, values).forEach(([range, key], k) => {
    const along = k < axis ? k : k + 1;
    const [from, to] = values.interval(range, key);
    if (from < low[along] - tolerance || to > high[along] + tolerance) {
      const extent = `from ${AXES[along]} = ${low[along]} to ${high[along]}`;
      throw values.error(
        key,
        `[${from}, ${to}] reaches off the ${piece.side} side, which runs ${extent}. Keep it within`,
      );
    }
    [low, high] = [low.with(along, from), high.with(along, to)];
  });
  return { axis, sign, within: { low, high } };
}

function readTag(piece: Piece, path: Path, domain: MeshDomain, values: Values): { tag: string } {
  const stray = (['side', 'range', 'at'] as const).find((key) => piece[key] !== undefined);
  if (stray || piece.tag === undefined)
    throw values.error(
      [...path, stray ?? 'tag'],
      `on a mesh, give the name of a physical ${GROUP_KINDS[values.dimension - 1]} as "tag", and no side`,
    );
  const tag = String(piece.tag);
  checkTag(tag, [...domain.facets.keys()], values.dimension - 1, [...path, 'tag'], values);
  return { tag };
}

/** Each piece must take some of the boundary, and no two the same. */
function checkCover(sides: Side[], domain: BoxDomain, values: Values): void {
  const cuts = sides.map(({ within }) => within);
  const unused = new Set(sides.keys());
  const numbers = [...sides.keys()];
  const margin = placeTolerance(domain) / 4;
  for (const { axis, sign, within } of facesWithinLimit(domain, cuts, values)) {
    const middle = middleOf(within);
    const owners = numbers.filter((k) => sideHolds(sides[k], axis, sign, middle, margin));
    if (owners.length > 1)
      throw values.error(['boundary', owners[1]], `it overlaps boundary[${owners[0]}]. Give each its own range`);
    unused.delete(owners[0]);
  }
  for (const k of unused) throw values.error(['boundary', k, 'range'], 'no boundary lies there. Move it onto the side');
}

/** A piece is called after its side, with a number if several share that. */
function namesOf(pieces: Piece[], values: Values): string[] {
  const plain = pieces.map(({ name, side, tag }) => String(name ?? side ?? tag));
  const byName = new Map<string, number[]>();
  plain.forEach((name, k) => memo(byName, name, () => []).push(k));
  const names = plain.map((name, k) => {
    const sharers = byName.get(name) ?? [];
    return sharers.length > 1 && pieces[k].name === undefined ? `${name}-${sharers.indexOf(k) + 1}` : name;
  });
  const repeated = names.findIndex((name, k) => names.indexOf(name) < k);
  if (repeated >= 0) throw values.error(['boundary', repeated, 'name'], 'another piece has this name. Change one');
  return names;
}

function placesOf(pieces: Piece[], domain: Domain, values: Values): BoundaryPiece['place'][] {
  if (domain.kind === 'mesh') return pieces.map((piece, k) => readTag(piece, ['boundary', k], domain, values));
  if (pieces.length === 0) return [];
  const faces = facesWithinLimit(domain, [], values);
  const sides = pieces.map((piece, k) => readSide(piece, ['boundary', k], domain, faces, values));
  checkCover(sides, domain, values);
  return sides;
}

export function readBoundary(
  description: CaseDescription,
  { domain, hydraulics }: Pick<FlowCase, 'domain' | 'hydraulics'>,
  values: Values,
): BoundaryPiece[] {
  const pieces = description.boundary ?? [];
  const places = placesOf(pieces, domain, values);
  return namesOf(pieces, values).map((name, k) => {
    const [{ matrixPressure, rate }, path] = [pieces[k], ['boundary', k]];
    const piece: BoundaryPiece = {
      name,
      place: places[k],
      condition: readCondition(pieces[k], path, hydraulics, values),
    };
    if (rate !== undefined)
      piece.rate = readRate(rate, [...path, 'rate'], hasWholeFluxes(description.domain, values.dimension), values);
    if (matrixPressure === undefined) return piece;
    return { ...piece, matrixPressure: values.field(matrixPressure, [...path, 'matrixPressure'], 'pressure') };
  });
}
