// The coefficients A and C of the higher-order law. docs/theory/boundary-layer.md derives them by reciprocity.
import { assemble, assembleLoads } from '../../fem/assemble.js';
import { overCells } from '../../fem/domains.js';
import { load, term } from '../../fem/forms.js';
import { along, grad, value } from '../../fem/operators.js';
import { transfer, type Space } from '../../fem/space.js';
import type { Workspace } from '../../kernels/dense.js';
import { dot } from '../../linalg/vector.js';
import type { Estimate } from '../coefficients.js';
import { riseOf } from './boundary-layer.js';
import type { Depth } from './depth.js';
import type { ErrorEstimate } from './estimate.js';
import type { PlaneLevel } from './level.js';

/** The relative error of a low degree's estimate of the change that more rows make. */
const PROBE_ERROR = 0.1;

/**
 * −C K₂₂ × width = ∫ (2 V·∂₁s − σ V₁ + Π s₁) + ∫ (Ns V₁ + depth × s₁), the second under the probe line only.
 * Here (s, σ) is the flow under shear, −t, and (V, Π) is V².
 */
function shearVariationJumps(workspace: Workspace, levels: PlaneLevel[]): number[] {
  const [{ problem, stripe: finest }] = levels;
  const { mesh, below } = problem.stripe;
  const { size, probeLine } = problem.bed.outline;
  const { space } = finest;
  const [velocity, pressure] = space.fields;
  const fluid = overCells(mesh);
  // Far below, σ = Ns. With the matrix's quadrature in the loads, the two cancel exactly.
  const bed = { ...overCells(mesh, below), ruleDegree: 2 * velocity.element.degree };
  const tangential = along(value(velocity), [1, 0]);
  const lateralFlux = assemble(workspace, space, [
    term(fluid, along(grad(velocity), [1, 0]), value(velocity), 2),
    term(fluid, value(pressure), tangential, -1),
    term(fluid, tangential, value(pressure)),
  ]);
  const [flux, moment] = assembleLoads(workspace, space, [
    load(bed, tangential, [1]),
    load(bed, tangential, [({ x }) => probeLine.height - x[1]]),
  ]);

  return levels.map(({ stripe, values }) => {
    const [shear, rising] = [stripe.flows[0], stripe.flows[2]].map((flow) => inSpace(flow, stripe.space, space));
    const [Ns] = stripe.deepPressures;
    const total = Ns * dot(flux, rising) + dot(moment, shear) - dot(lateralFlux.residual(shear), rising);
    return -total / (values.K22 * size[0]);
  });
}

function inSpace(flow: Float64Array, from: Space, to: Space): Float64Array {
  if (from === to) return flow;
  const raised = new Float64Array(to.size);
  transfer(flow, from, raised, to);
  return raised;
}

/** A₁, A₂ and C of levels on one stripe, the highest degree first. */
function pressureJumps(workspace: Workspace, levels: PlaneLevel[]): number[][] {
  const jumps = workspace.scope(() => shearVariationJumps(workspace, levels));
  return levels.map(({ problem, stripe }, k) => {
    const [Ns, first, second] = stripe.deepPressures;
    // Moving S up by a: A₂ → A₂ + a and C → C + a Ns². V¹ is that of the moved interface already.
    const rise = riseOf(problem);
    return [-first, rise - second, jumps[k] + rise * Ns * Ns];
  });
}

/**
 * A₁, A₂ and C; undefined unless the pores run through in every direction. They steer no refinement. C feels the
 * stripe's floor to first order, so the change that more rows make at a low degree is added.
 */
export function estimateJumps(workspace: Workspace, best: ErrorEstimate, depth: Depth): Estimate[] | undefined {
  const [[spansX], [, spansY]] = best.level.problem.bed.spanning.projector;
  if (spansX !== 1 || spansY !== 1) return undefined;
  const [fine, coarse] = pressureJumps(workspace, [best.level, best.coarse]);
  const [shallow, deep] = [depth.level, depth.deeper].flatMap((level) => pressureJumps(workspace, [level]));
  const { problem, values } = best.level;
  const rounding = (problem.bed.outline.size[0] * (best.tolerances.M2.floor + best.level.rounding.M2)) / values.K22;

  // A change can vanish by chance; the error of N, a length like these, cannot.
  return fine.map((value, i) => {
    const deepening = deep[i] - shallow[i];
    const cutOff = Math.abs(deepening) * (PROBE_ERROR + (2 * depth.remainder) / (1 - depth.remainder));
    return { value: value + deepening, error: 2 * Math.abs(value - coarse[i]) + 3 * best.errors.N + cutOff + rounding };
  });
}
