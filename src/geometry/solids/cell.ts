import type { Triple } from '../pore-image.js';
import type { ShapeSpans, SolidCell, SolidField } from '../solid-field.js';
import { axesAcross, merged, triple, type Grain, type Span } from './grain.js';
import type { Box } from '../box.js';
import type { Matrix } from '../../linalg/small-matrix.js';
import { sourceAxes, turnedGrain } from '../quarter-turns.js';
import { lineIndex } from './line-index.js';
import { highestPoint } from './probes.js';
import {
  breadthOf,
  grainOf,
  hasEdges,
  isImplicit,
  isRound,
  isUniform,
  risesForEver,
  type SolidShape,
  plateThickness,
} from './shapes.js';

/** Walls closer than this fraction of the period touch. STL files hold only seven digits. */
export const CONTACT = 2e-7;

/** A centre this close below a row's bottom, as a fraction of the period, is in that row. */
const ROW_ROUNDING = 1e-9;

interface Member {
  grain: Grain;
  /** Its place in the cell's list. */
  shape: number;
  /** The numbers along each axis of the cell that holds the grain's centre. The cell itself has zeros. */
  cell: Triple;
  /** For each axis, whether no cell holds it. A bed then cuts it at the cells' faces. */
  endless: boolean[];
}

/** A member moved across a line by whole periods. */
interface Copy extends Member, Box<Triple> {
  periods: Triple;
}

/** The periodic copies that a line along `axis` through the cell can meet. */
function copiesAcross(members: readonly Member[], size: Triple, axis: number): Copy[] {
  const [u, v] = axesAcross(axis);
  const copies: Copy[] = [];
  for (const member of members) {
    const low = triple((k) => member.grain.low[k] - CONTACT * size[k]);
    const high = triple((k) => member.grain.high[k] + CONTACT * size[k]);
    for (let i = Math.ceil(-high[u] / size[u]); low[u] + i * size[u] <= size[u]; i++) {
      for (let j = Math.ceil(-high[v] / size[v]); low[v] + j * size[v] <= size[v]; j++) {
        const periods = triple((k) => (k === u ? i : k === v ? j : 0));
        const moved = (corner: Triple): Triple => triple((k) => corner[k] + periods[k] * size[k]);
        copies.push({ ...member, periods, low: moved(low), high: moved(high) });
      }
    }
  }
  return copies;
}

/** For each axis, gives the copies that the line through a point of the cell may meet. */
type Near = ((point: Triple) => Iterable<Copy>)[];
type CellChoice = (cell: Triple) => boolean;

/** The cell that owns the part of a copy near a point, `shift` periods from the cell itself. On a face it is the lower one. */
function ownerOf(copy: Copy, size: Triple, point: Triple, shift: Triple): Triple {
  return triple((k) => (copy.endless[k] ? Math.ceil(point[k] / size[k]) - 1 : copy.cell[k] + shift[k]));
}

function isInChosenCells(near: Near, size: Triple, hasCell: CellChoice, point: Triple): boolean {
  const home = triple((k) => Math.floor(point[k] / size[k]));
  const inCell = triple((k) => point[k] - home[k] * size[k]);
  for (const copy of near[0](inCell)) {
    const { grain, low, high, periods } = copy;
    if (inCell[1] < low[1] || inCell[1] > high[1] || inCell[2] < low[2] || inCell[2] > high[2]) continue;
    const last = Math.floor((point[0] - grain.low[0]) / size[0]);
    for (let repeat = Math.ceil((point[0] - grain.high[0]) / size[0]); repeat <= last; repeat++) {
      const shift: Triple = [repeat, periods[1] + home[1], periods[2] + home[2]];
      const inGrain = triple((k) => point[k] - shift[k] * size[k]);
      const isHeld =
        grain.holds?.(inGrain) ??
        grain.spans(0, inGrain).some((span) => span[0] <= inGrain[0] && inGrain[0] <= span[1]);
      if (isHeld && hasCell(ownerOf(copy, size, point, shift))) return true;
    }
  }
  return false;
}

/** Gives the spans of all cells, or of the chosen ones. */
function repeated(near: Near, size: Triple): (hasCell?: CellChoice) => ShapeSpans {
  return (hasCell) => (axis, point, low, high) => {
    const [u, v] = axesAcross(axis);
    const period = size[axis];
    const home = triple((k) => (k === axis ? 0 : Math.floor(point[k] / size[k])));
    const inCell = triple((k) => point[k] - home[k] * size[k]);
    const spans: ReturnType<ShapeSpans> = [];

    for (const copy of near[axis](inCell)) {
      if (inCell[u] < copy.low[u] || inCell[u] > copy.high[u]) continue;
      if (inCell[v] < copy.low[v] || inCell[v] > copy.high[v]) continue;
      const inGrain = triple((k) => inCell[k] - copy.periods[k] * size[k]);
      for (const [from, to] of copy.grain.spans(axis, inGrain)) {
        for (let repeat = Math.ceil((low - to) / period); repeat <= Math.floor((high - from) / period); repeat++) {
          const span: Span = [from + repeat * period, to + repeat * period];
          if (!hasCell) {
            spans.push([span[0], span[1], copy.shape]);
            continue;
          }
          const cell = ownerOf(
            copy,
            size,
            point,
            triple((k) => (k === axis ? repeat : copy.periods[k] + home[k])),
          );
          if (!copy.endless[axis]) {
            if (hasCell(cell)) spans.push([span[0], span[1], copy.shape]);
            continue;
          }
          for (cell[axis] = Math.floor(span[0] / period); cell[axis] * period < span[1]; cell[axis]++) {
            const start = cell[axis] * period;
            if (hasCell(cell)) spans.push([Math.max(span[0], start), Math.min(span[1], start + period), copy.shape]);
          }
        }
      }
    }
    return spans;
  };
}

function unionOf(shapeSpans: ShapeSpans, size: Triple): SolidField {
  return { spans: (axis, point, low, high) => merged(shapeSpans(axis, point, low, high), CONTACT * size[axis]) };
}

/** The medium made by repeating the shapes, which may overlap, touch and cross the cell's faces. It may be turned by right angles. */
export function solidCell(period: Triple, shapes: readonly SolidShape[], turn?: Matrix): SolidCell {
  const axes = turn ? sourceAxes(turn).map(({ axis }) => axis) : [0, 1, 2];
  const size = triple((k) => period[axes[k]]);
  const members = shapes.map((shape, index): Member => {
    const grain = turn ? turnedGrain(grainOf(shape, period), period, turn) : grainOf(shape, period);
    return {
      grain,
      shape: index,
      cell: triple((k) => Math.floor(grain.center[k] / size[k] + ROW_ROUNDING)),
      endless: axes.map((axis) => risesForEver(shape, period, axis)),
    };
  });
  /** How far a grain reaches towards one end of an axis, from the cell's face at the other end. */
  function reachOf({ grain, shape, cell, endless }: Member, axis: number, sign: number): number {
    if (isImplicit(shapes[shape])) {
      const upwards = [...axesAcross(axis), axis].map((old, row) =>
        triple((k) => Number(k === old) * (row < 2 ? 1 : sign)),
      );
      return highestPoint(turnedGrain(grain, size, upwards));
    }
    if (endless[axis]) return size[axis];
    return sign > 0 ? grain.high[axis] - cell[axis] * size[axis] : (cell[axis] + 1) * size[axis] - grain.low[axis];
  }
  function outermost(axis: number, sign: number): number {
    const reach = members.reduce((most, member) => Math.max(most, reachOf(member, axis, sign)), -Infinity);
    return sign > 0 ? reach : size[axis] - reach;
  }
  const bounds: Box<Triple> = { low: [0, 0, 0], high: size };
  const near = [0, 1, 2].map((axis) => lineIndex(copiesAcross(members, size, axis), (copy) => copy, axis, bounds));
  const spansOf = repeated(near, size);
  const block: SolidCell['block'] = (hasCell) => ({
    ...unionOf(spansOf(hasCell), size),
    holds: (point) => isInChosenCells(near, size, hasCell, point),
  });
  return {
    size,
    periodic: unionOf(spansOf(), size),
    shapeSpans: spansOf(),
    bed: block((cell) => cell[2] <= 0),
    bedTop: outermost(2, 1),
    outermost,
    block,
    shapeCount: shapes.length,
    narrowest: shapes.reduce(
      (least, shape, index) => Math.min(least, breadthOf(shape, members[index].grain)),
      Infinity,
    ),
    thinnestPlate: shapes.reduce(
      (least, shape, index) => Math.min(least, plateThickness(shape, members[index].grain)),
      Infinity,
    ),
    hasEdges: shapes.some((shape, index) => hasEdges(shape, members[index].grain)),
    hasOnlyRoundGrains: shapes.every(isRound),
    uniformAxes: [0, 1, 2].filter((axis) => shapes.every((shape) => isUniform(shape, axes[axis], size[axis]))),
  };
}
