import { memo } from '../../../base/memo.js';
import { integrals } from '../../../fem/assemble.js';
import { overCells, overFacets } from '../../../fem/domains.js';
import { load, type Load } from '../../../fem/forms.js';
import { along, grad, normal, product, times, transformed, value } from '../../../fem/operators.js';
import { coefficientOf } from '../../../fem/stokes.js';
import { total } from '../../../linalg/vector.js';
import type { Facet } from '../../../mesh/mesh.js';
import { isOpen } from '../../../geometry/case/conditions.js';
import { REGIONS } from '../../meshes/coupled-mesh.js';
import type { Balance, LinearSystem } from '../scheme.js';
import { bedOutflow } from './boundary.js';
import { negatedMobility } from './forms.js';
import type { Setting } from './setting.js';

/** The flux through facets of the bed, from the gradient of its pressure. */
function gradientFluxes(setting: Setting, system: LinearSystem, values: Float64Array, facets: Facet[]): Float64Array {
  const { problem, mesh, head } = setting;
  const { workspace } = system.matrix;
  const [domain, mobility] = [overFacets(mesh, facets), negatedMobility(problem)];
  const fluxes = integrals(workspace, load(domain, transformed(mobility, grad(head)), normal(2)), values);
  const force = problem.flow.loads.bed.force?.map((part) => times(product(-1, coefficientOf(part)), value(head))[0]);
  if (!force) return fluxes;
  const forced = integrals(workspace, load(domain, transformed(mobility, force), normal(2)), system.unitPressure);
  return fluxes.map((flux, facet) => flux + forced[facet]);
}

/**
 * The flux out of the bed through each piece where its pressure is given. The residual at a vertex there is the flux
 * that conserves mass; the gradient only decides how the facets that meet there share it.
 */
function openBedFluxes(setting: Setting, system: LinearSystem, values: Float64Array): number[] {
  const { problem, pieces, head } = setting;
  const { workspace } = system.matrix;
  const residual = workspace.copy(Float64Array, system.load);
  system.matrix.subtractProduct(residual, workspace.copy(Float64Array, values));

  const halvesAt = new Map<number, { piece: number; flux: number }[]>();
  problem.flow.boundary.forEach(({ condition }, piece) => {
    const facets = isOpen(condition) ? pieces[piece].bed : [];
    gradientFluxes(setting, system, values, facets).forEach((flux, k) => {
      const nodes = head.unknownsOn([facets[k]]).filter((unknown) => system.unitPressure[unknown]);
      for (const node of nodes) memo(halvesAt, node, () => []).push({ piece, flux: flux / nodes.length });
    });
  });
  // Under a one-way law the interface gives the pressure too, and the residual at its ends is that of a penalty.
  const ends = new Set(problem.law.oneWay ? head.unknownsOn(setting.interface.map(([bedSide]) => bedSide)) : []);
  const fluxes = pieces.map(() => 0);
  halvesAt.forEach((halves, unknown) => {
    const missing = ends.has(unknown) ? 0 : -residual[unknown] - total(halves.map(({ flux }) => flux));
    for (const { piece, flux } of halves) fluxes[piece] += flux + missing / halves.length;
  });
  return fluxes;
}

export function balanceOf(setting: Setting, system: LinearSystem, values: Float64Array): Balance {
  const { problem, mesh, cells, pieces, velocity, pressure, head } = setting;
  const { workspace } = system.matrix;
  const outOfFluid = (facets: Facet[]): Float64Array =>
    integrals(workspace, { domain: overFacets(mesh, facets), test: along(value(velocity), normal(2)) }, values);
  const ofData = (data: Load): number => total(integrals(workspace, data, system.unitPressure));

  const sources = REGIONS.map((region) => {
    const { source } = problem.flow.loads[region];
    const unit = value(region === 'bed' ? head : pressure);
    return source ? ofData(load(overCells(mesh, cells[region]), unit, [coefficientOf(source)])) : 0;
  });
  return {
    pieces: openBedFluxes(setting, system, values).map(
      (flux, k) => flux + ofData(bedOutflow(setting, k)) + total(outOfFluid(pieces[k].fluid)),
    ),
    interface: outOfFluid(setting.interface.map(([, fluidSide]) => fluidSide)).map((flux) => -flux),
    sources: total(sources),
  };
}
