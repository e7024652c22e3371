// A flow as the finite volumes of a tracer see it.
import { KCycle } from '../../../linalg/multigrid/k-cycle.js';
import type { Network } from '../network.js';

/** What is left of the divergence, of which the flow's solver leaves about 1e-3. */
const DIVERGENCE_REDUCTION = 1e-4;
const MOST_STEPS = 50;
/** A cluster whose mean speed is below this fraction of the mean flux is at rest. */
const AT_REST = 1e-3;

/** What flows out through each link, from the velocities on the low faces. Divergence would act as a source, and is removed. */
export function linkFluxes(network: Network, velocities: Float32Array): Float32Array {
  const { starts, neighbours, directions, voxels, weights, size } = network;
  const fluxes = new Float32Array(weights.length);
  const [divergence, potential] = [new Float64Array(size), new Float64Array(size)];
  for (let i = 0; i < size; i++) {
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      const axis = directions[k] % 3;
      const outwards =
        directions[k] < 3 ? -velocities[3 * voxels[i] + axis] : velocities[3 * voxels[neighbours[k]] + axis];
      fluxes[k] = outwards / network.space.spacing[axis];
      divergence[i] += fluxes[k];
    }
  }
  const norms: number[] = [];
  for (const norm of network.iterate(new KCycle(network), potential, divergence)) {
    if (norms.push(norm) > MOST_STEPS || norm <= Math.max(DIVERGENCE_REDUCTION * norms[0], 1e-9)) break;
  }
  for (let i = 0; i < size; i++) {
    for (let k = starts[i]; k < starts[i + 1]; k++) fluxes[k] -= weights[k] * (potential[i] - potential[neighbours[k]]);
  }
  return fluxes;
}

/** The fluid in each node. The median, over the axes, of the mean opening of its two faces is exact beside a straight wall. */
function fluidVolumes({ starts, directions, weights, size, space }: Network): Float64Array {
  const volumes = new Float64Array(size).fill(1);
  const openings = new Float64Array(3);
  for (let i = 0; space.faces && i < size; i++) {
    openings.fill(0);
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      const axis = directions[k] % 3;
      openings[axis] += (weights[k] * space.spacing[axis] ** 2) / 2;
    }
    volumes[i] = openings.sort()[1];
  }
  return volumes;
}

/** The nodes of each connected part of a network. */
function partsOf({ starts, neighbours, size }: Network): Int32Array[] {
  const [queue, isQueued] = [new Int32Array(size), new Uint8Array(size)];
  const parts: Int32Array[] = [];
  for (let seed = 0, end = 0; seed < size; seed++) {
    if (isQueued[seed]) continue;
    const start = end;
    isQueued[(queue[end++] = seed)] = 1;
    for (let next = start; next < end; next++) {
      for (let k = starts[queue[next]]; k < starts[queue[next] + 1]; k++)
        if (!isQueued[neighbours[k]]) isQueued[(queue[end++] = neighbours[k])] = 1;
    }
    parts.push(queue.subarray(start, end));
  }
  return parts;
}

/**
 * For each axis j, ⟨vⱼ⟩ times the fluid in each node, with the mean over the node's own cluster. Also the mean speeds
 * along `fluxAxis` of the clusters that flow.
 */
export function meanVelocityLoads(
  network: Network,
  fluxes: Float32Array,
  fluxAxis: number,
): { loads: Float64Array[]; channelSpeeds: number[] } {
  const { starts, directions, size } = network;
  const [volumes, parts] = [fluidVolumes(network), partsOf(network)];
  const channelSpeeds: number[] = [];
  const loads = [0, 1, 2].map((axis) => {
    const [load, rises] = [new Float64Array(size), network.risesOf(axis)];
    for (const nodes of network.space.isPeriodic[axis] ? parts : []) {
      let [integral, volume] = [0, 0];
      for (const i of nodes) {
        volume += volumes[i];
        for (let k = starts[i]; k < starts[i + 1]; k++) integral += (fluxes[k] * rises[directions[k]]) / 2;
      }
      const mean = volume > 0 ? integral / volume : 0;
      for (const i of nodes) load[i] = mean * volumes[i];
      if (axis === fluxAxis && Math.abs(mean) > AT_REST) channelSpeeds.push(mean);
    }
    return load;
  });
  return { loads, channelSpeeds };
}
