// How much of a case's data a mesh misses. Two meshes that both miss a layer agree with each other, so no comparison of
// solves can show it. Here the data themselves are bounded over each cell.
import { evaluator } from '../../base/expression/expression.js';
import { enclosure, holdsZero, hull, type Interval } from '../../base/expression/interval.js';
import type { Transition } from '../../base/expression/transitions.js';
import type { Vector } from '../../linalg/small-matrix.js';
import { total } from '../../linalg/vector.js';
import { stepAt } from '../../model/gridded.js';
import type { CoupledMesh } from '../meshes/coupled-mesh.js';
import { insetRanges, cornersOf, measureOf, type CaseData } from './case-data.js';
import { centroid } from '../../mesh/mesh.js';
import { combinations } from '../../base/combinations.js';

export interface Unresolved {
  /** The key of the case file that gives the datum. */
  key: string;
  /** The relative error that may come of what the mesh misses. */
  error: number;
  /** The part of that error in each cell that has any. */
  byCell: Map<number, number>;
}

/** How a scheme sees the data within a cell. */
export interface Sight {
  /** Whether the cells are cut along the curves on which a formula steps. */
  isCut: boolean;
  /** The fine steps along each side of a cell. */
  subdivisions: number;
  /** The end of the run, or 0. */
  endTime: number;
}

/** A smooth transition is missed by a cell that holds more elements' worth of it than this. */
const MOST_ELEMENTS = 2;

/** Returns a function that gives the fraction of a box in which a transition may lie elsewhere than the mesh has it. */
function doubtfulFraction(transition: Transition, { isCut, subdivisions }: Sight): (box: Interval[]) => number {
  if ('elementsIn' in transition) return (box) => Number(!(transition.elementsIn(box) <= MOST_ELEMENTS * subdivisions));
  const [bounds, valueAt] = [enclosure(transition.operand), evaluator(transition.operand)];
  return (box) => {
    const range = bounds(box);
    if (!holdsZero(range) || range[0] === range[1]) return 0;
    if (!isCut || transition.direction) return 1 / subdivisions;
    // A cut is straight, so it leaves out as much as the operand departs from a plane.
    const vertices = combinations(box);
    const values = vertices.map((vertex) => valueAt(vertex));
    const [low, high] = hull(values);
    const bend = Math.abs(valueAt(centroid({ corners: vertices })) - total(values) / values.length);
    const fraction = (bend + range[1] - high + low - range[0]) / (high - low);
    return fraction < 1 ? fraction : 1;
  };
}

/** The patch's cell and size, and by how much the means of K and of 1/K over it may be off. */
interface Spread {
  cell: number;
  measure: number;
  inValue: number;
  inReciprocal: number;
  /** The fraction of the patch whose K is in doubt. */
  inPlace: number;
}

/**
 * Flow along a layer follows the integral of K, and flow across it that of 1/K, so each spread is set against its
 * integral. A tight part elsewhere may dwarf both, so the doubtful volume counts as well.
 */
function unresolvedOf(key: string, spreads: Spread[], integrals: Omit<Spread, 'cell' | 'measure'>): Unresolved {
  const byCell = new Map<number, number>();
  for (const spread of spreads) {
    const ratios = (['inValue', 'inReciprocal', 'inPlace'] as const).map(
      (kind) => spread[kind] && spread[kind] / integrals[kind],
    );
    byCell.set(spread.cell, (byCell.get(spread.cell) ?? 0) + spread.measure * Math.max(...ratios));
  }
  return { key, error: total([...byCell.values()]), byCell };
}

/** What `coupled` misses of some transitions of a formula. `cut` is that mesh after its cuts, if any. */
export function unresolvedFormula(
  { key, expression, isPositive, support }: CaseData['formulas'][number],
  transitions: readonly Transition[],
  [coupled, cut]: readonly CoupledMesh[],
  sight: Sight,
): Unresolved {
  const [bounds, valueAt] = [enclosure(expression), evaluator(expression)];
  const sizeAt = (corners: readonly Vector[]): number =>
    Math.abs(valueAt([...[...centroid({ corners }), 0].slice(0, 3), sight.endTime]));
  const integrals = { inValue: 0, inReciprocal: 0, inPlace: 0 };
  let least = Infinity;
  for (const corners of support(cut).map((patch) => cornersOf(cut.mesh, patch))) {
    const [measure, size] = [measureOf(corners), sizeAt(corners)];
    if (!Number.isFinite(size)) continue;
    integrals.inValue += measure * size;
    integrals.inReciprocal += measure / size;
    integrals.inPlace += measure;
    least = Math.min(least, size);
  }

  const tests = transitions.map((transition) => doubtfulFraction(transition, sight));
  const spreads = support(coupled).flatMap((patch): Spread[] => {
    const corners = cornersOf(coupled.mesh, patch);
    const box = insetRanges(corners);
    const fraction = Math.max(...tests.map((test) => test(box)));
    if (fraction === 0) return [];
    const range = bounds([...[...box, [0, 0] as const].slice(0, 3), [0, sight.endTime]]);
    const place = { cell: patch.cell, measure: fraction * measureOf(corners) };
    // Interval arithmetic may give no useful bound, as beside a singular point. The sampled values then stand in.
    const sampled = sizeAt(corners) || 0;
    if (!isPositive) {
      const width = range[1] - range[0];
      return [{ ...place, inValue: Number.isFinite(width) ? width : 10 * sampled, inReciprocal: 0, inPlace: 0 }];
    }
    const low = range[0] > 0 ? range[0] : Math.min(least, sampled / 10);
    const high = range[1] < Infinity ? range[1] : 10 * sampled;
    return [{ ...place, inValue: high - low, inReciprocal: 1 / low - 1 / high, inPlace: Math.min(1, high / low - 1) }];
  });
  // Of a source that the mesh misses altogether, nothing is known but its bound.
  integrals.inValue ||= total(spreads.map(({ measure, inValue }) => measure * inValue));
  return unresolvedOf(key, spreads, integrals);
}

/** A cell's effective K lies between the harmonic and the arithmetic mean of the rectangles that it covers (Wiener, 1912). */
export function unresolvedGrid(
  { key, lines, components, support }: CaseData['grids'][number],
  coupled: CoupledMesh,
): Unresolved {
  const columns = lines[0].length - 1;
  const overlapsOf = ([from, to]: Interval, along: number[]): { step: number; weight: number }[] => {
    const first = stepAt(along, from);
    return Array.from({ length: stepAt(along, to) - first + 1 }, (_, k) => {
      const step = first + k;
      return { step, weight: Math.max(0, Math.min(to, along[step + 1]) - Math.max(from, along[step])) / (to - from) };
    });
  };
  const byComponent = components.map((values) => {
    const integrals = { inValue: 0, inReciprocal: 0, inPlace: 1 };
    const spreads = support(coupled).flatMap((patch): Spread[] => {
      const corners = cornersOf(coupled.mesh, patch);
      const [across, up] = insetRanges(corners).map((range, axis) => overlapsOf(range, lines[axis]));
      let [weights, sum, reciprocals] = [0, 0, 0];
      for (const row of up) {
        for (const column of across) {
          const [K, weight] = [values[column.step + columns * row.step], row.weight * column.weight];
          if (K > 0) [weights, sum, reciprocals] = [weights + weight, sum + weight * K, reciprocals + weight / K];
        }
      }
      if (weights === 0) return [];
      const [measure, arithmetic, harmonic] = [measureOf(corners), sum / weights, weights / reciprocals];
      integrals.inValue += measure * harmonic;
      integrals.inReciprocal += measure / arithmetic;
      return [
        {
          cell: patch.cell,
          measure,
          inValue: arithmetic - harmonic,
          inReciprocal: 1 / harmonic - 1 / arithmetic,
          inPlace: 0,
        },
      ];
    });
    return unresolvedOf(key, spreads, integrals);
  });
  return byComponent.reduce((worst, one) => (one.error > worst.error ? one : worst));
}
