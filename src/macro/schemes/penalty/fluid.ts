// The terms on the edges of a broken velocity and pressure (Girault, Rivière and Wheeler, 2005).
import type { Linearisation } from '../../../fem/convection.js';
import { facetsWithin, overCells, overFacets } from '../../../fem/domains.js';
import { joined, load, plusTranspose, term, type WeakForm } from '../../../fem/forms.js';
import type { KnownValue } from '../../../fem/known.js';
import { along, average, div, jump, normal, otherSide, times, value, product } from '../../../fem/operators.js';
import { isOpen } from '../../../model/conditions.js';
import { boundaryOf, givenOutflow, givenVelocityParts } from '../parts/boundary.js';
import { edgeWeights, penaltyForm, weakBoundaryForm, type PenaltyChoice } from '../parts/interior-penalty.js';
import { viscousRate } from '../parts/stokes.js';
import type { Field } from '../../../fem/space.js';
import type { Setting } from '../continuous/setting.js';

export interface PenaltySetting extends Setting, PenaltyChoice {
  smoothTrace?: Field;
  /** The bed's triangles that are covered by finite volumes. */
  volumes: ReadonlySet<number>;
}

export function fluidEdgeForm(setting: PenaltySetting): WeakForm {
  const { problem, mesh, velocity, pressure, form = 'symmetric' } = setting;
  const { viscosity } = problem.flowCase.fluid;
  const rate = viscousRate(problem, velocity);
  const stiffness = problem.stress === 'gradient' ? viscosity : 2 * viscosity;
  const { penalty } = edgeWeights(setting, () => stiffness);
  const [domain, difference, n] = [facetsWithin(mesh, 'fluid'), jump(value(velocity)), normal(2)];
  const sealing = plusTranspose(term(domain, average(value(pressure)), along(difference, n))); //  ⟨{p}, [w]·n⟩ + ⟨{q}, [v]·n⟩
  return joined([
    penaltyForm({ domain, flux: times(viscosity, average(along(rate, n))), difference, penalty }, form),
    { terms: [sealing], loads: [] },
    weakBoundaryForm(setting, { region: 'fluid', velocity, pressure, viscosity }, form, penalty),
  ]);
}

/** Where the velocity is given as g: ρ ⟨(g·n)⁻ (v − g), w⟩ − ρ/2 ⟨(z − g)·n v, w⟩. */
function inflowForm(setting: PenaltySetting, { of, density }: Linearisation): WeakForm {
  const v = value(setting.velocity);
  const [outflow] = of(along(v, normal(2)));
  const closed = boundaryOf(setting, 'fluid').filter(({ condition }) => !isOpen(condition));
  return joined(
    closed.map(({ condition, facets }) => {
      const side = overFacets(setting.mesh, facets);
      const given = givenOutflow(condition);
      const inflow: KnownValue = (point) => density * Math.max(0, -given(point));
      const carried = givenVelocityParts(condition).map((part) => product(inflow, part));
      return {
        terms: [term(side, v, v, (point) => inflow(point) - (density / 2) * (outflow(point) - given(point)))],
        loads: [load(side, v, carried)],
      };
    }),
  );
}

/**
 * What a broken velocity adds to ρ (z·∇v, w): upwinding, and the terms that keep it from making energy where z has a
 * divergence or a jump. All vanish on the exact flow, so Newton's method may lag z in them.
 */
export function upwindForm(setting: PenaltySetting, about: Linearisation): WeakForm {
  const { problem, mesh, cells, velocity } = setting;
  const { of, density } = about;
  const { source } = problem.flowCase.loads;
  const [edges, v] = [facetsWithin(mesh, 'fluid'), value(velocity)];
  const [[divergence], [own], [other]] = [div(velocity), along(v, normal(2)), along(otherSide(v), normal(2))].map(of);
  const spreading: KnownValue = (point) => (density / 2) * (divergence(point) - (source?.(point.x) ?? 0));
  const leak: KnownValue = (point) => (-density / 4) * (own(point) - other(point));
  const crossing: KnownValue = (point) => (density / 2) * (own(point) + other(point));
  const terms = [
    term(overCells(mesh, cells.fluid), v, v, spreading), //                                 ρ/2 ((∇·z − s) v, w)
    ...[v, otherSide(v)].map((side) => term(edges, side, side, leak)), //                  −ρ/2 ⟨[z]·n, {v·w}⟩
    term(edges, jump(v), v, (point) => Math.max(0, -crossing(point))), //                   into side 0
    term(edges, jump(v), otherSide(v), (point) => -Math.max(0, crossing(point))), //        into side 1
  ];
  return joined([{ terms, loads: [] }, inflowForm(setting, about)]);
}
