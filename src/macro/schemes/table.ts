import { nitscheP1P1 } from './brinkman/nitsche.js';
import { edgHdg, hdg, hdivHdg } from './hybrid/schemes.js';
import { mini } from './mini.js';
import { mixed } from './mixed/mixed.js';
import { msfem } from './multiscale/msfem.js';
import type { Scheme } from './scheme.js';
import { staggeredDg } from './staggered-dg.js';
import { staggered } from './staggered/staggered.js';
import { taylorHood } from './taylor-hood.js';

export const SCHEMES = {
  'taylor-hood': taylorHood,
  staggered,
  'nitsche-p1p1': nitscheP1P1,
  mini,
  mixed,
  msfem,
  'hdiv-hdg': hdivHdg,
  'edg-hdg': edgHdg,
  hdg,
  'staggered-dg': staggeredDg,
} satisfies Record<string, Scheme>;

export type SchemeName = keyof typeof SCHEMES;
