// What each link meets at the domain's boundary. A diagonal takes its conditions from the faces of its own voxel, so that every face lets
// through exactly its own flux, also at corners and where two boundary pieces join.
import { CUT, type Edge } from './grid.js';
import type { Lattice } from './lattice.js';
import { alongAxis, directionOf, opposite } from './stencil.js';

export interface Face {
  axis: number;
  sign: number;
  edge: Edge;
}

/** The link that leaves `node` along q. */
export interface Crossing {
  node: number;
  q: number;
  fraction: number;
  /**
   * A `wall` has a given velocity. A `mirror` passes the population on to a neighbour, as a plane of symmetry does.
   * A `traction` boundary returns it with the opposite sign.
   */
  kind: 'wall' | 'mirror' | 'traction';
  /** The faces of the domain that the link leaves through. None where it bounces back as at a grain. */
  faces: Face[];
  /** At a mirror: the link whose population returns along this one. */
  image?: { node: number; q: number };
}

export const isWall = ({ condition: { kind } }: Edge): boolean => kind === 'velocity' || kind === 'flux';
export const isOutlet = ({ condition: { kind } }: Edge): boolean => kind === 'pressure' || kind === 'traction';

export function edgeAt({ grid, voxels }: Lattice, node: number, axis: number, sign: number): Edge | undefined {
  return grid.cutAt(voxels[node], alongAxis(axis, sign))?.edge;
}

export function pointOf({ grid, voxels }: Lattice, { node, q, fraction }: Crossing): number[] {
  return grid.pointOf(voxels[node], q, fraction);
}

function facesOf(lattice: Lattice, node: number, q: number): Face[] {
  return lattice.stencil.directions[q].flatMap((sign, axis) => {
    const edge = sign === 0 ? undefined : edgeAt(lattice, node, axis, sign);
    return edge ? [{ axis, sign, edge }] : [];
  });
}

function classify(lattice: Lattice, node: number, q: number, fraction: number): Crossing {
  const faces = facesOf(lattice, node, q);
  if (faces.length === 0 || faces.some((face) => isWall(face.edge))) return { node, q, fraction, kind: 'wall', faces };
  const c = lattice.stencil.directions[q];
  const across = c.map((step, axis) => (faces.some((face) => face.axis === axis) ? -step : step));
  const slide = directionOf(
    lattice.stencil,
    c.map((step, axis) => (step + across[axis]) / 2),
  );
  const arriving = directionOf(lattice.stencil, across);
  const other = slide === 0 ? node : lattice.neighbour(node, slide);
  const back = other < 0 ? undefined : lattice.grid.cutAt(lattice.voxels[other], opposite(arriving));

  const kinds = faces.map((face) => face.edge.condition.kind);
  const beyond = back?.edge ? faces.map(({ axis, sign }) => edgeAt(lattice, other, axis, sign)) : [];
  if (beyond.length === 0 || beyond.some((next) => !next || isWall(next))) {
    // The mirror image of the link ends on a wall.
    return { node, q, fraction: back && !back.edge ? 1 - Math.min(0.5, back.fraction) : 0.5, kind: 'wall', faces: [] };
  }
  const matches = beyond.every((next, k) => next?.condition.kind === kinds[k]);
  if (kinds.includes('traction')) return { node, q, fraction: 0.5, kind: 'traction', faces };
  if (!matches) return { node, q, fraction: 0.5, kind: 'wall', faces: [] };
  lattice.lead(node, q, other, arriving);
  return { node, q, fraction: 0.5, kind: 'mirror', faces, image: { node: other, q: opposite(arriving) } };
}

/** Lists the links that meet the domain's boundary, and leads those that meet a mirror to their images. */
export function connectCrossings(lattice: Lattice): Crossing[] {
  const { grid, voxels, stencil } = lattice;
  const crossings: Crossing[] = [];
  for (let node = 0; node < lattice.nodes; node++) {
    if (!(grid.marks[voxels[node]] & CUT)) continue;
    for (let q = 1; q < stencil.size; q++) {
      if (!grid.cuts.edgeAt(voxels[node], q)) continue;
      crossings.push(classify(lattice, node, q, grid.cuts.fractionAt(voxels[node], q)));
    }
  }
  return crossings;
}
