import { probeLines } from '../../geometry/solids/probes.js';
import type { Bed } from '../../model/case.js';
import type { Case } from './read.js';

const asBytes = (part: string | Float64Array): string | Uint8Array =>
  typeof part === 'string' ? part : new Uint8Array(part.buffer, part.byteOffset, part.byteLength);

/** A 3D cell holds functions, so it is known by where some lines meet its grains. */
function bedContent(bed: Bed): readonly (string | Uint8Array)[] {
  if (bed.kind === 'permeability') return (bed.content ?? []).map(asBytes);
  const { grains } = bed;
  if (grains?.kind === 'image') return [String(grains.image.shape), grains.image.pore];
  if (grains?.kind !== 'solids') return [JSON.stringify(grains ?? null)];
  const { size, bed: field } = grains.cell;
  const spans = [0, 1, 2].map((axis) => probeLines(size, axis).map((point) => field.spans(axis, point, 0, size[axis])));
  return [JSON.stringify([grains.cell, spans])];
}

/** All that a case's resolved flow depends on, for a hash. Probes and the macroscale model are no part of it. */
export function flowContent({ flowCase, description, beds }: Case): (string | Uint8Array)[] {
  const { constants, domain, fluid, gravity, bed, boundary } = description;
  const scales = flowCase.beds.map((one) => (one.kind === 'cell' ? one.scale : undefined));
  // The offset places the grains of a bed that has no `top`.
  const listed = description.beds?.map((one, k) => {
    const offset = one.top === undefined ? beds[k].choice.offset : undefined;
    return { ...one, cell: null, scale: scales[k], interface: offset };
  });
  const mesh = flowCase.domain.kind === 'mesh' ? flowCase.domain : undefined;
  const placed = listed ?? { ...bed, cell: null, scale: scales[0], interface: mesh && beds.at(0)?.choice.offset };
  const ofMesh = mesh ? [JSON.stringify([mesh.nodes, mesh.triangles, [...mesh.facets]])] : [];
  const contents = flowCase.beds.length > 0 ? flowCase.beds.flatMap(bedContent) : ['null'];
  return [JSON.stringify([constants, domain, fluid, gravity, placed, boundary]), ...contents, ...ofMesh];
}
