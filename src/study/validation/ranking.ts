// The order of the laws, from their errors and from how well the differences between those errors are known.
import { recordOf } from '../../base/records.js';

/** Relative errors against the resolved flow. */
export interface Errors {
  velocity: number;
  pressure: number;
}

export type Quantity = keyof Errors;
export const QUANTITIES: readonly Quantity[] = ['velocity', 'pressure'];

/** One figure for both errors. */
export const combined = ({ velocity, pressure }: Errors): number => Math.hypot(velocity, pressure);

/** What is known of one law's error minus another's. */
export interface Difference {
  /** Its bounds over all flows that lie within the reference's error. */
  least: number;
  most: number;
  /** How far the macroscale mesh may move it beyond those. */
  ofMesh: number;
}

/** `equal` errors agree to the tolerance. Of `undecided` ones, the comparison shows neither that nor their order. */
export type Standing = 'better' | 'worse' | 'equal' | 'undecided';

/** Two errors that differ by less than this fraction of the smaller, or of the tolerance, are the same to a user. */
const NEGLIGIBLE = 0.2;
/** Two errors agree if they are known to differ by less than the tolerance, or than this fraction of the smaller. */
const AGREEING = 0.3;
/** The comparison is refined for so many of the first laws. */
const LEADERS = 3;

/** How an error stands to another. The bound for `equal` is the wider, so that a fine enough comparison decides every pair. */
function standingOf(own: number, other: number, difference: Difference, tolerance: number): Standing {
  const [least, most] = [difference.least - difference.ofMesh, difference.most + difference.ofMesh];
  const smaller = Math.min(own, other);
  const negligible = NEGLIGIBLE * Math.max(smaller, tolerance);
  if (least > 0 && own - other > negligible) return 'worse';
  if (most < 0 && other - own > negligible) return 'better';
  return Math.max(most, -least) <= Math.max(tolerance, AGREEING * smaller) ? 'equal' : 'undecided';
}

export interface Ranks {
  /** A law ranks below each that is clearly better in one quantity and not clearly worse in the other. */
  rank: number;
  /** Its ranks by the velocity alone and by the pressure alone. */
  ranks: Record<Quantity, number>;
}

export interface Ranking<Law> {
  /** The best first. Each has its standing to the best. */
  laws: (Law & Ranks & { toBest: Record<Quantity, Standing> })[];
  /** What limits the comparison of those leaders that are undecided. Empty if none are. */
  limits: ('reference' | 'mesh')[];
}

/** Ranks 1, 1, 3, …: the laws that none beats come first, then those that none of the rest beats, and so on. */
function ranksBy(count: number, beats: (winner: number, loser: number) => boolean): number[] {
  const ranks = new Array<number>(count);
  let rest = [...ranks.keys()];
  while (rest.length > 0) {
    const defeats = rest.map((law) => rest.filter((other) => beats(other, law)).length);
    // In a circle of defeats, no law is unbeaten.
    const fewest = Math.min(...defeats);
    for (const law of rest.filter((_, k) => defeats[k] === fewest)) ranks[law] = count - rest.length + 1;
    rest = rest.filter((_, k) => defeats[k] > fewest);
  }
  return ranks;
}

/** The larger source of doubt first. One that is less than a quarter of the other is not worth refining. */
function limitsOf(undecided: readonly Difference[]): Ranking<unknown>['limits'] {
  const sizes = {
    reference: Math.max(0, ...undecided.map(({ least, most }) => (most - least) / 2)),
    mesh: Math.max(0, ...undecided.map(({ ofMesh }) => ofMesh)),
  };
  return (['reference', 'mesh'] as const)
    .filter((source) => sizes[source] > Math.max(sizes.reference, sizes.mesh) / 4)
    .sort((a, b) => sizes[b] - sizes[a]);
}

/**
 * Within a rank, laws are in the order of their combined errors. But of those that do as well as the first, the one
 * with the highest `preference` leads.
 */
export function rankLaws<Law extends { errors: Errors; preference?: number }>(
  laws: readonly Law[],
  differenceOf: (law: Law, other: Law) => Record<Quantity, Difference>,
  tolerance: number,
): Ranking<Law> {
  const lower = laws.map((law, a) => laws.slice(0, a + 1).map((other) => differenceOf(law, other)));
  const reversed = ({ least, most, ofMesh }: Difference): Difference => ({ least: -most, most: -least, ofMesh });
  const differences = laws.map((_, a) =>
    laws.map((_, b) => (b <= a ? lower[a][b] : recordOf(QUANTITIES, (quantity) => reversed(lower[b][a][quantity])))),
  );
  const standing = (a: number, b: number, quantity: Quantity): Standing =>
    standingOf(laws[a].errors[quantity], laws[b].errors[quantity], differences[a][b][quantity], tolerance);
  const isEver = (a: number, b: number, wanted: Standing): boolean =>
    QUANTITIES.some((quantity) => standing(a, b, quantity) === wanted);

  const ranks = ranksBy(laws.length, (a, b) => isEver(a, b, 'better') && !isEver(a, b, 'worse'));
  const apart = recordOf(QUANTITIES, (quantity) =>
    ranksBy(laws.length, (a, b) => standing(a, b, quantity) === 'better'),
  );
  const sorted = [...laws.keys()].sort(
    (a, b) => ranks[a] - ranks[b] || combined(laws[a].errors) - combined(laws[b].errors),
  );
  const [best] = sorted
    .filter((k) => ranks[k] === 1 && QUANTITIES.every((quantity) => standing(k, sorted[0], quantity) === 'equal'))
    .sort((a, b) => (laws[b].preference ?? 0) - (laws[a].preference ?? 0));
  const order = [best, ...sorted.filter((k) => k !== best)];

  const leaders = order.filter((k, place) => place < LEADERS || ranks[k] === 1);
  const undecided = leaders.flatMap((a) =>
    leaders.flatMap((b) =>
      QUANTITIES.filter((quantity) => standing(a, b, quantity) === 'undecided').map((one) => differences[a][b][one]),
    ),
  );
  return {
    laws: order.map((k) => ({
      ...laws[k],
      rank: ranks[k],
      ranks: recordOf(QUANTITIES, (quantity) => apart[quantity][k]),
      toBest: recordOf(QUANTITIES, (quantity) => standing(k, best, quantity)),
    })),
    limits: limitsOf(undecided),
  };
}
