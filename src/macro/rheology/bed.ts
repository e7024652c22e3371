// The bed's law, from a cell problem at each quadrature point: v_pm = ℓ w(ℓ G), with G = ∇p − f in the cell's own axes.
import { unreachable } from '../../base/errors.js';
import { overCells } from '../../fem/domains.js';
import type { Material, Response } from '../../fem/nonlinear/material.js';
import { PointTerm } from '../../fem/nonlinear/point-term.js';
import { grad } from '../../fem/operators.js';
import type { Workspace } from '../../kernels/dense.js';
import { onAxes, squareMatrix, transpose, type Matrix } from '../../linalg/small-matrix.js';
import { dot } from '../../linalg/vector.js';
import type { KnownFlows, Solved } from '../../offline/rheology/batch.js';
import { solveCurvePoint } from '../../offline/rheology/flow-curve.js';
import type { Setting } from '../schemes/continuous/setting.js';

/** The cell's own error is found at this many points, against a solve of a higher degree or on a finer mesh. */
const [SAMPLES, SAMPLE_TOLERANCE] = [4, 1e-3];

/** A bed whose flux comes from cell problems. As a material, its rates are ∇p − f and its stresses are −v_pm. */
export class BedOfCells implements Material {
  readonly term: PointTerm;
  readonly offsets: Float64Array;
  /** The place of each point. */
  readonly points: (readonly number[])[] = [];
  /** For each point, the cell problem that last served it. */
  private solved: Solved[] = [];
  private readonly scale: number;
  /** The cell's x and y axes. */
  private readonly axes: Matrix;

  constructor(
    private readonly workspace: Workspace,
    setting: Setting,
    private readonly known: KnownFlows,
    private readonly tolerance: number,
  ) {
    const { problem, mesh, cells, bedPressure } = setting;
    const bed = { ...overCells(mesh, cells.bed), ruleDegree: 2 * (bedPressure.element.degree - 1) };
    this.term = new PointTerm(workspace, bed, grad(bedPressure), ({ x }) => {
      this.points.push(x);
      // The mass balance is written as −∇·v = −source.
      return -1;
    });
    const { force } = problem.bed.loads;
    this.offsets = Float64Array.from(this.points.flatMap((point) => force?.map((part) => -part(point)) ?? [0, 0]));
    const { cell = unreachable('the bed of a non-Newtonian fluid has no cell') } = problem.bed;
    this.scale = cell.scale;
    this.axes = transpose(cell.axes);
  }

  respond(rates: Float64Array): Response {
    const { scale, axes } = this;
    const gradients = this.points.map((_, k) => [scale * rates[2 * k], scale * rates[2 * k + 1]]);
    const inCell = gradients.map((gradient) => axes.map((axis) => dot(axis, gradient)));
    this.solved = this.known.near(inCell, this.solved, this.tolerance);
    const [stresses, tangents] = [2, 4].map((entries) => new Float64Array(entries * gradients.length));
    this.solved.forEach((solved, k) => {
      const [flux, gradient] = [solved.flux, solved.gradient].map(([a, b]) =>
        [0, 1].map((i) => a * axes[0][i] + b * axes[1][i]),
      );
      const tangent = onAxes(squareMatrix(solved.tangent), transpose(axes)).flat();
      const change = gradients[k].map((part, axis) => part - gradient[axis]);
      for (const i of [0, 1]) stresses[2 * k + i] = -scale * (flux[i] + dot(tangent.slice(2 * i, 2 * i + 2), change));
      tangents.set(
        tangent.map((entry) => -entry * scale ** 2),
        4 * k,
      );
    });
    return { stresses, tangents };
  }

  /** The relative error of the cell's flux. It is sampled at points that share the bed's flow equally. */
  cellError(): number {
    const { cell, fluid } = this.known.batch.shared;
    const ranked = this.solved
      .map((solved, k) => ({ solved, flow: -this.term.weights[k] * Math.hypot(...solved.flux) }))
      .sort((a, b) => Math.hypot(...a.solved.gradient) - Math.hypot(...b.solved.gradient));
    let sum = 0;
    const sums = ranked.map(({ flow }) => (sum += flow));
    const quantiles = Array.from({ length: sum > 0 ? SAMPLES : 0 }, (_, sample) => (sum * (sample + 0.5)) / SAMPLES);
    // In a uniform flow, one cell problem serves them all.
    const samples = new Set(quantiles.map((quantile) => ranked[sums.findIndex((below) => below >= quantile)].solved));
    const errors = [...samples].map(({ gradient, flux }) => {
      const task = { cell, fluid, gradient, tolerance: SAMPLE_TOLERANCE, mostRefinements: 1 };
      const finer = solveCurvePoint(task, this.workspace);
      return (
        (Math.hypot(flux[0] - finer.flux[0], flux[1] - finer.flux[1]) + finer.fluxError) / Math.hypot(...finer.flux)
      );
    });
    return Math.max(0, ...errors);
  }
}
