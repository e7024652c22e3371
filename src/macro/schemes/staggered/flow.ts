import type { Region } from '../../../model/case.js';
import { placeTolerance } from '../../../model/domain.js';
import type { SampledFields } from '../../../mesh/sampled.js';
import { REGIONS } from '../../meshes/coupled-mesh.js';
import type { Problem } from '../../problem.js';
import type { Balance, DiscreteFlow, FlowValues } from '../scheme.js';
import { Interaction } from './bed.js';
import { pieceOf } from './boundary.js';
import type { Layout } from './layout.js';
import { flowData } from '../parts/cellwise-flow.js';
import { stepAt } from '../../../model/gridded.js';

/** Samples a flow at the grid's nodes. Each region has its own, so the jumps on the interface are drawn as they are. */
function sampleGrid(
  layout: Layout,
  valuesIn: (region: Region, cell: number[], point: number[]) => FlowValues,
): SampledFields {
  const [columns, rows] = layout.counts;
  const numbers = new Int32Array(2 * (columns + 1) * (rows + 1)).fill(-1);
  const samples: { region: Region; cell: number[]; point: number[] }[] = [];
  const triangles: number[] = [];
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const region = layout.region(0, column, row);
      if (!region) continue;
      const [a, b, c, d] = [0, 1, 2, 3].map((corner) => {
        const [i, j] = [column + (corner & 1), row + (corner >> 1)];
        const key = 2 * (i + (columns + 1) * j) + Number(region === 'bed');
        if (numbers[key] < 0)
          numbers[key] = samples.push({ region, cell: [column, row], point: layout.point(0, i, j, 0) }) - 1;
        return numbers[key];
      });
      triangles.push(a, b, d, a, d, c);
    }
  }
  const points = new Float64Array(3 * samples.length);
  samples.forEach(({ point }, k) => points.set(point, 3 * k));
  const data = flowData(samples.length, (k) => [
    valuesIn(samples[k].region, samples[k].cell, samples[k].point),
    samples[k].region,
  ]);
  return { points, triangles: Int32Array.from(triangles), data };
}

/** The steps whose closure holds a place: two if it lies on a line. */
function stepsAt(lines: number[], place: number, margin: number): number[] {
  const low = stepAt(lines, place);
  return [low, low - 1, low + 1].filter((step) => place >= lines[step] - margin && place <= lines[step + 1] + margin);
}

/** Interpolates the staggered values linearly, each between its own places. */
export class StaggeredFlow implements DiscreteFlow {
  readonly balance: Balance;
  /** For each axis, by the place of the face. */
  private readonly bedVelocities: Float64Array[];

  constructor(
    private readonly layout: Layout,
    private readonly problem: Problem,
    private readonly values: Float64Array,
    sources: number,
  ) {
    this.bedVelocities = [0, 1].map(() => new Float64Array((layout.counts[0] + 1) * (layout.counts[1] + 1)));
    layout.forEachNode(0, (column, row) =>
      new Interaction(layout, problem, column, row).addVelocities(values, this.bedVelocities),
    );

    const pieces = problem.flowCase.boundary.map(() => 0);
    for (const region of REGIONS) {
      for (const face of layout.borders[region]) {
        const { axis, along, across, sign } = face;
        const piece = pieceOf(layout, face);
        if (piece >= 0)
          pieces[piece] += sign * layout.width(1 - axis, across) * (this.onFace(region, axis, along, across) ?? 0);
      }
    }
    const rising = layout.interface.map(
      ([column, line]) => layout.width(0, column) * values[layout.velocity(1, line, column)],
    );
    this.balance = { pieces, interface: rising, sources };
  }

  at(point: ArrayLike<number>, region: Region): FlowValues | undefined {
    const margin = placeTolerance(this.problem.flowCase.domain);
    const [columns, rows] = this.layout.grid.axes.map(({ lines }, axis) => stepsAt(lines, point[axis], margin));
    for (const column of columns) {
      for (const row of rows)
        if (this.layout.region(0, column, row) === region) return this.inCell(region, [column, row], point);
    }
    return undefined;
  }

  fields(): SampledFields {
    return sampleGrid(this.layout, (region, cell, point) => this.inCell(region, cell, point));
  }

  private inCell(region: Region, cell: number[], point: ArrayLike<number>): FlowValues {
    const { layout, values } = this;
    const centre = layout.grid.centre(cell[0], cell[1]);
    const offsets = centre.map((middle, axis) => point[axis] - middle);
    let pressure = values[layout.pressure(0, cell[0], cell[1])];
    const velocity = [0, 0];
    for (const axis of [0, 1]) {
      const [along, across] = [cell[axis], cell[1 - axis]];
      const inCell = (step: number): number | undefined =>
        layout.region(axis, step, across) === region ? values[layout.pressure(axis, step, across)] : undefined;
      const onBorder = (line: number): number | undefined =>
        region === 'bed' ? values[layout.borderPressure(axis, line, across)] : undefined;
      pressure += this.change(axis, along, offsets[axis], inCell, onBorder);

      for (const end of [0, 1]) {
        const onFace = (step: number): number | undefined => this.onFace(region, axis, along + end, step);
        const atNode = (line: number): number | undefined =>
          region === 'fluid' ? values[layout.borderVelocity(axis, along + end, line)] : undefined;
        const fraction = 0.5 + ((2 * end - 1) * offsets[axis]) / layout.width(axis, along);
        velocity[axis] +=
          fraction * ((onFace(across) ?? 0) + this.change(1 - axis, across, offsets[1 - axis], onFace, atNode));
      }
    }
    return { velocity, pressure };
  }

  /** From a step's middle to `offset` beyond it: by the next step on that side, or the border, or the step opposite. */
  private change(
    axis: number,
    step: number,
    offset: number,
    inStep: (step: number) => number | undefined,
    onLine: (line: number) => number | undefined,
  ): number {
    const [own, width, side] = [inStep(step) ?? 0, this.layout.width(axis, step), offset < 0 ? -1 : 1];
    const slopeTowards = (direction: number): number | undefined => {
      const next = inStep(step + direction);
      if (next !== undefined)
        return (direction * 2 * (next - own)) / (width + this.layout.width(axis, step + direction));
      const border = onLine(direction < 0 ? step : step + 1);
      return border === undefined ? undefined : (direction * 2 * (border - own)) / width;
    };
    return offset * (slopeTowards(side) ?? slopeTowards(-side) ?? 0);
  }

  private onFace(region: Region, axis: number, along: number, across: number): number | undefined {
    const { layout } = this;
    if (region === 'fluid') return this.values[layout.velocity(axis, along, across)];
    const touchesBed = layout.region(axis, along - 1, across) === 'bed' || layout.region(axis, along, across) === 'bed';
    return touchesBed ? this.bedVelocities[axis][layout.placeOf(axis, along, across)] : undefined;
  }
}
