// Where the laws are compared with the resolved flow.
import { InputError } from '../../base/errors.js';
import { option } from '../../base/option-names.js';
import { boundsOf, intersection, middleOf } from '../../geometry/box.js';
import { isBrinkman } from '../../model/case.js';
import { windowsAlongMesh, windowsOverMesh } from '../../pore/averaging/mesh-windows.js';
import { windowsAlong, windowsOver, type Averaging, type Window } from '../../pore/averaging/windows.js';
import { interfacesOf, type PoreBed } from '../../pore/bed.js';
import type { PoreCase } from '../../pore/pore-case.js';
import { clearOfJumps } from './velocity-jumps.js';

/** By dimension, the columns of windows along each level axis. */
const COLUMNS: Record<number, number> = { 2: 16, 3: 6 };
const OVERALL = { perRow: 8, inFluid: 32 };
const SECTION = { perRow: 32, inFluid: 120 };

/** The windows of a comparison. The lists hold places in `windows`. */
export interface Plan {
  flow: PoreCase;
  /** The beds whose law is tried: those of cells that meet the fluid. The result describes the first. */
  beds: PoreBed[];
  /** In 3D, the y of the plane that holds the sections and the pictures. */
  y?: number;
  windows: Window[];
  /** Spread over the domain. */
  overall: number[];
  sections: { x: number; places: number[] }[];
  probes: number[];
}

const rounded = (place: number): number => Number(place.toPrecision(12));

/** The sections at a quarter, a half and three quarters of the beds' width. */
function defaultSections({ domain }: PoreCase, beds: readonly PoreBed[]): number[] {
  const { low, high } = boundsOf(
    beds.flatMap((bed) => domain.boxes.flatMap((box) => intersection(box, bed.box) ?? [])),
  );
  return [0.25, 0.5, 0.75].map((fraction) => rounded(low[0] + fraction * (high[0] - low[0])));
}

/** The plane through the middles of the cells that lie nearest to the bed's own. */
function middlePlane({ box, origin, period }: PoreBed): number {
  const middle = middleOf(box)[1];
  const y = origin[1] + period[1] * (Math.ceil((middle - origin[1]) / period[1] - 1e-9) - 0.5);
  return rounded(y > box.low[1] && y < box.high[1] ? y : middle);
}

function bedsUnderLaw({ name, beds }: PoreCase): PoreBed[] {
  const error = (message: string): InputError => new InputError(`${name}: ${message}.`);
  if (beds.length === 0) throw error('bed: without one there is no interface. Give bed.cell');
  const meeting = beds.filter((bed) => (bed.onMesh?.faces ?? interfacesOf(bed)).length > 0);
  if (meeting.length === 0 && beds[0].key === 'bed' && !beds[0].onMesh)
    throw error('bed.top: the bed fills the domain, so there is no interface');
  if (meeting.length === 0)
    throw error('beds: no bed of cells meets the free fluid, so there is no interface to judge');
  if (meeting.every(isBrinkman)) throw error(`${meeting[0].key}.model: a Brinkman bed takes no law. Take darcy`);
  return meeting.filter((bed) => !isBrinkman(bed));
}

/** An ensemble averages over beds that are moved sideways. One that ends cannot move, and its pores would stay in the mean. */
function checkEnsemble({ name, beds }: PoreCase): void {
  for (const { key, neighbours } of beds) {
    const axis = neighbours.slice(0, -1).findIndex((pair) => pair.some((neighbour) => neighbour !== 'outside'));
    if (axis < 0) continue;
    throw new InputError(
      `${name}: ${option('averaging', 'ensemble')}: ${key} ends along ${'xy'[axis]}, so it cannot be moved sideways. Take cell or volume.`,
    );
  }
}

export function planComparison(flow: PoreCase, averaging: Averaging, sections?: readonly number[]): Plan {
  const { name, domain, dimension } = flow;
  if (flow.fluid.rheology)
    throw new InputError(
      `${name}: fluid.rheology: laws are validated for Newtonian fluids only. Compare solve with pore --method fem.`,
    );
  const beds = bedsUnderLaw(flow);
  const y = dimension === 3 ? middlePlane(beds[0]) : undefined;
  const isMesh = flow.meshEdges !== undefined;
  if (isMesh && (averaging === 'volume' || averaging === 'ensemble'))
    throw new InputError(`${name}: ${option('averaging', averaging)}: it needs a domain of boxes. Take cell or none.`);
  if (averaging === 'ensemble') checkEnsemble(flow);
  const along = (x: number): Window[] =>
    isMesh ? windowsAlongMesh(flow, x, averaging) : windowsAlong(flow, [x, y ?? []].flat(), averaging, SECTION);
  const overall = isMesh ? windowsOverMesh(flow, averaging) : windowsOver(flow, averaging, OVERALL, COLUMNS[dimension]);

  const windows: Window[] = [];
  const add = (more: Window[]): number[] => more.map((window) => windows.push(window) - 1);
  function sectionAt(x: number): Plan['sections'][number] {
    const [left, right] = [domain.bounds.low[0], domain.bounds.high[0]];
    if (x >= left && x <= right) return { x, places: add(along(x)) };
    throw new InputError(
      `${name}: ${option('sections')}: x = ${x} is outside the domain. Give values from ${left} to ${right}.`,
    );
  }
  return {
    flow,
    beds,
    y,
    windows,
    overall: add(clearOfJumps(overall, flow)),
    sections: (sections ?? defaultSections(flow, beds)).map(sectionAt),
    probes: add(flow.probes.map((at) => ({ low: at, high: at, weight: 1 }))),
  };
}
