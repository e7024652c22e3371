// One run of a solute on a flow, kept as a bounded number of readings.
import { unreachable } from '../../base/errors.js';
import { locator, valueAt } from '../../fem/evaluate.js';
import { sampleFields } from '../../fem/sample.js';
import type { Region } from '../../model/case.js';
import type { Workspace } from '../../kernels/dense.js';
import { largest, total } from '../../linalg/vector.js';
import { centroid } from '../../mesh/mesh.js';
import type { SampledFields } from '../../mesh/sampled.js';
import { REGIONS } from '../meshes/coupled-mesh.js';
import { evolveSolute, soluteStepper, startOf, type Solute, type Visitor } from './evolve.js';
import { followFlow } from './flow-in-time.js';
import { carrierOf, couplingOn, crossingSpeed, type Flow, type Instant, type SoluteCase } from './on-flow.js';
import { twoFields, type Setting, type TwoFields } from './setting.js';

export interface Reading extends Pick<Solute, 'time' | 'supplied' | 'removed' | 'out'> {
  mass: Record<Region, number>;
  /** The concentration of what leaves through each piece. */
  effluents: number[];
  probes: number[];
}

export interface History {
  readings: Reading[];
  /** Whether fluid leaves through each piece, at any time. */
  isOutlet: boolean[];
  /** The lowest and the highest concentration at a vertex, at the saved times. */
  range: number[];
  coupling: ReturnType<typeof couplingOn>;
  unknowns: number;
}

export type FrameListener = (time: number, fields: () => SampledFields) => void;

const MOST_READINGS = 500;
/** A discharge below this fraction of the fastest speed times the domain's size is rounding. */
const LEAST_DISCHARGE = 1e-12;

function concentrationField({ mesh, fields }: TwoFields, values: Float64Array): SampledFields {
  const named = REGIONS.map((region) => ({ name: 'concentration', field: fields[region], values }));
  const sampled = sampleFields(mesh, named, fields.fluid.element.degree);
  const [inFluid, inBed] = sampled.data;
  return { ...sampled, data: [{ ...inFluid, values: inFluid.values.map((entry, k) => entry + inBed.values[k]) }] };
}

/** On the interface, a probe reads the fluid. */
function probeReaders({ mesh, fields }: TwoFields, points: number[][]): ((values: Float64Array) => number)[] {
  const locate = locator(mesh, fields.fluid.element.degree);
  return points.map((point) => {
    const location = locate(point, 'fluid') ?? locate(point, 'bed') ?? unreachable('a probe lies outside the mesh');
    const field = fields[mesh.cells[location.cell].region as Region];
    return (values) => valueAt(field, values, location);
  });
}

/** The solute lives on the flow's own mesh. */
export function historyOf(workspace: Workspace, flow: Flow, solute: SoluteCase, onFrame?: FrameListener): History {
  const { problem, method } = flow;
  const { schedule, media, boundary } = solute;
  const fields = twoFields(workspace, problem.meshAt(method.resolution), solute.method.degree);
  const probes = probeReaders(fields, problem.flowCase.probes);
  const readings: Reading[] = [];
  const stride = Math.ceil(schedule.steps / MOST_READINGS);
  let [step, lowest, highest] = [0, Infinity, -Infinity];
  let discharges = fields.pieces.map(() => 0);

  const record: Visitor = ({ values, isSaved, stored, ...totals }, balance) => {
    if (step % stride === 0 || step === schedule.steps) {
      const { fluid, bed } = balance.masses(values);
      const read = { mass: { fluid, bed: bed + stored }, effluents: balance.effluents(values) };
      readings.push({ ...totals, ...read, probes: probes.map((probe) => probe(values)) });
    }
    step++;
    discharges = discharges.map((most, piece) => Math.max(most, balance.discharges[piece]));
    if (!isSaved) return;
    values.forEach((entry, k) => {
      if (balance.unit[k]) [lowest, highest] = [Math.min(lowest, entry), Math.max(highest, entry)];
    });
    onFrame?.(totals.time, () => concentrationField(fields, values));
  };

  // In time, these are the highest speeds so far: anywhere, and across the interface.
  let [fastest, crossing] = [0, 0];
  function settingAt(instant: Instant): Setting {
    const speeds = fields.mesh.cells.map((cell) => Math.hypot(...(instant.at(centroid(cell))?.velocity ?? [])));
    fastest = Math.max(fastest, largest(speeds));
    crossing = Math.max(crossing, crossingSpeed(fields, instant));
    return { ...fields, carrier: carrierOf(instant), media, boundary };
  }
  const coupling = (): History['coupling'] => couplingOn(crossing, flow, solute);

  const { time } = problem.flowCase;
  if (time) {
    const advance = soluteStepper(schedule, record);
    followFlow(workspace, flow, time, schedule, (instant) => {
      const setting = settingAt(instant);
      advance(setting, coupling());
    });
  } else {
    const setting = settingAt(flow);
    evolveSolute(setting, { schedule, coupling: coupling(), start: startOf(setting) }, record);
  }

  const isOutlet = discharges.map((discharge) => discharge > LEAST_DISCHARGE * problem.size * fastest);
  return { readings, isOutlet, range: [lowest, highest], coupling: coupling(), unknowns: fields.space.size };
}

/** The largest imbalance of the solute over the run, relative to the largest amount in the balance. */
export function soluteDefectOf({ readings }: History): number {
  const initial = total(Object.values(readings[0].mass));
  const accounts = readings.map(({ mass, supplied, removed, out }) => [
    ...Object.values(mass),
    ...out,
    removed,
    -supplied,
    -initial,
  ]);
  return largest(accounts.map(total)) / (largest(accounts.flat()) || 1);
}
