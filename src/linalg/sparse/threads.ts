import { packageFile } from '../../base/package.js';
import { Team, type Range } from '../../base/team.js';
import { LOOPS, loopTasks } from './loops.js';
import { kernelCall, kernelTask } from './simd.js';

type Loops = typeof LOOPS;
type Arguments<Name extends keyof Loops> =
  Parameters<Loops[Name]> extends [number, number, ...infer Rest] ? Rest : never;

const NAMES = Object.keys(LOOPS);
/** A range has at least this many rows, so that few entries join it to the others. */
const LEAST_ROWS = 4096;
export const MOST_RANGES = 64;
const ENTRIES_PER_THREAD = 25_000;

/** The length of each range but the last. It depends on the count alone, so the number of threads changes no digit. */
export function rangeLength(count: number): number {
  const ranges = 2 ** Math.max(0, Math.floor(Math.log2(count / LEAST_ROWS)));
  return Math.max(1, Math.ceil(count / Math.min(ranges, MOST_RANGES)));
}

function rangesOf(from: number, to: number): Range[] {
  const length = rangeLength(to - from);
  const ranges: Range[] = [];
  for (let first = from; first < to; first += length) ranges.push([first, Math.min(to, first + length)]);
  return ranges;
}

/** Runs the sparse loops on all cores. It keeps every array that it was given, and each must lie in shared memory. */
export class Threads {
  private readonly objects: object[] = [];
  private readonly numbers = new Map<object, number>();
  private readonly tasks = [loopTasks, kernelTask].flatMap((tasksOf) => tasksOf((number) => this.objects[number]));
  private readonly team: Team;

  constructor(most = Infinity) {
    this.team = new Team(this.tasks, packageFile('dist/sparse.worker.js'), undefined, most);
  }

  /** Starts as many threads as vectors of this size can keep busy. */
  start(size: number): void {
    this.team.grow(Math.floor(size / ENTRIES_PER_THREAD));
  }

  /** The loops still run afterwards, on the calling thread. */
  stop(): void {
    void this.team.close();
  }

  /** Runs a loop over so many rows, or over a range of them, and sums what it returns. */
  run<Name extends keyof Loops>(name: Name, rows: number | Range, ...given: Arguments<Name>): number {
    const ranges = typeof rows === 'number' ? rangesOf(0, rows) : rangesOf(...rows);
    const call = kernelCall(name, given);
    if (call) return this.team.run(this.tasks[NAMES.length], ranges, [this.numberOf(call.memory), ...call.values]);
    let isObject = 0;
    const values = (given as (number | object)[]).map((value, k) => {
      if (typeof value === 'number') return value;
      isObject |= 1 << k;
      return this.numberOf(value);
    });
    return this.team.run(this.tasks[NAMES.indexOf(name)], ranges, [isObject, ...values]);
  }

  private numberOf(object: object): number {
    let number = this.numbers.get(object);
    if (number === undefined) {
      number = this.objects.push(object) - 1;
      this.numbers.set(object, number);
      this.team.post(object);
    }
    return number;
  }
}
