// Arbitrary multi-resolution polynomial chaos (Kröker, Oladyshkin and Rybak, 2023).
import { QrDecomposition, solve } from 'ml-matrix';
import { dot, total } from '../../linalg/vector.js';
import { combinations, upTo } from '../../base/combinations.js';
import { compositions } from '../../base/compositions.js';
import type { Distribution, Measure } from '../sampling/distributions.js';
import { orthonormalPolynomials } from '../sampling/orthonormal.js';
import {
  largestDifference,
  weightedMoments,
  pairsOf,
  type Design,
  type Summary,
  type Moments,
  type VarianceParts,
} from './design.js';
import { memo } from '../../base/memo.js';

/** A function of several inputs, as a polynomial in each of their equally likely cells. */
interface PiecewiseChaos {
  /** For each term, its degree in each input. The constant comes first. */
  degrees: number[][];
  /** `pieces` holds the cell's place along each input. The terms are orthonormal within the cell. */
  cells: { pieces: number[]; coefficients: number[] }[];
}

const meanOf = ({ cells }: PiecewiseChaos): number => total(cells.map((cell) => cell.coefficients[0])) / cells.length;

/**
 * Var E[Y | the given inputs], after Kröker, Oladyshkin and Rybak (2023). That expectation keeps the terms in these
 * inputs alone, averaged over the cells that agree in them. So constants that differ between cells carry variance too.
 */
function closedVariance(chaos: PiecewiseChaos, given: number[]): number {
  const { degrees, cells } = chaos;
  const kept = upTo(degrees.length).filter((term) => degrees[term].every((d, input) => !d || given.includes(input)));
  const mean = meanOf(chaos);
  const sums = new Map<string, number[]>();
  for (const { pieces, coefficients } of cells) {
    const sum = memo(sums, given.map((input) => pieces[input]).join(), () => kept.map(() => 0));
    kept.forEach((term, k) => (sum[k] += coefficients[term] - (term === 0 ? mean : 0)));
  }
  const sharers = cells.length / sums.size;
  return total([...sums.values()].flat().map((sum) => (sum / sharers) ** 2)) / sums.size;
}

function decomposeVariance(chaos: PiecewiseChaos): Moments & Omit<VarianceParts, 'error'> {
  const inputs = upTo(chaos.degrees[0].length);
  const variance = closedVariance(chaos, inputs);
  const first = inputs.map((input) => closedVariance(chaos, [input]));
  return {
    mean: meanOf(chaos),
    variance,
    first,
    total: inputs.map((input) => Math.max(0, variance - closedVariance(chaos, inputs.toSpliced(input, 1)))),
    pairs: pairsOf(inputs).map(([i, j]) => Math.max(0, closedVariance(chaos, [i, j]) - first[i] - first[j])),
  };
}

/** An input between two quantiles: its Gauss rule, and its polynomials at each node. */
interface Piece extends Measure {
  values: number[][];
}

type Fit = (values: number[]) => PiecewiseChaos;

function piecesOf(input: Distribution, count: number, degree: number): Piece[] {
  return upTo(count).map((piece) => {
    const polynomials = orthonormalPolynomials(input.between(piece / count, (piece + 1) / count), degree);
    const rule = polynomials.gaussRule(degree + 1);
    return { ...rule, values: rule.nodes.map(polynomials.at) };
  });
}

/** The rows of R⁻¹Qᵀ, which take values to the coefficients of their least-squares fit. */
function fittingRows(basis: number[][]): number[][] {
  const { orthogonalMatrix, upperTriangularMatrix } = new QrDecomposition(basis);
  return solve(upperTriangularMatrix, orthogonalMatrix.transpose()).to2DArray();
}

/** The error is the larger change: from the fit of one degree less, or from Gauss quadrature on the same points. */
function summaryOf(values: number[], weights: number[], fits: Fit[]): Summary {
  const changes = values.map((value) => value - values[0]);
  const [found, lower] = fits.map((fit) => decomposeVariance(fit(changes)));
  const quadrature = weightedMoments(changes, weights);
  const { mean, variance, first, total, pairs } = found;
  const rescaled = lower.variance && variance / lower.variance;
  const error = first.map((_, input) =>
    Math.max(
      Math.abs(first[input] - rescaled * lower.first[input]),
      Math.abs(total[input] - rescaled * lower.total[input]),
      Math.abs(variance - quadrature.variance),
    ),
  );
  return {
    mean: values[0] + mean,
    variance,
    error: largestDifference(found, [lower, quadrature]),
    parts: { first, total, pairs, error },
  };
}

/**
 * Each input is cut into 2^`refinements` equally likely pieces. In each cell of pieces, the polynomials up to total
 * `degree` are fitted by unweighted least squares on the tensor grid of the pieces' Gauss nodes.
 */
export function chaosDesign(inputs: Distribution[], degree: number, refinements: number): Design {
  const piecesByInput = inputs.map((input) => piecesOf(input, 2 ** refinements, degree));
  const picks = combinations(inputs.map(() => upTo(degree + 1)));
  const cells = combinations(inputs.map(() => upTo(2 ** refinements))).map((pieces) => ({
    pieces,
    sides: pieces.map((piece, input) => piecesByInput[input][piece]),
  }));
  const productAt = (pick: number[], factor: (input: number, node: number) => number): number =>
    pick.reduce((product, node, input) => product * factor(input, node), 1);

  function fitting(highest: number): Fit {
    const degrees = upTo(highest + 1).flatMap((sum) => [...compositions(sum, inputs.length)]);
    const basisOf = (sides: Piece[]): number[][] =>
      picks.map((pick) => degrees.map((term) => productAt(pick, (i, node) => sides[i].values[node][term[i]])));
    let rows: number[][][] | undefined;
    return (values) => ({
      degrees,
      cells: (rows ??= cells.map(({ sides }) => fittingRows(basisOf(sides)))).map((ofCell, cell) => {
        const own = values.slice(cell * picks.length, (cell + 1) * picks.length);
        return { pieces: cells[cell].pieces, coefficients: ofCell.map((row) => dot(row, own)) };
      }),
    });
  }

  const fits = [fitting(degree), fitting(degree - 1)];
  const weights = cells.flatMap(({ sides }) =>
    picks.map((pick) => productAt(pick, (input, node) => sides[input].weights[node]) / cells.length),
  );
  return {
    points: cells.flatMap(({ sides }) => picks.map((pick) => pick.map((node, input) => sides[input].nodes[node]))),
    allowsMissingRuns: false,
    summarise: (values) => summaryOf(values, weights, fits),
  };
}
