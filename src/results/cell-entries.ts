// A cell result as flat lists of named numbers, for tables of every kind.
import type { Estimate, Tensor } from '../offline/coefficients.js';
import type { CellResult } from './cell.js';

/** One component, such as M₂: its symbol and its indices, counted from 0. Null where it is not defined. */
export interface Entry extends Estimate<number | null> {
  symbol: string;
  indices: number[];
}

export type Nested = number | null | Nested[];

function entriesOf(symbol: string, value: Nested, error: Nested, indices: number[] = []): Entry[] {
  if (!Array.isArray(value)) return [{ symbol, indices, value, error: error as number | null }];
  return value.flatMap((part, i) => entriesOf(symbol, part, (error as Nested[])[i], [...indices, i]));
}

/** Such as "K12". */
export function entryName({ symbol, indices }: Entry): string {
  return symbol + indices.map((index) => index + 1).join('');
}

/** Those that were computed, on and above the diagonal. */
export function tensorEntries(symbol: string, { value, error }: Estimate<Tensor>): Entry[] {
  return entriesOf(symbol, value, error).filter(({ indices: [i, j], value }) => i <= j && value !== null);
}

export const permeabilityEntries = ({ permeability }: CellResult): Entry[] => tensorEntries('K', permeability);

/** K₃₃ of a 2D cell. */
export function axialEntries({ axialPermeability: axial }: CellResult): Entry[] {
  return axial ? [{ symbol: 'K', indices: [2, 2], value: axial.value, error: axial.error }] : [];
}

/** D/D₀, and then the formation factor F and the tortuosity tau along each axis that was computed. */
export function diffusionEntries({ diffusivity, formationFactor, tortuosity }: CellResult): Entry[] {
  if (!diffusivity || !formationFactor || !tortuosity) return [];
  const byAxis = Object.entries({ F: formationFactor, tau: tortuosity }).flatMap(([symbol, { value, error }]) =>
    entriesOf(symbol, value, error).filter(({ indices: [i] }) => diffusivity.value[i][i] !== null),
  );
  return [...tensorEntries('D', diffusivity), ...byAxis];
}

export function conductivityEntries({ conductivity }: CellResult): Entry[] {
  return conductivity ? tensorEntries('sigma', conductivity) : [];
}

/** Forchheimer's β, per cell unit. */
export function forchheimerEntries({ inertia }: CellResult): Entry[] {
  const fit = inertia?.forchheimer;
  return fit ? [{ symbol: 'beta', indices: [], value: fit.value, error: fit.error }] : [];
}

/** The specific surface S, per cell unit, and the pore sizes. */
export function morphologyEntries({ morphology }: CellResult): Entry[] {
  if (!morphology) return [];
  const { specificSurface: S, poreSizes: sizes } = morphology;
  const estimates = { S, ...(sizes && { dMean: sizes.mean, d10: sizes.d10, d50: sizes.d50, d90: sizes.d90 }) };
  return Object.entries(estimates).map(([symbol, estimate]) => ({ symbol, indices: [], ...estimate }));
}

/** The coefficients on request that are not curves, but for K₃₃. */
export function furtherEntries(result: CellResult): Entry[] {
  return [diffusionEntries, conductivityEntries, forchheimerEntries, morphologyEntries].flatMap((entriesIn) =>
    entriesIn(result),
  );
}

/** The points of the curves, each with its place, such as "Pe 10". */
export function curveEntries({ dispersion = [], inertia }: CellResult): { entry: Entry; at: string }[] {
  return [
    ...dispersion.flatMap((point) =>
      tensorEntries('Dstar', point).map((entry) => ({ entry, at: `Pe ${point.peclet}` })),
    ),
    ...(inertia?.points ?? []).map(({ reynolds, permeability }) => ({
      entry: { symbol: 'Kapp', indices: [], ...permeability },
      at: `Re ${reynolds}`,
    })),
  ];
}

export function principalEntries({ permeability: { principal } }: CellResult): Entry[] {
  return principal ? entriesOf('k', principal.value, principal.error) : [];
}

/** Each interface coefficient that the result has, under its name. */
export function interfaceEstimates(result: CellResult): [string, Estimate<Nested>][] {
  const members = Object.entries<number | Estimate<Nested>>({ ...result.interface });
  return members.filter((member): member is [string, Estimate<Nested>] => typeof member[1] === 'object');
}

export function interfaceEntries(result: CellResult): Entry[] {
  return interfaceEstimates(result).flatMap(([symbol, { value, error }]) => entriesOf(symbol, value, error));
}

export function scaledEntry(entry: Entry, factor: number): Entry {
  return { ...entry, value: entry.value && entry.value * factor, error: entry.error && entry.error * factor };
}
