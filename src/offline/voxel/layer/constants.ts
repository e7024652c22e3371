import { unreachable } from '../../../base/errors.js';
import type { PlaneInterface } from '../../coefficients.js';
import type { SpaceInterface } from '../coefficients.js';
import type { Run } from '../flow/run.js';
import { type GridValues, NORMAL, entryAt, mapEntries } from '../grid-tensors.js';
import { ZERO, errorOf, exact, plus, product, times, unrelatedSum } from '../grid-value.js';
import { type Entry, tensorOf, vectorOf } from '../summary.js';

/** Moving the interface up by a: N → N − a, and Q → Q + N a − a²/2. */
function raise(constants: GridValues, a: number): GridValues {
  return mapEntries(constants, (entry, place) => {
    const height = place.row === place.column ? a : 0;
    if (place.name === 'N') return plus(entry, exact(-height));
    if (place.name !== 'Q') return entry;
    const N = entryAt(constants, { ...place, name: 'N' }) ?? ZERO;
    return plus(plus(entry, times(N, a)), exact(-(height ** 2) / 2));
  });
}

/** √K / |N|, unless N may be zero. */
function beaversJoseph(K: Entry, N: Entry): Entry {
  if (!K || !N || Math.abs(N.value) <= errorOf(N)) return undefined;
  const value = Math.sqrt(Math.max(0, K.value)) / Math.abs(N.value);
  const largest = Math.sqrt(Math.max(0, K.value) + errorOf(K)) / (Math.abs(N.value) - errorOf(N));
  return { value, solver: 0, grid: largest - value };
}

/** By reciprocity between the shear and the seepage problems, Mᵢⱼ = Qᵢⱼ + Nsᵢ K_zj; and Q_iz = 0. */
export function spaceInterface(run: Run, atCrest: GridValues): SpaceInterface {
  const offset = run.options.offset ?? 0;
  const { permeability, N, Ns, Q } = raise(atCrest, offset);
  const tangential = run.axes.slice(0, -1);
  const seepage = (i: number, j: number): Entry => {
    const [jump, K] = [Ns?.[i][NORMAL], permeability?.[NORMAL][j]];
    const coupling = jump && K ? product(jump, K) : ZERO;
    if (j === NORMAL) return jump || K?.value === 0 ? coupling : undefined;
    const flux = Q?.[i][j];
    return flux && unrelatedSum(flux, coupling);
  };
  return {
    offset,
    N: tensorOf(tangential.map((i) => tangential.map((j) => N?.[i][j]))),
    Ns: vectorOf(tangential.map((i) => Ns?.[i][NORMAL])),
    M: tensorOf(tangential.map((i) => run.axes.map((j) => seepage(i, j)))),
    alphaBJ: vectorOf(tangential.map((i) => beaversJoseph(permeability?.[i][i], N?.[i][i]))),
  };
}

/** The one row of a 2D bed. */
export function planeInterface({ offset, N, Ns, M, alphaBJ }: SpaceInterface): PlaneInterface {
  const known = (entry: number | null): number => entry ?? unreachable('a bed with no slip along its own axis');
  // Mirror images have M₂ = 0. The sample's own is not known, and is taken to be within the size of M₁.
  const along = known(M.value[0][0]);
  return {
    offset,
    N: { value: known(N.value[0][0]), error: known(N.error[0][0]) },
    Ns: { value: Ns.value[0], error: Ns.error[0] },
    M: { value: [along, M.value[0][1] ?? 0], error: [known(M.error[0][0]), M.error[0][1] ?? Math.abs(along)] },
    alphaBJ: { value: alphaBJ.value[0], error: alphaBJ.error[0] },
  };
}
