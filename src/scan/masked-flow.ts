// The coefficients of a sample that does not fill its image.
import { option } from '../base/option-names.js';
import type { Tensor } from '../offline/coefficients.js';
import type { ImageCoefficients } from '../offline/voxel/coefficients.js';
import { cropTextOf, type SegmentedScan } from './findings.js';

/** The one axis to solve along, if a masked sample has a K along only one, and what the user must know of the others. */
export function maskedAxis(scan: SegmentedScan): { axis?: number; warnings: string[] } {
  const { masked, image, settings } = scan;
  const asked = settings.axis ? ['xyz'.indexOf(settings.axis)] : [0, 1, 2].slice(0, image.dimension);
  const uneven = masked ? asked.filter((axis) => !masked.evenAxes.includes(axis)) : [];
  if (!masked || uneven.length === 0) return { warnings: [] };

  const cause = `The sample's section is far from even along ${uneven.map((axis) => 'xyz'[axis]).join(' and ')}`;
  const crop = option('crop', image.innerBox && cropTextOf(scan, image.innerBox));
  if (asked.length === uneven.length + 1 && !settings.interface) {
    const [axis] = masked.evenAxes;
    return {
      axis,
      warnings: [`${cause}, so K is given along ${'xyz'[axis]} only. For the rest, take the box within it: ${crop}.`],
    };
  }
  return {
    warnings: [
      `${cause}, so K there is that of its outline, and not of its material. Take the box within it: ${crop}.`,
    ],
  };
}

/** From porosity and K per volume of the image, to those per volume of the sample, which is this fraction of it. */
export function perSampleVolume(found: ImageCoefficients, fraction: number): ImageCoefficients {
  const scaled = (tensor: Tensor): Tensor => tensor.map((row) => row.map((entry) => entry && entry / fraction));
  return {
    ...found,
    porosity: found.porosity / fraction,
    connectedPorosity: found.connectedPorosity / fraction,
    permeability: { value: scaled(found.permeability.value), error: scaled(found.permeability.error) },
    solverError: scaled(found.solverError),
    discretisationError: scaled(found.discretisationError),
  };
}
