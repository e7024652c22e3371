import { quat, vec3 } from 'gl-matrix';
import type { Triple } from '../pore-image.js';
import { triple } from './grain.js';

/** A shape's own three axes: unit vectors at right angles. */
export type Frame = [Triple, Triple, Triple];

/** A turn by `angle` degrees, anticlockwise when seen from the tip of `about` (by default the z axis). */
export interface Turn {
  angle?: number;
  about?: Triple;
}

// gl-matrix works in single precision unless it is given plain arrays to fill.
const newVector = (): Triple => [0, 0, 0];

function unit(vector: Triple): Triple {
  const length = Math.hypot(...vector);
  return triple((axis) => vector[axis] / length);
}

export function turnedFrame({ angle = 0, about = [0, 0, 1] }: Turn): Frame {
  const rotation = quat.setAxisAngle([0, 0, 0, 1], unit(about), (angle * Math.PI) / 180);
  const turned = (vector: Triple): Triple => {
    const image = vec3.transformQuat(newVector(), vector, rotation);
    // After a right angle, a face must again be exactly parallel to the grid.
    return unit(triple((axis) => (Math.abs(image[axis]) < 1e-14 ? 0 : image[axis])));
  };
  return [turned([1, 0, 0]), turned([0, 1, 0]), turned([0, 0, 1])];
}

/** A frame whose third axis is `direction`. */
export function frameAlong(direction: Triple): Frame {
  const third = unit(direction);
  const first = unit(vec3.cross(newVector(), Math.abs(third[0]) < 0.5 ? [1, 0, 0] : [0, 1, 0], third) as Triple);
  return [first, vec3.cross(newVector(), third, first) as Triple, third];
}
