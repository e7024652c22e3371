// The fields of a large scan, which memory could not hold. Each flow goes to the disk in pieces as soon as it is solved,
// and a reduced copy stays for the report and the viewer.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { GridFields, NamedArray } from '../../geometry/grid-fields.js';
import {
  spreadOver,
  voxelCount,
  wholeBox,
  type PoreImage,
  type Range,
  type Triple,
} from '../../geometry/pore-image.js';
import { onFile } from '../../io/disk/files.js';
import type { OutputFolder } from '../../io/disk/output-folder.js';
import { writePvti, writeVti, type Grid } from '../../io/vtk/vti.js';
import type { LayeredFlow } from '../../offline/voxel/coefficients.js';
import { flowArrays, poreArray } from './grid.js';

/** The voxels of a piece, unless one layer has more, and those of the reduced copy. */
const SIZES = { piece: 2 ** 22, reduced: 2 ** 22 };

export class FieldPieces {
  private readonly grid: Grid;
  /** The voxels that the reduced copy keeps, along each axis. */
  private readonly kept: number[][];
  private readonly reducedArrays: NamedArray[];

  constructor(
    private readonly output: OutputFolder,
    private readonly image: PoreImage,
    placement: Omit<Grid, 'shape'>,
    private readonly sizes = SIZES,
  ) {
    const { shape, pore } = image;
    this.grid = { ...placement, shape };
    const keptWith = (step: number): number[][] => shape.map((size) => spreadOver([0, size], Math.ceil(size / step)));
    let step = 1;
    while (voxelCount(shape.map((size) => Math.ceil(size / step)) as Triple) > sizes.reduced) step++;
    this.kept = keptWith(step);
    const reduced = poreArray(new Uint8Array(voxelCount(this.reducedShape)));
    this.reduce(poreArray(pore), wholeBox(shape), reduced);
    this.reducedArrays = [reduced];
  }

  /** Writes flow-x.pvti and the pieces in flow-x/, or the same for y or z. */
  write(flow: LayeredFlow): void {
    const { shape, dimension, pore } = this.image;
    const name = `flow-${'xyz'[flow.axis]}`;
    const area = pore.length / flow.layers;
    const thickness = Math.min(flow.layers, Math.max(1, Math.floor(this.sizes.piece / area)));
    const arraysFor = (voxels: number): Float32Array[] =>
      [3, 1].map((components) => new Float32Array(components * voxels));
    const [velocity, pressure] = arraysFor(area * thickness);
    const [reducedVelocity, reducedPressure] = arraysFor(voxelCount(this.reducedShape));
    const reduced = flowArrays({ axis: flow.axis, velocity: reducedVelocity, pressure: reducedPressure });
    const pieces: { path: string; box: Range[] }[] = [];

    this.output.add((draft) => onFile(join(draft, name), 'write there', () => mkdirSync(join(draft, name))));
    for (let first = 0; first < flow.layers; first += thickness) {
      const count = Math.min(thickness, flow.layers - first);
      for (let k = 0; k < count; k++) {
        flow.readLayer(
          first + k,
          velocity.subarray(3 * area * k, 3 * area * (k + 1)),
          pressure.subarray(area * k, area * (k + 1)),
        );
      }
      const box = wholeBox(shape).with(dimension - 1, [first, first + count]);
      const arrays = flowArrays({
        axis: flow.axis,
        velocity: velocity.subarray(0, 3 * area * count),
        pressure: pressure.subarray(0, area * count),
      });
      arrays.forEach((array, k) => this.reduce(array, box, reduced[k]));
      const path = `${name}/${String(pieces.length + 1).padStart(4, '0')}.vti`;
      const data = [poreArray(pore.subarray(area * first, area * (first + count))), ...arrays];
      this.output.add((draft) => writeVti(join(draft, path), { ...this.grid, data }, box));
      pieces.push({ path, box });
    }
    this.output.add((draft) =>
      writePvti(join(draft, `${name}.pvti`), this.grid, [poreArray(pore), ...reduced], pieces),
    );
    this.reducedArrays.push(...reduced);
  }

  /** Evenly spread voxels of all that has been written, over the same space. */
  reduced(): GridFields {
    const { shape, spacing, origin } = this.grid;
    const wider = spacing.map((edge, axis) => (edge * shape[axis]) / this.reducedShape[axis]) as Triple;
    return { shape: this.reducedShape, spacing: wider, origin, data: this.reducedArrays };
  }

  private get reducedShape(): Triple {
    return this.kept.map(({ length }) => length) as Triple;
  }

  /** Copies the kept voxels of a box of whole layers, whose values `source` holds. */
  private reduce({ values, components }: NamedArray, box: Range[], target: NamedArray): void {
    const [xs, ys, zs] = this.kept;
    const [nx, ny] = this.image.shape;
    const offset = nx * (box[1][0] + ny * box[2][0]);
    const isInBox = (axis: number, index: number): boolean => index >= box[axis][0] && index < box[axis][1];
    zs.forEach((z, k) => {
      ys.forEach((y, j) => {
        if (!isInBox(2, z) || !isInBox(1, y)) return;
        let at = components * xs.length * (j + ys.length * k);
        for (const x of xs) {
          const from = components * (x + nx * (y + ny * z) - offset);
          for (let c = 0; c < components; c++) target.values[at++] = values[from + c];
        }
      });
    });
  }
}
