import { nitscheP1P1 } from './nitsche.js';
import { fullyMixed } from './fully-mixed/scheme.js';
import { edgHdg, hdg, hdivHdg } from './hybrid/schemes.js';
import { mini } from './mini.js';
import { mixed } from './mixed.js';
import { msfem } from './multiscale/msfem.js';
import { cgDg, dgDg, dgFv } from './penalty/schemes.js';
import type { Scheme } from './scheme.js';
import { stabilizedP1P0 } from './stabilized.js';
import { staggeredDg } from './staggered-dg.js';
import { staggered } from './staggered/scheme.js';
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
  'stabilized-p1p0': stabilizedP1P0,
  'fully-mixed': fullyMixed,
  'cg-dg': cgDg,
  'dg-dg': dgDg,
  'dg-fv': dgFv,
} satisfies Record<string, Scheme>;

export type SchemeName = keyof typeof SCHEMES;
