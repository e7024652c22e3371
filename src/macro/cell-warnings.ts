// What the user should know about how a cell lies in its bed.
import { dot } from '../linalg/vector.js';
import { isBrinkman } from '../model/case.js';
import { nearestSide } from './bed-cell.js';
import { NO_SIDES, type MacroBed } from './bed.js';
import { chordOf } from './meshes/coupled-mesh.js';
import type { Problem } from './problem.js';

/** A smaller angle between two normals, in degrees, is not told. */
const NOTABLE_ANGLE = 1;

const degreesOf = (radians: number): number => Number(((180 * radians) / Math.PI).toPrecision(3));

/** A single `bed` turns its cell towards a straight interface, and uses the cell's top alone. */
function facingWarnings(bed: MacroBed): string[] {
  const { straightNormal: normal } = bed;
  if (!normal) {
    const constants =
      "The interface is not straight. K keeps the mesh's axes, and the constants of a flat bed are used all along.";
    return isBrinkman(bed) ? [] : [`${constants} For those of each side of the cell, give bed.angle: 0.`];
  }
  const angle = degreesOf(Math.acos(Math.min(1, normal[normal.length - 1])));
  if (angle < 1e-3) return [];
  const sense = normal.length === 2 && angle < 180 ? (normal[0] > 0 ? ' clockwise' : ' anticlockwise') : '';
  return [
    `The cell is turned by ${angle}°${sense}, so that its top faces the interface, and K turns with it. To keep the mesh's axes, give bed.angle: 0.`,
  ];
}

function slantWarnings(problem: Problem, bed: MacroBed): string[] {
  const sides = bed.cell?.sides ?? [];
  const normals =
    sides.length > 0 ? problem.facetsUnderLaw(bed).map((facet) => chordOf(problem.coarseMesh.mesh, facet).normal) : [];
  const cosine = normals.reduce((least, normal) => Math.min(least, dot(normal, nearestSide(sides, normal).normal)), 1);
  const angle = degreesOf(Math.acos(cosine));
  if (angle < NOTABLE_ANGLE) return [];
  return [
    `The interface leans by up to ${angle}° from the sides of the cell. The constants of the nearest side are used there.`,
  ];
}

export function cellPlacementWarnings(problem: Problem, bed: MacroBed): string[] {
  if (bed.kind !== 'cell' || !bed.cell) return [];
  const warnings = bed.facesInterface ? facingWarnings(bed) : slantWarnings(problem, bed);
  if (problem.facetsUnderLaw(bed).length === 0) return warnings;
  if (bed.offset < 0) warnings.push('The interface lies below the top of the grains, where N and M₁ are extrapolated.');
  if (bed.cell.lacksSides)
    warnings.push(
      `The cell gives K alone, as ${NO_SIDES}. So the slip is that of the ${bed.lawName} law, and not the cell's own.`,
    );
  return warnings;
}
