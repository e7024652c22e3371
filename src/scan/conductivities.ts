// Gives each voxel of a scan its conductivity.
import { option, OptionError } from '../base/option-names.js';
import { shown } from '../io/schema.js';
import type { PhaseConductivity } from '../offline/more-coefficients.js';
import type { ImagePhases } from '../offline/voxel/image/more.js';
import { type Band, bandsText, parseBands } from './bands.js';
import type { Scan } from './scan.js';

/** A voxel's phase is a byte, of which one value marks a voxel that has none yet. */
const UNCLAIMED = 255;
/** Single precision loses the poor conductor at a higher ratio. */
const MOST_CONTRAST = 1e8;

interface ValuePhase extends PhaseConductivity {
  bands: Band[];
}

/** 1 for each voxel of a masked sample. */
export async function sampleVoxels(scan: Scan): Promise<Uint8Array | undefined> {
  return scan.masked && scan.markValues([{ low: -Infinity, high: Infinity }]);
}

function valuePhases(given: PhaseConductivity[], scan: Scan): ValuePhase[] {
  const taken: [Band, string][] = [];
  return given.map((entry) => {
    const { phase } = entry;
    const bands = parseBands(phase === 'pore' ? scan.values : phase.replaceAll(' ', ''), scan.volume.kind);
    if (!bands) {
      throw new OptionError(
        'conductivity',
        `${shown(phase)} is no phase of an image. Give pore, solid, or values such as 2 or 85..170.`,
      );
    }
    for (const band of bands) {
      const other = taken.find(([{ low, high }]) => low <= band.high && band.low <= high);
      if (other)
        throw new OptionError(
          'conductivity',
          `${bandsText([band])} of ${shown(phase)} overlaps ${shown(other[1])}. Give each value once.`,
        );
    }
    taken.push(...bands.map((band): [Band, string] => [band, phase]));
    return { ...entry, bands };
  });
}

/** The distinct conductivities, with 0 first. */
function distinctValues(given: PhaseConductivity[]): number[] {
  const values = [...new Set([0, ...given.map(({ conductivity }) => conductivity)])].sort((a, b) => a - b);
  if (values.length > UNCLAIMED)
    throw new OptionError('conductivity', `at most ${UNCLAIMED - 1} phases are taken. Join some of them.`);
  if (values[values.length - 1] > MOST_CONTRAST * values[1]) {
    throw new OptionError(
      'conductivity',
      `on an image the phases may differ by a factor of ${MOST_CONTRAST.toExponential()} at most. Give 0 for an insulator, and 1e6 times the rest for a perfect conductor.`,
    );
  }
  return values;
}

/**
 * "solid" is all that is neither pore nor listed. The scan is read once for each other phase, together with all that lie
 * further from the solid's conductivity. So a voxel that joins several kinds takes the median of their conductivities.
 */
export async function readConductingPhases(
  given: PhaseConductivity[],
  scan: Scan,
  warnings: string[],
): Promise<ImagePhases> {
  const conductivities = distinctValues(given);
  const solid = given.find(({ phase }) => phase === 'solid');
  const listed = valuePhases(
    given.filter((entry) => entry !== solid),
    scan,
  ).sort((a, b) => b.conductivity - a.conductivity);
  const isAbove = ({ conductivity }: ValuePhase): boolean => conductivity >= (solid?.conductivity ?? 0);
  const { pore } = scan.image;
  const marks = new Uint8Array(pore.length).fill(UNCLAIMED);

  for (const side of [listed.filter(isAbove), listed.filter((entry) => !isAbove(entry)).reverse()]) {
    for (const [k, { phase, conductivity }] of side.entries()) {
      const bands = side.slice(0, k + 1).flatMap((entry) => entry.bands);
      const marked = k === 0 && phase === 'pore' ? pore : await scan.markValues(bands);
      const number = conductivities.indexOf(conductivity);
      let claimed = 0;
      for (let voxel = 0; voxel < marks.length; voxel++) {
        if (!marked[voxel] || marks[voxel] !== UNCLAIMED) continue;
        marks[voxel] = number;
        claimed++;
      }
      if (claimed === 0) warnings.push(`No voxel has the value ${phase}, which ${option('conductivity')} lists.`);
    }
  }

  const inside = await sampleVoxels(scan);
  const rest = conductivities.indexOf(solid?.conductivity ?? 0);
  const hasPore = listed.some(({ phase }) => phase === 'pore');
  for (let voxel = 0; voxel < marks.length; voxel++) {
    if (marks[voxel] !== UNCLAIMED) continue;
    const isInside = !inside || inside[voxel] === 1;
    if (isInside && (!solid || (pore[voxel] && !hasPore))) {
      const missing = pore[voxel] ? 'pore' : 'solid';
      throw new OptionError(
        'conductivity',
        `some ${missing} voxels have none. Add ${missing}=… or their values, with 0 for an insulator.`,
      );
    }
    marks[voxel] = isInside ? rest : 0;
  }
  return { marks, conductivities };
}
