import { voxelCount, porosityIn, wholeBox, type PoreImage, type Triple } from '../../geometry/pore-image.js';
import { asksForMore, checkSettings } from '../../input/cell/settings.js';
import { naming } from '../../io/disk/bytes.js';
import { prepareFolder } from '../../io/disk/files.js';
import type { Image } from '../../io/images/read.js';
import { bytesText } from '../../io/text/digits.js';
import { VoxelWorkspace } from '../../kernels/voxel.js';
import type { ImageCoefficients } from '../../offline/voxel/coefficients.js';
import type { Medium } from '../../offline/voxel/image/medium.js';
import { solveImage, type ScanOptions } from '../../offline/voxel/image/solve.js';
import { FIELD_BYTES_PER_VOXEL } from '../../offline/voxel/memory.js';
import { cellResult, type ImageFacts } from '../../results/cell.js';
import { findingsOf, speckleFinding } from '../../scan/findings.js';
import { maskedAxis, perSampleVolume } from '../../scan/masked-flow.js';
import { readMedium } from '../../scan/medium.js';
import { readScan, type Scan } from '../../scan/scan.js';
import { type ScanSummary } from '../../scan/summary.js';
import { gridArrays, gridOptions } from './grid.js';
import type { Extension, ImageRequests } from './grid-more.js';
import type { CellJob, SolvedCell } from './job.js';
import { summariseScan } from '../../scan/summarise.js';

/** A sample with more voxels, or more pore voxels, has its fields written in pieces. */
const LARGE = { voxels: 7e7, pores: 1.4e7 };

/** What the solve needs of a scan. The values that were read for it are left out, so that their memory is freed. */
type Sample = Omit<Scan, 'survey' | 'volume' | 'bands' | 'markValues'> & {
  /** For the report, if there is one. */
  summary?: ScanSummary;
  axis?: number;
  medium: Medium;
  solveMore?: ImageRequests;
};

async function readSample(source: string | Image, job: CellJob, workspace: VoxelWorkspace): Promise<Sample> {
  const { settings, threads, isSubvolume } = job;
  const onSize = settings.method ? undefined : workspace.prepareFor.bind(workspace);
  // The subvolumes of a core are chosen within its cylinder.
  const mask = isSubvolume && settings.mask === 'cylinder' ? undefined : settings.mask;
  const scan = await readScan(
    source,
    { ...settings, mask },
    { mayBeSolid: isSubvolume || settings.porous !== undefined, threads, onSize },
  );
  // A small part of a rock may well have an open or a solid face, and a drift.
  const findings = isSubvolume ? [speckleFinding(scan) ?? []].flat() : findingsOf(scan);
  const { axis, warnings } = maskedAxis(scan);
  const { image, box, masked, nearThreshold, values, shade, threshold, length, origin } = scan;
  const told = [...findings.map(({ message }) => message), ...warnings, ...scan.warnings];
  const medium = await readMedium(scan, told);
  const solveMore = asksForMore(settings, 'images')
    ? await (await import('./grid-more.js')).readImageRequests(scan, medium, axis, told)
    : undefined;
  return {
    image,
    box,
    masked,
    nearThreshold,
    settings,
    values,
    shade,
    threshold,
    length,
    origin,
    axis,
    medium,
    solveMore,
    summary: job.out === undefined ? undefined : summariseScan(scan, findings),
    warnings: told,
  };
}

function isLarge(image: PoreImage): boolean {
  const voxels = voxelCount(image.shape);
  return (
    voxels > LARGE.voxels || (voxels > LARGE.pores && voxels * porosityIn(image, wholeBox(image.shape)) > LARGE.pores)
  );
}

function imageFacts({ image, values, shade, masked, threshold, medium }: Sample, found: ImageCoefficients): ImageFacts {
  const { throatWidth, sideWallDrag, thresholdEffects } = found;
  const facts: ImageFacts = {
    shape: image.shape.slice(0, image.dimension),
    pore: values,
    shade: shade ?? null,
    throatWidth,
  };
  if (medium.edges) facts.edges = medium.edges.slice(0, image.dimension);
  if (medium.depth) facts.depth = medium.depth;
  if (medium.porous) facts.porousFraction = medium.porous.voxels / image.pore.length / (masked?.fraction ?? 1);
  if (masked) facts.sampleFraction = masked.fraction;
  if (sideWallDrag) facts.sideWallDrag = sideWallDrag;
  if (threshold && thresholdEffects) {
    const { value, step, isPoreBelow } = threshold;
    const change = thresholdEffects.map((effect) => effect && Math.expm1(isPoreBelow ? effect : -effect));
    facts.threshold = { value, step, change };
  }
  return facts;
}

async function readAndSolve(source: string | Image, job: CellJob, workspace: VoxelWorkspace): Promise<SolvedCell> {
  const { file, settings, out, onProgress } = job;
  const name = file ?? 'image';
  checkSettings(settings, 'images', name);
  onProgress?.({ stage: 'reading the image' });
  const sample = await naming(name, () => readSample(source, job, workspace));
  const { image, masked, length, nearThreshold } = sample;
  if (out !== undefined) prepareFolder(out);

  const spacing: Triple = sample.medium.edges ?? [1, 1, 1];
  const placement = { spacing, origin: sample.origin.map((place, axis) => place * spacing[axis]) as Triple };
  const hasPieces = out !== undefined && !settings.method && isLarge(image);
  const output = hasPieces ? new (await import('../../io/disk/output-folder.js')).OutputFolder(out, 'cell') : undefined;
  const pieces = output && new (await import('./field-pieces.js')).FieldPieces(output, image, placement);
  const given = gridOptions(job);
  const options: ScanOptions = {
    ...given,
    ...sample.medium,
    axis: sample.axis ?? given.axis,
    boundary: settings.boundary,
    refine: settings.refine,
    fields: given.fields && !pieces,
    onFlow: pieces && ((flow) => pieces.write(flow)),
    nearThreshold,
    isMasked: masked !== undefined,
    hasMoreProblems: sample.solveMore !== undefined,
  };
  if (pieces) {
    const bytes = (FIELD_BYTES_PER_VOXEL + 1) * image.pore.length;
    onProgress?.({ stage: `The fields will take ${bytesText(bytes)} on the disk for each direction.`, isNotice: true });
  }

  const perSample = (found: ImageCoefficients): ImageCoefficients =>
    masked ? perSampleVolume(found, masked.fraction) : found;
  let extend: Extension | undefined;
  const onVoxels = (): Promise<ImageCoefficients> =>
    solveImage(
      image,
      options,
      (_, found) => (extend = sample.solveMore?.(workspace, perSample(found), options)),
      workspace,
    );
  const solve = settings.method ? (await import('../../pore/lattice/cell/image.js')).imagePermeability : onVoxels;
  const inImage = await naming(name, () => solve(image, options)).catch((error: unknown) => {
    output?.close();
    throw error;
  });
  const found = perSample(inImage);
  const result = cellResult(
    { ...found, warnings: [...sample.warnings, ...found.warnings] },
    {
      length,
      method: settings.method ?? 'staggered',
      boundary: found.boundary,
      image: imageFacts(sample, found),
      input: { file, cell: null, options: settings },
    },
  );
  return {
    result: extend?.(result) ?? result,
    pieces: output,
    scan: sample.summary,
    fields: () => pieces?.reduced() ?? { ...placement, shape: image.shape, data: gridArrays(image.pore, found.fields) },
  };
}

export function solveScan(source: string | Image, job: CellJob): Promise<SolvedCell> {
  return new VoxelWorkspace(job.threads).use((workspace) => readAndSolve(source, job, workspace));
}
