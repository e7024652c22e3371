import { beaversJoseph } from './beavers-joseph.js';

/** Saffman (1971) drops the bed's velocity from the Beavers–Joseph law:   v·τ = (√K/(αμ)) τ·Tn. */
export const saffman: typeof beaversJoseph = {
  ...beaversJoseph,
  traits: { nonNewtonian: true, isSymmetric: () => true },
  conditions(site) {
    const conditions = beaversJoseph.conditions(site);
    return { ...conditions, tangential: { ...conditions.tangential, bedSlip: 0 } };
  },
};
