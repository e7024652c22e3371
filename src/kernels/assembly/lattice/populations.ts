/** The populations of a lattice. The fields are in the order that `Stepper` writes them. */
@unmanaged
export class Populations {
  values: usize;
  /** For each pair of nodes and each moving direction, two addresses in `values`. */
  links: usize;
  /** Of each direction: w, then c, as four f64. */
  stencil: usize;
  directions: usize;
}

/** The address of a node's population at rest. Each further direction lies 16 bytes on. */
export function restOf(populations: Populations, node: usize): usize {
  return populations.values + (node >> 1) * 16 * populations.directions + (node & 1) * 8;
}
