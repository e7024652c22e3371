import type { VoxelWorkspace } from '../../kernels/voxel.js';
import type { SlabExtent } from './level.js';

/** Below this, handing a slab to another thread costs more than it saves. */
const LEAST_SLAB_NODES = 8000;
/** Thinner slabs would weaken the sweeps, and spend much memory on their halos. */
const LEAST_THICKNESS = 8;

const LEAST_BYTES_PER_NODE = 150;

/** Enough slabs to share among threads. Large samples take more, since their slabs are thick already. */
function mostSlabs(thickness: number): number {
  return thickness <= 2 * LEAST_THICKNESS ? 20 : 40;
}

function nodesBySlab(nodesByPlane: number[], thickness: number): number[] {
  const nodes = new Array<number>(Math.ceil(nodesByPlane.length / thickness)).fill(0);
  nodesByPlane.forEach((count, plane) => (nodes[Math.floor(plane / thickness)] += count));
  return nodes;
}

/**
 * Cuts planes into slabs, whose thickness is a power of two so that they coarsen evenly, and fills one memory after
 * another with them. Nothing here depends on the number of threads.
 */
export function cutSlabs(workspace: VoxelWorkspace, nodesByPlane: number[]): SlabExtent[] {
  const { nodesPerMemory } = workspace;
  const planes = nodesByPlane.length;
  const nodes = nodesByPlane.reduce((sum, count) => sum + count, 0);
  let thickness = LEAST_THICKNESS;
  while (thickness < planes && planes / thickness > Math.min(mostSlabs(thickness), nodes / LEAST_SLAB_NODES))
    thickness *= 2;
  while (thickness > 1 && nodesBySlab(nodesByPlane, thickness).some((count) => count > nodesPerMemory)) thickness /= 2;

  let [memory, held] = [0, 0];
  return nodesBySlab(nodesByPlane, thickness).map((count, slab) => {
    if (held > 0 && held + count > nodesPerMemory) [memory, held] = [memory + 1, 0];
    if (held === 0) workspace.memory(memory).arena.expect(LEAST_BYTES_PER_NODE * Math.min(nodes, nodesPerMemory));
    held += count;
    return { from: slab * thickness, to: Math.min(planes, (slab + 1) * thickness), memory: workspace.memory(memory) };
  });
}
