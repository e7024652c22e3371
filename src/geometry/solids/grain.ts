import type { Box } from '../box.js';
import type { Triple } from '../pore-image.js';

export type Span = [from: number, to: number];

/** One bounded solid. Its surface belongs to it, so that a grid line that runs along a wall is at rest. */
export interface Grain extends Box<Triple> {
  center: Triple;
  /** The solid stretches of the line through `point` along `axis`, in any order. They may overlap. */
  spans(axis: number, point: Triple): Span[];
  /** Whether it holds a point within its bounds. Given where that costs much less than a line. */
  holds?(point: Triple): boolean;
}

export function triple(entry: (axis: number) => number): Triple {
  return [entry(0), entry(1), entry(2)];
}

/** The two axes across a line along `axis`, in right-handed order. */
export function axesAcross(axis: number): [number, number] {
  return [(axis + 1) % 3, (axis + 2) % 3];
}

/** The union of the spans, sorted. Gaps narrower than `tolerance` are closed. */
export function merged(spans: [...Span, ...unknown[]][], tolerance: number): Span[] {
  const union: Span[] = [];
  for (const [from, to] of spans.sort((a, b) => a[0] - b[0])) {
    const last = union.at(-1);
    if (last && from <= last[1] + tolerance) last[1] = Math.max(last[1], to);
    else union.push([from, to]);
  }
  return union;
}
