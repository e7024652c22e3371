import type { Field } from '../../../fem/space.js';
import type { Setting as Continuous } from '../continuous/setting.js';
import type { PenaltySettings } from './interior-penalty.js';

export interface Setting extends Continuous, PenaltySettings {
  smoothTrace?: Field;
  /** The bed's triangles that are covered by finite volumes. */
  volumes: ReadonlySet<number>;
}
