import { FLOWS, Grid, buriedFaces, faceVolumes, lanes, marksOf, wallFaces } from './grid';
import { Level, NODE, firstNode, invertDiagonal, neighbour } from './level';

/**
 * −Δ in the velocity lanes. A link that ends at a wall a fraction θ along it adds 1/(θ h²) to the diagonal.
 * `nearWalls` holds Σ (1/θ − 1)/h² of each face. Without it the walls are those of voxels: θ is ½ towards a face that
 * is buried in solid, and otherwise 1.
 */
export function assembleViscosity(from: i32, to: i32, level: Level, grid: Grid, nearWalls: usize): void {
  for (let i = firstNode(level, from), end = firstNode(level, to); i < end; i += NODE) {
    const volumes = faceVolumes(marksOf(grid, i));
    const flows = marksOf(grid, i) >> FLOWS;
    let leak = nearWalls ? f32x4.mul(volumes, v128.load(nearWalls + i)) : f32x4.splat(0);
    let linked = f32x4.splat(0);
    for (let direction = 0; direction < 6; direction++) {
      const axis = direction % 3;
      const j = neighbour(level, i, direction);
      const reciprocal = v128.load32_splat(grid.reciprocal + (axis << 2));
      const area = v128.bitselect(f32x4.splat(1), volumes, lanes(1 << axis));
      const conductance = f32x4.mul(area, f32x4.mul(reciprocal, reciprocal));
      const weight = v128.and(conductance, lanes(j == i ? 0 : flows & (marksOf(grid, j) >> FLOWS)));
      linked = f32x4.add(linked, weight);
      if (direction < 3) v128.store(level.weights + axis * level.bytes + i, weight);

      const walls = inline.always(wallFaces(level, grid, i, direction));
      if (!walls) continue;
      const buried = nearWalls ? 0 : walls & inline.always(buriedFaces(level, grid, i, direction));
      leak = f32x4.add(leak, f32x4.add(v128.and(conductance, lanes(walls)), v128.and(conductance, lanes(buried))));
    }
    v128.store(level.leak + i, leak);
    v128.store(level.inverse + i, invertDiagonal(f32x4.add(leak, linked)));
  }
}
