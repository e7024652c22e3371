// The coefficients of an image or of 3D shapes that are computed on request.
import { option, OptionError } from '../../base/option-names.js';
import type { SolidCell } from '../../geometry/solid-field.js';
import type { SolidDescription } from '../../input/cell/file.js';
import { shapeConductivities } from '../../input/cell/phases.js';
import { type Obstacle, readRequests, withoutObstacles } from '../../input/cell/requests.js';
import type { CellSettings } from '../../input/cell/settings.js';
import type { VoxelWorkspace } from '../../kernels/voxel.js';
import type { CellCoefficients } from '../../offline/coefficients.js';
import type { MoreCoefficients, Requests } from '../../offline/more-coefficients.js';
import type { ImageCoefficients } from '../../offline/voxel/coefficients.js';
import type { Medium } from '../../offline/voxel/image/medium.js';
import { checkRoomFor, solveImageRequests } from '../../offline/voxel/image/more.js';
import type { ImageOptions } from '../../offline/voxel/options.js';
import { solveSolidRequests } from '../../offline/voxel/solid/more.js';
import { withMoreCoefficients } from '../../results/cell-more.js';
import type { CellResult } from '../../results/cell.js';
import { readConductingPhases, sampleVoxels } from '../../scan/conductivities.js';
import type { Scan } from '../../scan/scan.js';
import { gridOptions } from './grid.js';
import type { CellJob } from './job.js';

/** Adds to a result what was found for the requests. */
export type Extension = (result: CellResult) => CellResult;
export type ImageRequests = (
  workspace: VoxelWorkspace,
  creeping: ImageCoefficients,
  options: ImageOptions,
) => Extension;

const refusing = (keys: Obstacle[0][], cause: string): Obstacle[] => keys.map((key) => [key, cause]);
const NEEDING_PORES: Obstacle[0][] = ['diffusion', 'peclet', 'reynolds'];

/** Without dispersion and inertia if no flux can pass. That is refused if they were asked for by name. */
function withinReach(
  requests: Requests,
  settings: CellSettings,
  { percolates }: CellCoefficients<unknown>,
): { requests: Requests; warnings: string[] } {
  const { axis } = requests.meanFlow;
  if (percolates[axis] || !(requests.peclet ?? requests.reynolds)) return { requests, warnings: [] };
  const open = percolates.indexOf(true);
  const hint = open < 0 ? '' : ` Give ${option('axis', 'xyz'[open])}.`;
  const asked = (['peclet', 'reynolds'] as const).find((key) => (settings[key] ?? false) !== false);
  if (asked) throw new OptionError(asked, `no flux can pass along ${'xyz'[axis]}.${hint || ' Leave it out.'}`);
  return {
    requests: { ...requests, peclet: undefined, reynolds: undefined },
    warnings: [`No flux can pass along ${'xyz'[axis]}, so there is no dispersion and no inertia.${hint}`],
  };
}

function extension(found: MoreCoefficients, { requests, warnings }: ReturnType<typeof withinReach>): Extension {
  return (result) => {
    const fresh = [...warnings, ...found.warnings].filter((warning) => !result.warnings.includes(warning));
    return withMoreCoefficients(result, { ...found, warnings: fresh }, requests.meanFlow);
  };
}

/** Checks what the settings ask of an image, and reads what that needs. `axis` is the only one that a masked sample has. */
export async function readImageRequests(
  scan: Scan,
  medium: Medium,
  axis: number | undefined,
  warnings: string[],
): Promise<ImageRequests> {
  const { image, length } = scan;
  const layer = `an image with ${option('depth')}, whose flow is known only as a mean over it. Give the layer as a 3D image`;
  const settings = withoutObstacles(scan.settings, [
    ...refusing(
      medium.porous ? NEEDING_PORES : [],
      `an image with ${option('porous')}, since it does not show the pores within those phases`,
    ),
    ...refusing(medium.depth === undefined ? [] : ['axial', 'peclet', 'reynolds'], layer),
  ]);
  const asked = readRequests(settings, { kind: 'images', dimension: image.dimension, length });
  asked.meanFlow.axis = axis ?? asked.meanFlow.axis;
  const sample = {
    image,
    medium,
    phases: asked.conductivity && (await readConductingPhases(asked.conductivity, scan, warnings)),
    masked: scan.masked && { ...scan.masked, inside: asked.morphology ? await sampleVoxels(scan) : undefined },
  };
  checkRoomFor(sample, asked, settings);
  return (workspace, creeping, options) => {
    const reachable = withinReach(asked, settings, creeping);
    return extension(solveImageRequests(workspace, sample, reachable.requests, creeping, options), reachable);
  };
}

/** Checks what the settings ask of 3D shapes. Returns a function that solves for it, once their creeping flow is known. */
export function readSolidRequests(
  { cell, solids, length }: { cell: SolidCell; solids: SolidDescription[]; length: number | null },
  job: CellJob,
): (creeping: CellCoefficients<unknown>) => Promise<Extension> {
  const porous = 'a cell with porous shapes, since it does not give the pores within them';
  const settings = withoutObstacles(job.settings, refusing(cell.phases ? NEEDING_PORES : [], porous));
  const asked = readRequests(settings, { kind: '3D shapes', dimension: 3, length });
  const conductivities = asked.conductivity && shapeConductivities(asked.conductivity, solids);
  return async (creeping) => {
    const reachable = withinReach(asked, settings, creeping);
    const sample = { cell, shapeCount: solids.length, conductivities };
    return extension(await solveSolidRequests(sample, reachable.requests, creeping, gridOptions(job)), reachable);
  };
}
