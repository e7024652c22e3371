// Every run that a study takes.
import { resolve } from 'node:path';
import { combinations } from '../../base/combinations.js';
import { uniformDistribution } from '../sampling/distributions.js';
import { sampleDesign, type Design } from '../statistics/design.js';
import { Fingerprints, type HashedFile } from '../../io/disk/fingerprints.js';
import { resultKey } from '../../io/disk/keys.js';
import { errorAt } from '../../io/schema.js';
import { fieldGridOf, type FieldGrid } from '../results/field-grid.js';
import { readInputs, single, type Inputs } from './inputs.js';
import { dependenceWarnings, designOf, methodOf, tooManyRuns } from './method.js';
import { checkSetups, setupWith, type Setup, type Study } from './read.js';
import { MAX_RUNS, type Method, type RunKind } from './schema.js';
import type { RandomValue } from './random-field.js';

export type Assignment = Record<string, unknown>;

/** One run, as a worker takes it. */
export interface Job extends Setup {
  /** Names its stored result: a hash of the rest, and of the files that it reads. */
  key: string;
  files?: HashedFile[];
  run: RunKind;
  folder: string;
  fields?: FieldGrid;
  isSubvolume?: boolean;
}

/** The runs at one point of the sweep. Without a design there is one. */
export interface Group {
  inputs: Assignment;
  design?: Design;
  runs: { inputs: Assignment; job: Job }[];
}

export interface Plan {
  study: Study;
  method: Method;
  /** The names of the inputs that each design's points give. */
  randomInputs: string[];
  groups: Group[];
  fields?: FieldGrid;
  warnings: string[];
}

/** What is drawn within a group: as the rows show it, and as it goes into the input. */
interface Draws {
  inputs: Assignment;
  design?: Design;
  draws: { shown: Assignment; values: Assignment }[];
}

export const SUBVOLUME_SIZE = 'subvolumes.size';
const PACK_SEED = 'pack.seed';

/** Under Monte Carlo, each sample has a pack of its own unless the study sets the seed. */
function packSeeds({ description: { pack, vary = {}, method, samples } }: Study, isRandom: boolean): RandomValue[] {
  const isMonteCarlo = method === 'monte-carlo' || (method === undefined && (isRandom || samples !== undefined));
  if (!pack || pack.seed !== undefined || PACK_SEED in vary || !isMonteCarlo) return [];
  const even = uniformDistribution([0, 2 ** 40]);
  const distribution = { ...even, quantile: (probability: number) => Math.floor(even.quantile(probability)) };
  return [single({ name: PACK_SEED, distribution, isImplied: true })];
}

function randomDraws(design: Design, random: RandomValue[]): Draws {
  const names = random.flatMap(({ inputs }) => inputs.map(({ name }) => name));
  const draws = design.points.map((point) => {
    const shown = Object.fromEntries(names.map((name, k) => [name, point[k]]));
    const values = random.map(({ path, inputs, valueOf }) => [path, valueOf(inputs.map(({ name }) => shown[name]))]);
    return { shown, values: Object.fromEntries(values) as Assignment };
  });
  return { inputs: {}, design, draws };
}

async function drawsOf(study: Study, method: Method, random: RandomValue[]): Promise<Draws[]> {
  const { subvolumes } = study.description;
  const inputs = random.flatMap((value) => value.inputs);
  if (!subvolumes && inputs.length === 0) return [{ inputs: {}, draws: [{ shown: {}, values: {} }] }];
  if (!subvolumes) return [randomDraws(designOf(study, method, inputs), random)];
  if (inputs.length > 0)
    throw errorAt(
      study.name,
      ['subvolumes'],
      `they are the sample, so ${inputs[0].name} cannot be random. Give it a list`,
    );
  const { cropsBySize } = await import('./subvolumes.js');
  return [...(await cropsBySize(study, subvolumes.sizes, subvolumes.count))].map(([size, crops]) => ({
    inputs: { [SUBVOLUME_SIZE]: size },
    design: sampleDesign(crops.map(() => [])),
    draws: crops.map((crop) => ({ shown: { crop }, values: { crop } })),
  }));
}

function sweepOf(study: Study, swept: Inputs['swept'], drawn: Draws[]): Assignment[] {
  const each = drawn.reduce((sum, { draws }) => sum + draws.length, 0);
  if (swept.reduce((runs, { values }) => runs * values.length, each) > MAX_RUNS) throw tooManyRuns(study);
  return combinations(swept.map(({ path, values }) => values.map((value) => [path, value]))).map(Object.fromEntries);
}

/** Subvolumes all have one boundary, or some would be periodic by chance. Blocks that are joined do best with no walls. */
function withDefaults({ base, description: { subvolumes, seed = 1 } }: Study): Setup {
  const options = subvolumes ? { boundary: subvolumes.cover ? 'mirror' : 'sealed', ...base.options } : base.options;
  return { ...base, options, pack: base.pack && { seed, ...base.pack } };
}

/** What all the subvolumes at one point of the sweep share: the values that are pore. */
async function sharedValues(study: Study, point: Assignment, warnings: string[]): Promise<Assignment> {
  if (!study.description.subvolumes) return {};
  const { sharedPores } = await import('./subvolumes.js');
  const pore = await sharedPores(study, setupWith(study, point), warnings);
  return pore === undefined ? {} : { 'options.pore': pore };
}

export async function planStudy(given: Study): Promise<Plan> {
  const study = { ...given, base: withDefaults(given) };
  const { swept, random: stated, keys, warnings } = await readInputs(study);
  const random = [...stated, ...packSeeds(given, stated.length > 0)];
  const inputs = random.flatMap((value) => value.inputs);
  const method = methodOf(study, inputs.length > 0);
  const drawn = await drawsOf(study, method, random);
  const fields = await fieldGridOf(study);

  const [{ run, subvolumes }, folder] = [study.description, resolve(study.inputFolder)];
  const fingerprints = new Fingerprints(folder);
  const groups: Group[] = [];
  const asWritten = (values: Assignment): Assignment =>
    Object.fromEntries(Object.entries(values).map(([path, value]) => [path, keys.get(path)?.written(value) ?? value]));
  for (const point of sweepOf(study, swept, drawn)) {
    const shared = await sharedValues(study, asWritten(point), warnings);
    for (const { inputs: own, design, draws } of drawn) {
      const runs: Group['runs'] = [];
      for (const { shown, values } of draws) {
        const setup = setupWith(study, { ...asWritten({ ...point, ...values }), ...shared });
        const task = { run, ...setup, fields, isSubvolume: subvolumes && true };
        const stamps = await fingerprints.of(task.input);
        const key = resultKey([JSON.stringify(task), ...stamps]).slice(0, 24);
        const job = { ...task, key, files: fingerprints.filesOf(stamps), folder };
        runs.push({ inputs: { ...point, ...own, ...shown }, job });
      }
      groups.push({ inputs: { ...point, ...own }, design, runs });
    }
  }
  checkSetups(
    study,
    groups.flatMap(({ runs }) => runs.map(({ job }) => job)),
  );
  warnings.push(...dependenceWarnings(method, inputs));
  return {
    study,
    method,
    randomInputs: inputs.map(({ name }) => name),
    groups,
    fields,
    warnings: [...new Set(warnings)],
  };
}

/** Each job once, though several rows may share it. */
export function jobsOf({ groups }: Plan): Job[] {
  return [...new Map(groups.flatMap(({ runs }) => runs.map(({ job }) => [job.key, job] as const))).values()];
}
