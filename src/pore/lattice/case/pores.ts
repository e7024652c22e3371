import type { FlowSolver } from '../solver.js';
import type { LatticeCase } from './problem.js';

/**
 * For each separate pore: whether the flow reaches it, and what to add to its pressure. Where no boundary fixes that,
 * its mean over the free fluid is zero; if there is none, over the pore. `values` holds four numbers a node.
 */
export function surveyPores(
  { flow: { bed }, drive, domain }: LatticeCase,
  { lattice, aggregates, crossings }: FlowSolver,
  values: Float64Array,
): { isLive: Uint8Array; levels: Float64Array } {
  const { grid, voxels } = lattice;
  const pores = aggregates.hasOutlet.length;
  const isLive = new Uint8Array(pores);
  /** Two entries a pore: in the bed, and above it. */
  const [sums, areas] = [0, 1].map(() => new Float64Array(2 * pores));
  const point = [0, 0];

  function addNode(node: number, area: number): void {
    const column = voxels[node] % grid.shape[0];
    const row = (voxels[node] - column) / grid.shape[0];
    point[0] = grid.origin[0] + grid.spacing * (column + 0.5);
    point[1] = grid.origin[1] + grid.spacing * (row + 0.5);
    const pore = aggregates.poreOf(node);
    const isFree = !bed || point[1] > bed.crest;
    if (isFree || (domain.periodic[0] && column === 0) || (domain.periodic[1] && row === 0)) isLive[pore] = 1;
    sums[2 * pore + Number(isFree)] += area * (values[4 * node] + (drive.restingPressure?.(point) ?? 0));
    areas[2 * pore + Number(isFree)] += area;
  }

  for (let node = 0; node < lattice.nodes; node++) addNode(node, 1);
  for (const { node, q, fraction, faces } of crossings) {
    if (faces.length > 0 && q <= 4) addNode(node, fraction - 0.5);
    if (faces.some(({ edge }) => edge.piece !== undefined && edge.condition.kind !== 'slip'))
      isLive[aggregates.poreOf(node)] = 1;
  }
  const levels = Float64Array.from(aggregates.hasOutlet, (isFixed, pore) => {
    const part = 2 * pore + Number(areas[2 * pore + 1] > 0);
    return isFixed ? 0 : -sums[part] / areas[part];
  });
  return { isLive, levels };
}
