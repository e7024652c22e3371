// JavaScript's heap holds a solve's mesh and its list of blocks. Node dies if it overflows, so that must be foreseen.
import { bytesText } from '../io/text/digits.js';
import type { FlowCase } from '../model/case.js';
import type { MeshDomain } from '../model/domain.js';
import { caseError } from './case-error.js';
import { HEAP } from './schemes/parts/footprint.js';
import { heapLimit } from '../base/heap.js';

/** By dimension: what a mesh's cells are called, how many fill a rectangle or a box, and the bytes of those. */
export const SIMPLICES: Record<number, { name: string; perBox: number; heap: number }> = {
  2: { name: 'triangles', perBox: 2, heap: HEAP.triangles },
  3: { name: 'tetrahedra', perBox: 6, heap: HEAP.tetrahedra },
};

/** Further bytes for as many cells of a mesh file: their nodes, and blocks that are not shared. */
export const GIVEN_MESH_HEAP = 500;

/** Upwards, so that a need just above a limit does not look equal to it. */
export const rounded = (count: number): string =>
  count.toLocaleString('en-US', { maximumSignificantDigits: 2, roundingMode: 'ceil' });

export function heapExcess(bytes: number): string {
  return `need about ${bytesText(bytes)} of Node's heap, which holds ${bytesText(heapLimit())}`;
}

/** Throws an InputError if no scheme could hold the mesh. */
export function checkMeshSize(flowCase: FlowCase, { triangles, tetrahedra }: MeshDomain): void {
  const count = tetrahedra ? tetrahedra.nodes.length / tetrahedra.perCell : triangles.length;
  const { name, perBox, heap } = SIMPLICES[flowCase.dimension];
  const bytes = (count / perBox) * (heap + GIVEN_MESH_HEAP);
  if (bytes <= heapLimit()) return;
  const cause = `${rounded(count)} ${name} do not fit in memory. With any scheme they ${heapExcess(bytes)}`;
  throw caseError(flowCase, 'domain.mesh', `${cause}. Take a coarser mesh`);
}
