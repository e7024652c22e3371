// Solves the images of known permeability, and keeps what the error estimate measures on their flows.
import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { Clusters } from '../../src/geometry/clusters.js';
import type { PoreImage } from '../../src/geometry/pore-image.js';
import { withLatticeWorkspace } from '../../src/kernels/lattice.js';
import { VoxelWorkspace } from '../../src/kernels/voxel.js';
import { solvePlaneCell } from '../../src/offline/plane/solve.js';
import { solvePermeability } from '../../src/offline/voxel/flow/permeability.js';
import { Run } from '../../src/offline/voxel/flow/run.js';
import { measureFlow } from '../../src/offline/voxel/flow/voxel-error.js';
import { EDGE_KINDS, type ErrorMeasures } from '../../src/offline/voxel/image-error.js';
import { gridOf } from '../../src/offline/voxel/image/grid.js';
import { CellRun } from '../../src/pore/lattice/cell/run.js';
import { measureFlow as measureLatticeFlow } from '../../src/pore/lattice/cell/image.js';
import { PoreGrid } from '../../src/pore/lattice/grid.js';
import { GRAIN_FAMILIES, type GrainFamily, grainsIn } from '../../test/voxel/grain-families.js';
import {
  CELLS_PER_FAMILY,
  GRAIN_PERMEABILITIES,
  type ImageFamily,
  type ImageMethod,
  imagesOf,
} from '../../test/voxel/known-images.js';

const HEADER =
  'family,size,error,truncation,wallSensitivity,across3,across4,across5,across6,along3,along4,along5,along6';
const PERIODIC = [true, true, true];
const SOLVER_TOLERANCE = 2e-4;

/** One image. The error is signed, and it and the measures are relative to the true K. */
export interface Observation {
  size: number;
  error: number;
  measures: ErrorMeasures;
}

/** K along x, and the measures of its flow. They are undefined if the voxels shut every passage. */
type Measurement = [K: number, measures?: ErrorMeasures];

const METHODS = {
  staggered: (image: PoreImage): Promise<Measurement> =>
    new VoxelWorkspace(1).use((workspace) => {
      const run = new Run(workspace, { axis: 0 }, image.dimension === 2 ? [0, 2] : [0, 1, 2]);
      const sample = { clusters: new Clusters(gridOf(image), PERIODIC), boundary: 'periodic', label: '' } as const;
      let measures: ErrorMeasures;
      const K = solvePermeability(run, sample, SOLVER_TOLERANCE, (system, flow) => {
        measures = measureFlow(system, flow);
      });
      return [K[0][0].value, measures];
    }),
  lbm: ({ shape, pore, dimension }: PoreImage): Promise<Measurement> =>
    withLatticeWorkspace(1, (workspace) => {
      const grid = new PoreGrid(shape, pore, PERIODIC.slice(0, dimension));
      const sample = { grid, clusters: new Clusters(grid, grid.periodic), boundary: 'periodic', label: '' } as const;
      let measures: ErrorMeasures;
      const run = new CellRun(workspace, { axis: 0 }, dimension);
      const K = run.permeability(sample, SOLVER_TOLERANCE, ({ lattice }, flow) => {
        measures = measureLatticeFlow(lattice, flow, 0).measures;
        return 0;
      });
      return [K[0][0].value, measures];
    }),
};

const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));

/** Solves the 2D cells whose permeability is not on file yet. */
export function completePermeabilities(): void {
  const known = existsSync(GRAIN_PERMEABILITIES) ? JSON.parse(readFileSync(GRAIN_PERMEABILITIES, 'utf8')) : {};
  for (const family of Object.keys(GRAIN_FAMILIES) as GrainFamily[]) {
    if (known[family]) continue;
    known[family] = Array.from({ length: CELLS_PER_FAMILY }, (_, index) => {
      const cell = { size: [1, 1] as [number, number], solids: grainsIn(family, index) };
      const K = solvePlaneCell(cell, { tolerance: 3e-4, offset: 0 }).permeability.value;
      return [rounded(K[0][0], 6), rounded(K[1][1], 6)];
    });
    writeFileSync(GRAIN_PERMEABILITIES, JSON.stringify(known));
  }
}

/** Solves the images of a family, for their lines in the table. */
async function measureFamily(method: ImageMethod, family: ImageFamily): Promise<string> {
  let lines = '';
  for (const { size, image, K } of imagesOf(family, method)) {
    const [value, measures] = await METHODS[method](image);
    if (!measures) continue;
    const sums = [measures.truncation, measures.wallSensitivity, ...measures.acrossEdges, ...measures.alongEdges];
    const relative = [value / K - 1, ...sums.map((sum) => sum / (K * image.pore.length))];
    lines += `${[family.name, size, ...relative.map((entry) => rounded(entry, 3))].join()}\n`;
  }
  return lines;
}

function parseObservation(line: string): Observation {
  const [size, error, truncation, wallSensitivity, ...edges] = line.split(',').slice(1).map(Number);
  const [acrossEdges, alongEdges] = [edges.slice(0, EDGE_KINDS), edges.slice(EDGE_KINDS)];
  return { size, error, measures: { truncation, wallSensitivity, acrossEdges, alongEdges } };
}

/** The observations of a family, from the method's table. A family that the table lacks is solved and added first. */
export async function observationsOf(method: ImageMethod, family: ImageFamily): Promise<Observation[]> {
  const file = new URL(`${method}.csv`, import.meta.url);
  if (!existsSync(file)) writeFileSync(file, `${HEADER}\n`);
  const readLines = () =>
    readFileSync(file, 'utf8')
      .split('\n')
      .filter((line) => line.startsWith(`${family.name},`));
  if (readLines().length === 0) appendFileSync(file, await measureFamily(method, family));
  return readLines().map(parseObservation);
}
