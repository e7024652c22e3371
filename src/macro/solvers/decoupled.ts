// One solve in each region, with the data on the interface taken from the coupled flow on a coarser mesh.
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
import type { Regions } from './regions.js';
import type { ByRegion } from './solver.js';

export function valuesOf(coarse: DiscreteFlow, x: readonly number[], region: Region): FlowValues {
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
export function decouple(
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
  regions.task.history.residuals.push(unmet() / (cold || 1));
}

/** The decoupled solution of the regions' own system. It keeps the level of the coarse pressure, or its zero mean. */
export function decoupledValues(regions: Regions, subdomains: ByRegion<Subdomain>, coarse: DiscreteFlow): Float64Array {
  const { load, constraints, unitPressure, pressureWeights } = regions.system;
  const x = regions.padded(constraints.given);
  const tieValues = constraints.ties.map((tie) => tie.value);
  decouple(regions, subdomains, coarse, regions.padded(load, tieValues), x);
  const values = x.slice(0, load.length);
  if (floatingRegion(regions.task.problem)) {
    const weights = pressureWeights('fluid');
    addMultiple(values, -dot(weights, values) / dot(weights, unitPressure), unitPressure);
  }
  return values;
}
