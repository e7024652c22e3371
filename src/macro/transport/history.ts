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
import { evolveSolute, startOf, type Solute } from './evolve.js';
import { SoluteBalance } from './balance.js';
import { couplingOn, settingOn, type Flow, type SoluteCase } from './on-flow.js';
import type { Setting } from './setting.js';

export interface Reading extends Pick<Solute, 'time' | 'supplied' | 'removed' | 'out'> {
  mass: Record<Region, number>;
  /** The concentration of what leaves through each piece. */
  effluents: number[];
  probes: number[];
}

export interface History {
  readings: Reading[];
  /** Whether fluid leaves through each piece. */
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

function concentrationField({ mesh, fields }: Setting, values: Float64Array): SampledFields {
  const named = REGIONS.map((region) => ({ name: 'concentration', field: fields[region], values }));
  const sampled = sampleFields(mesh, named, fields.fluid.element.degree);
  const [inFluid, inBed] = sampled.data;
  return { ...sampled, data: [{ ...inFluid, values: inFluid.values.map((entry, k) => entry + inBed.values[k]) }] };
}

/** On the interface, a probe reads the fluid. */
function probeReaders({ mesh, fields }: Setting, points: number[][]): ((values: Float64Array) => number)[] {
  const locate = locator(mesh, fields.fluid.element.degree);
  return points.map((point) => {
    const location = locate(point, 'fluid') ?? locate(point, 'bed') ?? unreachable('a probe lies outside the mesh');
    const field = fields[mesh.cells[location.cell].region as Region];
    return (values) => valueAt(field, values, location);
  });
}

export function historyOf(workspace: Workspace, flow: Flow, solute: SoluteCase, onFrame?: FrameListener): History {
  const { schedule } = solute;
  const setting = settingOn(workspace, flow, solute);
  const [balance, coupling] = [new SoluteBalance(setting), couplingOn(setting, flow, solute)];
  const probes = probeReaders(setting, flow.problem.flowCase.probes);
  const readings: Reading[] = [];
  const stride = Math.ceil(schedule.steps / MOST_READINGS);
  let [step, lowest, highest] = [0, Infinity, -Infinity];

  evolveSolute(setting, balance, { schedule, coupling, start: startOf(setting) }, (state) => {
    const { values, isSaved, ...totals } = state;
    if (step % stride === 0 || step === schedule.steps) {
      const read = { mass: balance.masses(values), effluents: balance.effluents(values) };
      readings.push({ ...totals, ...read, probes: probes.map((probe) => probe(values)) });
    }
    step++;
    if (!isSaved) return;
    values.forEach((entry, k) => {
      if (balance.unit[k]) [lowest, highest] = [Math.min(lowest, entry), Math.max(highest, entry)];
    });
    onFrame?.(state.time, () => concentrationField(setting, values));
  });

  const speeds = setting.mesh.cells.map((cell) => Math.hypot(...(flow.at(centroid(cell))?.velocity ?? [])));
  const least = LEAST_DISCHARGE * flow.problem.size * largest(speeds);
  const isOutlet = balance.discharges.map((discharge) => discharge > least);
  return { readings, isOutlet, range: [lowest, highest], coupling, unknowns: setting.space.size };
}

/** The largest imbalance of the solute over the run, relative to the largest amount in the balance. */
export function massDefectOf({ readings }: History): number {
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
