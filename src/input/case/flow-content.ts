import type { Bed } from '../../model/case.js';
import { cellContent } from './cell-coefficients.js';
import type { Case, CaseBed } from './read.js';

const asBytes = (part: string | Float64Array): string | Uint8Array =>
  typeof part === 'string' ? part : new Uint8Array(part.buffer, part.byteOffset, part.byteLength);

async function bedContent(bed: Bed, { cell }: CaseBed): Promise<readonly (string | Uint8Array)[]> {
  if (bed.kind === 'permeability') return (bed.content ?? []).map(asBytes);
  const { grains } = bed;
  if (grains?.kind === 'image') return [String(grains.image.shape), grains.image.pore];
  const input = cell && 'stored' in cell ? cell.shapes : cell;
  return grains?.kind === 'solids' && input ? cellContent(grains, input) : [JSON.stringify(grains ?? null)];
}

/** All that a case's resolved flow depends on, for a hash. Probes and the macroscale model are no part of it. */
export async function flowContent({ flowCase, description, beds }: Case): Promise<(string | Uint8Array)[]> {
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
  const ofBeds = await Promise.all(flowCase.beds.map((one, k) => bedContent(one, beds[k])));
  const contents = ofBeds.length > 0 ? ofBeds.flat() : ['null'];
  return [JSON.stringify([constants, domain, fluid, gravity, placed, boundary]), ...contents, ...ofMesh];
}
