// A fluid and a bed that were meshed apart meet where their walls lie on one another.
import { pointText, type FlowCase } from '../../model/case.js';
import { cross, distance, dot, minus, type Point } from '../../geometry/plane/point.js';
import { dot as product } from '../../linalg/vector.js';
import type { Facet, Mesh } from '../../mesh/mesh.js';
import { caseError } from '../case-error.js';
import { chordOf, endsOf, REGIONS, type CoupledMesh } from './coupled-mesh.js';

/** As fractions of an edge's length: places that count as one, and a gap that is too narrow to be meant. */
const SAME = 1e-6;
const NEAR = 0.2;
/** The cosine between the normals of two edges that face each other is below this. */
const FACING = -0.8;

/** Where a point's foot lies on an edge, from 0 at its start to 1 at its end. */
const fractionAlong = ([a, b]: Point[], point: Point): number =>
  dot(minus(point, a), minus(b, a)) / distance(a, b) ** 2;
const clamped = (fraction: number): number => Math.min(1, Math.max(0, fraction));

/** The parts of two edges that face each other closely, and whether they lie on one line. */
function overlapOf(mesh: Mesh, bed: Facet, fluid: Facet): { pair: [Facet, Facet]; isFlush: boolean } | undefined {
  const [own, other] = [endsOf(mesh, bed), endsOf(mesh, fluid)];
  const fractions = other.map((end) => fractionAlong(own, end));
  const [from, to] = fractions.map(clamped);
  if (Math.abs(to - from) < SAME) return undefined;
  const span = [from, to].map((fraction) => (fraction - fractions[0]) / (fractions[1] - fractions[0]));
  const heights = other.map((end) => cross(minus(own[1], own[0]), minus(end, own[0])) / distance(own[0], own[1]) ** 2);
  const gap = Math.max(...span.map((fraction) => Math.abs(heights[0] + fraction * (heights[1] - heights[0]))));
  if (gap > NEAR || product(chordOf(mesh, bed).normal, chordOf(mesh, fluid).normal) > FACING) return undefined;
  const isCurved = [bed, fluid].some(({ cell, index }) => mesh.cells[cell].arcs?.[index]);
  return {
    pair: [
      { ...bed, span: [from, to] },
      { ...fluid, span: [span[0], span[1]] },
    ],
    isFlush: gap < SAME && !isCurved,
  };
}

/** If the regions share no edge, their common walls become the interface, cut at the nodes of both. */
export function glued(flowCase: FlowCase, coupled: CoupledMesh): CoupledMesh {
  const { mesh, walls } = coupled;
  if (coupled.interface.length > 0) return coupled;
  const overlaps = walls.bed.flatMap((bed) => walls.fluid.flatMap((fluid) => overlapOf(mesh, bed, fluid) ?? []));
  function refuse(facet: Facet, cause: string): never {
    const hint = 'Let the two surfaces share their curve, or end at the same corners of a straight-sided one';
    throw caseError(flowCase, 'domain.mesh', `at ${pointText(chordOf(mesh, facet).middle)} ${cause}. ${hint}`);
  }

  const covered = new Map<number, number>();
  for (const { pair, isFlush } of overlaps) {
    if (!isFlush) refuse(pair[0], 'the edges of the fluid and of the bed are curved, or do not lie on one line');
    for (const facet of pair) {
      const [number, [from, to] = [0, 1]] = [mesh.facetNumber(facet), facet.span];
      covered.set(number, (covered.get(number) ?? 0) + Math.abs(to - from));
    }
  }
  const [fluid, bed] = REGIONS.map((region) =>
    walls[region].filter((facet) => {
      const fraction = covered.get(mesh.facetNumber(facet));
      if (fraction && fraction < 1 - 10 * SAME) refuse(facet, `the interface ends within an edge of the ${region}`);
      return !fraction;
    }),
  );
  return { ...coupled, interface: overlaps.map(({ pair }) => pair), walls: { fluid, bed } };
}

export const isNonMatching = ({ interface: pairs }: CoupledMesh): boolean => pairs.some(([{ span }]) => span);
