// The dispersion of a 2D cell at any flux, interpolated between solutions that are computed as they are needed.
// The table holds the excess of D* over the diffusivity, on axes along and across the flux. A reversed flux has the
// same symmetric tensor, so the directions cover half a turn.
import { memo } from '../base/memo.js';
import { added, onAxes, transpose, type Matrix, type Vector } from '../linalg/small-matrix.js';

/** Tensors are over D₀, and a Péclet number refers to one cell unit. */
export interface DispersionSource {
  diffusivity: Matrix;
  /** Each is twice the one before. Below the first, the excess goes as Pe². */
  pecletNumbers: number[];
  /** How many directions are solved at the number in this place. */
  directionsAt(level: number): number;
  /** `angle` is that of the flux, in radians from x. */
  solve(peclet: number, angle: number): Matrix;
}

/** The excess along the flux and across it, and the entry between them over their geometric mean. */
type Excess = [along: number, across: number, correlation: number];

/** A neighbour in the table with less weight than this is not solved. */
const LEAST_WEIGHT = 2e-3;
/** Below this fraction of the first Péclet number, the excess is about 1e-4 of the diffusivity, and is left out. */
const NEGLIGIBLE_PECLET = 0.05;
/** Between neighbouring directions that differ by more than this factor, the interpolation is in doubt. */
const STEEP_RATIO = 2;

const axesAlong = (angle: number): Matrix => [
  [Math.cos(angle), Math.sin(angle)],
  [-Math.sin(angle), Math.cos(angle)],
];

/** Geometric means are exact for a power of Pe, and keep the tensor positive. */
function between(place: number, excessAt: (index: number) => Excess): Excess {
  const [index, weight] = [Math.floor(place), place - Math.floor(place)];
  if (Math.min(weight, 1 - weight) < LEAST_WEIGHT) return excessAt(Math.round(place));
  const [low, high] = [excessAt(index), excessAt(index + 1)];
  const mean = (k: number): number => low[k] ** (1 - weight) * high[k] ** weight;
  return [mean(0), mean(1), low[2] + weight * (high[2] - low[2])];
}

export class DispersionTable {
  private readonly solved = new Map<number, Map<number, Excess>>();
  private largestPeclet = 0;
  private isSteep = false;

  constructor(private readonly source: DispersionSource) {}

  /** D* over D₀, at a flux per total area in units of D₀ over the cell unit. */
  at([x, y]: Vector): Matrix {
    const { diffusivity, pecletNumbers } = this.source;
    const [peclet, angle] = [Math.hypot(x, y), Math.atan2(y, x)];
    if (peclet < NEGLIGIBLE_PECLET * pecletNumbers[0]) return diffusivity;
    this.largestPeclet = Math.max(this.largestPeclet, peclet);
    const place = Math.log2(peclet / pecletNumbers[0]);
    const nearest = Math.min(Math.max(place, 0), pecletNumbers.length - 1);
    const [along, across, correlation] = between(nearest, (level) => this.atLevel(level, angle));
    // Above the table, the dispersivities are held.
    const factor = (place < 0 ? 4 : 2) ** (place - nearest);
    const mixed = correlation * Math.sqrt(along * across);
    const excess = [
      [along, mixed],
      [mixed, across],
    ];
    return added(diffusivity, onAxes(excess, transpose(axesAlong(angle))), factor);
  }

  /** For the fluxes that have been asked for. */
  get warnings(): string[] {
    const last = this.source.pecletNumbers.at(-1) ?? 0;
    const reached = Number(this.largestPeclet.toPrecision(2));
    const beyond = `The bed's Péclet number reaches ${reached}. Above ${last}, its dispersion is taken to grow as the flux.`;
    const steep =
      `The cell's dispersion changes by more than a factor of ${STEEP_RATIO} between neighbouring directions of the ` +
      'flux, as in a regular array at a high Péclet number. Its interpolation there is rough.';
    return [...(reached > last ? [beyond] : []), ...(this.isSteep ? [steep] : [])];
  }

  private atLevel(level: number, angle: number): Excess {
    const count = this.source.directionsAt(level);
    const lengthwise: number[] = [];
    const excess = between((angle / Math.PI + 1) * count, (index) => {
      const inLevel = memo(this.solved, level, () => new Map<number, Excess>());
      const found = memo(inLevel, index % count, () => this.solve(level, (Math.PI * (index % count)) / count));
      lengthwise.push(found[0] + this.source.diffusivity[0][0]);
      return found;
    });
    this.isSteep ||= Math.max(...lengthwise) > STEEP_RATIO * Math.min(...lengthwise);
    return excess;
  }

  private solve(level: number, angle: number): Excess {
    const { diffusivity, pecletNumbers } = this.source;
    const tensor = this.source.solve(pecletNumbers[level], angle);
    const [[first, mixed], [, second]] = onAxes(added(tensor, diffusivity, -1), axesAlong(angle));
    // An excess below the error of the two tensors may come out negative.
    const [along, across] = [first, second].map((entry) => Math.max(entry, 1e-6 * diffusivity[0][0]));
    return [along, across, Math.max(-1, Math.min(1, mixed / Math.sqrt(along * across)))];
  }
}
