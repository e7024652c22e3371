import { beaversJoseph } from './beavers-joseph.js';
import { forcedInfiltration } from './forced-infiltration.js';
import { generalized } from './generalized.js';
import { higherOrder } from './higher-order.js';
import { jaegerMikelic } from './jaeger-mikelic.js';
import type { Law } from './law.js';
import { saffman } from './saffman.js';
import { stressJump } from './stress-jump.js';

export const LAWS = {
  generalized,
  'higher-order': higherOrder,
  'beavers-joseph': beaversJoseph,
  saffman,
  'jaeger-mikelic': jaegerMikelic,
  'forced-infiltration': forcedInfiltration,
  'stress-jump': stressJump,
} satisfies Record<string, Law>;

export type LawName = keyof typeof LAWS;
