// The coefficients A and C of the higher-order law. docs/higher-order-law.md derives them by reciprocity.
import { assemble, assembleLoads } from '../../fem/assemble.js';
import { overCells } from '../../fem/domains.js';
import { load, term } from '../../fem/forms.js';
import { along, grad, value } from '../../fem/operators.js';
import { transfer } from '../../fem/space.js';
import { constantOn, stokesTerms } from '../../fem/stokes.js';
import type { Workspace } from '../../kernels/dense.js';
import type { BlockMatrix } from '../../linalg/block-matrix.js';
import { dot } from '../../linalg/vector.js';
import type { Estimate } from '../coefficients.js';
import { riseOf } from './boundary-layer.js';
import type { Depth } from './depth.js';
import type { Assessment } from './estimate.js';
import type { Level } from './level.js';

/** How far off a low degree may be in the change that more rows make. */
const PROBE_ERROR = 0.1;

/** −A x */
function negatedProduct(matrix: BlockMatrix, x: Float64Array): Float64Array {
  const { workspace, size } = matrix;
  const product = workspace.zeros(Float64Array, size);
  matrix.subtractProduct(product, workspace.copy(Float64Array, x));
  return product;
}

/**
 * What each flow's pressure tends to far below, apart from the cell's own: Ns, −A₁ and −A₂. The work of such a
 * constant c on the flux w² through the floor gives it to second order: ∫ T(Vʲ − wʲ) n · w² = c K₂₂ × width.
 */
function deepPressures(workspace: Workspace, { problem, cell, stripe }: Level): number[] {
  const { mesh, inLastRow } = problem.stripe;
  const { space } = stripe;
  const [velocity, pressure] = space.fields;
  const floor = mesh.taggedFacets('floor');
  const onFloor = new Set(floor.flatMap(({ cell, index }) => mesh.cells[cell].vertices.filter((_, k) => k !== index)));
  const touching = [...mesh.cells.keys()].filter((index) => mesh.cells[index].vertices.some((v) => onFloor.has(v)));
  const matrix = assemble(workspace, space, stokesTerms(overCells(mesh, touching), { velocity, pressure }));

  const cellFlows = cell.flows.map((flow) => {
    const copy = workspace.zeros(Float64Array, space.size);
    transfer(flow, cell.space, copy, space, inLastRow);
    return copy;
  });
  const flux = workspace.zeros(Float64Array, space.size);
  for (const unknown of velocity.unknownsOn(floor)) flux[unknown] = cellFlows[1][unknown];
  const work = negatedProduct(matrix, flux);
  const workOfConstant = [...constantOn(pressure, touching)].reduce((sum, unknown) => sum + work[unknown], 0);
  const cellWork = [0, ...cellFlows.map((flow) => dot(work, flow))];
  return stripe.flows.map((flow, j) => (dot(work, flow) - cellWork[j]) / workOfConstant);
}

/**
 * −C K₂₂ × width = ∫ (2 V·∂₁s − σ V₁ + Π s₁) + ∫ (Ns V₁ + depth × s₁), the second under the probe line only.
 * Here (s, σ) is the flow under shear, −t, and (V, Π) is V².
 */
function shearVariationJump(workspace: Workspace, { problem, stripe, values }: Level, Ns: number): number {
  const { mesh, below } = problem.stripe;
  const { size, probeLine } = problem.bed.outline;
  const { space } = stripe;
  const [velocity, pressure] = space.fields;
  const [shear, , rising] = stripe.flows;
  const [fluid, bed] = [overCells(mesh), overCells(mesh, below)];
  const tangential = along(value(velocity), [1, 0]);
  const lateralFlux = assemble(workspace, space, [
    term(fluid, along(grad(velocity), [1, 0]), value(velocity), 2),
    term(fluid, value(pressure), tangential, -1),
    term(fluid, tangential, value(pressure)),
  ]);
  // Far below, σ = Ns. Apart from the varying load, this one gets the matrix's quadrature, and the two cancel exactly.
  const [flux] = assembleLoads(workspace, space, [load(bed, tangential, [1])]);
  const [moment] = assembleLoads(workspace, space, [load(bed, tangential, [({ x }) => probeLine.height - x[1]])]);
  const total = Ns * dot(flux, rising) + dot(moment, shear) - dot(negatedProduct(lateralFlux, shear), rising);
  return -total / (values.K22 * size[0]);
}

function pressureJumps(workspace: Workspace, level: Level): number[] {
  const [Ns, first, second] = workspace.scope(() => deepPressures(workspace, level));
  const C = workspace.scope(() => shearVariationJump(workspace, level, Ns));
  // Moving S up by a: A₂ → A₂ + a and C → C + a Ns². V¹ is that of the moved interface already.
  const rise = riseOf(level.problem);
  return [-first, rise - second, C + rise * Ns * Ns];
}

/**
 * A₁, A₂ and C; undefined unless the pores run through in every direction. They steer no refinement. C feels the
 * stripe's floor to first order, so the change that more rows make at a low degree is added.
 */
export function estimateJumps(workspace: Workspace, best: Assessment, depth: Depth): Estimate[] | undefined {
  const [[spansX], [, spansY]] = best.level.problem.bed.spanning.projector;
  if (spansX !== 1 || spansY !== 1) return undefined;
  const levels = [best.level, best.coarse, depth.level, depth.deeper];
  const [fine, coarse, shallow, deep] = levels.map((level) => pressureJumps(workspace, level));
  // A change can vanish by chance; the error of N, a length like these, cannot.
  return fine.map((value, i) => {
    const deepening = deep[i] - shallow[i];
    const cutOff = Math.abs(deepening) * (PROBE_ERROR + (2 * depth.remainder) / (1 - depth.remainder));
    return { value: value + deepening, error: 2 * Math.abs(value - coarse[i]) + 3 * best.errors.N + cutOff };
  });
}
