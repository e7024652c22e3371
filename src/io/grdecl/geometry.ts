// Where the cells of a deck lie, and whether they form a rectangular grid.
import { InputError } from '../../base/errors.js';
import type { Triple } from '../../geometry/pore-image.js';
import { dot } from '../../linalg/vector.js';
import type { CellRanges, DeckProperties } from './properties.js';

/** Edges that differ by less than this fraction of their length are in line. */
const IN_LINE = 1e-2;

/** The corner of a cell as x, y and depth. Bits 0, 1 and 2 of `corner` are set at the far end along i, j and k. */
type CornerAt = (cell: Triple, corner: number) => Triple;

/** A corner-point grid: each corner lies at its own depth on a straight pillar. */
function pillarCorners(properties: DeckProperties): CornerAt {
  const [nx, ny] = properties.shape;
  const [pillars, depths] = ['COORD', 'ZCORN'].map((name) => properties.reader(name));
  return ([i, j, k], corner) => {
    const [di, dj, dk] = [corner & 1, (corner >> 1) & 1, corner >> 2];
    const depth = depths(2 * i + di + 2 * nx * (2 * j + dj + 2 * ny * (2 * k + dk)));
    const top = 6 * (i + di + (nx + 1) * (j + dj));
    const height = pillars(top + 5) - pillars(top + 2);
    const fraction = height === 0 ? 0 : (depth - pillars(top + 2)) / height;
    const along = (axis: number): number =>
      pillars(top + axis) + fraction * (pillars(top + 3 + axis) - pillars(top + axis));
    return [along(0), along(1), depth];
  };
}

/**
 * A block-centred grid, with x and y measured from each cell's own first corner. Depths can be compared only within a
 * layer. Where the deck gives no size, it is 1.
 */
function blockCorners(properties: DeckProperties): CornerAt {
  const [nx, ny] = properties.shape;
  const sizes = ['DX', 'DY', 'DZ'].map((name, axis) => {
    const [byIndex, byCell] = [`${name}V`, name].map((array) => properties.reader(array));
    if (properties.has(`${name}V`)) return (cell: Triple) => byIndex(cell[axis]);
    return properties.has(name) ? ([i, j, k]: Triple) => byCell(i + nx * (j + ny * k)) : () => 1;
  });
  const [tops, cornerTops] = ['TOPS', 'DEPTHZ'].map((name) => properties.reader(name));
  const hasCornerTops = properties.has('DEPTHZ');
  return (cell, corner) => {
    const [i, j, k] = cell;
    const [di, dj, dk] = [corner & 1, (corner >> 1) & 1, corner >> 2];
    const top = hasCornerTops ? cornerTops(i + di + (nx + 1) * (j + dj)) : tops(i + nx * (j + ny * k)) || 0;
    return [di && sizes[0](cell), dj && sizes[1](cell), top + (dk && sizes[2](cell))];
  };
}

export const cellText = (cell: number[]): string => `(${cell.map((index) => index + 1).join(', ')})`;

const difference = (a: Triple, b: Triple): Triple => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const isInLine = (a: number, b: number, scale: number): boolean =>
  scale > 0 && Math.abs(a - b) <= IN_LINE * scale;

/** Lengths are in the deck's own unit. */
export class DeckGeometry {
  private readonly cornerAt: CornerAt;
  private readonly hasPillars: boolean;

  constructor(properties: DeckProperties) {
    this.hasPillars = properties.has('COORD');
    if (this.hasPillars !== properties.has('ZCORN'))
      throw new InputError('it has only one of COORD and ZCORN. A corner-point grid needs both.');
    this.cornerAt = this.hasPillars ? pillarCorners(properties) : blockCorners(properties);
  }

  /** The size of a cell along i, j or k, on the edge from its first corner. The first two are horizontal. */
  size(cell: Triple, axis: number): number {
    const [x, y, depth] = this.edge(cell, 0, axis);
    return axis === 2 ? depth : Math.hypot(x, y);
  }

  /**
   * The steps along each of `axes` of the cells in `ranges`. It refuses cells that do not form a rectangular grid along
   * those axes. The grid may be turned about the vertical.
   */
  steps(ranges: CellRanges, axes: number[]): number[][] {
    const first = ranges.map(([from]) => from) as Triple;
    const steps = axes.map((axis) => {
      const [from, to] = ranges[axis];
      return Array.from({ length: to - from }, (_, step) => this.size(first.with(axis, from + step) as Triple, axis));
    });
    const directions = axes.map((axis): Triple => {
      const [x, y] = this.edge(first, 0, axis);
      return axis === 2 ? [0, 0, 1] : [x / Math.hypot(x, y), y / Math.hypot(x, y), 0];
    });
    const cornerMask = axes.reduce((mask, axis) => mask | (1 << axis), 0);
    const corners = [0, 1, 2, 3, 4, 5, 6, 7].filter((corner) => (corner & ~cornerMask) === 0);
    const hasDepth = axes.includes(2);

    // Each edge must have its step's length along its own axis, and none along the others.
    const isRectangle = (cell: Triple, level: number): boolean => {
      const points: Triple[] = [];
      for (const corner of corners) points[corner] = this.cornerAt(cell, corner);
      return axes.every((axis, a) => {
        const step = steps[a][cell[axis] - first[axis]];
        return corners.every((corner) => {
          if (corner & (1 << axis)) return true;
          if (axis === 2 && !isInLine(points[corner][2], level, step)) return false;
          const edge = difference(points[corner | (1 << axis)], points[corner]);
          return directions.every((direction, b) => isInLine(dot(edge, direction), a === b ? step : 0, step));
        });
      });
    };

    for (let k = first[2]; k < ranges[2][1]; k++) {
      // Corner points could leave a gap between layers, so their level is the bottom of the layer above.
      const isStacked = hasDepth && this.hasPillars && k > first[2];
      const [, , level] = this.cornerAt([first[0], first[1], isStacked ? k - 1 : k], isStacked ? 4 : 0);
      for (let j = first[1]; j < ranges[1][1]; j++) {
        for (let i = first[0]; i < ranges[0][1]; i++) {
          if (isRectangle([i, j, k], level)) continue;
          throw new InputError(
            `the cell ${cellText([i, j, k])} is out of line with its row or column, or is no rectangle. Give a rectangular grid.`,
          );
        }
      }
    }
    return steps;
  }

  private edge(cell: Triple, corner: number, axis: number): Triple {
    return difference(this.cornerAt(cell, corner | (1 << axis)), this.cornerAt(cell, corner));
  }
}
