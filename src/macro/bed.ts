// A bed of a case with its macroscale model: where it lies, its K, and the law on its interface.
import { unreachable } from '../base/errors.js';
import { contains, intersection, type Box } from '../geometry/box.js';
import { identity, multiplied, onAxes, squareMatrix, transpose, type Vector } from '../linalg/small-matrix.js';
import { frameOf, type Facet } from '../mesh/mesh.js';
import { heightOver, isBrinkman, uniform, type Bed, type Field, type FlowCase } from '../model/case.js';
import { placeTolerance } from '../model/domain.js';
import {
  anisotropyOf,
  coefficientsAt,
  facingFrame,
  placeCell,
  type BedCoefficients,
  type PlacedCell,
} from './bed-cell.js';
import { caseError, keyIn } from './case-error.js';
import { inBed, interfaceOf, type CoupledMesh } from './meshes/coupled-mesh.js';
import { nearestNormals, type Surface } from './meshes/nearest-normal.js';
import type { Law, Site } from './laws/law.js';
import { LAWS, lawsTaking, type LawName, type LawParameters } from './laws/laws.js';
import { requiredParameters } from './laws/parameters.js';

export const FORCE_BALANCES = ['static', 'total', 'normal'] as const;

/** The `interface` of a case file, or of one of its beds. */
export interface InterfaceChoice extends LawParameters {
  /** By default Saffman's for a non-Newtonian fluid, generalized over a periodic cell, and otherwise Beavers–Joseph. */
  law?: LawName;
  /** The interface's height above the grains, in cell units. */
  offset?: number;
  /** With inertia, which pressure of the fluid the bed feels. */
  balance?: (typeof FORCE_BALANCES)[number];
}

/** An `InterfaceChoice`, checked and with its defaults. A Brinkman bed makes no use of its law. */
export interface Coupling extends Required<Pick<InterfaceChoice, 'offset' | 'balance'>> {
  lawName: LawName;
  law: Law;
  parameters: LawParameters;
}

export type MacroBed = Bed &
  Coupling & {
    /** Its place in the list of beds. */
    number: number;
    /** That of its interface, if `top` places it; otherwise −∞. */
    height: number;
    /** The normal of its interface with the fluid, if that is straight. */
    straightNormal: Vector | undefined;
    /** Row by row, on the case's axes. It is zero until the bed's cell is solved. */
    permeability: Field<readonly number[]>;
    cell?: PlacedCell;
  };

export const NO_SIDES = 'its Ns is not determined, which takes a periodic cell';

type Refusal = (key: string, message: string) => Error;

function refusalIn(flowCase: FlowCase, bed: Bed): Refusal {
  return (key, message) => caseError(flowCase, keyIn(bed, `interface.${key}`), message);
}

function defaultLaw({ fluid }: FlowCase, bed: Bed, coefficients?: BedCoefficients): LawName {
  if (fluid.rheology) return 'saffman';
  return bed.kind === 'permeability' || coefficients?.lacksSides ? 'beavers-joseph' : 'generalized';
}

function parametersOf(name: LawName, given: LawParameters, error: Refusal): LawParameters {
  const { parameters } = LAWS[name];
  const stated = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  const stray = Object.keys(stated).find((key) => !(key in parameters));
  if (stray) throw error(stray, `the ${name} law does not take it. These do: ${lawsTaking(stray).join(', ')}`);
  const missing = requiredParameters(LAWS[name]).find((key) => !(key in stated));
  if (missing) throw error(missing, `is missing, and the ${name} law needs it. ${parameters[missing].meaning}`);
  return Object.fromEntries(Object.keys(parameters).map((key) => [key, stated[key] ?? parameters[key].default]));
}

export function couplingOf(
  flowCase: FlowCase,
  bed: Bed,
  choice: InterfaceChoice = {},
  coefficients?: BedCoefficients,
): Coupling {
  const { law, offset = 0, balance = 'static', ...parameters } = choice;
  const error = refusalIn(flowCase, bed);
  if (offset !== 0 && bed.kind !== 'cell')
    throw error('offset', 'it is in cell units, and the bed has no cell. Move the bed itself');
  if (balance !== 'static' && !flowCase.fluid.inertia)
    throw error('balance', 'creeping flow has no dynamic pressure. Set fluid.inertia, or leave it out');
  const ofLaw = Object.entries({ law, ...parameters, balance: balance === 'static' ? undefined : balance });
  const [stated] = ofLaw.find(([, given]) => given !== undefined) ?? [];
  if (stated && isBrinkman(bed))
    throw error(stated, 'a Brinkman bed takes no law. Leave it out, or take the darcy model');
  const lawName = law ?? defaultLaw(flowCase, bed, coefficients);
  return { lawName, law: LAWS[lawName], parameters: parametersOf(lawName, parameters, error), offset, balance };
}

function heightOf(flowCase: FlowCase, bed: Bed, offset: number): number {
  if (bed.top === undefined) return -Infinity;
  if (bed.kind === 'permeability') return bed.top;
  const { domain, dimension } = flowCase;
  const [height, tolerance, up] = [heightOver(bed, offset), placeTolerance(domain), dimension - 1];
  if (height > domain.bounds.low[up] + tolerance && height <= domain.bounds.high[up] + tolerance)
    return Math.abs(height) < tolerance ? 0 : height;
  throw refusalIn(flowCase, bed)(
    'offset',
    `it puts the interface at ${'xyz'[up]} = ${height}, outside the domain. Change it`,
  );
}

/** What each bed fills of a domain of boxes. One may lie within another, but two may not overlap otherwise. */
export function boxesOf(flowCase: FlowCase, couplings: readonly Coupling[]): Box[] {
  const { beds, domain } = flowCase;
  if (domain.kind === 'mesh') return [];
  const boxes = beds.map((bed, k) => {
    const { low, high } = bed.box ?? domain.bounds;
    return { low, high: bed.top === undefined ? high : high.with(-1, heightOf(flowCase, bed, couplings[k].offset)) };
  });
  const margin = placeTolerance(domain);
  boxes.forEach((box, k) => {
    const isNested = (other: Box): boolean => contains(box, other, margin) !== contains(other, box, margin);
    const overlapped = boxes.slice(0, k).findIndex((other) => intersection(box, other, margin) && !isNested(other));
    if (overlapped >= 0)
      throw caseError(
        flowCase,
        beds[k].key,
        `it overlaps ${beds[overlapped].key}. Let them touch, or let one lie within the other`,
      );
  });
  return boxes;
}

/** The facets that the top of a bed's cell may face: its interface. With a first axis and no interface, those of other beds. */
export function facedFacets(coupled: CoupledMesh, bed: Bed, number: number): Facet[] {
  const own = inBed(coupled.mesh, number, interfaceOf(coupled, 'bed'));
  return own.length === 0 && bed.kind === 'cell' && bed.firstAxis
    ? inBed(coupled.mesh, number, coupled.contacts.flat())
    : own;
}

/** A cell's K is turned from point to point if it is more anisotropic than this. */
const ISOTROPIC = 1e-6;

/** The K of a cell that turns with the nearest part of a curved surface. */
function followingPermeability({ K, followsWith }: PlacedCell, { mesh, facets }: Surface): Field<readonly number[]> {
  if (anisotropyOf(K) < ISOTROPIC) return uniform(K.flat());
  let normalNear: ReturnType<typeof nearestNormals> | undefined;
  return (point) => {
    normalNear ??= nearestNormals(mesh, facets);
    return onAxes(K, transpose(facingFrame(normalNear(point), followsWith))).flat();
  };
}

/** `surface` is the one that the top of the bed's cell may face. */
export function macroBed(
  flowCase: FlowCase,
  bed: Bed & Coupling & Pick<MacroBed, 'number' | 'straightNormal'>,
  coefficients?: BedCoefficients,
  surface?: Surface,
): MacroBed {
  const { dimension } = flowCase;
  const height = heightOf(flowCase, bed, bed.offset);
  if (bed.kind === 'permeability') return { ...bed, height };
  if (!coefficients) return { ...bed, height, permeability: uniform(identity(dimension, 0).flat()) };
  const turn = bed.facesInterface && bed.straightNormal;
  const axes = turn ? multiplied(transpose(facingFrame(turn, bed.firstAxis)), bed.axes) : bed.axes;
  const cell = placeCell(coefficients, axes, bed.scale, bed.offset);
  if (turn || !bed.firstAxis || !surface) return { ...bed, height, cell, permeability: uniform(cell.K.flat()) };
  const following = { ...cell, followsWith: bed.firstAxis };
  return { ...bed, height, cell: following, permeability: followingPermeability(following, surface) };
}

/** What stands for the bed in a case that has none. It lies on no cell of the mesh. */
export function emptyBed(flowCase: FlowCase): MacroBed {
  const permeability = uniform(identity(flowCase.dimension, 0).flat());
  const names = { name: 'bed', key: 'bed', interfaceKey: 'interface' };
  const bed = { ...names, kind: 'permeability', permeability, top: undefined, loads: {} } as const;
  return macroBed(flowCase, { ...bed, ...couplingOf(flowCase, bed), number: 0, straightNormal: undefined });
}

/** What a law may know at a point of the bed's interface. `normal` points out of the bed. */
export function siteOn(flowCase: FlowCase, bed: MacroBed, point: Vector, normal: Vector): Site {
  const { K, followsWith } = bed.cell ?? {};
  const inDomain =
    K && followsWith ? onAxes(K, transpose(facingFrame(normal, followsWith))) : squareMatrix(bed.permeability(point));
  const rows = onAxes(inDomain, frameOf(normal));
  const last = normal.length - 1;
  const along = rows.slice(0, last).map((row) => row.slice(0, last));
  return {
    viscosity: flowCase.fluid.viscosity,
    K: { along, mixed: rows[last].slice(0, last), across: rows[last][last] },
    cell() {
      const { cell = unreachable('a law asks for a cell, and its traits do not say so') } = bed;
      if (cell.lacksSides)
        throw caseError(
          flowCase,
          `${bed.key}.cell`,
          `${NO_SIDES}. Give a periodic one, or take the law beavers-joseph`,
        );
      return { ...coefficientsAt(cell, normal), scale: cell.scale };
    },
    parameters: bed.parameters,
    error: refusalIn(flowCase, bed),
  };
}
