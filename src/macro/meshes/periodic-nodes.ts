// Joins the opposite sides of a mesh file.
import { nearestAmong } from '../../geometry/nearest.js';
import { pointText, type FlowCase } from '../../model/case.js';
import { placeTolerance, type MeshDomain } from '../../model/domain.js';
import { caseError } from '../case-error.js';

/** Nodes on opposite sides that are closer than this, once shifted, are partners. */
export const partnerTolerance = (domain: Pick<MeshDomain, 'bounds'>): number => 1000 * placeTolerance(domain);

export const meshAlike = ({ dimension }: FlowCase): string =>
  `Mesh both sides alike, with Gmsh's Periodic ${dimension === 3 ? 'Surface' : 'Curve'}`;

function cornerNodes({ triangles, tetrahedra }: MeshDomain): number[] {
  if (tetrahedra) return [...new Set(tetrahedra.nodes.filter((_, k) => k % tetrahedra.perCell < 4))];
  return [...new Set(triangles.flatMap(({ nodes }) => nodes.slice(0, 3)))];
}

/** For each node its vertex. A node on the high end of a periodic axis shares that of its partner on the low end. */
export function joinPeriodically(flowCase: FlowCase, domain: MeshDomain): number[] {
  const { nodes, bounds, periodic } = domain;
  const tolerance = partnerTolerance(domain);
  const corners = periodic.includes(true) ? cornerNodes(domain) : [];
  let vertices = [...nodes.keys()];
  for (const axis of [...periodic.keys()].filter((axis) => periodic[axis])) {
    const [lows, highs] = [bounds.low, bounds.high].map((end) =>
      corners.filter((node) => Math.abs(nodes[node][axis] - end[axis]) < tolerance),
    );
    const onSide = (node: number): number[] => nodes[node].toSpliced(axis, 1);
    function partnersOf(own: number[], others: number[]): Map<number, number> {
      const nearest = nearestAmong(others.map(onSide));
      const pairs = own.map((node) => {
        const { index, distance } = nearest(onSide(node));
        if (distance < tolerance) return [node, others[index]] as const;
        const cause = `the node at ${pointText(nodes[node])} has no partner on the opposite side`;
        throw caseError(flowCase, 'domain.periodic', `${cause}. ${meshAlike(flowCase)}`);
      });
      return new Map(pairs);
    }
    partnersOf(lows, highs);
    const partners = partnersOf(highs, lows);
    vertices = vertices.map((node) => partners.get(node) ?? node);
  }
  return vertices;
}
