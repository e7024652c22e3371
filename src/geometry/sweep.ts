// A plane domain may stand for a solid one: a layer between two walls, or a body of revolution.

/** The plane is swept through a depth, or around the coordinate axis of this number. The other coordinate is the radius. */
export type Sweep = { depth: number; axis?: undefined } | { axis: number; depth?: undefined };

/** The coordinate that is the radius; undefined unless the plane is swept around an axis. */
export const radialAxisOf = (sweep?: Sweep): number | undefined =>
  sweep?.axis === undefined ? undefined : 1 - sweep.axis;

/** The length of the path that a point sweeps: the depth or 2πr, and 1 with no sweep. It turns an area into a volume. */
export function sweptLength(sweep: Sweep | undefined, point: ArrayLike<number>): number {
  return sweep?.axis === undefined ? (sweep?.depth ?? 1) : 2 * Math.PI * point[1 - sweep.axis];
}
