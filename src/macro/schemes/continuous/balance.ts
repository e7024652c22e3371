import { memo } from '../../../base/memo.js';
import { integrals } from '../../../fem/assemble.js';
import { overCells, overFacets } from '../../../fem/domains.js';
import { load } from '../../../fem/forms.js';
import { grad, normal, product, times, transformed, value, type Operator } from '../../../fem/operators.js';
import type { Field } from '../../../fem/space.js';
import { coefficientOf } from '../../../fem/stokes.js';
import type { BoundaryPiece } from '../../../model/case.js';
import { isOpen } from '../../../model/conditions.js';
import { total } from '../../../linalg/vector.js';
import type { Facet } from '../../../mesh/mesh.js';
import { interfaceOf } from '../../meshes/coupled-mesh.js';
import { outflows, supplyOf, totalOf, upflows } from '../parts/outflows.js';
import type { Balance, LinearSystem } from '../scheme.js';
import { bedOutflow } from './boundary.js';
import { negatedMobility } from './forms.js';
import { rockMatrix } from './matrix.js';
import type { Setting } from './setting.js';

/** The pores of a bed, or the fractures or the matrix of one with two porosities. */
interface Continuum {
  bedPressure: Field;
  /** Turns ∇p − f into its velocity. */
  velocityOf(drive: Operator): Operator;
  /** Whether a boundary piece gives its pressure. */
  isOpenAt(piece: BoundaryPiece): boolean;
}

/** The flux through facets of the bed, from the gradient of its pressure. */
function gradientFluxes(
  { problem, mesh }: Setting,
  { bedPressure, velocityOf }: Continuum,
  system: LinearSystem,
  values: Float64Array,
  facets: Facet[],
): Float64Array {
  const { workspace } = system.matrix;
  const [domain, n] = [overFacets(mesh, facets), normal(mesh.dimension)];
  const fluxes = integrals(workspace, load(domain, velocityOf(grad(bedPressure)), n), values);
  const force = problem.flowCase.loads.bed.force?.map(
    (part) => times(product(-1, coefficientOf(part)), value(bedPressure))[0],
  );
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
  const { bedPressure, isOpenAt } = continuum;
  const residual = system.matrix.residual(values, system.load);

  const sharesAt = new Map<number, { piece: number; flux: number }[]>();
  problem.flowCase.boundary.forEach((given, piece) => {
    const facets = isOpenAt(given) ? pieces[piece].bed : [];
    gradientFluxes(setting, continuum, system, values, facets).forEach((flux, k) => {
      const nodes = bedPressure.unknownsOn([facets[k]]).filter((unknown) => system.unitPressure[unknown]);
      for (const node of nodes) memo(sharesAt, node, () => []).push({ piece, flux: flux / nodes.length });
    });
  });
  // Under a one-way law the interface gives the pressure too, and the residual at its ends is that of a penalty.
  const ends = new Set(
    problem.law.traits.oneWay && bedPressure === setting.bedPressure
      ? bedPressure.unknownsOn(interfaceOf(setting, 'bed'))
      : [],
  );
  const fluxes = pieces.map(() => 0);
  sharesAt.forEach((shares, unknown) => {
    const missing = ends.has(unknown) ? 0 : -residual[unknown] - total(shares.map(({ flux }) => flux));
    for (const { piece, flux } of shares) fluxes[piece] += flux + missing / shares.length;
  });
  return fluxes;
}

export function balanceOf(setting: Setting, system: LinearSystem, values: Float64Array): Balance {
  const { problem, mesh, cells, pieces, velocity, pressure, bedPressure } = setting;
  const { loads } = problem.flowCase;
  const pores: Continuum = {
    bedPressure,
    velocityOf: (drive) => transformed(negatedMobility(problem, setting.upscaling), drive),
    isOpenAt: ({ condition }) => isOpen(condition),
  };
  const balance = {
    pieces: openBedFluxes(setting, pores, system, values).map(
      (flux, k) =>
        flux + totalOf(system, bedOutflow(setting, k)) + total(outflows(system, values, velocity, pieces[k].fluid)),
    ),
    interface: upflows(system, values, velocity, setting),
    sources:
      supplyOf(system, pressure, cells.fluid, loads.fluid.source) +
      supplyOf(system, bedPressure, cells.bed, loads.bed.source),
  };
  const matrix = rockMatrix(setting);
  if (!matrix) return balance;

  const rock: Continuum = {
    bedPressure: matrix.bedPressure,
    velocityOf: (drive) => times(matrix.negatedMobility, drive),
    isOpenAt: ({ matrixPressure }) => matrixPressure !== undefined,
  };
  const bed = overCells(mesh, cells.bed);
  return {
    ...balance,
    pieces: openBedFluxes(setting, rock, system, values).map((flux, k) => flux + balance.pieces[k]),
    sources: balance.sources + supplyOf(system, matrix.bedPressure, cells.bed, matrix.source),
    exchange: total(integrals(system.matrix.workspace, load(bed, matrix.excess, [matrix.transfer]), values)),
  };
}
