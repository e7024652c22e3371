// The keys of a case's `transport`.
import * as z from 'zod/mini';
import { optional } from 'zod/mini';
import { COUPLINGS } from '../../model/transport.js';
import { expecting, keys, oneOf, pair, whole, within, quantity } from '../../io/schema.js';
import { length, name, schedule } from './schema-parts.js';

const medium = {
  /** The molecular diffusivity d. */
  diffusivity: quantity('diffusivity'),
  /** The rate k of a first-order decay. */
  decay: optional(quantity('rate')),
  /** The concentration at t = 0, as a formula; 0 by default. */
  initial: optional(quantity('concentration')),
  /** The source s per total volume, as a formula that may hold t. */
  source: optional(quantity('concentration per time')),
};
const solutePiece = keys({
  /** That of a piece of the case's own boundary. To hold a wall at a concentration, list it there. */
  name,
  /** Fluid that enters brings this concentration. Elsewhere on the piece nothing diffuses across. */
  inflow: optional(quantity('concentration')),
  /** The concentration is fixed on the whole piece. */
  concentration: optional(quantity('concentration')),
});

export const transport = keys({
  /** The solute in the free fluid. */
  fluid: keys(medium),
  /** The solute in the bed. */
  bed: optional(
    keys({
      ...medium,
      /** That in the pores: the molecular one over the tortuosity. Without it, D is the cell's dispersion tensor. */
      diffusivity: optional(medium.diffusivity),
      /** φ. By default that of the cell. */
      porosity: optional(within(1e-6, 1)),
      /** The longitudinal and the transverse dispersivity. */
      dispersivity: optional(pair(length, 'two lengths [longitudinal, transverse]')),
    }),
  ),
  /** Where no piece is listed, fluid enters clean, and nothing diffuses across. */
  boundary: optional(z.array(solutePiece, expecting('a list of boundary pieces'))),
  /** The solute's time steps. On a flow in time, each key is by default the flow's. */
  time: optional(
    keys({
      ...schedule,
      /** Time runs from 0 to this. A steady flow needs it. */
      end: optional(schedule.end),
    }),
  ),
  /** The discretisation of the solute. */
  method: optional(
    keys({
      /** How the regions are joined in a step; `monolithic` by default. The others take `backward-euler` only. */
      coupling: optional(oneOf('coupling', COUPLINGS)),
      /** The polynomial degree; 2 by default. */
      degree: optional(whole(1, 4)),
      /** δ in the penalty on the jump. By default 0.001; for `partitioned`, the value that balances its two errors. */
      penalty: optional(within(1e-4, 100)),
      /**
       * q in that penalty; 2 by default. Above 2 the matrix is factored again in each step, and the jump counts in the
       * case's unit.
       */
      exponent: optional(within(2, 4)),
      /**
       * The Robin parameter. By default the bed's φd over the depth that diffusion reaches, plus half the fastest flow
       * across the interface.
       */
      robin: optional(quantity('velocity')),
    }),
  ),
});
