import { middleOf, type Box } from '../geometry/box.js';
import type { BoundaryPiece } from './case.js';
import { boundaryFaces, placeTolerance, sideHolds, type BoxDomain, type Side } from './domain.js';

/** A flat part of the boundary, with the number of the piece that it lies in; −1 for a wall. */
export interface Face extends Side {
  piece: number;
}

/** The boundary of a domain of boxes, cut wherever a piece or one of `more` boxes begins or ends. */
export function facesOf(domain: BoxDomain, pieces: readonly BoundaryPiece[], more: readonly Box[] = []): Face[] {
  const sides = pieces.flatMap(({ place }) => ('within' in place ? place : []));
  const cuts = [...sides.map(({ within }) => within), ...more];
  const margin = placeTolerance(domain) / 4;
  return boundaryFaces(domain, cuts).map((face) => {
    const middle = middleOf(face.within);
    return { ...face, piece: sides.findIndex((side) => sideHolds(side, face.axis, face.sign, middle, margin)) };
  });
}
