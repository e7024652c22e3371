// A step sees a case's data only at its end. A pulse or a wave that fits between two steps is missed by a run with half
// as many too, so comparing the two cannot show it. Here the data themselves are looked at between the steps.
import type { Field, Region } from '../../model/case.js';
import type { Schedule } from '../../model/time.js';
import { largest, total } from '../../linalg/vector.js';
import { centroid } from '../../mesh/mesh.js';
import { chordOf, inBed, REGIONS } from '../meshes/coupled-mesh.js';
import type { Problem } from '../problem.js';

/** A formula of the case, and places at which it acts. */
export interface Datum {
  /** What messages call it. */
  label: string;
  field: Field;
  places: number[][];
}

/** The fraction of a datum that the steps may miss. */
export interface Sampling {
  label: string;
  missed: number;
}

/** Instants within a step, as fractions of it. No wave is zero at them all. */
const INSTANTS = Array.from({ length: 16 }, (_, k) => (k + 0.382) / 16);
const MOST_PLACES = 64;
/** A step is abrupt where the data leave the line between its ends by this fraction of their range. */
const ABRUPT = 0.2;
/** Data that change by less than this fraction of their size are steady. */
const ROUNDING = 1e-12;
/** A larger fraction that is missed draws a warning. */
const NOTABLE = 0.01;

function dataAt(label: string, fields: (Field | undefined)[], all: number[][]): Datum[] {
  const stride = Math.ceil(all.length / MOST_PLACES);
  const places = all.filter((_, k) => k % stride === 0);
  return fields.flatMap((field) => (field && field.constant === undefined ? { label, field, places } : []));
}

export function onPiece({ flowCase, coarseMesh }: Problem, piece: number, fields: (Field | undefined)[]): Datum[] {
  const facets = REGIONS.flatMap((region) => coarseMesh.pieces[piece][region]);
  const middles = facets.map((facet) => chordOf(coarseMesh.mesh, facet).middle);
  return dataAt(`on ${flowCase.boundary[piece].name}`, fields, middles);
}

export function inRegion({ coarseMesh }: Problem, region: Region, fields: (Field | undefined)[], bed = 0): Datum[] {
  const cells = inBed(coarseMesh.mesh, bed, coarseMesh.cells[region]);
  const middles = cells.map((cell) => centroid(coarseMesh.mesh.cells[cell]));
  return dataAt(`in the ${region}`, fields, middles);
}

/** For each step, the datum at its start, within it and at its end. A formula need have no value at t = 0. */
function* samplesOf({ field, places }: Datum, { end, steps }: Schedule): Generator<number[]> {
  function at(step: number): number {
    const time = (end * step) / steps;
    // Unequal weights keep the two halves of an odd function from cancelling.
    return total(places.map((place, k) => field(place, time) / (k + places.length)));
  }
  for (let step = 0; step < steps; step++)
    yield [step || INSTANTS[0], ...INSTANTS.map((fraction) => step + fraction), step + 1].map(at);
}

/** The area between a datum and the lines of its abrupt steps, over the area under it, less any level that it keeps. */
function missedFraction(datum: Datum, schedule: Schedule): number {
  let [lowest, highest] = [Infinity, -Infinity];
  for (const samples of samplesOf(datum, schedule))
    [lowest, highest] = [Math.min(lowest, ...samples), Math.max(highest, ...samples)];
  if (highest - lowest <= ROUNDING * largest([lowest, highest])) return 0;

  const level = Math.min(Math.max(0, lowest), highest);
  let [missed, whole] = [0, 0];
  for (const [first, ...rest] of samplesOf(datum, schedule)) {
    const last = rest[INSTANTS.length];
    const deviations = INSTANTS.map((fraction, k) => Math.abs(rest[k] - first - fraction * (last - first)));
    if (largest(deviations) > ABRUPT * (highest - lowest)) missed += total(deviations);
    whole += total(INSTANTS.map((_, k) => Math.abs(rest[k] - level)));
  }
  return missed && missed / Math.max(whole, missed);
}

/** The datum of which the steps miss most. */
export function worstSampled(data: Datum[], schedule: Schedule): Sampling {
  const fractions = data.map((datum) => ({ label: datum.label, missed: missedFraction(datum, schedule) }));
  return fractions.reduce((worst, one) => (one.missed > worst.missed ? one : worst), { label: '', missed: 0 });
}

/** `key` is that of the step in the case file. */
export function missedWarnings({ label, missed }: Sampling, key: string): string[] {
  if (missed <= NOTABLE) return [];
  const cause = `The data ${label} change within a time step, and the steps may miss ${Math.round(100 * missed)}% of them`;
  return [`${cause}. The results may be off by more than their errors say. Shorten ${key}.`];
}

/** For a flow in time. */
export function timeWarnings(problem: Problem): string[] {
  const { time, boundary, loads } = problem.flowCase;
  if (!time) return [];
  const isField = (entry: unknown): entry is Field => typeof entry === 'function';
  const data = [
    ...boundary.flatMap(({ condition, matrixPressure, rate }, piece) =>
      onPiece(problem, piece, [...Object.values(condition).flat().filter(isField), matrixPressure, rate]),
    ),
    ...inRegion(problem, 'fluid', [...(loads.force ?? []), loads.source]),
    ...problem.beds.flatMap((bed) =>
      inRegion(problem, 'bed', [...(bed.loads.force ?? []), bed.loads.source, bed.matrix?.source], bed.number),
    ),
  ];
  return missedWarnings(worstSampled(data, time), 'time.step');
}
