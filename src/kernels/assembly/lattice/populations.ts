/** The populations of a lattice. The fields are in the order that `Stepper` writes them. */
@unmanaged
export class Populations {
  values: usize;
  /** For each pair of nodes and each moving direction, two addresses in `values`. */
  links: usize;
  /** Of each direction: w, then c, as four f64. */
  stencil: usize;
  directions: usize;
  /** The bytes from one direction to the next. */
  stride: usize;
}
