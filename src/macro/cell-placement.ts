// What the user should know about how a cell lies in its bed.
import { cross, dot, normalised } from '../linalg/vector.js';
import { isBrinkman, pointText } from '../model/case.js';
import { anisotropyAlongTop, anisotropyOf, facingFrame, nearestSide, type PlacedCell } from './bed-cell.js';
import { facedFacets, NO_SIDES, type MacroBed } from './bed.js';
import { caseError } from './case-error.js';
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

/** A cell that changes by less than this fraction when it is turned counts as isotropic. */
const NOTABLE_ANISOTROPY = 5e-3;
/** A first axis must keep this many degrees from the interface's normal. */
const LEAST_LEAN = 10;

/** A 3D cell whose top faces the interface may still turn about the normal. This says how it lies, if that matters. */
function unsetAxisWarnings({ straightNormal: normal }: MacroBed, cell: PlacedCell): string[] {
  if (cell.K.length === 2 || anisotropyAlongTop(cell) < NOTABLE_ANISOTROPY) return [];
  if (normal && degreesOf(Math.acos(Math.min(1, normal[2]))) < 1e-3) return [];
  const rounded = (direction: readonly number[]): string =>
    pointText(direction.map((entry) => Number(entry.toFixed(3))));
  const taken = normal ? `along ${rounded(facingFrame(normal)[0])}` : 'as x, tilted with the interface';
  return [
    `The cell is not isotropic along the interface, and its first axis is taken ${taken}. To choose it, give bed.firstAxis.`,
  ];
}

/** Refuses a first axis that does not tell how the cell lies. */
function firstAxisWarnings(problem: Problem, bed: MacroBed, cell: PlacedCell, firstAxis: readonly number[]): string[] {
  const { flowCase, coarseMesh } = problem;
  const chords = facedFacets(coarseMesh, bed, bed.number).map((facet) => chordOf(coarseMesh.mesh, facet));
  const isAlong = (normal: readonly number[]): boolean =>
    degreesOf(Math.asin(Math.min(1, Math.hypot(...cross(normalised(firstAxis), normal))))) < LEAST_LEAN;
  const along = chords.find(({ normal }) => isAlong(normal));
  if ((along ?? (chords.length === 0 && isAlong([0, 0, 1]))) && anisotropyAlongTop(cell) >= NOTABLE_ANISOTROPY) {
    const normal = along ? `the interface's normal at ${pointText(along.middle)}` : "z, where the cell's top points";
    const hint = 'Give a direction along the interface, or fix the cell in space with "angle" and "about"';
    throw caseError(flowCase, `${bed.key}.firstAxis`, `it lies within ${LEAST_LEAN}° of ${normal}. ${hint}`);
  }
  if (!cell.followsWith) return [];
  if (cell.inertia && anisotropyOf(cell.inertia.tensor) >= NOTABLE_ANISOTROPY)
    throw caseError(
      flowCase,
      `${bed.key}.forchheimer`,
      "the cell's β differs between its axes, and cannot turn with a curved interface. Give β as a number",
    );
  return bed.permeability.constant
    ? []
    : ['The interface is not flat, so the cell and its K turn with the nearest part of it.'];
}

function orientationWarnings(problem: Problem, bed: MacroBed & { kind: 'cell' }, cell: PlacedCell): string[] {
  if (bed.firstAxis) return firstAxisWarnings(problem, bed, cell, bed.firstAxis);
  return bed.facesInterface ? [...facingWarnings(bed), ...unsetAxisWarnings(bed, cell)] : slantWarnings(problem, bed);
}

export function cellPlacementWarnings(problem: Problem, bed: MacroBed): string[] {
  if (bed.kind !== 'cell' || !bed.cell) return [];
  const warnings = orientationWarnings(problem, bed, bed.cell);
  if (problem.facetsUnderLaw(bed).length === 0) return warnings;
  if (bed.offset < 0) warnings.push('The interface lies below the top of the grains, where N and M₁ are extrapolated.');
  if (bed.cell.lacksSides)
    warnings.push(
      `The cell gives K alone, as ${NO_SIDES}. So the slip is that of the ${bed.lawName} law, and not the cell's own.`,
    );
  return warnings;
}
