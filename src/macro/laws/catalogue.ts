// Each law, under its name in a case file.
export { beaversJoseph as 'beavers-joseph' } from './beavers-joseph.js';
export { forcedInfiltration as 'forced-infiltration' } from './forced-infiltration.js';
export { generalized } from './generalized.js';
export { higherOrder as 'higher-order' } from './higher-order.js';
export { jaegerMikelic as 'jaeger-mikelic' } from './jaeger-mikelic.js';
export { navierSlip as 'navier-slip' } from './navier-slip.js';
export { saffman } from './saffman.js';
export { stressJump as 'stress-jump' } from './stress-jump.js';
