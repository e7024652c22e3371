import type { Field, Evolution } from '../../model/case.js';
import type { Hydraulics } from '../../model/head.js';
import type { Schedule } from '../../model/time.js';
import { readHead } from './head.js';
import type { CaseDescription } from './schema.js';
import type { Path, Values } from './values.js';

type Given = NonNullable<CaseDescription['time']>;

const DEFAULTS = { steps: 100, saves: 20, scheme: 'bdf2' } as const;
const MAX_STEPS = 1e6;

/** A `step` that does not divide the time is shortened until it does. */
export function readSchedule(given: Omit<Given, 'initial'>, path: Path, values: Values): Schedule {
  const end = values.positive(given.end, [...path, 'end'], 'time');
  const step = given.step === undefined ? end / DEFAULTS.steps : values.positive(given.step, [...path, 'step'], 'time');
  const steps = Math.ceil((end / step) * (1 - 1e-12));
  if (step > end) throw values.error([...path, 'step'], `it is longer than the whole time, ${end}. Shorten it`);
  if (steps > MAX_STEPS) throw values.error([...path, 'step'], `it takes over ${MAX_STEPS} steps. Lengthen it`);
  const { scheme = DEFAULTS.scheme, saves = DEFAULTS.saves } = given;
  return { end, steps, scheme, saves: Math.min(saves, steps) };
}

export function readTime(
  { time, bed = {}, beds = [bed] }: CaseDescription,
  hydraulics: Hydraulics | undefined,
  values: Values,
): Evolution | undefined {
  if (!time) return undefined;
  const schedule = readSchedule(time, ['time'], values);
  const { initial: given = {} } = time;
  const path = ['time', 'initial'];
  function pressureOf(
    key: 'pressure' | 'head' | 'matrixPressure',
    storageKey: string,
    storage: unknown,
  ): Field | undefined {
    if (given[key] === undefined) return undefined;
    if (storage && key === 'head') return readHead(given[key], [...path, key], hydraulics, values);
    if (storage) return values.field(given[key], [...path, key], 'pressure');
    throw values.error([...path, key], `only a bed with storage keeps it. Give ${storageKey}, or leave it out`);
  }
  if (given.head !== undefined && given.pressure !== undefined)
    throw values.error(path, 'give "pressure" or "head", not both');
  const initial = {
    velocity: given.velocity && values.vectorField(given.velocity, [...path, 'velocity'], 'velocity'),
    pressure: pressureOf(
      given.head === undefined ? 'pressure' : 'head',
      'bed.storage',
      beds.some(({ storage }) => storage),
    ),
    matrixPressure: pressureOf(
      'matrixPressure',
      'bed.matrix.storage',
      beds.some(({ matrix }) => matrix?.storage),
    ),
  };
  return { ...schedule, initial };
}
