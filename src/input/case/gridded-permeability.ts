// K on the rectangles of a grid: given there, or that of the cell which each rectangle names.
import { defaultUnit, readUnit } from '../../base/units.js';
import { pointText, type PermeableBed } from '../../model/case.js';
import { placeTolerance, type BoxDomain, type MeshDomain } from '../../model/domain.js';
import { boundsOf, holds, intersection, type Box } from '../../geometry/box.js';
import { cross, minus, type Point } from '../../geometry/plane/point.js';
import { cornerFactor, rectangleAt, stepAt, type Gridded, type GridOverBed } from '../../model/gridded.js';
import { pathFrom } from '../../io/disk/files.js';
import { isGrdecl } from '../../io/grdecl/keywords.js';
import { misreadingText } from '../../io/schema.js';
import { fromTable, readGridFile } from './grid-file.js';
import type { MeasureOfK } from './permeability.js';
import type { Values } from './values.js';
import type { BedPlace } from './bed-place.js';
import type { GridDescription } from './bed-schema.js';

const PATH = ['bed', 'permeability'];

type GriddedBed = Pick<PermeableBed, 'permeability' | 'content' | 'steps' | 'cornerFactor'>;

/** The parts of a domain of boxes that a bed fills. */
function boxesOfBed(domain: BoxDomain, { box = domain.bounds, top = box.high[1] }: BedPlace): Box[] {
  const filled = { low: box.low, high: [box.high[0], top] };
  const parts = domain.boxes.flatMap((own) => intersection(own, filled, placeTolerance(domain)) ?? []);
  return parts.length > 0 ? parts : [filled];
}

function bedBounds(place: BedPlace): Box {
  const { domain, number } = place;
  if (domain.kind === 'boxes') return boundsOf(boxesOfBed(domain, place));
  const corners = domain.triangles.flatMap(({ nodes, bed }) => (bed === number ? nodes : []));
  return boundsOf(corners.map((node) => ({ low: domain.nodes[node], high: domain.nodes[node] })));
}

async function readValues(given: GridDescription, folder: string, values: Values): Promise<Gridded> {
  const { file, values: table, cells } = given;
  const isDeck = file !== undefined && isGrdecl(file);
  const stray = (['shape', 'slice'] as const).find((key) => given[key] !== undefined && !isDeck);
  if (stray) throw values.error([...PATH, stray], 'only a GRDECL file takes it. Leave it out');
  if (given.array !== undefined && !/\.(npz|vt[ki])$/i.test(file ?? ''))
    throw values.error([...PATH, 'array'], 'only an NPZ or VTK file takes it. Leave it out');
  if (file !== undefined && table) throw values.error(PATH, 'give "file" or "values", not both');
  if (isDeck && cells) throw values.error([...PATH, 'cells'], 'a GRDECL file gives K itself. Leave it out');
  if (file !== undefined) return readGridFile(pathFrom(folder, file), given, `${values.source}: ${values.keyOf(PATH)}`);

  const rows = table ?? cells?.map((_, layer) => [layer]);
  if (!rows) throw values.error(PATH, 'give its "file", its "values" or its "cells"');
  const ragged = rows.findIndex((row) => row.length !== rows[0].length);
  if (ragged < 0)
    return fromTable({ rows: rows.length, columns: rows[0].length, at: (row, column) => rows[row][column] });
  throw values.error([...PATH, 'values', ragged], `must have ${rows[0].length} entries, as the first row has`);
}

function inactiveError(point: ArrayLike<number>, values: Values): Error {
  const hint = 'Give it a small K, with ACTNUM 1 and a porosity above zero';
  return values.error(PATH, `the bed reaches an inactive cell at ${pointText(point)}. ${hint}`);
}

/** The middle of an inactive cell in the bed. A solver's own points could miss a thin layer of them. */
function inactivePoint({ lines, components }: Gridded, place: BedPlace): Point | undefined {
  const { domain, number } = place;
  const [K] = components;
  if (!K.some(Number.isNaN)) return undefined;
  const parts = domain.kind === 'boxes' ? boxesOfBed(domain, place).map(boxPart) : triangleParts(domain, number);
  const middle = (axis: number, step: number): number => (lines[axis][step] + lines[axis][step + 1]) / 2;
  for (const { bounds, contains } of parts) {
    const [first, last] = [bounds.low, bounds.high].map((corner) => lines.map((along, k) => stepAt(along, corner[k])));
    for (let row = first[1]; row <= last[1]; row++) {
      for (let column = first[0]; column <= last[0]; column++) {
        const point: Point = [middle(0, column), middle(1, row)];
        if (Number.isNaN(K[column + (lines[0].length - 1) * row]) && contains(point)) return point;
      }
    }
  }
  return undefined;
}

interface BedPart {
  bounds: Box;
  contains(point: Point): boolean;
}

const boxPart = (bounds: Box): BedPart => ({ bounds, contains: (point) => holds(bounds, point) });

function triangleParts({ triangles, nodes }: MeshDomain, number: number): BedPart[] {
  return triangles
    .filter(({ bed }) => bed === number)
    .map((triangle) => {
      const corners = triangle.nodes.slice(0, 3).map((node): Point => [nodes[node][0], nodes[node][1]]);
      function contains(point: Point): boolean {
        const sides = corners.map((corner, k) => cross(minus(corner, point), minus(corners[(k + 1) % 3], point)));
        return sides.every((side) => side >= 0) || sides.every((side) => side <= 0);
      }
      return { bounds: boundsOf(corners.map((corner) => ({ low: corner, high: corner }))), contains };
    });
}

/** Stretches a grid over the given ranges, or else over the bed. */
export async function readGrid(given: GridDescription, place: BedPlace, values: Values): Promise<GridOverBed> {
  const { domain, folder } = place;
  if (values.dimension !== 2) throw values.error(PATH, 'a grid of values is for 2D domains. Give a formula');
  const { lines, components } = await readValues(given, folder, values);
  const { low, high } = bedBounds(place);
  const stretched = (['x', 'y'] as const).map((key, axis) => {
    const range = given[key];
    const [from, to] = range ? values.interval(range, [...PATH, key]) : [low[axis], high[axis]];
    if (Math.max(from - low[axis], high[axis] - to) > placeTolerance(domain))
      throw values.error([...PATH, key], `must cover the bed, which runs from ${low[axis]} to ${high[axis]}`);
    return lines[axis].map((line) => from + ((to - from) * line) / lines[axis][lines[axis].length - 1]);
  });
  const inactive = isGrdecl(given.file ?? '') && inactivePoint({ lines: stretched, components }, place);
  if (inactive) throw inactiveError(inactive, values);
  const margin = placeTolerance(domain);
  const inBed = stretched.map((along, axis) => [stepAt(along, low[axis] + margin), stepAt(along, high[axis] - margin)]);
  return { lines: stretched, components, inBed };
}

/** Refuses the first value that is not `valid`. */
function checkValues(
  { lines, components }: Gridded,
  valid: (value: number) => boolean,
  hint: string,
  values: Values,
): void {
  const columns = lines[0].length - 1;
  for (const component of components) {
    for (let k = 0; k < component.length; k++) {
      if (valid(component[k])) continue;
      const place = `column ${(k % columns) + 1} of row ${lines[1].length - 1 - Math.floor(k / columns)} from the top`;
      throw values.error(PATH, `it is ${component[k]} in ${place}. ${hint}`);
    }
  }
}

/** `meanIn` gives √(K₁₁K₂₂) of a rectangle, in any unit. `diagonals` are K₁₁ and K₂₂, unless the grid holds those itself. */
function bedOn(
  grid: GridOverBed,
  permeability: GriddedBed['permeability'],
  meanIn: (rectangle: number) => number,
  meaning: unknown,
  values: Values,
  diagonals = grid.components,
): GriddedBed {
  const { lines, components } = grid;
  return {
    permeability: Object.assign(permeability, { grid: { ...grid, components: diagonals, key: values.keyOf(PATH) } }),
    steps: lines.map((along) => (along[along.length - 1] - along[0]) / (along.length - 1)),
    cornerFactor: cornerFactor(grid, meanIn),
    content: [JSON.stringify([lines, meaning]), ...components],
  };
}

export function bedOfValues(
  grid: GridOverBed,
  { file = '', unit }: GridDescription,
  measure: MeasureOfK,
  values: Values,
): GriddedBed {
  const isDeck = isGrdecl(file);
  const reading = readUnit(unit ?? (isDeck ? 'mD' : defaultUnit(measure.quantity)), measure.quantity);
  if ('problem' in reading) throw values.error([...PATH, 'unit'], misreadingText(unit ?? '', reading));
  const factor = measure.factor * reading.value;
  const isValid = (value: number): boolean => (value > 0 && value < Infinity) || (isDeck && Number.isNaN(value));
  checkValues(grid, isValid, 'Give a positive K everywhere, and a small one where the bed is tight', values);

  const [alongX, alongY = alongX] = grid.components;
  const tensorAt = (point: ArrayLike<number>): number[] => {
    const rectangle = rectangleAt(grid, point);
    if (alongX[rectangle] > 0) return [factor * alongX[rectangle], 0, 0, factor * alongY[rectangle]];
    throw inactiveError(point, values);
  };
  return bedOn(grid, tensorAt, (rectangle) => Math.sqrt(alongX[rectangle] * alongY[rectangle]), factor, values);
}

/** Returns the bed as a function of its cells' tensors. */
export function bedOfCells(
  grid: GridOverBed,
  given: GridDescription,
  values: Values,
): (tensors: number[][]) => GriddedBed {
  if (given.unit !== undefined) throw values.error([...PATH, 'unit'], 'the cells give K. Leave it out');
  const count = given.cells?.length ?? 0;
  const isValid = (value: number): boolean => Number.isInteger(value) && value >= 0 && value < count;
  checkValues(grid, isValid, `Give the number of one of the cells, from 0 to ${count - 1}`, values);
  const [numbers] = grid.components;
  return (tensors) => {
    const means = tensors.map((K) => Math.sqrt(K[0] * K[3]));
    const tensorAt = (point: ArrayLike<number>): number[] => tensors[numbers[rectangleAt(grid, point)]];
    const diagonals = [0, 3].map((entry) => numbers.map((number) => tensors[number]?.[entry]));
    return bedOn(grid, tensorAt, (rectangle) => means[numbers[rectangle]], tensors, values, diagonals);
  };
}
