import type { VoxelWorkspace } from '../../kernels/voxel.js';
import type { SlabExtent } from './level.js';

/** Below this, handing a slab to another thread costs more than it saves. */
const LEAST_SLAB_NODES = 8000;
/** Thinner slabs would weaken the sweeps, and spend much memory on their halos. */
const LEAST_THICKNESS = 8;
/** A smaller level spends little of its time in waiting for a thread. */
const LEAST_BALANCED_NODES = 500_000;

const LEAST_BYTES_PER_NODE = 150;

/** Enough slabs to share among threads. Large samples take more, since their slabs are thick already. */
function mostSlabs(thickness: number): number {
  return thickness <= 2 * LEAST_THICKNESS ? 20 : 40;
}

/** The first plane of each slab, and the end of the last. */
function boundsOf(planes: number, thickness: number): number[] {
  return Array.from({ length: Math.ceil(planes / thickness) + 1 }, (_, slab) => Math.min(planes, slab * thickness));
}

/**
 * An even number of slabs with about as many nodes each, so that no thread waits for the last of them. Their bounds are
 * multiples of a quarter of the thickness, which lets them coarsen evenly at least twice.
 */
function balancedBounds(nodesByPlane: number[], thickness: number): number[] {
  const planes = nodesByPlane.length;
  const slabs = 2 * Math.floor(planes / thickness / 2);
  const candidates = boundsOf(planes, thickness / 4);
  const counts = nodesBySlab(nodesByPlane, candidates);
  const nodesPerSlab = counts.reduce((sum, count) => sum + count, 0) / slabs;
  const bounds = [0];
  let below = 0;
  counts.forEach((count, part) => {
    const isDue = below + count / 2 > nodesPerSlab * bounds.length;
    if (isDue && candidates[part] - bounds[bounds.length - 1] >= thickness / 2) bounds.push(candidates[part]);
    below += count;
  });
  return [...bounds.slice(0, slabs), planes];
}

function nodesBySlab(nodesByPlane: number[], bounds: number[]): number[] {
  return bounds.slice(1).map((to, slab) => nodesByPlane.slice(bounds[slab], to).reduce((sum, count) => sum + count, 0));
}

/** Cuts planes into slabs, and fills one memory after another with them. Nothing here depends on the number of threads. */
export function cutSlabs(workspace: VoxelWorkspace, nodesByPlane: number[]): SlabExtent[] {
  const { nodesPerMemory } = workspace;
  const planes = nodesByPlane.length;
  const nodes = nodesByPlane.reduce((sum, count) => sum + count, 0);
  const fits = (bounds: number[]): boolean =>
    nodesBySlab(nodesByPlane, bounds).every((count) => count <= nodesPerMemory);
  // A thickness that is a power of two coarsens evenly.
  let thickness = LEAST_THICKNESS;
  while (thickness < planes && planes / thickness > Math.min(mostSlabs(thickness), nodes / LEAST_SLAB_NODES))
    thickness *= 2;
  while (thickness > 1 && !fits(boundsOf(planes, thickness))) thickness /= 2;
  const isWorthBalancing = nodes >= LEAST_BALANCED_NODES && thickness > LEAST_THICKNESS && planes >= 2 * thickness;
  const balanced = isWorthBalancing ? balancedBounds(nodesByPlane, thickness) : undefined;
  const bounds = balanced && fits(balanced) ? balanced : boundsOf(planes, thickness);

  let [memory, held] = [0, 0];
  return nodesBySlab(nodesByPlane, bounds).map((count, slab) => {
    if (held > 0 && held + count > nodesPerMemory) [memory, held] = [memory + 1, 0];
    if (held === 0) workspace.memory(memory).arena.expect(LEAST_BYTES_PER_NODE * Math.min(nodes, nodesPerMemory));
    held += count;
    return { from: bounds[slab], to: bounds[slab + 1], memory: workspace.memory(memory) };
  });
}
