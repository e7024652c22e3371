import type { QuadraturePoint } from '../../fem/operators.js';
import type { Region } from '../../model/case.js';
import { distance, type Point } from '../../geometry/plane/point.js';
import { identity } from '../../linalg/small-matrix.js';
import { faceOf, isBent, type Facet, type Mesh } from '../../mesh/mesh.js';

/** Normals that differ by less are those of one straight line. */
const STRAIGHT = 1e-6;

export const REGIONS = ['fluid', 'bed'] as const;

export const byRegion = <Entry>(of: (region: Region) => Entry): Record<Region, Entry> => ({
  fluid: of('fluid'),
  bed: of('bed'),
});

/** A mesh whose cells' regions are 'fluid' and 'bed', with its facets sorted. */
export interface CoupledMesh {
  mesh: Mesh;
  cells: Record<Region, number[]>;
  /** The bed's side first, so that the normal points out of the bed. */
  interface: [Facet, Facet][];
  /** Where two beds touch. */
  contacts: [Facet, Facet][];
  /** The facets of each of the case's boundary pieces. */
  pieces: Record<Region, Facet[]>[];
  walls: Record<Region, Facet[]>;
  /** Around an axis, the facets that lie on it. They are neither walls nor pieces. */
  axis?: Facet[];
}

/** The number of the bed that holds a cell, or a facet's cell. */
export function bedNumber({ cells }: Mesh, item: Facet | number): number {
  return cells[typeof item === 'number' ? item : item.cell].bed ?? 0;
}

/** Those of some cells or facets of the region 'bed' that belong to one bed. */
export function inBed<Item extends Facet | number>(mesh: Mesh, bed: number, items: readonly Item[]): Item[] {
  return items.filter((item) => bedNumber(mesh, item) === bed);
}

/** `pieceOf` gives the boundary piece of a boundary facet, or −1 for a wall. */
export function coupledMesh(mesh: Mesh, pieceCount: number, pieceOf: (facet: Facet) => number): CoupledMesh {
  const lists = <Entry>(): Record<Region, Entry[]> => byRegion(() => []);
  const pieces = Array.from({ length: pieceCount }, lists<Facet>);
  const coupled: CoupledMesh = { mesh, cells: lists(), interface: [], contacts: [], pieces, walls: lists() };
  const regionOf = (cell: number): Region => mesh.cells[cell].region as Region;

  const unpaired = new Array<Facet | undefined>(mesh.entities(mesh.dimension - 1).count);
  for (const cell of mesh.cells.keys()) {
    coupled.cells[regionOf(cell)].push(cell);
    for (let index = 0; index <= mesh.dimension; index++) {
      const facet = { cell, index };
      const number = mesh.facetNumber(facet);
      const other = unpaired[number];
      unpaired[number] = other ? undefined : facet;
      if (other && regionOf(other.cell) !== regionOf(cell))
        coupled.interface.push(regionOf(cell) === 'bed' ? [facet, other] : [other, facet]);
      else if (other && bedNumber(mesh, other) !== bedNumber(mesh, facet)) coupled.contacts.push([other, facet]);
    }
  }
  for (const facet of unpaired) if (facet) (pieces[pieceOf(facet)] ?? coupled.walls)[regionOf(facet.cell)].push(facet);
  return coupled;
}

/** The interface's facets, as the cells of one region see them. */
export function interfaceOf({ interface: pairs }: Pick<CoupledMesh, 'interface'>, region: Region): Facet[] {
  return pairs.map(([bedSide, fluidSide]) => (region === 'bed' ? bedSide : fluidSide));
}

/** The boundary piece of each facet that lies on one, by the facet's number. */
export function piecesByFacet({ mesh, pieces }: CoupledMesh): Map<number, number> {
  const pieceAt = new Map<number, number>();
  pieces.forEach((piece, k) => {
    for (const facet of REGIONS.flatMap((region) => piece[region])) pieceAt.set(mesh.facetNumber(facet), k);
  });
  return pieceAt;
}

/** Of an edge: its lower vertex and its higher. */
export function endsOf(mesh: Mesh, { cell, index }: Facet): [Point, Point] {
  return mesh.cells[cell].corners.toSpliced(index, 1) as [Point, Point];
}

/** The length of the chord of the edge that a point lies on. */
export function edgeLengthAt({ cell: { corners }, facet = 0 }: QuadraturePoint): number {
  return distance(corners[(facet + 1) % 3] as Point, corners[(facet + 2) % 3] as Point);
}

/** The middle of a facet's chord, or of a flat face, and its outward unit normal. */
export function chordOf(mesh: Mesh, { cell, index }: Facet): { middle: number[]; normal: number[] } {
  if (mesh.dimension === 3) return faceOf(mesh.cells[cell], index);
  const { corners } = mesh.cells[cell];
  const [a, b] = corners.toSpliced(index, 1);
  const normal = [b[1] - a[1], a[0] - b[0]];
  const inward = normal[0] * (corners[index][0] - a[0]) + normal[1] * (corners[index][1] - a[1]);
  const factor = -Math.sign(inward) / Math.hypot(...normal);
  return { middle: [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], normal: normal.map((entry) => entry * factor) };
}

/** The normal that some facets share, if they lie straight. That of no facets points up. */
export function straightNormalOf(mesh: Mesh, facets: readonly Facet[]): number[] | undefined {
  const normals = facets.map((facet) => chordOf(mesh, facet).normal);
  const first = normals.at(0) ?? identity(mesh.dimension)[mesh.dimension - 1];
  const isAnyBent = facets.some(({ cell, index }) => isBent(mesh.cells[cell], index));
  const isOff = (normal: number[]): boolean => Math.hypot(...normal.map((entry, k) => entry - first[k])) > STRAIGHT;
  return isAnyBent || normals.some(isOff) ? undefined : first;
}
