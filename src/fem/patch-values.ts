import { memo } from '../base/memo.js';
import { sweptLength, type Sweep } from '../geometry/sweep.js';
import type { Address, Workspace } from '../kernels/dense.js';
import { setMultiple } from '../linalg/vector.js';
import { isCurved, type Cell } from '../mesh/mesh.js';
import { CellMap, invert, writeStraightJacobian } from './cell-map.js';
import type { Domain } from './domains.js';
import type { Element } from './elements.js';
import { PIOLA_TABLES, PiolaMap } from './hdiv/piola.js';
import { VALUE, type Atom, type Coefficient, type QuadraturePoint } from './operators.js';
import { facetRule, simplexRule, type Rule } from './quadrature.js';

/** An element's tables in the workspace: on the reference cell, and the derivatives on the cell `mappedTo`. */
interface Tables {
  reference: Address;
  derivatives: Address;
  mappedTo?: Cell;
}

const pairAt = (list: Float64Array, k: number): number[] => [list[2 * k], list[2 * k + 1]];
const tripleAt = (list: Float64Array, k: number): number[] => [list[3 * k], list[3 * k + 1], list[3 * k + 2]];

/** Quadrature weights and basis functions on a cell, or on its facet `facet`. It moves from cell to cell. */
export class PatchValues {
  readonly count: number;
  private readonly rule: Rule;
  private readonly map: CellMap;
  private readonly measures: Float64Array;
  private readonly normals: Float64Array;
  /** ∂ξₐ/∂xᵢ, at entry `point + points × (a + dimension × i)`. */
  private readonly inverseJacobians: Float64Array;
  private readonly jacobian = new Float64Array(9);
  private readonly inverse = new Float64Array(9);
  private readonly tables = new Map<Element, Tables>();
  private readonly degree: number;
  private piola?: { map: PiolaMap; factors: Float64Array };
  private points?: QuadraturePoint[];
  /** The cell's number, and all the sides of the item that it stands on. The walker sets them. */
  cellNumber = 0;
  sides: readonly PatchValues[] = [];

  constructor(
    private readonly workspace: Workspace,
    private cell: Cell,
    private readonly facet: number | undefined,
    elements: Element[],
    ruleDegreeFor: (elementDegree: number) => number,
    span?: readonly number[],
  ) {
    const dimension = cell.corners.length - 1;
    const degree = Math.max(...elements.map((element) => element.degree));
    const exactTo = ruleDegreeFor(degree);
    this.rule = facet === undefined ? simplexRule(dimension, exactTo) : facetRule(dimension, exactTo, facet, span);
    this.degree = degree;
    this.count = this.rule.weights.length;
    const shapeDegree = Math.max(...elements.map((element) => element.shapeDegree ?? element.degree));
    this.map = new CellMap(this.rule.points, shapeDegree);
    this.measures = new Float64Array(this.count);
    this.normals = new Float64Array(dimension * this.count);
    this.inverseJacobians = workspace.scratch(Float64Array, dimension ** 2 * this.count);
  }

  moveTo(cell: Cell, sweep?: Sweep): void {
    this.cell = cell;
    this.points = undefined;
    if (isCurved(cell)) this.measureCurved();
    else this.measureStraight();
    if (sweep) this.measureSwept(sweep);
  }

  /** A point of the rule, as this side sees it. */
  pointAt(index: number): QuadraturePoint {
    return (this.points ??= this.describePoints())[index];
  }

  /** Writes the quadrature weights, times a coefficient. */
  weigh(coefficient: Coefficient, weights: Float64Array): void {
    const { count, measures } = this;
    if (typeof coefficient === 'number') {
      setMultiple(weights, coefficient, measures);
    } else {
      const points = (this.points ??= this.describePoints());
      for (let point = 0; point < count; point++) weights[point] = coefficient(points[point]) * measures[point];
    }
  }

  /**
   * The element's values or a derivative at the points: a row for each mode, and a column for each point.
   * Only a vector element has a table for each component.
   */
  table(element: Element, derivative: number, component = 0): Address {
    const { workspace, count, cell } = this;
    const dimension = cell.corners.length - 1;
    const modes = element.modes.length;
    const tableBytes = 8 * modes * count;
    const tables = memo(this.tables, element, (): Tables => ({
      reference: workspace.copy(Float64Array, element.tabulate(this.rule.points)).byteOffset,
      derivatives: workspace.scratch(Float64Array, (element.piola ? PIOLA_TABLES : dimension) * modes * count)
        .byteOffset,
    }));
    if (element.piola) {
      if (tables.mappedTo !== cell) this.mapVectors(tables, modes);
      return tables.derivatives + (3 * component + derivative - VALUE) * tableBytes;
    }
    if (derivative === VALUE) return tables.reference;
    for (let axis = 0; axis < dimension && tables.mappedTo !== cell; axis++) {
      const factors = this.inverseJacobians.byteOffset + 8 * count * dimension * axis;
      const target = tables.derivatives + axis * tableBytes;
      workspace.kernels.combineTables(target, tables.reference + tableBytes, dimension, factors, modes, count);
    }
    tables.mappedTo = cell;
    return tables.derivatives + derivative * tableBytes;
  }

  /** A solution's value or derivative at each point, without the atom's factor. */
  sample({ field, component, derivative }: Atom, values: Float64Array): number[] {
    const { count, cellNumber } = this;
    const modes = field.element.modes.length;
    const address = this.table(field.element, derivative, component);
    const table = new Float64Array(this.workspace.memory.buffer, address, modes * count);
    const samples = new Array<number>(count).fill(0);
    for (let mode = 0; mode < modes; mode++) {
      const amplitude = values[field.unknown(cellNumber, mode, component)];
      for (let point = 0; point < count; point++) samples[point] += amplitude * table[mode + modes * point];
    }
    return samples;
  }

  /** The Jacobian is the same at all points. */
  private measureStraight(): void {
    const { count, inverse, inverseJacobians, facet, cell } = this;
    const dimension = cell.corners.length - 1;
    writeStraightJacobian(cell, this.jacobian);
    const volume = Math.abs(invert(this.jacobian, 0, dimension, inverse));
    for (let k = 0; k < dimension * dimension; k++) inverseJacobians.fill(inverse[k], count * k, count * (k + 1));
    const factor = facet === undefined ? volume : volume * this.findNormal(0, facet, dimension);
    setMultiple(this.measures, factor, this.rule.weights);
  }

  private measureCurved(): void {
    const { count, inverse, inverseJacobians, measures, rule, map, facet } = this;
    const dimension = this.cell.corners.length - 1;
    const entries = dimension * dimension;
    map.moveTo(this.cell);
    for (let point = 0; point < count; point++) {
      measures[point] = rule.weights[point] * Math.abs(invert(map.jacobians, entries * point, dimension, inverse));
      for (let k = 0; k < entries; k++) inverseJacobians[point + count * k] = inverse[k];
      if (facet !== undefined) measures[point] *= this.findNormal(point, facet, dimension);
    }
  }

  private measureSwept(sweep: Sweep): void {
    const { count, measures, map, cell } = this;
    if (!cell.arcs && sweep.axis !== undefined) map.moveTo(cell);
    for (let point = 0; point < count; point++) measures[point] *= sweptLength(sweep, pairAt(map.positions, point));
  }

  private mapVectors(tables: Tables, modes: number): void {
    const { workspace, count } = this;
    const { map, factors } = (this.piola ??= {
      map: new PiolaMap(this.rule.points, this.degree),
      factors: workspace.scratch(Float64Array, PIOLA_TABLES ** 2 * count),
    });
    map.writeFactors(this.cell, factors);
    for (let table = 0; table < PIOLA_TABLES; table++) {
      const target = tables.derivatives + 8 * modes * count * table;
      const tableWeights = factors.byteOffset + 8 * count * PIOLA_TABLES * table;
      workspace.kernels.combineTables(target, tables.reference, PIOLA_TABLES, tableWeights, modes, count);
    }
    tables.mappedTo = this.cell;
  }

  /** The normal of facet k is −∇λₖ, normalised. Returns |∇λₖ|, which turns the volume factor into the facet's. */
  private findNormal(point: number, facet: number, dimension: number): number {
    const { inverse } = this;
    const normal = this.normals.subarray(dimension * point, dimension * (point + 1)).fill(0);
    for (let axis = 0; axis < dimension; axis++) {
      if (facet > 0) normal[axis] = -inverse[facet - 1 + dimension * axis];
      else for (let a = 0; a < dimension; a++) normal[axis] += inverse[a + dimension * axis];
    }
    const length = Math.hypot(...normal);
    for (let axis = 0; axis < dimension; axis++) normal[axis] /= length;
    return length;
  }

  private describePoints(): QuadraturePoint[] {
    const { cell, sides, facet, normals } = this;
    const vectorAt = cell.corners.length === 3 ? pairAt : tripleAt;
    const oneNormal = isCurved(cell) && facet !== undefined ? undefined : vectorAt(normals, 0);
    if (!isCurved(cell)) this.map.moveTo(cell);
    const points: QuadraturePoint[] = [];
    for (let index = 0; index < this.count; index++) {
      const normal = oneNormal ?? vectorAt(normals, index);
      points.push({ x: vectorAt(this.map.positions, index), normal, cell, facet, sides, index });
    }
    return points;
  }
}

/**
 * Returns a function that moves to an item of the domain, and gives the values on each of its sides.
 * Coefficients that vary, as the radius does around an axis, get a rule of higher degree.
 */
export function walkerOver(
  workspace: Workspace,
  { mesh, sides, ruleDegree }: Domain,
  elements: Element[],
  coefficients: Coefficient[],
): (item: number) => PatchValues[] {
  const varies = mesh.sweep?.axis !== undefined || coefficients.some((coefficient) => typeof coefficient !== 'number');
  const extraDegree = varies ? 2 : 0;
  const ruleDegreeFor = (degree: number): number => ruleDegree ?? 2 * degree + extraDegree;
  const caches = sides.map(() => new Map<number | undefined, PatchValues>());
  return (item) => {
    const moved = sides.map((patches, side) => {
      const { index, span } = patches[item];
      const cell = mesh.cells[patches[item].cell];
      const create = (): PatchValues => new PatchValues(workspace, cell, index, elements, ruleDegreeFor, span);
      const values = span ? create() : memo(caches[side], index, create);
      values.moveTo(cell, mesh.sweep);
      values.cellNumber = patches[item].cell;
      return values;
    });
    moved[0].sides = moved;
    return moved;
  };
}
