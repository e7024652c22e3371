// The options `depth` and `porous` of an image.
import { InputError } from '../base/errors.js';
import { option, OptionError } from '../base/option-names.js';
import { readQuantity } from '../base/units.js';
import { misreadingText, shown } from '../io/schema.js';
import type { Medium } from '../offline/voxel/image/medium.js';
import { type Band, bandsText, parseBands } from './bands.js';
import type { Scan } from './scan.js';

/** In voxel². Single precision holds the flow in a tighter phase no better than it holds zero. */
const LEAST_PERMEABILITY = 1e-9;
/** A voxel's phase is a byte. */
const MOST_PHASES = 255;

interface PorousPhase {
  bands: Band[];
  permeability: number;
}

/** A length or a permeability in the solved voxels. A bare number is in the file's voxels, however they are binned. */
function inVoxels(key: 'depth' | 'porous', given: string | number, { length, settings }: Scan): number {
  const [quantity, power] = key === 'depth' ? (['length', 1] as const) : (['permeability', 2] as const);
  const text = String(given).trim();
  const reading = readQuantity(text, quantity);
  if ('problem' in reading) throw new OptionError(key, `${misreadingText(text, reading)}.`);
  if (!(reading.value > 0)) throw new OptionError(key, `the ${quantity} ${shown(text)} must be positive.`);
  if (reading.unit === '') return reading.value / (settings.bin ?? 1) ** power;
  if (length !== null) return reading.value / length ** power;
  throw new OptionError(
    key,
    `${shown(text)} has a unit, but no voxel size is known. Give ${option('voxel')}, or a bare number in voxel${power > 1 ? '²' : 's'}.`,
  );
}

function depthOf(given: string | number, scan: Scan): number {
  if (scan.image.dimension === 3) {
    throw new OptionError('depth', 'only a 2D image is a layer between two walls, and this one is 3D. Leave it out.');
  }
  const depth = inVoxels('depth', given, scan);
  if (depth ** 2 / 12 >= LEAST_PERMEABILITY) return depth;
  throw new OptionError(
    'depth',
    `${shown(given)} is only ${depth.toPrecision(2)} pixels. A bare number is in pixels: give a unit, as in 5um.`,
  );
}

/** The phases in a text such as "1=20mD,2..9=0.5mD". A list of values may share one permeability, as in "1,3=20mD". */
function parsePhases(text: string, scan: Scan): PorousPhase[] {
  const entry = /([^=]+)=([^,;=]+)(?:[,;]|$)/gy;
  const matches = [...text.matchAll(entry)];
  const refusal = new OptionError(
    'porous',
    `${shown(text)} must give values and their permeability, as in 1=20mD,2..9=0.5mD.`,
  );
  if (matches.length === 0 || matches.map(([whole]) => whole).join('') !== text) throw refusal;
  if (matches.length > MOST_PHASES)
    throw new OptionError('porous', `at most ${MOST_PHASES} phases are taken. Join some of them.`);
  return matches.map(([, values, given]) => {
    const bands = parseBands(values.replaceAll(' ', ''), scan.volume.kind);
    if (!bands) throw refusal;
    const permeability = inVoxels('porous', given, scan);
    if (permeability >= LEAST_PERMEABILITY) return { bands, permeability };
    throw new OptionError(
      'porous',
      `${shown(given.trim())} is ${permeability.toPrecision(2)} voxel², and the least is ${LEAST_PERMEABILITY}. ` +
        'A bare number is in voxel²: give a unit, as in 20mD, or leave so tight a phase as solid.',
    );
  });
}

function checkDisjoint(pore: Band[], phases: PorousPhase[]): void {
  const taken = [...pore];
  for (const band of phases.flatMap(({ bands }) => bands)) {
    const other = taken.find(({ low, high }) => low <= band.high && band.low <= high);
    if (other) {
      const owner = pore.includes(other) ? option('pore') : 'another phase';
      throw new OptionError(
        'porous',
        `${bandsText([band])} overlaps ${bandsText([other])} of ${owner}. Give each value once.`,
      );
    }
    taken.push(band);
  }
}

/**
 * Reads the scan once for each phase, together with all that are more open. So a voxel that joins several kinds takes
 * the median of their permeabilities.
 */
async function readPhases(text: string, scan: Scan, warnings: string[]): Promise<Medium['porous']> {
  const given = parsePhases(text, scan).sort((a, b) => b.permeability - a.permeability);
  const open = parseBands(scan.values, scan.volume.kind) ?? [];
  checkDisjoint(open, given);
  const { pore } = scan.image;
  const phases = new Uint8Array(pore.length);
  const permeabilities: number[] = [];
  let voxels = 0;
  for (const { bands, permeability } of given) {
    open.push(...bands);
    const marked = await scan.markValues(open);
    const before = voxels;
    for (let voxel = 0; voxel < marked.length; voxel++) {
      if (!marked[voxel] || pore[voxel] || phases[voxel]) continue;
      phases[voxel] = permeabilities.length + 1;
      voxels++;
    }
    if (voxels > before) permeabilities.push(permeability);
    else warnings.push(`No voxel has the value ${bandsText(bands)}, which ${option('porous')} lists.`);
  }
  return permeabilities.length > 0 ? { phases, permeabilities, voxels } : undefined;
}

/** What the settings and the file add to a scan's pores and solid. What is doubtful is added to the warnings. */
export async function readMedium(scan: Scan, warnings: string[]): Promise<Medium> {
  const { edges, settings } = scan;
  if (edges && settings.method === 'lbm') {
    throw new InputError(`its voxels are no cubes, which ${option('method', 'lbm')} needs. Leave that out.`);
  }
  return {
    edges,
    depth: settings.depth === undefined ? undefined : depthOf(settings.depth, scan),
    porous: settings.porous === undefined ? undefined : await readPhases(settings.porous, scan, warnings),
  };
}
