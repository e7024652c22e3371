// Apart from machine.ts, which every command loads, because node:v8 is slow to load.
import { getHeapStatistics } from 'node:v8';

/** What the program and its newest objects take. */
const RESERVE = 75e6;

/** The bytes that JavaScript's objects can fill. Node dies if they need more, so that must be foreseen. */
export const heapLimit = (): number => getHeapStatistics().heap_size_limit - RESERVE;
