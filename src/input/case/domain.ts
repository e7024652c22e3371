import { placeTolerance, type BoxDomain } from '../../model/domain.js';
import { boundsOf, type Box } from '../../geometry/box.js';
import type { CaseDescription } from './schema.js';
import type { Path, Values } from './values.js';

type Given = CaseDescription['domain'];

export const AXES = ['x', 'y', 'z'] as const;

/** That of a domain of boxes. A mesh file tells its own. */
export function dimensionOf(domain: Given): number {
  return (domain.boxes?.at(0) ?? domain).z ? 3 : 2;
}

function readExtent(box: Pick<Given, 'x' | 'y' | 'z'>, path: Path, values: Values): Box {
  if (box.z && values.dimension === 2) throw values.error([...path, 'z'], 'give z for every box or for none');
  const ranges = AXES.slice(0, values.dimension).map((axis) => {
    const range = box[axis];
    if (!range) throw values.error([...path, axis], 'is missing. Give a range [from, to]');
    return values.interval(range, [...path, axis]);
  });
  return { low: ranges.map(([from]) => from), high: ranges.map(([, to]) => to) };
}

export function readPeriodic(given: Given, values: Values): boolean[] {
  const repeating = [given.periodic ?? []].flat();
  if (repeating.includes('z') && values.dimension === 2)
    throw values.error(['domain', 'periodic'], 'the domain has no z axis');
  return AXES.slice(0, values.dimension).map((axis) => repeating.includes(axis));
}

export function readBoxes(given: Given, values: Values): BoxDomain {
  if (given.length !== undefined)
    throw values.error(['domain', 'length'], 'only a mesh takes it. Give each range its unit');
  if (given.boxes && AXES.some((axis) => given[axis]))
    throw values.error(['domain'], 'give either "boxes" or the ranges of one box, not both');
  const boxes = given.boxes?.map((box, k) => readExtent(box, ['domain', 'boxes', k], values)) ?? [
    readExtent(given, ['domain'], values),
  ];
  if (boxes.length === 0) throw values.error(['domain', 'boxes'], 'the list is empty. Give at least one box');
  const bounds = boundsOf(boxes);
  const thin = bounds.low.findIndex((start, axis) => bounds.high[axis] - start <= placeTolerance({ bounds }));
  if (thin >= 0)
    throw values.error(['domain'], `along ${AXES[thin]} it is less than 1e-9 of its length. Check the units`);
  return { kind: 'boxes', boxes, bounds, periodic: readPeriodic(given, values) };
}
