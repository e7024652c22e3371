import { dirname } from 'node:path';
import {
  pointText,
  uniform,
  type Bed,
  type FlowCase,
  type Fluid,
  type Loads,
  type Profile,
  type Region,
} from '../../model/case.js';
import { domainHolds, type Domain } from '../../model/domain.js';
import type { Transport } from '../../model/transport.js';
import { total } from '../../linalg/vector.js';
import type { InterfaceChoice } from '../../macro/bed.js';
import { pathFrom } from '../../io/disk/files.js';
import { readDocument } from '../../io/text/document.js';
import { checkLimit } from '../../io/limits.js';
import { validateTyped } from '../../io/typed-input.js';
import { readBedModel } from './bed-model.js';
import { readBed, type ReadBed } from './bed.js';
import { readBoundary } from './boundary.js';
import { bedEntries, type BedEntry } from './bed-list.js';
import { readPlace } from './bed-place.js';
import { dimensionOf, readBoxes } from './domain.js';
import { readHydraulics } from './head.js';
import { readInterface } from './interface.js';
import { magnitudeWarnings } from './magnitudes.js';
import { readMesh } from './mesh.js';
import { readRheology } from './rheology.js';
import { caseFile, type CaseDescription } from './schema.js';
import { readSweep } from './sweep.js';
import { readTime } from './time.js';
import { readTransport } from './transport.js';
import { Values, type Path } from './values.js';
import type { BedDescription } from './bed-schema.js';

const PROFILE_POINTS = 101;

/** What the macroscale model of a bed is made from. Until its `cell` or its `cellMap` is solved, the bed has no K. */
export interface CaseBed extends Omit<ReadBed, 'bed'> {
  choice: InterfaceChoice;
}

export interface Case {
  flowCase: FlowCase;
  /** One for each bed of the `flowCase`. */
  beds: CaseBed[];
  /** Where `method.basis` points. */
  basisFolder?: string;
  /** A solute on the flow. */
  transport?: Transport;
  /** As given, and checked against the schema. Its `interface` and `method` choose the macroscale model. */
  description: CaseDescription;
  /** About numbers that seem to lack their unit. */
  warnings: string[];
}

function readFluid({ fluid, gravity, time }: CaseDescription, values: Values): Fluid {
  const { inertia = false, stress } = fluid;
  const viscosity = values.positive(fluid.viscosity, ['fluid', 'viscosity'], 'viscosity');
  const path = ['fluid', 'density'];
  const [user] = Object.entries({ inertia, gravity, time }).find(([, given]) => given) ?? [];
  if (fluid.density === undefined && user) throw values.error(path, `is missing, and ${user} needs it`);
  const density = fluid.density === undefined ? undefined : values.positive(fluid.density, path, 'density');
  if (!fluid.rheology) return { viscosity, density, inertia, stress };
  if (stress === 'gradient')
    throw values.error(['fluid', 'stress'], 'a non-Newtonian fluid has the symmetric one. Leave it out');
  if (inertia) throw values.error(['fluid', 'inertia'], 'a non-Newtonian flow is creeping. Leave it out');
  return {
    viscosity,
    density,
    inertia,
    stress: 'symmetric',
    rheology: readRheology(fluid.rheology, viscosity, values),
  };
}

function readLoads(
  { force, source }: Pick<BedDescription, 'force' | 'source'>,
  region: Region,
  weight: number[] | undefined,
  values: Values,
): Loads {
  const own = force && values.vectorField(force, [region, 'force'], 'force per volume');
  const withWeight = weight?.map((ownWeight, axis) => {
    const part = own?.[axis] ?? uniform(0);
    if (part.constant !== undefined) return uniform(part.constant + ownWeight);
    return Object.assign((point: ArrayLike<number>, time?: number) => part(point, time) + ownWeight, part);
  });
  return {
    force: withWeight ?? own,
    weight,
    source: source === undefined ? undefined : values.field(source, [region, 'source'], 'rate'),
  };
}

function inside(point: number[], path: Path, domain: Domain, values: Values): number[] {
  if (domain.kind === 'mesh' || domainHolds(domain, point)) return point;
  throw values.error(path, `${pointText(point)} is outside the domain. Move it inside`);
}

function readProfiles({ profiles = [], probes = [] }: CaseDescription, domain: Domain, values: Values): Profile[] {
  const counts = profiles.map(({ points = PROFILE_POINTS }) => points);
  checkLimit('points', probes.length + total(counts), values.source);
  const taken = new Set<string>();
  return profiles.map((line, k) => {
    const [path, name, count] = [['profiles', k], String(line.name ?? k + 1), counts[k]];
    if (!/^[\p{L}\d _.,=+()-]{1,60}$/u.test(name))
      throw values.error(
        [...path, 'name'],
        'it names a file, so give up to 60 letters, digits, spaces and _ . , = + - ( )',
      );
    if (taken.has(name.toLowerCase()))
      throw values.error([...path, 'name'], 'another profile has this name. Change one');
    taken.add(name.toLowerCase());
    const [from, to] = (['from', 'to'] as const).map((end) => values.vector(line[end], [...path, end], 'length'));
    const points = Array.from({ length: count }, (_, step) =>
      from.map((start, axis) => start + (to[axis] - start) * (step / (count - 1))),
    );
    return { name, points: points.map((point) => inside(point, path, domain, values)) };
  });
}

/** What all the beds of a case share. */
interface Surroundings extends Pick<FlowCase, 'domain' | 'fluid' | 'hydraulics' | 'time'> {
  description: CaseDescription;
  folder: string;
  weight?: number[];
}

/** A bed that has no `interface` of its own takes that of the case, unless it is a Brinkman bed in a list. */
async function readWholeBed(entry: BedEntry, number: number, around: Surroundings): Promise<CaseBed & { bed: Bed }> {
  const { given, isListed, name, values } = entry;
  const { description, domain, fluid, time, folder, weight } = around;
  const place = { ...readPlace(entry, domain), domain, number, folder };
  const { bed, ...cells } = await readBed(entry, place, around);
  const data = values.following(time?.end);
  const sharesInterface = !isListed || (description.interface && !given.interface && given.model !== 'brinkman');
  const [written, path] = sharesInterface
    ? [description.interface, ['interface']]
    : [given.interface, ['bed', 'interface']];
  const keys = { key: values.keyOf(['bed']), interfaceKey: values.keyOf(path) };
  const model = readBedModel(given, fluid, values, data);
  return {
    ...cells,
    bed: { ...bed, ...model, ...keys, name, box: place.box, loads: readLoads(given, 'bed', weight, data) },
    choice: readInterface(written, path, values),
  };
}

async function readBeds(around: Surroundings, values: Values): Promise<(CaseBed & { bed: Bed })[]> {
  const { description } = around;
  const beds = [];
  for (const [number, entry] of bedEntries(description, values).entries())
    beds.push(await readWholeBed(entry, number, around));
  if (description.interface && !beds.some(({ bed }) => bed.interfaceKey === 'interface'))
    throw values.error(
      ['interface'],
      beds.length > 0 ? 'each bed has its own, or takes no law. Leave it out' : 'the case has no bed. Give one',
    );
  const opened = description.boundary?.findIndex(({ matrixPressure }) => matrixPressure !== undefined) ?? -1;
  if (opened >= 0 && !beds.some(({ bed }) => bed.matrix))
    throw values.error(['boundary', opened, 'matrixPressure'], 'only a dual-porosity bed has a matrix. Leave it out');
  return beds;
}

/** `name` is what messages call the case, and `folder` is that of its file. */
export async function readDomain(description: CaseDescription, name: string, folder: string): Promise<Domain> {
  const { domain, constants } = description;
  if (domain.mesh !== undefined) return readMesh(pathFrom(folder, domain.mesh), description, name);
  return readBoxes(domain, new Values(name, dimensionOf(domain), constants));
}

/** Reads and checks a case file, or what one holds; then its paths are relative to the working folder. */
export async function readCase(source: string | CaseDescription): Promise<Case> {
  const isFile = typeof source === 'string';
  const [name, folder] = isFile ? [source, dirname(source)] : ['case', '.'];
  const description = validateTyped(caseFile, isFile ? await readDocument(source) : source, name);
  const domain = await readDomain(description, name, folder);
  const dimension = domain.periodic.length;
  const values = new Values(name, dimension, description.constants);
  const fluid = readFluid(description, values);
  const hydraulics = readHydraulics(description, fluid, values);
  const time = readTime(description, hydraulics, values);
  const data = values.following(time?.end);
  const gravity = description.gravity && data.vector(description.gravity, ['gravity'], 'acceleration');
  const weight = gravity?.map((part) => (fluid.density ?? 0) * part);
  const beds = await readBeds({ description, domain, fluid, hydraulics, time, folder, weight }, values);
  const probes = (description.probes ?? []).map((point, k) =>
    inside(values.vector(point, ['probes', k], 'length'), ['probes', k], domain, values),
  );
  const flowCase: FlowCase = {
    name,
    dimension,
    domain,
    sweep: readSweep(description, domain, values),
    fluid,
    hydraulics,
    beds: beds.map(({ bed }) => bed),
    time,
    boundary: readBoundary(description, { domain, hydraulics }, data),
    loads: readLoads(description.fluid, 'fluid', weight, data),
    probes,
    profiles: readProfiles(description, domain, values),
  };
  const { basis } = description.method ?? {};
  const basisFolder = basis === undefined ? undefined : pathFrom(folder, basis);
  return {
    flowCase,
    beds,
    basisFolder,
    transport: readTransport(description, flowCase, values),
    description,
    // A map of cells has no K until they are solved.
    warnings: magnitudeWarnings(
      description,
      domain.bounds,
      beds.flatMap(({ bed, cellMap }) => (cellMap ? [] : [bed])),
    ),
  };
}
