// A mesh of tetrahedra stands in for round surfaces with flat or quadratic faces. This guesses those surfaces again, so
// that a solve on both meshes shows the error of the shape.
import { DisjointSets } from '../../base/disjoint-sets.js';
import { memo } from '../../base/memo.js';
import { applied, determinant, inverse } from '../../linalg/small-matrix.js';
import { cross, difference, dot, normalised, total } from '../../linalg/vector.js';
import { faceOf, isCurved, Mesh, TETRAHEDRON_EDGES, verticesOf, type Cell, type Facet } from '../../mesh/mesh.js';
import { ridgesOf, type Ridge } from '../../mesh/ridges.js';
import { isFolded } from './given-tetrahedra.js';

/** The offset of the middle of each curved edge, by the edge's number. */
type Bulges = Map<number, readonly number[]>;

/** Flat faces that meet at an angle in this range are taken for a curved surface. By default Gmsh draws a small circle with 7 edges. */
const TURN = { least: 1e-4, most: 0.96 };

const times = (factor: number, vector: readonly number[]): number[] => vector.map((entry) => factor * entry);
const sumOf = (vectors: (readonly number[])[]): number[] =>
  [0, 1, 2].map((axis) => total(vectors.map((one) => one[axis])));

function edgeNumber(mesh: Mesh, cell: number, [from, to]: readonly number[]): number {
  return mesh.entities(1).ofCell[6 * cell + TETRAHEDRON_EDGES.findIndex(([i, j]) => i === from && j === to)];
}

const edgeVector = ({ corners }: Cell, [from, to]: readonly number[]): number[] =>
  difference(corners[to], corners[from]);

/** One face's part of the normal at one of its corners, by the weights of Max (1999), which are exact on a sphere. */
function weightOf(cell: Cell, index: number, corner: number): number {
  const others = [0, 1, 2, 3].filter((other) => other !== index && other !== corner);
  const [a, b] = others.map((other) => edgeVector(cell, [corner, other]));
  return Math.hypot(...cross(a, b)) / (dot(a, a) * dot(b, b));
}

/** The faces of an outline, with the sides of each of their edges. */
interface Outline {
  facets: readonly Facet[];
  normals: number[][];
  sidesOfEdges: (Ridge & { face: number })[][];
}

/** The normal of the smooth surface at each corner of each face, at entry 4 × face + corner. Undefined on a plane. */
function cornerNormals(mesh: Mesh, { facets, normals, sidesOfEdges }: Outline): (number[] | undefined)[] {
  // The corners of faces that meet smoothly form a fan around their vertex, and faces in one plane form a flat.
  const [fans, flats] = [new DisjointSets(4 * facets.length), new DisjointSets(facets.length)];
  const onCrease = new Set<number>();
  for (const sides of sidesOfEdges) {
    const [a, b] = sides;
    const angle = sides.length === 2 ? Math.acos(Math.min(1, dot(normals[a.face], normals[b.face]))) : Math.PI;
    if (angle < TURN.least) flats.join(a.face, b.face);
    if (angle < TURN.most)
      for (const end of [0, 1]) fans.join(4 * a.face + a.vertices[end], 4 * b.face + b.vertices[end]);
    if (angle >= TURN.least) for (const end of a.vertices) onCrease.add(mesh.cells[a.facet.cell].vertices[end]);
  }
  // A flat with a vertex inside it is meant as a plane. The strips of an extruded circle have none.
  const faces = [...facets.keys()];
  const planes = new Set(
    faces
      .filter((face) => verticesOf(mesh, facets[face]).some((vertex) => !onCrease.has(vertex)))
      .map((face) => flats.find(face)),
  );
  const isPlane = (face: number): boolean => planes.has(flats.find(face));
  const parts = new Map<number, number[][]>();
  for (const face of faces.filter((one) => !isPlane(one))) {
    const { cell, index } = facets[face];
    for (const corner of [0, 1, 2, 3].toSpliced(index, 1))
      memo(parts, fans.find(4 * face + corner), () => []).push(
        times(weightOf(mesh.cells[cell], index, corner), normals[face]),
      );
  }
  return Array.from({ length: 4 * facets.length }, (_, entry) => {
    const own = isPlane(entry >> 2) ? undefined : parts.get(fans.find(entry));
    return own && normalised(sumOf(own));
  });
}

/** Where surfaces meet at a smaller sine than this, their common edge follows their mean. */
const CREASE_SINE = 0.5;

/** The middle of an arc lies (n₁ − n₀)·(x₁ − x₀)/8 along the normal from that of its chord. A crease follows both its surfaces. */
function bulgesOfFlatFaces(mesh: Mesh, facets: readonly Facet[]): Bulges {
  const byEdge = new Map<string, Outline['sidesOfEdges'][number]>();
  facets.forEach((facet, face) => {
    for (const ridge of ridgesOf(mesh, facet)) memo(byEdge, ridge.key, () => []).push({ ...ridge, face });
  });
  const normals = facets.map(({ cell, index }) => faceOf(mesh.cells[cell], index).normal);
  const atCorners = cornerNormals(mesh, { facets, normals, sidesOfEdges: [...byEdge.values()] });

  const bulges: Bulges = new Map();
  for (const sides of byEdge.values()) {
    const [{ facet, vertices }] = sides;
    const chord = edgeVector(mesh.cells[facet.cell], vertices);
    const offsets = sides.map(({ face, vertices: ends }) => {
      const [first, last] = ends.map((end) => atCorners[4 * face + end] ?? normals[face]);
      return { normal: normalised(sumOf([first, last])), height: dot(difference(last, first), chord) / 8 };
    });
    const [most, ...others] = offsets.toSorted((a, b) => Math.abs(b.height) - Math.abs(a.height));
    if (Math.abs(most.height) < (TURN.least / 8) * Math.hypot(...chord)) continue;
    const rowsWith = ({ normal }: typeof most): number[][] => [most.normal, normal, normalised(chord)];
    const crossing = others.find((other) => Math.abs(determinant(rowsWith(other))) > CREASE_SINE);
    bulges.set(
      edgeNumber(mesh, facet.cell, vertices),
      crossing
        ? applied(inverse(rowsWith(crossing)), [most.height, crossing.height, 0])
        : times(most.height, most.normal),
    );
  }
  return bulges;
}

/**
 * Over an arc of the angle θ, a circle holds θ²/80 more area than the parabola through its ends and its middle. The
 * margin is for edges that wind around a surface, and so turn less than it does. `npm run verify -- tetrahedra` tests it.
 */
const MARGIN = 3;

function bulgesOfQuadraticFaces(mesh: Mesh): Bulges {
  const bulges: Bulges = new Map();
  mesh.cells.forEach((own, cell) => {
    own.bulges?.forEach((bulge, edge) => {
      if (!bulge) return;
      const chord = edgeVector(own, TETRAHEDRON_EDGES[edge]);
      const angle = (8 * Math.hypot(...cross(bulge, chord))) / dot(chord, chord);
      bulges.set(edgeNumber(mesh, cell, TETRAHEDRON_EDGES[edge]), times(1 + (MARGIN * angle ** 2) / 80, bulge));
    });
  });
  return bulges;
}

/** Where a cell would fold, the change to its edges is halved so many times, and then undone. */
const HALVINGS = 3;

function withBulges(mesh: Mesh, bulges: Bulges): Mesh {
  const { ofCell } = mesh.entities(1);
  for (let round = 0; ; round++) {
    const cells = mesh.cells.map((own, cell) => {
      const changed = TETRAHEDRON_EDGES.map((_, edge) => bulges.get(ofCell[6 * cell + edge]));
      return changed.some(Boolean) ? { ...own, bulges: changed } : own;
    });
    const folded = [...cells.keys()].filter((cell) => isFolded(cells[cell]));
    if (folded.length === 0) return new Mesh(3, cells);
    for (const cell of folded) {
      cells[cell].bulges?.forEach((bulge, edge) => {
        const given = mesh.cells[cell].bulges?.[edge] ?? [0, 0, 0];
        if (bulge) bulges.set(ofCell[6 * cell + edge], round < HALVINGS ? times(1 / 2, sumOf([bulge, given])) : given);
      });
    }
  }
}

/** The mesh with its `outline` nearer to the surfaces that it follows. Undefined if those are planes. */
export function roundedTetrahedra(mesh: Mesh, outline: readonly Facet[]): Mesh | undefined {
  const bulges = mesh.cells.some(isCurved) ? bulgesOfQuadraticFaces(mesh) : bulgesOfFlatFaces(mesh, outline);
  return bulges.size > 0 ? withBulges(mesh, bulges) : undefined;
}
