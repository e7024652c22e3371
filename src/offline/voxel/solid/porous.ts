// The Brinkman term of porous shapes. Each face takes σ = 1/k at its centre. Where a grid line meets the surface of a
// phase, the two faces on either side then take a drag that puts the surface at its true place, whether the boundary
// layer, √k thick, spans many voxels or a small part of one.
import type { Triple } from '../../../geometry/pore-image.js';
import type { PorousPhases, SolidField } from '../../../geometry/solid-field.js';
import { axesAcross, type Span } from '../../../geometry/solids/grain.js';

/** In voxels: how far aside the lines lie whose crossings give the slope of a surface. */
const SIDESTEP = 1e-3;

/** A line of faces, which lie at the whole numbers from 0 to count − 1. */
export interface FaceLine {
  point: Triple;
  along: number;
  /** Where face 0 lies, and the edge of a voxel, in cell units. */
  start: number;
  edge: number;
  count: number;
  /** Whether the velocity of the faces runs along the line. */
  isNormal: boolean;
}

/** Takes values of σ h² for the faces of a line. */
export interface LineDrag {
  setCentre(face: number, resistivity: number): void;
  /** A part of the resistance to seepage. */
  addResistance(face: number, resistivity: number): void;
  /** A part of the drag of a surface. */
  addDrag(face: number, drag: number): void;
}

/** A place on a line where σ h² changes. It is infinite in a solid. */
interface Jump {
  place: number;
  before: number;
  after: number;
  /** The square of the part of the surface's normal that lies along the line. */
  alignment: number;
}

function spansOf(field: SolidField, { point, along, start, edge, count }: FaceLine, aside = [0, 0, 0]): Span[] {
  const moved = point.map((coordinate, axis) => coordinate + aside[axis] * SIDESTEP * edge) as Triple;
  const spans = field.spans(along, moved, start - 2 * edge, start + (count + 1) * edge);
  return spans.map(([from, to]) => [(from - start) / edge, (to - start) / edge]);
}

/** The alignment at each end of the spans, from how those ends move on two lines beside this one. */
function alignmentsOf(field: SolidField, line: FaceLine, ends: number[]): number[] {
  const slopes = axesAcross(line.along).map((across) => {
    const moved = spansOf(
      field,
      line,
      [0, 1, 2].map((axis) => (axis === across ? 1 : 0)),
    ).flat();
    return ends.map((end, index) => (moved.length === ends.length ? (moved[index] - end) / SIDESTEP : 0));
  });
  return ends.map((_, index) => 1 / (1 + slopes[0][index] ** 2 + slopes[1][index] ** 2));
}

/** The jumps along a line, in order. Where shapes overlap, the tightest holds. */
function jumpsOf({ solid, porous }: PorousPhases, line: FaceLine): Jump[] {
  const layers = [{ field: solid, permeability: 0 }, ...porous].map(({ field, permeability }) => {
    const spans = spansOf(field, line);
    const ends = spans.flat();
    const alignments = permeability > 0 && ends.length > 0 ? alignmentsOf(field, line, ends) : [];
    return {
      spans,
      resistivity: line.edge ** 2 / permeability,
      ends: ends.map((place, k) => ({ place, alignment: alignments[k] })),
    };
  });
  const resistivityAfter = (place: number): number =>
    Math.max(
      0,
      ...layers.map(({ spans, resistivity }) =>
        spans.some(([from, to]) => from <= place && place < to) ? resistivity : 0,
      ),
    );

  const jumps: Jump[] = [];
  let before = 0;
  for (const end of layers.flatMap(({ ends }) => ends).sort((a, b) => a.place - b.place)) {
    const after = resistivityAfter(end.place);
    if (after !== before) jumps.push({ ...end, before, after });
    before = after;
  }
  return jumps;
}

/**
 * A velocity along the surface slips by √k. So from the open face, θ away, the conductance must be 1/(θ + √k), while
 * its link and the faces beyond have 1/(½ + √(k + ¼)). What is missing goes to the open face, and what is too much is
 * taken from the tight one.
 */
function fitSlip(open: number, tight: number, distance: number, k: number, drag: LineDrag): void {
  const [wanted, present] = [distance + Math.sqrt(k), 0.5 + Math.sqrt(k + 0.25)];
  if (wanted <= present) drag.addDrag(open, 1 / wanted - 1 / present);
  else drag.addDrag(tight, 1 / (wanted - 1) - 1 / present - 1 / k);
}

/** Sets the drag of the faces `low` and `low + 1`, between which these jumps lie. */
function fitInterval(low: number, jumps: Jump[], isNormal: boolean, drag: LineDrag): void {
  const [first, last] = [jumps[0], jumps[jumps.length - 1]];
  const tightest = jumps.reduce((most, jump) => (jump.after > most.after ? jump : most));
  const isHighTighter = last.after === first.before ? tightest.place - low > 0.5 : last.after > first.before;
  const [open, tight] = isHighTighter ? [low, low + 1] : [low + 1, low];
  const distance = Math.abs(first.place - open);
  // Along a slanted line the layer is thicker.
  const k = 1 / (Math.abs(last.after - first.before) * first.alignment);
  if (jumps.length === 1 && !isNormal) return fitSlip(open, tight, distance, k, drag);

  // Resistances along the flow are in series, and a sheet between two faces must not be lost. So ∫σ is kept.
  const integral = jumps.reduce(
    (sum, { place, before, after }) => sum + (after - before) * (low + 1 - place),
    first.before,
  );
  drag.addResistance(tight, integral - (first.before + last.after) / 2);
  if (jumps.length > 1) return;
  // A tight surface is a wall at its true distance. This fades as the layer thickens, and leaves the series as it is.
  const wall = (1 / (distance + Math.sqrt(k)) - 1 / (1 + Math.sqrt(k))) / (1 + 4 * k);
  drag.addDrag(open, wall);
  drag.addDrag(tight, -wall);
}

/** Gives the faces of a line their Brinkman terms. */
export function cutPorousLine(phases: PorousPhases, line: FaceLine, drag: LineDrag): void {
  const jumps = jumpsOf(phases, line);
  jumps.forEach(({ place, after }, index) => {
    const end = Math.min(line.count, jumps.at(index + 1)?.place ?? Infinity);
    for (let face = Math.max(0, Math.ceil(place)); after < Infinity && face < end; face++) drag.setCentre(face, after);
  });
  for (let from = 0, to = 0; from < jumps.length; from = to) {
    const low = Math.ceil(jumps[from].place) - 1;
    while (to < jumps.length && jumps[to].place <= low + 1) to++;
    const within = jumps.slice(from, to);
    const isBesideSolid = within.some(({ before, after }) => before === Infinity || after === Infinity);
    if (low >= -1 && low < line.count && !isBesideSolid) fitInterval(low, within, line.isNormal, drag);
  }
}
