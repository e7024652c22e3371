// A start from the coupled flow on a coarser mesh: one solve in each region, with the data on the interface taken from
// that flow, and then Robin–Robin sweeps to the coupled solution.
import { unreachable } from '../../base/errors.js';
import { assembleSum } from '../../fem/assemble.js';
import { load as loadOf } from '../../fem/forms.js';
import { value, type Coefficient } from '../../fem/operators.js';
import type { Region } from '../../model/case.js';
import { equilibrate } from '../../linalg/direct/scaling.js';
import { Subdomain } from '../../linalg/subdomains/subdomain.js';
import { addMultiple, dot } from '../../linalg/vector.js';
import { floatingRegion } from '../openings.js';
import { REGIONS } from '../meshes/coupled-mesh.js';
import type { DiscreteFlow, FlowValues } from '../schemes/scheme.js';
import { refine, refining } from './refinement.js';
import { Regions } from './regions.js';
import { robinCoupling, robinRobin } from './robin.js';
import type { ByRegion, LinearSolver, SolverContext } from './solver.js';

function valuesOf(coarse: DiscreteFlow, x: readonly number[], region: Region): FlowValues {
  return coarse.at(x, region) ?? unreachable('two grids of one domain differ');
}

/** ⟨data, q⟩ for each q of the trace. */
function traceLoad(regions: Regions, data: Coefficient): Float64Array {
  const { workspace, partition, surface } = regions;
  return assembleSum(workspace, partition.space, [loadOf(surface, value(partition.trace), [data])]);
}

/** Sets the trace's free unknowns in x to the projection of the coarse pressure. */
function projectPressure(regions: Regions, coarse: DiscreteFlow, x: Float64Array): void {
  const mass = regions.mass(1);
  const moments = traceLoad(regions, ({ x: point }) => valuesOf(coarse, point, 'bed').pressure);
  const projection = new Subdomain(regions.workspace, { blocks: mass.blocks, border: [], interior: regions.trace });
  projection.load(regions.residual(moments, x, mass));
  projection.solve();
  projection.writeTo(x);
}

/** Adds the decoupled solution to x, which holds the given values. It enters the history as one iteration. */
function decouple(
  regions: Regions,
  subdomains: ByRegion<Subdomain>,
  coarse: DiscreteFlow,
  load: Float64Array,
  x: Float64Array,
): void {
  const { scales } = equilibrate(regions.matrix, regions.fixed);
  const unmet = (): number => {
    const scaled = regions.residual(load, x).map((entry, k) => entry * scales[k]);
    return Math.sqrt(dot(scaled, scaled));
  };
  const cold = unmet();
  projectPressure(regions, coarse, x);
  const residual = regions.residual(load, x);
  const rising = traceLoad(regions, ({ x: point, normal }) => dot(valuesOf(coarse, point, 'fluid').velocity, normal));
  // The fluid's terms in the trace's rows are −⟨v·n, q⟩. Those of the coarse flow take their place in the bed.
  const given = regions.onTrace(regions.product(x, regions.coupling));
  const gained = regions.onTrace(rising).map((flux, k) => -flux - given[k]);
  const onTrace = { fluid: gained, bed: regions.onTrace(residual).map((entry, k) => entry - gained[k]) };
  const change = new Float64Array(x.length);
  for (const region of REGIONS) {
    const subdomain = subdomains[region];
    subdomain.load(residual);
    subdomain.vector.set(onTrace[region]);
    subdomain.solve();
    subdomain.writeTo(change);
  }
  addMultiple(x, 1, change);
  regions.context.history.residuals.push(unmet() / (cold || 1));
}

/** The decoupled solution of the regions' own system. It keeps the level of the coarse pressure, or its zero mean. */
export function decoupledValues(regions: Regions, subdomains: ByRegion<Subdomain>, coarse: DiscreteFlow): Float64Array {
  const { load, constraints, unitPressure, pressureWeights } = regions.system;
  const x = regions.padded(constraints.given);
  const tieValues = constraints.ties.map((tie) => tie.value);
  decouple(regions, subdomains, coarse, regions.padded(load, tieValues), x);
  const values = x.slice(0, load.length);
  if (floatingRegion(regions.context.problem)) {
    const weights = pressureWeights('fluid');
    addMultiple(values, -dot(weights, values) / dot(weights, unitPressure), unitPressure);
  }
  return values;
}

/** The unknown at which an enclosed fluid's pressure is pinned, and the coarse pressure there. */
function pinOf({ partition, fixed }: Regions, coarse: DiscreteFlow): { unknown: number; level: number } | undefined {
  const { mesh, cells, pressure } = partition;
  for (const cell of cells.fluid) {
    for (const [vertex, corner] of mesh.cells[cell].corners.entries()) {
      const unknown = pressure.unknown(cell, vertex);
      if (fixed[unknown]) return { unknown, level: valuesOf(coarse, corner, 'fluid').pressure };
    }
  }
  return undefined;
}

function lowered(flow: DiscreteFlow, level: number): DiscreteFlow {
  return {
    ...flow,
    at(point, region) {
      const values = flow.at(point, region);
      return values && { ...values, pressure: values.pressure - level };
    },
  };
}

/** Without a `coarse` flow, the sweeps start from zero. */
export function correcting(context: SolverContext, coarse?: DiscreteFlow): LinearSolver {
  if (!coarse) return robinRobin.linearSolver(context);
  return (system) => {
    const regions = new Regions(context, system);
    const { pair, correct } = robinCoupling(regions);
    return (load, given, tieValues) => {
      if (load !== system.load) return refining(regions, correct)(load, given, tieValues);
      // Any pinned pressure will do, and the coarse flow's suits its data. It may be huge, so it is added afterwards.
      const { unknown: pin, level = 0 } = pinOf(regions, coarse) ?? {};
      const start = given.map((value, k) =>
        regions.fixed[k] && k !== pin ? value - level * system.unitPressure[k] : 0,
      );
      const [wholeLoad, x] = [regions.padded(load, tieValues), regions.padded(start)];
      decouple(regions, pair.subdomains, lowered(coarse, level), wholeLoad, x);
      refine(regions, correct, wholeLoad, x, true);
      return system.unitPressure.map((unit, k) => x[k] + level * unit);
    };
  };
}
