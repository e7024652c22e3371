// (w·∇)u on the staggered grid, in the skew-symmetric form of Morinishi et al. (1998). It is of second order and does no
// work, so it adds no numerical viscosity.
import { FLOWS, Grid, lanes, marksOf, neighbour } from './grid';
import { NODE, addTo, endNode, firstNode } from './level';

/** w along `axis` on the low side, across that axis, of the volume round each of a node's three faces. Twice its value. */
function carrierAt(grid: Grid, node: usize, axis: i32, w: usize): v128 {
  const component = w + (axis << 2);
  const behind = f32x4(
    load<f32>(component + neighbour(grid, node, 0)),
    load<f32>(component + neighbour(grid, node, 1)),
    load<f32>(component + neighbour(grid, node, 2)),
    0,
  );
  return f32x4.add(v128.load32_splat(component + node), behind);
}

function carriedAlong(grid: Grid, node: usize, axis: i32, w: usize, u: usize): v128 {
  const high = neighbour(grid, node, axis + 3);
  const outwards = f32x4.mul(carrierAt(grid, high, axis, w), v128.load(u + high));
  const inwards = f32x4.mul(carrierAt(grid, node, axis, w), v128.load(u + neighbour(grid, node, axis)));
  return f32x4.mul(f32x4.sub(outwards, inwards), v128.load32_splat(grid.reciprocal + (axis << 2)));
}

/** y ← y + a (w·∇)u, for a w without divergence. No side may be open. */
export function addConvection(grid: Grid, a: f32, w: usize, u: usize, y: usize): void {
  const factor = f32x4.splat(a / 4);
  for (let i = firstNode(grid, 0), end = endNode(grid); i < end; i += NODE) {
    const inPlane = f32x4.add(carriedAlong(grid, i, 0, w, u), carriedAlong(grid, i, 1, w, u));
    const sum = f32x4.add(inPlane, carriedAlong(grid, i, 2, w, u));
    addTo(y + i, v128.and(f32x4.mul(factor, sum), lanes(marksOf(grid, i) >> FLOWS)));
  }
}
