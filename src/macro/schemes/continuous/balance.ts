import { memo } from '../../../base/memo.js';
import { integrals } from '../../../fem/assemble.js';
import { overCells, overFacets } from '../../../fem/domains.js';
import { load, type Load } from '../../../fem/forms.js';
import { along, grad, normal, product, times, transformed, value, type Operator } from '../../../fem/operators.js';
import type { Field } from '../../../fem/space.js';
import { coefficientOf } from '../../../fem/stokes.js';
import { total } from '../../../linalg/vector.js';
import type { Facet } from '../../../mesh/mesh.js';
import type { BoundaryPiece } from '../../../geometry/case/case.js';
import { isOpen } from '../../../geometry/case/conditions.js';
import { REGIONS } from '../../meshes/coupled-mesh.js';
import type { Balance, LinearSystem } from '../scheme.js';
import { bedOutflow } from './boundary.js';
import { negatedMobility } from './forms.js';
import { matrixOf } from './matrix.js';
import type { Setting } from './setting.js';

/** The pores of a bed, or the fractures or the matrix of one with two porosities. */
interface Continuum {
  head: Field;
  /** Turns ∇p − f into its velocity. */
  velocityOf(drive: Operator): Operator;
  /** Whether a boundary piece gives its pressure. */
  isOpenAt(piece: BoundaryPiece): boolean;
}

/** The flux through facets of the bed, from the gradient of its pressure. */
function gradientFluxes(
  { problem, mesh }: Setting,
  { head, velocityOf }: Continuum,
  system: LinearSystem,
  values: Float64Array,
  facets: Facet[],
): Float64Array {
  const { workspace } = system.matrix;
  const [domain, n] = [overFacets(mesh, facets), normal(mesh.dimension)];
  const fluxes = integrals(workspace, load(domain, velocityOf(grad(head)), n), values);
  const force = problem.flow.loads.bed.force?.map((part) => times(product(-1, coefficientOf(part)), value(head))[0]);
  if (!force) return fluxes;
  const forced = integrals(workspace, load(domain, velocityOf(force), n), system.unitPressure);
  return fluxes.map((flux, facet) => flux + forced[facet]);
}

/**
 * The flux out of the bed through each piece where its pressure is given. The residual at a vertex there is the flux
 * that conserves mass; the gradient only decides how the facets that meet there share it.
 */
function openBedFluxes(setting: Setting, continuum: Continuum, system: LinearSystem, values: Float64Array): number[] {
  const { problem, pieces } = setting;
  const { head, isOpenAt } = continuum;
  const { workspace } = system.matrix;
  const residual = workspace.copy(Float64Array, system.load);
  system.matrix.subtractProduct(residual, workspace.copy(Float64Array, values));

  const sharesAt = new Map<number, { piece: number; flux: number }[]>();
  problem.flow.boundary.forEach((given, piece) => {
    const facets = isOpenAt(given) ? pieces[piece].bed : [];
    gradientFluxes(setting, continuum, system, values, facets).forEach((flux, k) => {
      const nodes = head.unknownsOn([facets[k]]).filter((unknown) => system.unitPressure[unknown]);
      for (const node of nodes) memo(sharesAt, node, () => []).push({ piece, flux: flux / nodes.length });
    });
  });
  // Under a one-way law the interface gives the pressure too, and the residual at its ends is that of a penalty.
  const ends = new Set(
    problem.law.oneWay && head === setting.head ? head.unknownsOn(setting.interface.map(([bedSide]) => bedSide)) : [],
  );
  const fluxes = pieces.map(() => 0);
  sharesAt.forEach((shares, unknown) => {
    const missing = ends.has(unknown) ? 0 : -residual[unknown] - total(shares.map(({ flux }) => flux));
    for (const { piece, flux } of shares) fluxes[piece] += flux + missing / shares.length;
  });
  return fluxes;
}

export function balanceOf(setting: Setting, system: LinearSystem, values: Float64Array): Balance {
  const { problem, mesh, cells, pieces, velocity, pressure, head } = setting;
  const { workspace } = system.matrix;
  const outOfFluid = (facets: Facet[]): Float64Array =>
    integrals(
      workspace,
      { domain: overFacets(mesh, facets), test: along(value(velocity), normal(mesh.dimension)) },
      values,
    );
  const ofData = (data: Load): number => total(integrals(workspace, data, system.unitPressure));

  const sources = REGIONS.map((region) => {
    const { source } = problem.flow.loads[region];
    const unit = value(region === 'bed' ? head : pressure);
    return source ? ofData(load(overCells(mesh, cells[region]), unit, [coefficientOf(source)])) : 0;
  });
  const pores: Continuum = {
    head,
    velocityOf: (drive) => transformed(negatedMobility(problem, setting.upscaling), drive),
    isOpenAt: ({ condition }) => isOpen(condition),
  };
  const balance = {
    pieces: openBedFluxes(setting, pores, system, values).map(
      (flux, k) => flux + ofData(bedOutflow(setting, k)) + total(outOfFluid(pieces[k].fluid)),
    ),
    interface: outOfFluid(setting.interface.map(([, fluidSide]) => fluidSide)).map((flux) => -flux),
    sources: total(sources),
  };
  const matrix = matrixOf(setting);
  if (!matrix) return balance;

  const rock: Continuum = {
    head: matrix.head,
    velocityOf: (drive) => times(matrix.negatedMobility, drive),
    isOpenAt: ({ matrixPressure }) => matrixPressure !== undefined,
  };
  const bed = overCells(mesh, cells.bed);
  return {
    ...balance,
    pieces: openBedFluxes(setting, rock, system, values).map((flux, k) => flux + balance.pieces[k]),
    sources:
      balance.sources + (matrix.source ? ofData(load(bed, value(matrix.head), [coefficientOf(matrix.source)])) : 0),
    exchange: total(integrals(workspace, load(bed, matrix.excess, [matrix.transfer]), values)),
  };
}
