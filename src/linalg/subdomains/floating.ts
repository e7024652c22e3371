import type { Workspace } from '../../kernels/dense.js';
import type { Block } from '../block-matrix.js';
import { eigenpairs } from '../dense.js';
import { addMultiple, dot } from '../vector.js';
import { Subdomain, type Piece } from './subdomain.js';

/** An unknown that a spring may hold, and a stiffness of its size. */
export interface Anchor {
  unknown: number;
  stiffness: number;
}

/** A motion whose energy is below this fraction of the springs' has none. */
const RIGID = 1e-9;

/**
 * A subdomain whose matrix A may be singular. It is factored with springs on a few anchors that stop all rigid motion,
 * and Woodbury's formula takes them out again. That gives the null space of A and an exact generalised inverse.
 */
export class FloatingSubdomain extends Subdomain {
  /** The null space. */
  readonly motions: Float64Array[] = [];
  /** After a solve with the springs, x gains each `response` times `weights` · (x at the anchors). */
  private readonly releases: { weights: number[]; response: Float64Array }[] = [];
  private readonly places: number[];

  constructor(workspace: Workspace, piece: Piece, held: number, anchors: readonly Anchor[]) {
    super(
      workspace,
      piece,
      held,
      anchors.map((anchor) => springOn(workspace, anchor, piece)),
    );
    this.places = anchors.map(({ unknown }) => this.unknowns.indexOf(unknown));
    if (anchors.length === 0) return;
    const roots = anchors.map(({ stiffness }) => Math.sqrt(stiffness));
    const respond = (forces: number[]): Float64Array => {
      this.load();
      forces.forEach((force, k) => (this.vector[this.places[k]] = force));
      this.solve();
      return this.vector.slice();
    };
    const capacitance = roots.map((_, j) => {
      const response = respond(roots.map((root, k) => (k === j ? root : 0)));
      return roots.map((root, k) => Number(k === j) - root * response[this.places[k]]);
    });
    for (const { value, vector } of eigenpairs(capacitance)) {
      const forces = vector.map((entry, k) => entry * roots[k]);
      if (Math.abs(value) < RIGID) this.motions.push(respond(forces));
      else this.releases.push({ weights: forces.map((force) => force / value), response: respond(forces) });
    }
  }

  /** Removes the effect of the springs from the solution. Call it after each solve. */
  release(): void {
    const atAnchors = this.places.map((place) => this.vector[place]);
    for (const { weights, response } of this.releases) addMultiple(this.vector, dot(weights, atAnchors), response);
  }
}

function springOn(workspace: Workspace, { unknown, stiffness }: Anchor, { blocks }: Piece): Block {
  return {
    unknowns: workspace.copy(Int32Array, [unknown]),
    values: workspace.copy(Float64Array, [stiffness]),
    position: (blocks.find(({ unknowns }) => unknowns.includes(unknown)) ?? blocks[0]).position,
    symmetric: true,
  };
}
