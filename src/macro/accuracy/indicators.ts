// Where the error of a flow lies, from its difference to a poorer flow on the same mesh, and the mesh that follows.
import { unreachable } from '../../base/errors.js';
import { identity } from '../../linalg/small-matrix.js';
import { largest, total } from '../../linalg/vector.js';
import { centroid, diameter } from '../../mesh/mesh.js';
import type { Region } from '../../model/case.js';
import { REGIONS, type CoupledMesh } from '../meshes/coupled-mesh.js';
import { edgesOf, graded, bisected, RING_RATIO } from '../meshes/refine.js';
import type { DiscreteFlow, FlowValues } from '../schemes/scheme.js';
import type { Solution } from '../solve.js';
import { measureOf } from './case-data.js';

/** The sizes of a flow in a region, against which small values are judged. */
export interface RegionScales {
  /** The root mean square. */
  speed: number;
  /** The speed that the rounding of the pressure can drive. */
  roundingSpeed: number;
  pressureRange: number;
}

export interface Indicators {
  /** For each cell, the squared relative error near each of its vertices. */
  squares: number[][];
  scales: Record<Region, RegionScales>;
  largestPressure: number;
  /** The relative error of the fluid's velocity, in the mean square. */
  fluidError: number;
}

/** Both flows at one point near each vertex of a cell. */
interface CellSamples {
  cell: number;
  volume: number;
  own: FlowValues[];
  other: FlowValues[];
}

/** A sample lies this fraction of the way from the opposite side to its vertex. */
const NEAR_VERTEX = 0.85;
/** The relative rounding of the pressure, as the fluid and as a bed feel it. A bed's velocity is a derivative. */
const ROUNDING = { fluid: 1e-15, bed: 1e-12 };

function samplesIn(
  { mesh, cells }: CoupledMesh,
  region: Region,
  flows: Pick<DiscreteFlow, 'atLocation'>[],
): CellSamples[] {
  const rest = (1 - NEAR_VERTEX) / mesh.dimension;
  const places = identity(mesh.dimension + 1).map((unit) => [unit.map((entry) => (entry ? NEAR_VERTEX : rest))]);
  return cells[region].map((cell) => {
    const { corners } = mesh.cells[cell];
    const positions = places.map(([weights]) =>
      corners[0].map((_, axis) => total(corners.map((corner, k) => weights[k] * corner[axis]))),
    );
    const [own, other] = flows.map(({ atLocation = unreachable('a scheme adapts, and cannot be read by cells') }) =>
      places.map((points, k) => atLocation({ cell, points }, region, positions[k])),
    );
    return { cell, volume: measureOf(corners), own, other };
  });
}

/** Σ weight × entry², with a weight for each axis. */
const squareOf = (vector: readonly number[], weights: readonly number[] = []): number =>
  vector.reduce((sum, entry, axis) => sum + (weights[axis] ?? 1) * entry * entry, 0);

const velocityChange = ({ own, other }: CellSamples, k: number): number[] =>
  own[k].velocity.map((part, axis) => part - other[k].velocity[axis]);

const integralOf = (samples: CellSamples[], at: (sample: CellSamples, k: number) => number): number =>
  total(samples.map((sample) => (sample.volume * total(sample.own.map((_, k) => at(sample, k)))) / sample.own.length));

function scalesOf(samples: CellSamples[], roundingSpeed: number): RegionScales {
  const pressures = Float64Array.from(samples.flatMap(({ own }) => own.map(({ pressure }) => pressure))).sort();
  const meanSquare = integralOf(samples, ({ own }, k) => squareOf(own[k].velocity)) / integralOf(samples, () => 1);
  // The pressure is unbounded at some corners, so its range leaves out the extreme tenths.
  const [low, high] = [0.1, 0.9].map((rank) => pressures[Math.floor(rank * pressures.length)] ?? 0);
  return { speed: Math.sqrt(meanSquare) || 0, roundingSpeed, pressureRange: high - low };
}

export function indicatorsOf(solution: Solution, poorer: Solution): Indicators {
  const { problem, method } = solution;
  const coupled = problem.meshAt(method.resolution);
  const { mesh } = coupled;
  const { viscosity } = problem.flowCase.fluid;
  const [fluid, bed] = REGIONS.map((region) => samplesIn(coupled, region, [solution, poorer]));
  const largestPressure = largest([...fluid, ...bed].map(({ own }) => own[0].pressure));
  const squares = mesh.cells.map(({ vertices }) => vertices.map(() => 0));

  // In the fluid: the energy norm |∇δv|², by an inverse estimate, and (δp/μ)², over the flow's own |v|²/width².
  const ofFluid = scalesOf(fluid, (ROUNDING.fluid * largestPressure * problem.size) / viscosity);
  const volume = integralOf(fluid, () => 1);
  const width = volume / problem.size ** (mesh.dimension - 1);
  const fluidNorm = volume * (ofFluid.speed ** 2 + (1e3 * ofFluid.roundingSpeed) ** 2);
  for (const sample of fluid) {
    const { cell, own, other } = sample;
    const wavenumber = method.degree / diameter(mesh.cells[cell]);
    const changes = own.map(({ pressure }, k) => pressure - other[k].pressure);
    const level = total(changes) / changes.length;
    changes.forEach((change, k) => {
      const density = wavenumber ** 2 * squareOf(velocityChange(sample, k)) + ((change - level) / viscosity) ** 2;
      squares[cell][k] = (sample.volume * density * width ** 2) / fluidNorm || 0;
    });
  }

  // In the bed: the velocity, the energy and the pressure's gradient. With a high contrast, each lies in another part.
  const mobilities = new Map(
    bed.map(({ cell }) => {
      const K = problem.beds[mesh.cells[cell].bed ?? 0].permeability(centroid(mesh.cells[cell]));
      const diagonal = identity(mesh.dimension).map((_, axis) => K[axis * (mesh.dimension + 1)]);
      return [cell, diagonal.map((entry) => Math.max(entry, 1e-9 * largest(diagonal)) / viscosity)];
    }),
  );
  const roundingGradient = (ROUNDING.bed * largestPressure) / problem.size;
  for (const power of [0, 1, 2]) {
    const weightsIn = (cell: number): number[] => mobilities.get(cell)?.map((mobility) => mobility ** -power) ?? [];
    const norm = integralOf(bed, ({ cell, own }, k) => {
      const rounding = mobilities.get(cell)?.map((mobility) => mobility * roundingGradient) ?? [];
      return squareOf(own[k].velocity, weightsIn(cell)) + squareOf(rounding, weightsIn(cell));
    });
    for (const sample of bed) {
      const weights = weightsIn(sample.cell);
      for (const k of sample.own.keys())
        squares[sample.cell][k] += (sample.volume * squareOf(velocityChange(sample, k), weights)) / norm || 0;
    }
  }

  const ofBed = scalesOf(bed, roundingGradient * largest([...mobilities.values()].map(largest)));
  const fluidError = Math.sqrt(integralOf(fluid, (sample, k) => squareOf(velocityChange(sample, k))) / fluidNorm) || 0;
  return { squares, scales: { fluid: ofFluid, bed: ofBed }, largestPressure, fluidError };
}

/** The cells that hold this fraction of the error are refined (Dörfler, 1996). */
const MARKED_ERROR = 0.9;
/**
 * They are between these fractions of all cells, and the most of those after a round that gained little: a point of
 * infinite energy, as at the corner of a lid, holds nearly all the error on every mesh.
 */
const MARKED_CELLS = { least: 0.02, most: 0.1 };
/** A vertex is singular if the error near it is this many times that near the cell's other vertices together. */
const CONCENTRATED = 2;
/** It gains a ring for each such factor by which its cell exceeds the least that is refined, up to some number. */
const [GAIN_PER_RING, MOST_RINGS] = [4, 5];
/** Among many thin layers a ring cuts many cells. Fewer are marked then, so that a mesh grows by at most this factor. */
const MOST_GROWTH = 3;
/** No cell is refined below this fraction of the domain's size, where rounding would spoil its shape. */
const SMALLEST = 1e-11;

export interface Marks {
  indicators: Indicators;
  /** Cells to refine, and the rings around some vertices, whatever the indicators say. */
  wanted: readonly number[];
  rings: ReadonlyMap<number, number>;
  /** Whether the last round gained little. */
  isSlow: boolean;
}

/** Refines the cells with the largest errors, and grades the mesh into singular vertices. */
export function refinedWhereWorst(coupled: CoupledMesh, marks: Marks, size: number): CoupledMesh {
  const { wanted, isSlow } = marks;
  const { squares } = marks.indicators;
  const { cells } = coupled.mesh;
  const roomOf = (cell: number): number => diameter(cells[cell]) / (SMALLEST * size);
  const ringsWithin = (cell: number): number => Math.floor(Math.log(roomOf(cell)) / -Math.log(RING_RATIO));
  const errors = squares.map((own, cell) => (roomOf(cell) > 2 ? total(own) : 0));
  const ranked = [...errors.keys()].filter((cell) => errors[cell] > 0).sort((a, b) => errors[b] - errors[a]);
  const marked: number[] = [];
  let remaining = MARKED_ERROR * total(errors);
  for (const cell of ranked) {
    if (marked.length >= (remaining > 0 || isSlow ? MARKED_CELLS.most : MARKED_CELLS.least) * cells.length) break;
    marked.push(cell);
    remaining -= errors[cell];
  }
  const least = errors[marked[marked.length - 1]];

  function refinedAt(worst: number[]): CoupledMesh {
    const quartered = wanted.filter((cell) => roomOf(cell) > 2);
    const rings = new Map<number, number>();
    cells.forEach(({ vertices }, cell) => {
      for (const vertex of vertices.filter((one) => marks.rings.has(one))) {
        const count = Math.min(marks.rings.get(vertex) ?? 0, ringsWithin(cell));
        if (count > 0) rings.set(vertex, count);
      }
    });
    for (const cell of worst) {
      const most = Math.max(...squares[cell]);
      const vertex = cells[cell].vertices[squares[cell].indexOf(most)];
      const byError = 1 + Math.log(errors[cell] / least) / Math.log(GAIN_PER_RING);
      const count = Math.floor(Math.min(byError, ringsWithin(cell), MOST_RINGS));
      if (most < CONCENTRATED * (errors[cell] - most) || count < 2) quartered.push(cell);
      else rings.set(vertex, Math.max(count, rings.get(vertex) ?? 0));
    }
    const next = graded(bisected(coupled, quartered.flatMap(edgesOf)), rings);
    const isTooLarge = next.mesh.cells.length > MOST_GROWTH * cells.length && worst.length > 4;
    return isTooLarge ? refinedAt(worst.slice(0, worst.length / 3)) : next;
  }
  return refinedAt(marked);
}
