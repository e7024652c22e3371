import { memo } from '../../base/memo.js';
import { cross, minus, type Point } from '../../geometry/plane/point.js';
import { total } from '../../linalg/vector.js';
import { centroid, Mesh, type Cell, type Facet } from '../../mesh/mesh.js';
import { chordOf, coupledMesh, endsOf, piecesByFacet, type CoupledMesh } from './coupled-mesh.js';

/** In a fan's triangle: the vertex at the hub, and so the facet on the polygon's side. */
export const HUB = 2;
/** A hub that leaves a triangle less than this fraction of the mean area lies too near the line of a side. */
const LEAST_SHARE = 1e-3;

interface Fan {
  hub: readonly number[];
  sides: Facet[];
}

const meanOf = (points: Point[]): Point => [
  total(points.map(([x]) => x)) / points.length,
  total(points.map(([, y]) => y)) / points.length,
];

function seesAllSides(mesh: Mesh, { hub, sides }: Fan): boolean {
  const areas = sides.map((side) => {
    const [a, b] = endsOf(mesh, side);
    const areaFrom = (apex: readonly number[]): number => cross(minus(a, apex as Point), minus(b, apex as Point));
    return areaFrom(hub) * Math.sign(areaFrom(mesh.cells[side.cell].corners[side.index]));
  });
  return Math.min(...areas) > (LEAST_SHARE * total(areas)) / areas.length;
}

/** The hub is the mean of the corners, if the polygon is a star around that. With no hub, its triangles stand alone. */
function fansOf(mesh: Mesh, cells: number[]): Fan[] {
  const facets = cells.flatMap((cell) => [0, 1, 2].map((index) => ({ cell, index })));
  const numbers = facets.map((facet) => mesh.facetNumber(facet));
  const isSide = numbers.map((number) => numbers.indexOf(number) === numbers.lastIndexOf(number));
  const sides = facets.filter((_, k) => isSide[k]);
  const central = { hub: meanOf(sides.flatMap((side) => endsOf(mesh, side))), sides };
  if (cells.length === 1 || seesAllSides(mesh, central)) return [central];
  const hubs = [
    ...facets.filter((_, k) => !isSide[k]).map((facet) => chordOf(mesh, facet).middle),
    ...cells.map((cell) => centroid(mesh.cells[cell])),
  ];
  const fan = hubs.map((hub) => ({ hub, sides })).find((other) => seesAllSides(mesh, other));
  return fan ? [fan] : cells.flatMap((cell) => fansOf(mesh, [cell]));
}

function polygonsOf({ cells }: Mesh): number[][] {
  const polygons = new Map<string, number[]>();
  cells.forEach(({ region, polygon }, cell) =>
    memo(polygons, `${region} ${polygon ?? -1 - cell}`, () => []).push(cell),
  );
  return [...polygons.values()];
}

/** Those of the polygons, whose nodes need not match, as the fans' triangles see them. Triangle k lies on `sides[k]`. */
function interfaceAndWalls(coupled: CoupledMesh, sides: Facet[]): Pick<CoupledMesh, 'interface' | 'walls'> {
  const triangleOn = new Int32Array(3 * coupled.mesh.cells.length);
  sides.forEach(({ cell, index }, triangle) => (triangleOn[3 * cell + index] = triangle));
  const inFan = (facet: Facet): Facet => ({ ...facet, cell: triangleOn[3 * facet.cell + facet.index], index: HUB });
  return {
    interface: coupled.interface.map(([bed, fluid]) => [inFan(bed), inFan(fluid)]),
    walls: { fluid: coupled.walls.fluid.map(inFan), bed: coupled.walls.bed.map(inFan) },
  };
}

/**
 * Cuts each polygon into triangles that meet at a hub inside it. Their sides are straight. `curved` has the same
 * triangles with the sides as they were, and so covers the domain.
 */
export function fanMesh(coupled: CoupledMesh): CoupledMesh & { curved: Mesh } {
  const { mesh, pieces } = coupled;
  const pieceAt = piecesByFacet(coupled);
  const firstHub = 1 + mesh.cells.reduce((last, { vertices }) => Math.max(last, vertices[2]), 0);
  const fans = polygonsOf(mesh).flatMap((cells) => fansOf(mesh, cells));
  const originals = new Map<Cell, Cell[]>();
  const cells = fans.flatMap(({ hub, sides }, k) =>
    sides.map((side) => {
      const { vertices, region, facetTags, original } = mesh.cells[side.cell];
      const [ends, corners] = [vertices.toSpliced(side.index, 1), [...endsOf(mesh, side), hub]];
      const cell: Cell = { vertices: [...ends, firstHub + k], corners, region, facetTags, original: undefined };
      if (original) cell.original = memo(originals, original, () => [])[side.index] ??= cell;
      return cell;
    }),
  );
  const sides = fans.flatMap((fan) => fan.sides);
  const curved = cells.map((cell, k) => {
    const arc = mesh.cells[sides[k].cell].arcs?.[sides[k].index];
    return arc ? { ...cell, arcs: [undefined, undefined, arc] } : cell;
  });
  const pieceOf = ({ cell }: Facet): number => pieceAt.get(mesh.facetNumber(sides[cell])) ?? -1;
  const fanned = coupledMesh(new Mesh(2, cells), pieces.length, pieceOf);
  return { ...fanned, ...interfaceAndWalls(coupled, sides), curved: new Mesh(2, curved) };
}
