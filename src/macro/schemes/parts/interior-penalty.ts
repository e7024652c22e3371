// The interior penalty method, for the viscous stress and for Darcy's flux alike.
import { overFacets, type Domain } from '../../../fem/domains.js';
import { load, plusTranspose, term, joined, type WeakForm } from '../../../fem/forms.js';
import { valueOf, type KnownValue } from '../../../fem/known.js';
import {
  product,
  sharing,
  along,
  normal,
  TANGENT,
  times,
  value,
  type Coefficient,
  type Operator,
  type QuadraturePoint,
} from '../../../fem/operators.js';
import { cross, minus, type Point } from '../../../geometry/plane/point.js';
import { total, dot } from '../../../linalg/vector.js';
import { edgeLengthAt } from '../../meshes/coupled-mesh.js';
import type { OnMesh } from '../../problem.js';
import { sidesOf } from './darcy.js';
import type { StokesFields } from '../../../fem/stokes.js';
import type { Region } from '../../../model/case.js';
import { givenVelocity, isOpen } from '../../../model/conditions.js';
import { boundaryOf } from './boundary.js';
import { viscousRate } from './stokes.js';

/** ε, the factor of the term that mirrors the flux's. */
export const PENALTY_FORMS = { symmetric: -1, incomplete: 0, 'non-symmetric': 1 };

export type PenaltyForm = keyof typeof PENALTY_FORMS;

export interface PenaltyChoice {
  form?: PenaltyForm;
  /** σ. By default each edge has one that keeps every form stable. */
  penalty?: number;
  degree: number;
}

/** The least σ that is proved enough on right triangles with equal legs (Epshteyn and Rivière, 2007). */
export const sufficientPenalty = (degree: number): number => 3 * degree * (degree + 1);

/** The constant C in |e| ‖v‖²ₑ ≤ C ‖v‖² for a gradient on the point's cell (Warburton and Hesthaven, 2003). */
function traceConstant(point: QuadraturePoint, degree: number): number {
  const [a, b, c] = point.cell.corners as readonly Point[];
  return (degree * (degree + 1) * edgeLengthAt(point) ** 2) / Math.abs(cross(minus(b, a), minus(c, a)));
}

/**
 * Each side's weight in the mean flux, and the penalty σk/|e|. With the harmonic mean of the two `stiffness`es k, neither
 * minds a jump between them (Ern, Stephansen and Zunino, 2009). A side of infinite stiffness has no weight.
 */
export function edgeWeights(
  { degree, penalty }: PenaltyChoice,
  stiffness: (side: QuadraturePoint, cell: number) => number,
): { weights: KnownValue[]; penalty: KnownValue } {
  const weightsAt = sharing((point) => {
    const sides = sidesOf(point);
    const yields = sides.map((side, k) => 1 / stiffness(side, point.sides?.[k].cellNumber ?? 0));
    const sigma = penalty ?? (4 * Math.max(...sides.map((side) => traceConstant(side, degree)))) / sides.length;
    return {
      weights: yields.map((own) => own / total(yields)),
      penalty: (sigma * sides.length) / total(yields) / edgeLengthAt(point),
    };
  });
  return {
    weights: [0, 1].map((side) => (point) => weightsAt(point).weights[side]),
    penalty: (point) => weightsAt(point).penalty,
  };
}

export interface PenalisedEdges {
  domain: Domain;
  flux: Operator;
  /** The jump, or on the boundary the value. */
  difference: Operator;
  /** g, what the difference should be. Zero by default. */
  given?: readonly Coefficient[];
  penalty: Coefficient;
}

/** −⟨flux(u), difference(w)⟩ + ε ⟨flux(w), difference(u) − g⟩ + ⟨penalty (difference(u) − g), difference(w)⟩, times a sign. */
export function penaltyForm(
  { domain, flux, difference, given, penalty }: PenalisedEdges,
  form: PenaltyForm = 'symmetric',
  sign = 1,
): WeakForm {
  const [consistent, mirror] = [term(domain, flux, difference, -sign), sign * PENALTY_FORMS[form]];
  const weight = product(sign, penalty);
  const data = (factor: Coefficient): Coefficient[] => given?.map((part) => product(factor, part)) ?? [];
  return {
    terms: [
      ...(form === 'symmetric' ? [plusTranspose(consistent)] : [consistent, term(domain, difference, flux, mirror)]),
      term(domain, difference, difference, weight),
    ],
    loads: given ? [load(domain, flux, data(mirror)), load(domain, difference, data(weight))] : [],
  };
}

// Nitsche's method, by default with no penalty. The velocity is given as g along the directions d that a condition holds.

export function weakBoundaryForm(
  setting: OnMesh,
  medium: StokesFields & { region: Region; viscosity: number },
  form: PenaltyForm = 'non-symmetric',
  penalty: Coefficient = 0,
): WeakForm {
  const { velocity, pressure, viscosity } = medium;
  const n = normal(2);
  const rate = viscousRate(setting.problem, velocity);

  const forms = boundaryOf(setting, medium.region).flatMap(({ condition, facets }) => {
    const side = overFacets(setting.mesh, facets);
    const givenAlong =
      (d: readonly Coefficient[]) =>
      (point: QuadraturePoint): number =>
        dot(
          givenVelocity(condition, point.x, point.normal),
          d.map((entry) => valueOf(entry, point)),
        );
    function viscous(d: readonly Coefficient[]): WeakForm {
      const [v, traction] = [along(value(velocity), d), times(viscosity, along(along(rate, n), d))];
      return penaltyForm({ domain: side, flux: traction, difference: v, given: [givenAlong(d)], penalty }, form);
    }
    // ⟨p, w·n⟩ + ⟨q, (v − g)·n⟩
    const sealing = {
      terms: [plusTranspose(term(side, value(pressure), along(value(velocity), n)))],
      loads: [load(side, value(pressure), [givenAlong(n)])],
    };
    const holdsTangent = condition.kind !== 'slip' && condition.kind !== 'traction';
    return [...(isOpen(condition) ? [] : [viscous(n), sealing]), ...(holdsTangent ? [viscous(TANGENT)] : [])];
  });
  return joined(forms);
}
