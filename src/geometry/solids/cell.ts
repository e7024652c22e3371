import type { Triple } from '../pore-image.js';
import type { ShapeSpans, SolidCell, SolidField } from '../solid-field.js';
import { axesAcross, merged, triple, type Grain } from './grain.js';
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
  /** The row that holds the grain's centre. The cell itself is row 0. */
  row: number;
  /** No row holds it; the bed cuts it at the cell's top face. */
  endless: boolean;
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

/** Gives the spans of all rows up to `topRow`. */
function repeated(members: readonly Member[], size: Triple): (topRow: number) => ShapeSpans {
  const cell: Box<Triple> = { low: [0, 0, 0], high: size };
  const near = [0, 1, 2].map((axis) => lineIndex(copiesAcross(members, size, axis), (copy) => copy, axis, cell));

  return (topRow) => (axis, point, low, high) => {
    const [u, v] = axesAcross(axis);
    const period = size[axis];
    const ceiling = (topRow + 1) * size[2];
    const home = triple((k) => (k === axis ? 0 : Math.floor(point[k] / size[k])));
    const inCell = triple((k) => point[k] - home[k] * size[k]);
    const spans: ReturnType<ShapeSpans> = [];

    for (const copy of near[axis](inCell)) {
      if (inCell[u] < copy.low[u] || inCell[u] > copy.high[u]) continue;
      if (inCell[v] < copy.low[v] || inCell[v] > copy.high[v]) continue;
      const rowsAbove = topRow - (copy.row + copy.periods[2] + home[2]);
      if (axis !== 2 && (copy.endless ? point[2] > ceiling : rowsAbove < 0)) continue;
      const lastRepeat = axis === 2 && !copy.endless ? rowsAbove : Infinity;
      const end = axis === 2 && copy.endless ? ceiling : Infinity;

      const inGrain = triple((k) => inCell[k] - copy.periods[k] * size[k]);
      for (const [from, to] of copy.grain.spans(axis, inGrain)) {
        const last = Math.min(lastRepeat, Math.floor((high - from) / period));
        for (let repeat = Math.ceil((low - to) / period); repeat <= last; repeat++) {
          const shift = repeat * period;
          if (from + shift < end) spans.push([from + shift, Math.min(to + shift, end), copy.shape]);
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
  const height = size[2];
  const members = shapes.map((shape, index): Member => {
    const grain = turn ? turnedGrain(grainOf(shape, period), period, turn) : grainOf(shape, period);
    return {
      grain,
      shape: index,
      row: Math.floor(grain.center[2] / height + ROW_ROUNDING),
      endless: risesForEver(shape, period, axes[2]),
    };
  });
  function topOf({ grain, shape, row, endless }: Member): number {
    if (isImplicit(shapes[shape])) return highestPoint(grain);
    return endless ? height : grain.high[2] - row * height;
  }
  const upTo = repeated(members, size);
  return {
    size,
    periodic: unionOf(upTo(Infinity), size),
    shapeSpans: upTo(Infinity),
    bed: unionOf(upTo(0), size),
    bedTop: members.reduce((top, member) => Math.max(top, topOf(member)), -Infinity),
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
