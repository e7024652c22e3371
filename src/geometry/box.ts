type Place = readonly number[];

/** A box with its sides along the axes, in two or three dimensions. It may be flat. */
export interface Box<Corner extends Place = Place> {
  low: Corner;
  high: Corner;
}

/** The bounding box of some points. `dimension` is needed only where there may be none. */
export function boxAround<Corner extends Place>(points: readonly Corner[], dimension = points[0].length): Box<Corner> {
  const low = new Array<number>(dimension).fill(Infinity);
  const high = new Array<number>(dimension).fill(-Infinity);
  for (const point of points) {
    for (let axis = 0; axis < dimension; axis++) {
      low[axis] = Math.min(low[axis], point[axis]);
      high[axis] = Math.max(high[axis], point[axis]);
    }
  }
  return { low, high } as Box as Box<Corner>;
}

export function boundsOf(boxes: readonly Box[]): Box {
  return boxAround(boxes.flatMap(({ low, high }) => [low, high]));
}

export function holds({ low, high }: Box, point: ArrayLike<number>, margin = 0): boolean {
  for (let axis = 0; axis < low.length; axis++) {
    if (!(point[axis] >= low[axis] - margin && point[axis] <= high[axis] + margin)) return false;
  }
  return true;
}

export const middleOf = ({ low, high }: Box): number[] => low.map((start, axis) => (start + high[axis]) / 2);

export const sideLengths = ({ low, high }: Box): number[] => high.map((end, axis) => end - low[axis]);

/** The point that lies these fractions of the way from a box's low corner to its high one. */
export const pointWithin = <Corner extends Place>({ low, high }: Box, fractions: Corner): Corner =>
  low.map((start, axis) => start + fractions[axis] * (high[axis] - start)) as Place as Corner;

export const volumeOf = ({ low, high }: Box): number =>
  low.reduce((volume, start, axis) => volume * (high[axis] - start), 1);

export const contains = (outer: Box, { low, high }: Box, margin = 0): boolean =>
  holds(outer, low, margin) && holds(outer, high, margin);

/** What two boxes share. Undefined if that is no thicker than the margin. */
export function intersection(a: Box, b: Box, margin = 0): Box | undefined {
  const low = a.low.map((start, axis) => Math.max(start, b.low[axis]));
  const high = a.high.map((end, axis) => Math.min(end, b.high[axis]));
  return low.every((start, axis) => high[axis] - start > margin) ? { low, high } : undefined;
}

/** Bit a of a corner's number is set at the high end of axis a. */
export const boxCorners = ({ low, high }: Box): number[][] =>
  Array.from({ length: 2 ** low.length }, (_, corner) =>
    low.map((start, axis) => ((corner >> axis) & 1 ? high[axis] : start)),
  );
