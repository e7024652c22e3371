// The interface laws in 3D. With τ₁, τ₂ along the interface, sₐ = τₐ·Tn and G = ∇p_pm − force, each has the form
//   v·n = v_pm·n,   p_pm = −n·Tn + Ns·s,   v·τₐ = (L s)ₐ/μ + (D G)ₐ/μ.
import { dot } from '../../linalg/vector.js';
import { tangentsOf } from '../../mesh/mesh.js';
import { caseError } from '../case-error.js';
import type { Problem } from '../problem.js';
import type { LawName } from './laws.js';

type Rows = readonly (readonly number[])[];

/** What the cell solver gives for a 3D bed, in cell units. The rows of N and M are the axes x and y. */
export interface SpaceCoefficients {
  K: readonly number[];
  offset: number;
  N: Rows;
  Ns: readonly number[];
  M: Rows;
}

/** Moving the interface up by a: N → N − aI, and the columns of M along it gain N a − I a²/2. */
export function spaceAtOffset(coefficients: SpaceCoefficients, offset: number): SpaceCoefficients {
  const a = offset - coefficients.offset;
  const N = coefficients.N.map((row, i) => row.map((entry, j) => entry - a * Number(i === j)));
  const M = coefficients.M.map((row, i) =>
    row.map((entry, j) => (j < 2 ? entry + coefficients.N[i][j] * a - (Number(i === j) * a * a) / 2 : entry)),
  );
  return { ...coefficients, offset, N, M };
}

/** On the axes τ₁, τ₂ and n, on which K is given too. */
type SpaceLaw = (problem: Problem, K: Rows) => { L: Rows; D: Rows; Ns: readonly number[] };

const scaled = (rows: Rows, factor: number): Rows => rows.map((row) => row.map((entry) => entry * factor));
const determinant = (rows: Rows): number => rows[0][0] * rows[1][1] - rows[0][1] * rows[1][0];

/** √K/α. In the tangential reading it is the root of the tensor's part along the interface. */
function empiricalSlipLengths({ flowCase, parameters: { sqrtK, alpha = 1 } }: Problem, K: Rows): Rows {
  const mean = (K[0][0] + K[1][1] + K[2][2]) / 3;
  if (
    sqrtK === 'isotropic' &&
    K.some((row, i) => row.some((k, j) => Math.abs(k - mean * Number(i === j)) > 1e-5 * mean))
  )
    throw caseError(flowCase, 'interface.sqrtK', 'K is not a multiple of the identity. Take "tangential" or "trace"');
  const along =
    sqrtK === 'tangential'
      ? K
      : [
          [mean, 0],
          [0, mean],
        ];
  const shift = Math.sqrt(determinant(along));
  const shifted = [0, 1].map((i) => [0, 1].map((j) => along[i][j] + shift * Number(i === j)));
  return scaled(shifted, 1 / (alpha * Math.sqrt(along[0][0] + along[1][1] + 2 * shift)));
}

const SPACE_LAWS: Partial<Record<LawName, SpaceLaw>> = {
  generalized({ flowCase, cell3D }) {
    if (!cell3D)
      throw caseError(
        flowCase,
        'interface.law',
        'generalized takes its constants from a cell. Give bed.cell, or take beavers-joseph',
      );
    const { scale, N, Ns, M } = cell3D;
    if (!(N[0][0] < 0 && determinant(N) > 0))
      throw caseError(flowCase, 'interface.offset', 'the slip length is not positive so deep in the bed. Raise it');
    return { L: scaled(N, -scale), D: scaled(M, scale ** 2), Ns };
  },
  'beavers-joseph': (problem, K) => ({ L: empiricalSlipLengths(problem, K), D: scaled(K, -1), Ns: [0, 0] }),
  saffman: (problem, K) => ({ L: empiricalSlipLengths(problem, K), D: scaled(K, 0), Ns: [0, 0] }),
};

/** Tn + p_pm n = A v + B G, row by row on the case's axes. B takes only the part of G along the interface. */
export function tractionAt(
  problem: Problem,
  point: readonly number[],
  normal: readonly number[],
): Record<'A' | 'B', number[]> {
  const { flowCase, lawName } = problem;
  const law = SPACE_LAWS[lawName];
  if (!law)
    throw caseError(
      flowCase,
      'interface.law',
      `${lawName} is for 2D. In 3D, take ${Object.keys(SPACE_LAWS).join(', ')}`,
    );
  const frame = [...tangentsOf(normal), normal];
  const tensor = problem.permeability(point);
  const K = frame.map((a) =>
    frame.map((b) =>
      dot(
        a,
        [0, 3, 6].map((row) => dot(b, tensor.slice(row))),
      ),
    ),
  );
  const { L, D, Ns } = law(problem, K);
  const onAxes = (parts: number[]): number[] =>
    normal.map((_, axis) =>
      dot(
        parts,
        frame.map((vector) => vector[axis]),
      ),
    );

  const [A, B] = [0, 1].map(() => new Array<number>(9).fill(0));
  const inverse = scaled(
    [
      [L[1][1], -L[0][1]],
      [-L[1][0], L[0][0]],
    ],
    1 / determinant(L),
  );
  for (const b of [0, 1]) {
    // Darcy's law gives n·G from v·n and the rest of G.
    const across = D[b][2] / K[2][2];
    const ofVelocity = onAxes([Number(b === 0), Number(b === 1), across]);
    const ofDrive = onAxes([across * K[2][0] - D[b][0], across * K[2][1] - D[b][1], 0]);
    const shear = [inverse[0][b], inverse[1][b]];
    onAxes([...shear, dot(Ns, shear)]).forEach((part, i) => {
      for (const j of [0, 1, 2]) {
        A[3 * i + j] += flowCase.fluid.viscosity * part * ofVelocity[j];
        B[3 * i + j] += part * ofDrive[j];
      }
    });
  }
  return { A, B };
}
