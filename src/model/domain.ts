import { holds, middleOf, sideLengths, type Box } from '../geometry/box.js';

/** A union of boxes, which may overlap. */
export interface BoxDomain {
  kind: 'boxes';
  boxes: Box[];
  /** The box around them all. */
  bounds: Box;
  /** For each axis, whether the flow repeats from one end of `bounds` to the other. */
  periodic: boolean[];
}

/** The cells of a 3D mesh, in flat lists since they are many. */
export interface Tetrahedra {
  /** The nodes of each: 4 corners, and at order 2 the middles of the edges 01, 12, 02, 03, 23 and 13 as well. */
  perCell: number;
  nodes: Int32Array;
  /** The number of each one's bed, or −1 in the fluid. */
  beds: Int32Array;
}

export interface MeshDomain {
  kind: 'mesh';
  nodes: (readonly number[])[];
  /**
   * A curved triangle lists three more nodes: the middles of its edges 01, 12 and 20. Parts of a polygon share its number.
   * One of the fluid has no `bed`.
   */
  triangles: { nodes: number[]; bed?: number; polygon?: number }[];
  /** A 3D mesh has these, and no triangles. */
  tetrahedra?: Tetrahedra;
  /** The corner nodes of the edges, or in 3D of the faces, under each physical name. */
  facets: Map<string, number[][]>;
  bounds: Box;
  /** For each axis, whether the two ends of `bounds` are joined. */
  periodic: boolean[];
}

export type Domain = BoxDomain | MeshDomain;

/** The boundary whose outward normal is `sign` times the unit vector of `axis`, as far as it lies `within` a box. */
export interface Side {
  axis: number;
  sign: -1 | 1;
  within: Box;
}

/** The low and the high side of each axis. */
export function sideNames(dimension: number): string[][] {
  return [['left', 'right'], ...(dimension === 3 ? [['front', 'back']] : []), ['bottom', 'top']];
}

/** Places that are closer than this are one. */
export function placeTolerance({ bounds }: Pick<Domain, 'bounds'>): number {
  return 1e-9 * Math.max(...sideLengths(bounds));
}

/** Its boundary counts as inside. */
export function domainHolds(domain: BoxDomain, point: ArrayLike<number>): boolean {
  const margin = placeTolerance(domain);
  return domain.boxes.some((box) => holds(box, point, margin));
}

/** Whether a side takes in the boundary point that has this outward normal. */
export function sideHolds(side: Side, axis: number, sign: number, point: ArrayLike<number>, margin: number): boolean {
  return side.axis === axis && side.sign === sign && holds(side.within, point, margin);
}

/** Where the boxes, and any `more`, begin and end along an axis within the domain's bounds; in rising order. */
export function breaksAlong(domain: BoxDomain, axis: number, more: readonly Box[] = []): number[] {
  const tolerance = placeTolerance(domain);
  const breaks: number[] = [];
  for (const place of [...domain.boxes, ...more].flatMap(({ low, high }) => [low[axis], high[axis]])) {
    const isInside = place >= domain.bounds.low[axis] && place <= domain.bounds.high[axis];
    if (isInside && breaks.every((other) => Math.abs(place - other) > tolerance)) breaks.push(place);
  }
  return breaks.sort((a, b) => a - b);
}

/** The boundary in flat boxes, cut wherever one of `cuts` begins or ends. What is joined periodically is left out. */
export function boundaryFaces(domain: BoxDomain, cuts: readonly Box[] = []): Side[] {
  const { bounds, boxes, periodic } = domain;
  const blocks = periodic.reduce<Box[]>(
    (partial, _, axis) => {
      const breaks = breaksAlong(domain, axis, cuts);
      return partial.flatMap(({ low, high }) =>
        breaks.slice(1).map((end, k) => ({ low: [...low, breaks[k]], high: [...high, end] })),
      );
    },
    [{ low: [], high: [] }],
  );
  const isInside = (point: number[]): boolean => boxes.some((box) => holds(box, point));
  const faces: Side[] = [];
  for (const block of blocks.filter((block) => isInside(middleOf(block)))) {
    periodic.forEach((repeats, axis) => {
      for (const sign of [-1, 1] as const) {
        const place = (sign < 0 ? block.low : block.high)[axis];
        let beyond = middleOf(block).with(axis, place + sign * placeTolerance(domain) * 2);
        if (repeats && !holds(bounds, beyond))
          beyond = beyond.with(axis, beyond[axis] - sign * (bounds.high[axis] - bounds.low[axis]));
        const within = { low: block.low.with(axis, place), high: block.high.with(axis, place) };
        if (!isInside(beyond)) faces.push({ axis, sign, within });
      }
    });
  }
  return faces;
}
