// Many solves of one cell, shared among threads. They meet in shared memory, so that the thread that asks can wait for
// the answers in the middle of an iteration.
import { ComputationError } from '../../base/errors.js';
import { newtonFailureText } from '../../fem/nonlinear/newton.js';
import type { NonNewtonian } from '../../model/rheology.js';
import type { PlaneCell } from '../../geometry/plane/cell.js';
import { CellFlow, meshesOf, type CellResponse } from './cell-flow.js';
import { dot } from '../../linalg/vector.js';

export interface CellSetup {
  cell: PlaneCell;
  fluid: NonNewtonian;
  degree: number;
}

/** The state that the threads of a batch share. */
export interface SharedBatch extends CellSetup {
  counters: Int32Array;
  /** For each request, its gradient, tolerance, flux, tangent, whether it is solved, and its flows. */
  slots: Float64Array;
}

export type Answer = Omit<CellResponse, 'record'>;

interface Request {
  gradient: number[];
  start?: Float64Array;
}

/** The counters: requests that no thread has taken (or CLOSED), those that are not answered, and helping threads. */
const [WAITING, OPEN, HELPERS] = [0, 1, 2];
const CLOSED = -1;
const [TOLERANCE, FLUX, TANGENT, SOLVED, FLOWS] = [2, 3, 5, 9, 10];
const SLOTS = 128;

const flowOf = ({ cell, degree, fluid }: CellSetup): CellFlow => new CellFlow(meshesOf(cell)(0), degree, fluid);

function slotAt({ slots }: SharedBatch, index: number): Float64Array {
  const size = slots.length / SLOTS;
  return slots.subarray(size * index, size * (index + 1));
}

function answer(flow: CellFlow, slot: Float64Array): void {
  const { flux, tangent, record, flows } = flow.respond(
    [slot[0], slot[1]],
    slot[TOLERANCE],
    slot.slice(FLOWS, FLOWS + flow.unknowns),
  );
  if (!record.converged) throw new ComputationError(`A cell's flow was not found. ${newtonFailureText(record)}`);
  slot.set([...flux, ...tangent, 1], FLUX);
  flows.forEach((values, k) => slot.set(values, FLOWS + k * values.length));
}

/** Answers requests while any wait. One that fails is left unsolved, for the asking thread to repeat and report. */
function work(shared: SharedBatch, flow: CellFlow): void {
  const { counters } = shared;
  for (let waiting = Atomics.load(counters, WAITING); waiting > 0; waiting = Atomics.load(counters, WAITING)) {
    if (Atomics.compareExchange(counters, WAITING, waiting, waiting - 1) !== waiting) continue;
    try {
      answer(flow, slotAt(shared, waiting - 1));
    } catch (error) {
      if (!(error instanceof ComputationError)) throw error;
    } finally {
      Atomics.sub(counters, OPEN, 1);
      Atomics.notify(counters, OPEN);
    }
  }
}

/** Runs on a helping thread, until the batch is closed. */
export function help(shared: SharedBatch): void {
  Atomics.add(shared.counters, HELPERS, 1);
  const flow = flowOf(shared);
  while (Atomics.load(shared.counters, WAITING) !== CLOSED) {
    work(shared, flow);
    Atomics.wait(shared.counters, WAITING, 0);
  }
}

/** Solves the cell problem at many gradients at once. It also works with no other thread. */
export class CellBatch {
  readonly shared: SharedBatch;
  solves = 0;
  private readonly flow: CellFlow;

  constructor(
    setup: CellSetup,
    private readonly onSolves?: (count: number) => void,
  ) {
    this.flow = flowOf(setup);
    const slots = new Float64Array(new SharedArrayBuffer(8 * SLOTS * (FLOWS + 3 * this.flow.unknowns)));
    this.shared = { ...setup, counters: new Int32Array(new SharedArrayBuffer(12)), slots };
  }

  get helpers(): number {
    return Atomics.load(this.shared.counters, HELPERS);
  }

  solve(requests: Request[], tolerance: number): Answer[] {
    const answers: Answer[] = [];
    for (let first = 0; first < requests.length; first += SLOTS) {
      answers.push(...this.solveSome(requests.slice(first, first + SLOTS), tolerance));
      this.onSolves?.(this.solves);
    }
    return answers;
  }

  close(): void {
    Atomics.store(this.shared.counters, WAITING, CLOSED);
    Atomics.notify(this.shared.counters, WAITING);
  }

  private solveSome(requests: Request[], tolerance: number): Answer[] {
    const { shared, flow } = this;
    const { counters } = shared;
    const slots = requests.map(({ gradient, start = [] }, index) => {
      const slot = slotAt(shared, index).fill(0);
      slot.set([...gradient, tolerance]);
      slot.set(start, FLOWS);
      return slot;
    });
    Atomics.store(counters, OPEN, requests.length);
    Atomics.store(counters, WAITING, requests.length);
    Atomics.notify(counters, WAITING);
    work(shared, flow);
    for (let open = Atomics.load(counters, OPEN); open > 0; open = Atomics.load(counters, OPEN))
      Atomics.wait(counters, OPEN, open);
    this.solves += requests.length;
    return slots.map((slot) => {
      if (!slot[SOLVED]) answer(flow, slot);
      return {
        flux: [...slot.subarray(FLUX, TANGENT)],
        tangent: [...slot.subarray(TANGENT, SOLVED)],
        flows: [0, 1, 2].map((k) => slot.slice(FLOWS + k * flow.unknowns, FLOWS + (k + 1) * flow.unknowns)),
      };
    });
  }
}

// The cell problems that have been solved, from which those at nearby gradients are taken or started.

export interface Solved extends Answer {
  gradient: number[];
}

/** The most solutions that are kept. Each holds three flows, and the search among them is linear. */
const MOST_KEPT = 4096;
/**
 * Beyond this relative distance between two gradients, the tangent at one gives no useful initial guess at the other.
 */
const PREDICTS_WITHIN = 0.3;

/** The square of the distance between two gradients, over that of the first. */
function relativeSquaredDistance([x, y]: number[], other: number[]): number {
  const square = (x - other[0]) ** 2 + (y - other[1]) ** 2;
  return square && square / (x * x + y * y);
}

function nearest<Entry extends { gradient: number[] }>(entries: Entry[], gradient: number[]): Entry | undefined {
  const [x, y] = gradient;
  let [best, least] = [entries.at(0), Infinity];
  for (const entry of entries) {
    const square = (x - entry.gradient[0]) ** 2 + (y - entry.gradient[1]) ** 2;
    if (square < least) [best, least] = [entry, square];
  }
  return best;
}

function startFrom(
  { gradient: from, flows: [values, byX, byY] }: Solved,
  gradient: number[],
): Float64Array | undefined {
  if (dot(from, gradient) <= 0) return undefined;
  if (relativeSquaredDistance(gradient, from) > PREDICTS_WITHIN ** 2) return values;
  const [x, y] = gradient.map((part, axis) => part - from[axis]);
  return values.map((value, k) => value + x * byX[k] + y * byY[k]);
}

export class KnownFlows {
  private kept: Solved[] = [];

  constructor(readonly batch: CellBatch) {}

  /**
   * For each gradient, a solved problem so near that its tangent gives the flux to about the relative `tolerance`.
   * That in `last` stays if it is near enough, so that an iteration can converge.
   */
  near(gradients: number[][], last: readonly Solved[], tolerance: number): Solved[] {
    const isNear = (gradient: number[], other: { gradient: number[] }): boolean =>
      relativeSquaredDistance(gradient, other.gradient) <= tolerance / 4;
    const requests: { gradient: number[]; start?: Float64Array; index: number }[] = [];
    const sources = gradients.map((gradient, k) => {
      if (last[k] && isNear(gradient, last[k])) return last[k];
      const known = nearest(
        [last.at(k), nearest(this.kept, gradient)].filter((entry) => entry !== undefined),
        gradient,
      );
      if (known && isNear(gradient, known)) return known;
      const asked = nearest(requests, gradient);
      if (asked && isNear(gradient, asked)) return asked.index;
      return requests.push({ gradient, start: known && startFrom(known, gradient), index: requests.length }) - 1;
    });
    const solved = this.batch
      .solve(requests, tolerance)
      .map((answer, k) => ({ ...answer, gradient: requests[k].gradient }));
    this.kept = this.kept.concat(solved).slice(-MOST_KEPT);
    return sources.map((source) => (typeof source === 'number' ? solved[source] : source));
  }
}
