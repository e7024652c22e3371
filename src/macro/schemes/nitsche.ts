import { integrals } from '../../fem/assemble.js';
import { overCells, overFacets, type Domain } from '../../fem/domains.js';
import { polynomials } from '../../fem/elements.js';
import { joined, load, term, type WeakForm } from '../../fem/forms.js';
import { valueOf } from '../../fem/known.js';
import {
  div,
  grad,
  sharing,
  sum,
  times,
  transformed,
  value,
  type QuadraturePoint,
  type Coefficient,
} from '../../fem/operators.js';
import { dataLoads, type StokesFields } from '../../fem/stokes.js';
import type { Loads, Region } from '../../model/case.js';
import { isOpen } from '../../model/conditions.js';
import type { Workspace } from '../../kernels/dense.js';
import { BlockMatrix, type Block } from '../../linalg/block-matrix.js';
import { Constraints } from '../../linalg/constraints.js';
import { total } from '../../linalg/vector.js';
import { diameter, centroid } from '../../mesh/mesh.js';
import { REGIONS, chordOf, type CoupledMesh } from '../meshes/coupled-mesh.js';
import type { Problem } from '../problem.js';
import { balanceOf } from './continuous/balance.js';
import { naturalLoads } from './continuous/boundary.js';
import { evaluatedFlow } from './continuous/flow.js';
import { bedForm } from './continuous/forms.js';
import { continuousSetting, pressureOfBed, pressuresOf, type Setting } from './continuous/setting.js';
import { givenOutflow, boundaryOf } from './parts/boundary.js';
import { HEAP } from './parts/footprint.js';
import { resistance } from './parts/darcy.js';
import { stokesForm } from './parts/stokes.js';
import { assembleSystem } from './parts/system.js';
import { weakBoundaryForm } from './parts/interior-penalty.js';
import type { Balance, Discretisation, Scheme } from './scheme.js';
import { memo } from '../../base/memo.js';

/** α and δ, the weights of the residual and of the divergence. */
const WEIGHT = 0.1;
const FOOTPRINT = { unknowns: 3, shared: 3, heap: HEAP.triangles };

/** One region, in which −∇·T + Σv = f. */
interface Medium extends StokesFields {
  region: Region;
  domain: Domain;
  viscosity: number;
  /** Σ = μK⁻¹, row by row. It is zero in the fluid. */
  drag: Coefficient[];
}

/** The end of a facet through which the flux is given. */
interface End {
  unknowns: number[];
  at: QuadraturePoint;
  flux: number;
  weight: number;
}

/**
 * weight ⟦(v − g)·n⟧⟦w·n⟧ at each corner of the closed boundary. Returns the blocks, and adds to the `loads`.
 * A curved facet has no corners.
 */
function cornerBlocks(
  workspace: Workspace,
  setting: Setting,
  media: Medium[],
  weightOf: (medium: Medium) => (point: QuadraturePoint) => number,
  loads: Float64Array,
): Block[] {
  const { mesh, velocity } = setting;
  const endsAt = new Map<number, End[]>();
  for (const medium of media) {
    for (const { condition, facets } of boundaryOf(setting, medium.region)) {
      for (const facet of isOpen(condition) ? [] : facets) {
        const cell = mesh.cells[facet.cell];
        for (const vertex of cell.arcs?.[facet.index] ? [] : [0, 1, 2].toSpliced(facet.index, 1)) {
          const at = { x: cell.corners[vertex], normal: chordOf(mesh, facet).normal, cell };
          const unknowns = [0, 1].map((component) => velocity.unknown(facet.cell, vertex, component));
          const flux = givenOutflow(condition)(at);
          memo(endsAt, unknowns[0], () => []).push({ unknowns, at, flux, weight: weightOf(medium)(at) });
        }
      }
    }
  }

  return [...endsAt.values()].flatMap((ends): Block[] => {
    if (ends.length !== 2) return [];
    const [{ unknowns, at, flux, weight }, other] = ends;
    const turn = at.normal.map((entry, axis) => entry - other.at.normal[axis]);
    unknowns.forEach((unknown, axis) => (loads[unknown] += weight * (flux - other.flux) * turn[axis]));
    const values = workspace.copy(
      Float64Array,
      turn.flatMap((a) => turn.map((b) => weight * a * b)),
    );
    return [{ unknowns: workspace.copy(Int32Array, unknowns), values, position: centroid(at.cell), symmetric: true }];
  });
}

type Scale = (point: QuadraturePoint) => number;

function mediaOf(setting: Setting): Medium[] {
  const { problem, mesh, cells, velocity, pressure } = setting;
  return REGIONS.filter((region) => cells[region].length > 0).map((region) => ({
    region,
    domain: overCells(mesh, cells[region]),
    velocity,
    ...(region === 'bed'
      ? {
          pressure: pressureOfBed(setting, 0),
          viscosity: problem.bed.effectiveViscosity ?? 0,
          drag: resistance(problem),
        }
      : { pressure, viscosity: problem.flowCase.fluid.viscosity, drag: [0, 0, 0, 0] }),
  }));
}

/** α h²/ν (Σv + ∇p − f, Σw − ∇q) + δν (∇·v − s, ∇·w) */
function stabilisingForm({ domain, velocity, pressure, drag }: Medium, { force, source }: Loads, nu: Scale): WeakForm {
  const dragged = transformed(drag, value(velocity));
  const test = times(
    sharing((point) => (WEIGHT * diameter(point.cell) ** 2) / nu(point)),
    sum(dragged, times(-1, grad(pressure))),
  );
  const spreading = times((point) => WEIGHT * nu(point), div(velocity));
  return {
    terms: [term(domain, sum(dragged, grad(pressure)), test), term(domain, div(velocity), spreading)],
    loads: [...dataLoads(domain, test, force), ...dataLoads(domain, spreading, source)],
  };
}

/** `length` is ℓ in the scale ν = μ + σℓ², where σ is the mean of Σ's diagonal. */
export function discretiseNitsche(
  workspace: Workspace,
  problem: Problem,
  coupled: CoupledMesh,
  length: number,
): Discretisation {
  const linear = polynomials(2, 1);
  const setting = continuousSetting(problem, coupled, { velocity: linear, pressure: linear, bedPressure: linear });
  const { mesh, space, pieces, velocity } = setting;
  const media = mediaOf(setting);
  const scaleOf =
    ({ viscosity, drag }: Medium): Scale =>
    (point) =>
      viscosity + ((valueOf(drag[0], point) + valueOf(drag[3], point)) / 2) * length ** 2;

  const form = joined([
    stokesForm(setting),
    bedForm(setting),
    { terms: [], loads: naturalLoads(setting) },
    ...media.map((medium) => stabilisingForm(medium, problem.loads[medium.region], scaleOf(medium))),
    ...media.map((medium) => weakBoundaryForm(setting, medium)),
  ]);
  const weak = assembleSystem(workspace, setting, form, new Constraints(space.size), pressuresOf(setting));
  const blocks = weak.matrix.blocks.concat(cornerBlocks(workspace, setting, media, scaleOf, weak.load));
  const system = { ...weak, matrix: new BlockMatrix(workspace, space.size, blocks, false) };

  /** Through a closed piece the flux that conserves mass is the given one, whatever the velocity does there. */
  function conserved({ pieces: fluxes, ...rest }: Balance): Balance {
    const ones = new Float64Array(space.size).fill(1);
    const conserving = problem.flowCase.boundary.map(({ condition }, k) => {
      if (isOpen(condition)) return fluxes[k];
      const side = overFacets(mesh, [...pieces[k].fluid, ...pieces[k].bed]);
      return total(integrals(workspace, load(side, value(velocity).slice(0, 1), [givenOutflow(condition)]), ones));
    });
    return { ...rest, pieces: conserving };
  }
  return {
    system,
    flowOf: (values) => evaluatedFlow(setting, values, conserved(balanceOf(setting, system, values))),
  };
}

/** Blank, Caiazzo, Chouly, Lozinski and Mura (2018): linear elements that hold from Stokes's flow to Darcy's. */
export const nitscheP1P1: Scheme = {
  steps: 96,
  footprints: () => ({ fluid: FOOTPRINT, bed: FOOTPRINT }),
  role: 'reproduces a paper',
  takes: ['brinkman', 'inviscid'],
  lacks: ['darcy'],
  discretise: (workspace, problem, { resolution }) =>
    discretiseNitsche(workspace, problem, problem.meshAt(resolution), problem.size),
};
