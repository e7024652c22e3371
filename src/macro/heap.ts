// JavaScript's heap holds a solve's mesh and its list of blocks. Node dies if it overflows, so that must be foreseen.
import { bytesText } from '../io/text/digits.js';
import type { FlowCase } from '../model/case.js';
import type { MeshDomain } from '../model/domain.js';
import { caseError } from './case-error.js';
import { HEAP } from './schemes/parts/footprint.js';
import { heapLimit } from '../base/heap.js';

/** Bytes for two triangles of a mesh file: their nodes, and blocks that are not shared. */
export const GIVEN_MESH_HEAP = 500;

/** Upwards, so that a need just above a limit does not look equal to it. */
export const rounded = (count: number): string =>
  count.toLocaleString('en-US', { maximumSignificantDigits: 2, roundingMode: 'ceil' });

export function heapExcess(bytes: number): string {
  return `need about ${bytesText(bytes)} of Node's heap, which holds ${bytesText(heapLimit())}`;
}

/** Throws an InputError if no scheme could hold the mesh. */
export function checkMeshSize(flowCase: FlowCase, { triangles: { length } }: MeshDomain): void {
  const bytes = (length / 2) * (HEAP.triangles + GIVEN_MESH_HEAP);
  if (bytes <= heapLimit()) return;
  const cause = `${rounded(length)} triangles do not fit in memory. With any scheme they ${heapExcess(bytes)}`;
  throw caseError(flowCase, 'domain.mesh', `${cause}. Take a coarser mesh`);
}
