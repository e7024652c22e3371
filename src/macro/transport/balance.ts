// What enters and leaves the domain in a step.
import { assembleSum } from '../../fem/assemble.js';
import type { Load } from '../../fem/forms.js';
import { imposeDirichlet, type DirichletCondition } from '../../fem/dirichlet.js';
import type { Region } from '../../model/case.js';
import { Constraints } from '../../linalg/constraints.js';
import { addMultiple, dot, total } from '../../linalg/vector.js';
import { REGIONS, byRegion } from '../meshes/coupled-mesh.js';
import { unitOf } from '../schemes/parts/system.js';
import { cellLoads, pieceLoads, removalRate } from './forms.js';
import { type Setting } from './setting.js';

/** What the data bring at one time. */
export interface Supply {
  load: Float64Array;
  /** The rates at which the sources, and the inflow through each piece, bring solute. */
  sources: number;
  inflows: number[];
}

export class SoluteBalance {
  readonly unit: Float64Array;
  /** The volume that leaves through each piece in unit time, whatever else enters there. */
  readonly discharges: number[];
  private readonly capacities: Record<Region, Float64Array>;
  private readonly removal: Float64Array;
  private readonly storing: Float64Array;
  private readonly outflows: Float64Array[];
  private readonly lengths: (Float64Array | undefined)[] = [];
  private readonly constantSources: Float64Array;
  /** The vertices at which each piece fixes the concentration. One that two pieces share counts for the first. */
  private readonly heldVertices: number[][];

  constructor(readonly setting: Setting) {
    const { space, media, pieces, fields, boundary } = setting;
    this.unit = unitOf(space, space.fields);
    this.capacities = byRegion((own) =>
      this.sum(cellLoads(setting, (region) => (region === own ? media[own].porosity : 0))),
    );
    this.removal = this.sum(cellLoads(setting, (region) => removalRate(setting, region)));
    const { storing } = setting.carrier;
    this.storing = this.sum(cellLoads(setting, (region) => (storing && region === 'bed' ? ({ x }) => storing(x) : 0)));
    this.constantSources = this.sum(cellLoads(setting, (region) => media[region].source?.constant));
    this.outflows = pieces.map((_, piece) => this.sum(pieceLoads(setting, piece, (leaving) => Math.max(0, leaving))));
    this.discharges = this.outflows.map((weights) => dot(weights, this.unit));
    const unclaimed = this.unit.slice();
    this.heldVertices = pieces.map((facets, piece) => {
      if (boundary[piece]?.kind !== 'concentration') return [];
      const unknowns = new Set(REGIONS.flatMap((region) => fields[region].unknownsOn(facets[region])));
      const vertices = [...unknowns].filter((unknown) => unclaimed[unknown]);
      for (const vertex of vertices) unclaimed[vertex] = 0;
      return vertices;
    });
  }

  supplyAt(time: number): Supply {
    const { setting, unit } = this;
    const varying = cellLoads(setting, (region) => {
      const { source } = setting.media[region];
      return source && source.constant === undefined ? ({ x }) => source(x, time) : 0;
    });
    // They are integrated in each step, so with the smallest rule that keeps the order.
    const ruleDegree = 2 * setting.fields.fluid.element.degree;
    const load = this.sum(varying.map(({ domain, test }) => ({ domain: { ...domain, ruleDegree }, test })));
    addMultiple(load, 1, this.constantSources);
    const sources = dot(load, unit);
    const inflows = setting.pieces.map((_, piece) => {
      const condition = setting.boundary[piece];
      if (condition?.kind !== 'inflow') return 0;
      const brought = this.sum(
        pieceLoads(setting, piece, (leaving, x) => Math.max(0, -leaving) * condition.value(x, time)),
      );
      addMultiple(load, 1, brought);
      return dot(brought, unit);
    });
    return { load, sources, inflows };
  }

  constraintsAt(time: number): Constraints {
    const { space, fields, pieces, boundary } = this.setting;
    const constraints = new Constraints(space.size);
    for (const region of REGIONS) {
      const traces = boundary.flatMap((condition, piece): DirichletCondition[] =>
        condition?.kind === 'concentration'
          ? [
              {
                facets: pieces[piece][region],
                prescribedAt: ({ x }) => [{ direction: [1], value: condition.value(x, time) }],
              },
            ]
          : [],
      );
      imposeDirichlet(constraints, fields[region], traces);
    }
    return constraints;
  }

  masses(values: Float64Array): Record<Region, number> {
    return byRegion((region) => dot(this.capacities[region], values));
  }

  /** The mean concentration of what leaves through each piece, weighted by the flow. While nothing does, it is the plain mean. */
  effluents(values: Float64Array): number[] {
    return this.outflows.map((outflow, piece) => {
      if (this.discharges[piece] > 0) return dot(outflow, values) / this.discharges[piece];
      const lengths = (this.lengths[piece] ??= this.sum(pieceLoads(this.setting, piece, () => 1)));
      return dot(lengths, values) / (dot(lengths, this.unit) || Infinity);
    });
  }

  /**
   * The rates of supply, of removal and of storage, and then the flux out through each piece. Where the concentration is fixed,
   * the `residual` of the step's equations, load − A c, holds the rest of the flux.
   */
  rates({ sources, inflows }: Supply, values: Float64Array, residual: () => Float64Array): number[] {
    const rest = this.heldVertices.some(({ length }) => length > 0) ? residual() : [];
    const out = this.outflows.map(
      (weights, piece) => dot(weights, values) - inflows[piece] + total(this.heldVertices[piece].map((k) => rest[k])),
    );
    return [sources, dot(this.removal, values), dot(this.storing, values), ...out];
  }

  private sum(loads: Load[]): Float64Array {
    const { workspace, space } = this.setting;
    return workspace.scope(() => assembleSum(workspace, space, loads).slice());
  }
}
