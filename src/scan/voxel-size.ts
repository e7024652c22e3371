import { InputError } from '../base/errors.js';
import { option } from '../base/option-names.js';
import type { Triple } from '../geometry/pore-image.js';
import type { Spacing } from '../io/images/source.js';
import { readEdges } from './voxel-edges.js';

/** Edges that differ by less are equal: headers round them. */
const ROUNDING = 1e-3;
/** Edges that differ by more are a slip in their units. */
const MOST_ELONGATION = 100;

export const NO_VOXEL_SIZE = 'so K is in voxel² only';

export interface VoxelSize {
  /** Metres along x; null if neither the user nor the file says. */
  length: number | null;
  /** The edges over that along x, if they differ. */
  edges?: Triple;
  warnings: string[];
}

const areEqual = (edges: number[]): boolean => Math.max(...edges) <= (1 + ROUNDING) * Math.min(...edges);
const rounded = (value: number): number => Number(value.toPrecision(7));
const inMicrometres = (metres: number): string => `${rounded(metres * 1e6)} µm`;

const edgesText = (edges: number[], unit?: number): string =>
  edges.map((edge, axis) => `${'xyz'[axis]} ${unit ? inMicrometres(edge * unit) : rounded(edge)}`).join(', ');

/** The edges over that along x, unless they are equal. */
function ratiosOf(edges: number[], stated: string, hint: string): Triple | undefined {
  if (areEqual(edges)) return undefined;
  if (Math.max(...edges) > MOST_ELONGATION * Math.min(...edges)) {
    throw new InputError(`${stated}, and an edge may be at most ${MOST_ELONGATION} times another. ${hint}`);
  }
  return [0, 1, 2].map((axis) => rounded((edges[axis] ?? edges[0]) / edges[0])) as Triple;
}

/** The voxel's edges, from the option `voxel` or else from the file. */
export function voxelSize(
  voxel: string | number | undefined,
  spacing: Spacing | undefined,
  dimension: number,
): VoxelSize {
  const given = (voxel === undefined ? [] : readEdges(voxel, dimension)).slice(0, dimension);
  const everyEdge = `every edge, as in ${option('voxel', ['5um', '5um', '8um'].slice(-dimension).join())}.`;
  if (given.length > 1 && given.length < dimension) {
    throw new InputError(
      `${option('voxel')} is "${voxel}", but the image has three axes. Give one edge, or ${everyEdge}`,
    );
  }
  const edges = (spacing?.edges ?? []).slice(0, dimension).filter((edge) => edge > 0 && Number.isFinite(edge));
  const unit = edges.length > 0 ? spacing?.unit : undefined;
  const stated = `it states unequal spacing (${edgesText(edges, unit)})`;
  if (given.length <= 1 && !areEqual(edges) && (given.length === 1 || edges.length < dimension)) {
    const conflict = given.length === 1 ? `${option('voxel')} gives one edge` : 'not along every axis';
    throw new InputError(`${stated}, but ${conflict}. Give ${everyEdge}`);
  }
  const ratios =
    given.length > 0
      ? ratiosOf(given, `${option('voxel')} is "${voxel}"`, 'Check their units.')
      : ratiosOf(edges, stated, `If the header is wrong, give ${everyEdge}`);

  const own = unit && rounded(edges[0] * unit);
  if (given.length > 0) {
    const differs = unit && edges.some((edge, axis) => !areEqual([edge * unit, given[axis] ?? given[0]]));
    const replaced = areEqual(edges) ? inMicrometres(own ?? 0) : `edges (${edgesText(edges, unit)})`;
    return {
      length: given[0],
      edges: ratios,
      warnings: differs ? [`${option('voxel')} replaces the file's own ${replaced}.`] : [],
    };
  }
  if (own) {
    const assumed = `The file gives pixels of ${inMicrometres(own)} but no distance between slices; the voxels are taken as cubes.`;
    return { length: own, edges: ratios, warnings: edges.length < dimension ? [assumed] : [] };
  }
  const cause =
    edges.length > 0 && edges[0] !== 1
      ? `The file's spacing, ${rounded(edges[0])}, has no unit`
      : 'No voxel size is known';
  return {
    length: null,
    edges: ratios,
    warnings: [
      `${cause}, ${NO_VOXEL_SIZE}. For m² and mD, give ${option('voxel')}, as in ${option(
        'voxel',
        ratios
          ? ratios
              .slice(0, dimension)
              .map((ratio) => `${rounded(5 * ratio)}um`)
              .join()
          : '5.3um',
      )}.`,
    ],
  };
}
