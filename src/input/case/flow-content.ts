import type { Case } from './read.js';

/** All that a case's resolved flow depends on, for a hash. Probes and the macroscale model are no part of it. */
export function flowContent({ flowCase, description }: Case): (string | Uint8Array)[] {
  const { constants, domain, fluid, gravity, bed, boundary } = description;
  const { grains, scale } = flowCase.beds.find((one) => one.kind === 'cell') ?? {};
  return [
    JSON.stringify([constants, domain, fluid, gravity, { ...bed, cell: null, scale }, boundary]),
    ...(grains?.kind === 'image' ? [String(grains.image.shape), grains.image.pore] : [JSON.stringify(grains ?? null)]),
  ];
}
