// Krylov methods for problems on an interface: the vectors are short and a product is dear. So every search direction
// is kept, and serves later right-hand sides too. A method improves x in place, given its residual, which it keeps up to
// date. It yields the residual's norm, first for the given x and then after each step.
import { addMultiple, dot } from './vector.js';

export type LinearMap = (x: Float64Array) => Float64Array;
export type Iteration = (x: Float64Array, residual: Float64Array) => Generator<number, void>;

/** A direction, and the operator's product with it. */
type Direction = [p: Float64Array, image: Float64Array];

/** A product that orthogonalisation shrinks to this fraction of its norm adds no new direction. */
const EXHAUSTED = 1e-13;
/** A step that leaves more than this fraction of the residual counts as stagnation. */
const STALLED = 0.9;

/** The residual is cleared of the old directions whenever it has fallen by this factor. */
const SWEEP_AFTER = 1e-4;

const norm = (x: Float64Array): number => Math.sqrt(dot(x, x));

function advance(x: Float64Array, residual: Float64Array, [p, image]: Direction, length: number): void {
  addMultiple(x, length, p);
  addMultiple(residual, -length, image);
}

/**
 * Orthodir (Young and Jea, 1980), which minimises the residual as GMRES does. After a step that gains much, the residual
 * spans the same space as the last image and is the stabler choice (Jiránek and Rozložník, 2010).
 */
export function orthodir(operator: LinearMap): Iteration {
  const directions: Direction[] = [];
  return function* (x, residual) {
    yield norm(residual);
    for (const direction of directions) advance(x, residual, direction, dot(direction[1], residual));
    if (directions.length > 0) yield norm(residual);
    for (let seed = residual; ;) {
      const [p, image] = [seed.slice(), operator(seed)];
      const [whole, before] = [norm(image), norm(residual)];
      for (const [oldP, oldImage] of [...directions, ...directions]) {
        const weight = dot(image, oldImage);
        addMultiple(p, -weight, oldP);
        addMultiple(image, -weight, oldImage);
      }
      const length = norm(image);
      if (!(length > EXHAUSTED * whole)) return void directions.splice(0);
      const direction: Direction = [p.map((entry) => entry / length), image.map((entry) => entry / length)];
      directions.push(direction);
      advance(x, residual, direction, dot(direction[1], residual));
      yield norm(residual);
      seed = norm(residual) < STALLED * before ? residual : direction[1];
    }
  };
}

/**
 * Conjugate gradients (Hestenes and Stiefel, 1952) for a positive definite operator. The norm is the preconditioner's.
 * `confine` projects onto the space in which the operator is meant, out of which rounding would lead.
 */
export function conjugateGradients(
  operator: LinearMap,
  precondition: LinearMap,
  confine: LinearMap = (p) => p,
): Iteration {
  const directions: Direction[] = [];
  return function* (x, residual) {
    let z = residual;
    const measure = (): number => Math.sqrt(Math.abs(dot(residual, (z = precondition(residual)))));
    const advanceAll = (): void =>
      directions.forEach((direction) => advance(x, residual, direction, dot(direction[0], residual)));
    let swept = measure();
    yield swept;
    advanceAll();
    if (directions.length > 0) yield measure();
    for (;;) {
      const conjugate = z.slice();
      for (const [oldP, oldImage] of directions) addMultiple(conjugate, -dot(conjugate, oldImage), oldP);
      const p = confine(conjugate);
      const image = operator(p);
      const length = Math.sqrt(dot(p, image));
      if (!(length > 0 && norm(p) > EXHAUSTED * norm(z))) return void directions.splice(0);
      const direction: Direction = [p.map((entry) => entry / length), image.map((entry) => entry / length)];
      directions.push(direction);
      advance(x, residual, direction, dot(direction[0], residual));
      // What rounding leaves along the old directions, no new one can remove.
      const left = measure();
      if (left < SWEEP_AFTER * swept) advanceAll();
      yield left < SWEEP_AFTER * swept ? (swept = measure()) : left;
    }
  };
}
