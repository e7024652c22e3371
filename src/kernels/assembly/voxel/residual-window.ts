// A right-hand side that is not stored: the Stokes residual of `grid.residualOf`, computed a plane at a time. The
// `window` has room for one plane after its address, which the even planes take, and for one before it.
import { Grid, faceVolumes, marksOf } from './grid';
import { Level, NODE, firstNode } from './level';
import { applyToNodes } from './stokes';

/** The address of a vector whose part in this plane lies in the window. */
function inWindow(level: Level, plane: i32, window: usize): usize {
  return window - firstNode(level, plane + (plane & 1));
}

export function hasWindow(level: Level): bool {
  return level.isGrid != 0 && changetype<Grid>(level).residualOf != 0;
}

/** The right-hand side for a plane that is one of the last two to have been filled. b is a vector or a window. */
export function filledSide(level: Level, plane: i32, b: usize): usize {
  return hasWindow(level) ? inWindow(level, plane, b) : b;
}

/** The same for any plane, which is filled first. */
export function fillSide(level: Level, plane: i32, b: usize): usize {
  if (!hasWindow(level)) return b;
  const grid = changetype<Grid>(level);
  const side = inWindow(level, plane, b);
  const force = v128.load(grid.force);
  const from = firstNode(level, plane);
  const to = firstNode(level, plane + 1);
  for (let i = from; i < to; i += NODE) v128.store(side + i, f32x4.mul(force, faceVolumes(marksOf(grid, i))));
  applyToNodes(grid, from, to, -1, grid.residualOf, 1, side);
  return side;
}

/** xᵀ S x. The window must hold finite numbers, and is overwritten. */
export function stokesForm(grid: Grid, x: usize, window: usize): f64 {
  let sum: f64 = 0;
  for (let plane = 0; plane < grid.planes; plane++) {
    const from = firstNode(grid, plane);
    sum += applyToNodes(grid, from, firstNode(grid, plane + 1), 1, x, 0, window - from);
  }
  return sum;
}
