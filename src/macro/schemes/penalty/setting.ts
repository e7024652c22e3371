import type { Field } from '../../../fem/space.js';
import type { Setting } from '../continuous/setting.js';
import type { PenaltyChoice } from '../parts/interior-penalty.js';

export interface PenaltySetting extends Setting, PenaltyChoice {
  smoothTrace?: Field;
  /** The bed's triangles that are covered by finite volumes. */
  volumes: ReadonlySet<number>;
}
