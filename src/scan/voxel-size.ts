import { InputError } from '../base/errors.js';
import { option } from '../base/option-names.js';
import type { Spacing } from '../io/images/source.js';
import { readEdges } from './voxel-edges.js';

/** Edges that differ by less are equal: headers round them. */
const ROUNDING = 1e-3;

export const NO_VOXEL_SIZE = 'so K is in voxel² only';

export interface VoxelSize {
  /** Metres; null if neither the user nor the file says. */
  length: number | null;
  warnings: string[];
}

const areEqual = (edges: number[]): boolean => Math.max(...edges) <= (1 + ROUNDING) * Math.min(...edges);
const rounded = (value: number): number => Number(value.toPrecision(7));
const inMicrometres = (metres: number): string => `${rounded(metres * 1e6)} µm`;

/** The voxel's edge, from `--voxel` or else from the file. Only cubic voxels can be solved. */
export function voxelSize(
  voxel: string | number | undefined,
  spacing: Spacing | undefined,
  dimension: number,
): VoxelSize {
  const given = voxel === undefined ? [] : readEdges(voxel, dimension);
  if (given.length > 1 && (given.length < dimension || !areEqual(given))) {
    throw new InputError(
      `${option('voxel')} is "${voxel}", but unequal spacing is not supported. Resample the image to cubic voxels.`,
    );
  }
  const edges = (spacing?.edges ?? []).slice(0, dimension).filter((edge) => edge > 0 && Number.isFinite(edge));
  const unit = edges.length > 0 ? spacing?.unit : undefined;
  if (given.length <= 1 && !areEqual(edges)) {
    const stated = edges.map((edge, axis) => `${'xyz'[axis]} ${unit ? inMicrometres(edge * unit) : rounded(edge)}`);
    throw new InputError(
      `it states unequal spacing (${stated.join(', ')}), and only cubic voxels are supported. Resample it; ` +
        `or, if the header is wrong, give every edge, as in ${option('voxel', Array(dimension).fill('5um').join())}.`,
    );
  }

  const own = unit && rounded(edges[0] * unit);
  if (given.length > 0) {
    const differs = own && !areEqual([own, given[0]]);
    return {
      length: given[0],
      warnings: differs ? [`${option('voxel')} replaces the file's own ${inMicrometres(own)}.`] : [],
    };
  }
  if (own) {
    const assumed = `The file gives pixels of ${inMicrometres(own)} but no distance between slices; the voxels are taken as cubes.`;
    return { length: own, warnings: edges.length < dimension ? [assumed] : [] };
  }
  const cause =
    edges.length > 0 && edges[0] !== 1
      ? `The file's spacing, ${rounded(edges[0])}, has no unit`
      : 'No voxel size is known';
  return {
    length: null,
    warnings: [
      `${cause}, ${NO_VOXEL_SIZE}. For m² and mD, give ${option('voxel')}, as in ${option('voxel', '5.3um')}.`,
    ],
  };
}
