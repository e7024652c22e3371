import { memo } from '../../../base/memo.js';
import { integrals } from '../../../fem/assemble.js';
import { overFacets } from '../../../fem/domains.js';
import { load } from '../../../fem/forms.js';
import {
  grad,
  normal,
  product,
  times,
  transformed,
  value,
  type Coefficient,
  type Operator,
} from '../../../fem/operators.js';
import { coefficientOf } from '../../../fem/stokes.js';
import { isBrinkman, listsBeds, type BoundaryPiece } from '../../../model/case.js';
import { isOpen } from '../../../model/conditions.js';
import { total } from '../../../linalg/vector.js';
import { centroid, type Facet } from '../../../mesh/mesh.js';
import { bedNumber, inBed, interfaceOf } from '../../meshes/coupled-mesh.js';
import { isOneWay } from '../../openings.js';
import { sealsSlipWalls } from '../../physics/curved-slip.js';
import { negatedSecantMobility } from '../../physics/forchheimer.js';
import { interfaceFlows, outflows, supplyOf, totalOf } from '../parts/outflows.js';
import type { Balance, BedBalance } from '../scheme.js';
import { bedOutflow } from './boundary.js';
import { negatedMobility, rockMatrices } from './forms.js';
import { bedsOf, type BedOnMesh, type Setting } from './setting.js';
import type { LinearSystem } from '../parts/system.js';
import { DisjointSets } from '../../../base/disjoint-sets.js';

// The fluxes between beds that touch. The gradient of a continuous pressure does not conserve mass, but the equations do
// over each bed. So along a spanning tree of the contacts each flux follows from the balance of the bed beyond it. That is
// exact for layers and inclusions. Where beds form a ring, its weakest contact keeps the gradient's flux.

/** Where two beds touch, by their numbers. */
interface Contact {
  from: number;
  to: number;
  flux: number;
  /** The sum of its magnitudes over the facets. */
  gross: number;
  /** Whether it conserves mass as it is. */
  isExact: boolean;
}

type BedBoundaries = Omit<BedBalance, 'contacts' | 'contactCounterflows'>;

/** What leaves a bed or is stored in it, less its sources. */
export function imbalanceOf({ interface: rising, boundary, contacts, stored = 0, sources }: BedBalance): number {
  return total(rising) + boundary + total([...contacts.values()]) + stored - sources;
}

/** The strongest contacts that form no ring (Kruskal, 1956). */
function spanningTree(contacts: readonly Contact[], beds: number): Contact[] {
  const joined = new DisjointSets(beds);
  const tree: Contact[] = [];
  for (const contact of contacts.toSorted((a, b) => b.gross - a.gross)) {
    if (joined.find(contact.from) === joined.find(contact.to)) continue;
    joined.join(contact.from, contact.to);
    tree.push(contact);
  }
  return tree;
}

/** What the whole balance lacks is left in the bed that carries most, among those that touch. */
function withContacts(beds: BedBoundaries[], contacts: readonly Contact[]): BedBalance[] {
  const balances = beds.map((bed): BedBalance => ({ ...bed, contacts: new Map(), contactCounterflows: new Map() }));
  function add(from: number, to: number, flux: number): void {
    balances[from].contacts.set(to, (balances[from].contacts.get(to) ?? 0) + flux);
    balances[to].contacts.set(from, (balances[to].contacts.get(from) ?? 0) - flux);
  }
  for (const { from, to, flux, gross } of contacts) {
    add(from, to, flux);
    const counterflow = (gross - Math.abs(flux)) / 2;
    balances[from].contactCounterflows.set(to, counterflow);
    balances[to].contactCounterflows.set(from, counterflow);
  }

  const tree = spanningTree(
    contacts.filter(({ isExact }) => !isExact),
    beds.length,
  );
  const visited = new Set<number>();
  function balanceBeyond(bed: number): void {
    visited.add(bed);
    for (const { from, to } of tree.filter(({ from, to }) => from === bed || to === bed)) {
      const beyond = from === bed ? to : from;
      if (visited.has(beyond)) continue;
      balanceBeyond(beyond);
      add(beyond, bed, -imbalanceOf(balances[beyond]));
    }
  }
  const carried = balances.map((bed) =>
    total([...Array.from(bed.interface), bed.boundary, ...bed.contacts.values()].map(Math.abs)),
  );
  for (const bed of [...beds.keys()].sort((a, b) => carried[b] - carried[a])) if (!visited.has(bed)) balanceBeyond(bed);
  return balances;
}

/** The pores of a Darcy bed, or the fractures or the matrix of one with two porosities. */
interface Continuum extends BedOnMesh {
  /** Turns ∇p − f into its velocity. */
  velocityOf(drive: Operator): Operator;
  /** Whether a boundary piece gives its pressure. */
  isOpenAt(piece: BoundaryPiece): boolean;
}

function continuaOf(setting: Setting, values: Float64Array): Continuum[] {
  const mobilityOf = (part: BedOnMesh): Coefficient[] =>
    part.bed.forchheimer ? negatedSecantMobility(setting.problem, part, values) : negatedMobility(setting, part.bed);
  const darcyBeds = bedsOf(setting).filter(({ bed }) => !isBrinkman(bed));
  return [
    ...darcyBeds.map((part): Continuum => ({
      ...part,
      velocityOf: (drive) => transformed(mobilityOf(part), drive),
      isOpenAt: ({ condition }) => isOpen(condition),
    })),
    ...rockMatrices(setting).map((matrix): Continuum => ({
      ...matrix,
      velocityOf: (drive) => times(matrix.negatedMobility, drive),
      isOpenAt: ({ matrixPressure }) => matrixPressure !== undefined,
    })),
  ];
}

/** The flux out through facets of a bed, from the gradient of its pressure. */
function gradientFluxes(
  { bed, pressure, velocityOf }: Continuum,
  system: LinearSystem,
  values: Float64Array,
  facets: Facet[],
): Float64Array {
  const { workspace } = system.matrix;
  const [domain, n] = [overFacets(pressure.mesh, facets), normal(pressure.mesh.dimension)];
  const fluxes = integrals(workspace, load(domain, velocityOf(grad(pressure)), n), values);
  const force = bed.loads.force?.map((part) => times(product(-1, coefficientOf(part)), value(pressure))[0]);
  if (!force) return fluxes;
  const forced = integrals(workspace, load(domain, velocityOf(force), n), system.unitPressure);
  return fluxes.map((flux, facet) => flux + forced[facet]);
}

/**
 * For each bed, the flux out through each piece that gives its pressure. The residual at a vertex there is the flux
 * that conserves mass; the gradient only decides how the facets that meet there share it.
 */
function openBedFluxes(setting: Setting, system: LinearSystem, values: Float64Array): number[][] {
  const { problem, mesh, pieces, bedPressure } = setting;
  const residual = system.matrix.residual(values, system.load);

  const partsAt = new Map<number, { bed: number; piece: number; flux: number }[]>();
  for (const continuum of continuaOf(setting, values)) {
    const bed = continuum.bed.number;
    problem.flowCase.boundary.forEach((given, piece) => {
      const facets = continuum.isOpenAt(given) ? inBed(mesh, bed, pieces[piece].bed) : [];
      gradientFluxes(continuum, system, values, facets).forEach((flux, k) => {
        const nodes = continuum.pressure.unknownsOn([facets[k]]).filter((unknown) => system.unitPressure[unknown]);
        for (const node of nodes) memo(partsAt, node, () => []).push({ bed, piece, flux: flux / nodes.length });
      });
    });
  }
  // Under a one-way law the interface gives the pressure too, and the residual at its ends is that of a penalty.
  const ends = new Set(isOneWay(problem) ? bedPressure.unknownsOn(interfaceOf(setting, 'bed')) : []);
  const fluxes = problem.beds.map(() => pieces.map(() => 0));
  partsAt.forEach((parts, unknown) => {
    const missing = ends.has(unknown) ? 0 : -residual[unknown] - total(parts.map(({ flux }) => flux));
    for (const { bed, piece, flux } of parts) fluxes[bed][piece] += flux + missing / parts.length;
  });
  return fluxes;
}

/** The flux of the velocity out through some facets of a boundary piece, as the mass balance counts it. */
function velocityOutflow(
  setting: Setting,
  system: LinearSystem,
  values: Float64Array,
  piece: number,
  facets: Facet[],
): number {
  const { problem, velocity } = setting;
  const isSealed = problem.flowCase.boundary[piece].condition.kind === 'slip' && sealsSlipWalls(problem);
  return isSealed ? 0 : total(outflows(system, values, velocity, facets));
}

/** For each bed, the flux out through each boundary piece. */
function bedBoundaryFluxes(setting: Setting, system: LinearSystem, values: Float64Array): number[][] {
  const { problem, mesh, pieces } = setting;
  const open = openBedFluxes(setting, system, values);
  return problem.beds.map((bed) =>
    problem.flowCase.boundary.map(({ condition }, k) => {
      const facets = inBed(mesh, bed.number, pieces[k].bed);
      if (isBrinkman(bed)) return velocityOutflow(setting, system, values, k, facets);
      return open[bed.number][k] + totalOf(system, bedOutflow(setting, condition, facets));
    }),
  );
}

/**
 * The flux between each two beds that touch. Beside a Brinkman bed it is that of the velocity.
 * Otherwise it is the gradient's, taken on the tighter side, where the pressure changes more.
 */
function contactFluxes(setting: Setting, system: LinearSystem, values: Float64Array): Contact[] {
  const { problem, mesh, velocity } = setting;
  const continua = continuaOf(setting, values);
  const groups = new Map<string, Facet[][]>();
  for (const pair of setting.contacts) {
    const ordered = pair.toSorted((a, b) => bedNumber(mesh, a) - bedNumber(mesh, b));
    memo(groups, String(ordered.map((side) => bedNumber(mesh, side))), () => []).push(ordered);
  }
  return [...groups.values()].map((pairs) => {
    const beds = pairs[0].map((side) => problem.beds[bedNumber(mesh, side)]);
    const [first, second] = beds.map((bed, k) => bed.permeability(centroid(mesh.cells[pairs[0][k].cell]))[0]);
    const isExact = beds.some(isBrinkman);
    const side = isExact ? beds.findIndex(isBrinkman) : Number(second < first);
    const facets = pairs.map((pair) => pair[side]);
    const crossing = continua.filter(
      ({ bed, pressure }) => bed === beds[side] && pressure.livesOn(pairs[0][1 - side].cell),
    );
    const parts = isExact
      ? [outflows(system, values, velocity, facets)]
      : crossing.map((one) => gradientFluxes(one, system, values, facets));
    const fluxes = parts.flatMap((part) => [...part]);
    return {
      from: beds[side].number,
      to: beds[1 - side].number,
      flux: total(fluxes),
      gross: total(fluxes.map(Math.abs)),
      isExact,
    };
  });
}

/** In time, `stored` is the rate at which each of a list of beds stores fluid. */
export function balanceOf(
  setting: Setting,
  system: LinearSystem,
  values: Float64Array,
  stored?: ArrayLike<number>,
): Balance {
  const { problem, mesh, cells, pieces, velocity, pressure } = setting;
  const matrices = rockMatrices(setting);
  const throughBeds = bedBoundaryFluxes(setting, system, values);
  const bedSources = bedsOf(setting).map((part) => supplyOf(system, part.pressure, part.cells, part.bed.loads.source));
  for (const matrix of matrices)
    bedSources[matrix.bed.number] += supplyOf(system, matrix.pressure, matrix.cells, matrix.source);
  const exchanges = matrices.map(({ inside, excess, transfer }) =>
    total(integrals(system.matrix.workspace, load(inside, excess, [transfer]), values)),
  );
  const crossing = interfaceFlows(system, values, velocity, setting);
  const partOf = (bed: number, byFacet: ArrayLike<number> = []): number[] =>
    Array.from(byFacet).filter((_, k) => bedNumber(mesh, setting.interface[k][0]) === bed);
  const ofBed = (bed: number): BedBoundaries => ({
    interface: partOf(bed, crossing.interface),
    counterflow: partOf(bed, crossing.counterflow),
    boundary: total(throughBeds[bed]),
    sources: bedSources[bed],
    stored: stored?.[bed],
  });
  return {
    pieces: pieces.map(
      ({ fluid }, k) =>
        velocityOutflow(setting, system, values, k, fluid) + total(throughBeds.map((fluxes) => fluxes[k])),
    ),
    ...crossing,
    sources: supplyOf(system, pressure, cells.fluid, problem.flowCase.loads.source) + total(bedSources),
    ...(matrices.length > 0 && { exchange: total(exchanges) }),
    ...(listsBeds(problem) && {
      beds: withContacts([...problem.beds.keys()].map(ofBed), contactFluxes(setting, system, values)),
    }),
  };
}
