// Ensemble averaging, as in Eggenweiler (2022): the mean of flows over a bed that is moved sideways, step by step.
import type { CellBed, FlowCase } from '../../geometry/case/case.js';
import type { PlaneShape } from '../../geometry/plane/cell.js';
import { plus, type Point } from '../../geometry/plane/point.js';
import { blend, type Means } from './average.js';

function movedShape(shape: PlaneShape, shift: Point): PlaneShape {
  if (shape.shape === 'polygon') return { ...shape, vertices: shape.vertices.map((vertex) => plus(vertex, shift)) };
  return { ...shape, center: plus(shape.center, shift) };
}

function movedGrains(grains: CellBed['grains'], share: number): CellBed['grains'] {
  if (grains?.kind === 'shapes') {
    const { size, solids } = grains.cell;
    return { ...grains, cell: { size, solids: solids.map((shape) => movedShape(shape, [share * size[0], 0])) } };
  }
  if (grains?.kind !== 'image') return grains;
  const { shape, pore } = grains.image;
  const [width] = shape;
  const steps = width - Math.round(share * width);
  const moved = pore.map((_, pixel) => pore[pixel - (pixel % width) + ((pixel + steps) % width)]);
  return { ...grains, image: { ...grains.image, pore: moved } };
}

/** The cases of an ensemble, which together move the bed by one period. The first is the case itself. */
export function ensembleOf(flow: FlowCase, bed: CellBed, members: number): FlowCase[] {
  return Array.from({ length: members }, (_, k) => ({
    ...flow,
    bed: { ...bed, grains: movedGrains(bed.grains, k / members) },
  }));
}

export function ensembleMeans(members: readonly Means[]): Means {
  const meanError = (window: number, k: number): number =>
    members.reduce((sum, { errors }) => sum + errors[window][k], 0) / members.length;
  return {
    values: members[0].values.map((_, window) => blend(members.map(({ values }) => values[window]))),
    errors: members[0].errors.map((_, window) => [meanError(window, 0), meanError(window, 1), meanError(window, 2)]),
  };
}
