import { dotAt } from '../../../fem/convection.js';
import { acrossFacets, type Domain } from '../../../fem/domains.js';
import { joined, load, term, type WeakForm } from '../../../fem/forms.js';
import type { KnownValue } from '../../../fem/known.js';
import {
  along,
  alongTangents,
  grad,
  normal,
  otherSide,
  product,
  sharing,
  sum,
  tangents,
  times,
  value,
  TANGENT,
  type Operator,
} from '../../../fem/operators.js';
import type { Field, FieldDescription } from '../../../fem/space.js';
import type { StokesFields } from '../../../fem/stokes.js';
import { dot } from '../../../linalg/vector.js';
import { FLUXES, STATES, type Flux, type State } from '../../laws/fluxes.js';
import type { Problem, OnMesh } from '../../problem.js';
import { continuousTraces } from '../../../fem/facet-elements.js';
import type { Constraints } from '../../../linalg/constraints.js';
import { isZero } from '../../../linalg/small-matrix.js';
import type { Facet } from '../../../mesh/mesh.js';
import type { CoupledMesh } from '../../meshes/coupled-mesh.js';

type States = Record<State, Operator>;

/** What a law sees of the fluid, which is the second side of the interface. `onEdges` is its velocity there. */
export function fluidStates(
  { velocity, pressure }: StokesFields,
  onEdges = value(velocity),
): Omit<States, `bed${string}`> {
  const v = otherSide(onEdges);
  const gradient = otherSide(grad(velocity));
  return {
    normalVelocity: along(v, normal(v.length)),
    slip: alongTangents(v),
    slipDivergence: sum(...tangents(v.length).map((tangent) => along(along(gradient, tangent), tangent))),
    fluidPressure: otherSide(value(pressure)),
  };
}

/** An operator on the states, plus a known part for each of its entries. */
interface AffineFlux {
  operator: Operator;
  known: KnownValue[];
}

/** Each flux that the law gives. `knownSlope` is a part of the ∂p_pm/∂τₐ that their operator leaves out. */
export function lawFluxes(
  problem: Pick<Problem, 'fluxesAt'>,
  states: States,
  knownSlope: KnownValue[] = [],
): Record<Flux, AffineFlux> {
  const fluxesAt = sharing(({ x, normal, cell }) => problem.fluxesAt(x, normal, cell.bed));
  function component(flux: Flux, row: number): AffineFlux {
    const parts = STATES.map((state) => {
      const factors = states[state].map(
        (_, column): KnownValue =>
          (point) =>
            fluxesAt(point)[flux][state][row][column],
      );
      return along(states[state], factors);
    });
    const known: KnownValue = (point) => {
      const { constant, bedPressureSlope } = fluxesAt(point)[flux];
      const slopes = knownSlope.map((slope) => slope(point));
      return constant[row][0] + dot(slopes, bedPressureSlope[row]);
    };
    return { operator: sum(...parts), known: [known] };
  }
  const shears = states.slip.map((_, row) => component('shear', row));
  return {
    shear: { operator: shears.flatMap(({ operator }) => operator), known: shears.flatMap(({ known }) => known) },
    normalStress: component('normalStress', 0),
    bedNormalVelocity: component('bedNormalVelocity', 0),
  };
}

function testsOf(states: Pick<States, 'slip' | 'normalVelocity' | 'bedPressure'>): Record<Flux, Operator> {
  return { shear: states.slip, normalStress: states.normalVelocity, bedNormalVelocity: times(-1, states.bedPressure) };
}

/** Σ ⟨τₐ·Tn, w·τₐ⟩ + ⟨n·Tn, w·n⟩ − ⟨v_pm·n, q⟩, where the law gives the three fluxes. The bed is side 0 of the `surface`. */
export function lawForm(
  problem: Pick<Problem, 'fluxesAt'>,
  surface: Domain,
  states: States,
  knownSlope?: KnownValue[],
): WeakForm {
  const tests = testsOf(states);
  const fluxes = lawFluxes(problem, states, knownSlope);
  return {
    terms: FLUXES.map((flux) => term(surface, fluxes[flux].operator, tests[flux])),
    loads: FLUXES.map((flux) =>
      load(
        surface,
        tests[flux],
        fluxes[flux].known.map((part) => product(-1, part)),
      ),
    ),
  };
}

/** What `lawForm` gains if the ∂p_pm/∂τₐ that the law sees gain this much. */
export function addedSlopeForm(
  problem: Pick<Problem, 'fluxesAt'>,
  surface: Domain,
  fields: StokesFields & { bedPressure: Field },
  { operator, known }: AffineFlux,
): WeakForm {
  const tests = testsOf({ ...fluidStates(fields), bedPressure: value(fields.bedPressure) });
  const fluxesAt = sharing(({ x, normal, cell }) => problem.fluxesAt(x, normal, cell.bed));
  const forms = FLUXES.flatMap((flux) =>
    tests[flux].map((test, row) => {
      const factors = known.map(
        (_, a): KnownValue =>
          (point) =>
            fluxesAt(point)[flux].bedPressureSlope[row][a],
      );
      return {
        terms: [term(surface, along(operator, factors), [test])],
        loads: [load(surface, [test], [(point) => -dotAt(factors, known, point)])],
      };
    }),
  );
  return joined(forms);
}

// A bed's pressure that jumps from edge to edge of the interface. A law that needs its slope takes that of its
// continuous projection, the smooth trace.

/** The field of the smooth trace, or none if the law needs no slope. */
export function smoothTraceFor(problem: Problem, coupled: CoupledMesh, degree: number): FieldDescription[] {
  const needsSlope = problem
    .sampledFluxes()
    .some((law) => Object.values(law).some((flux) => !isZero(flux.bedPressureSlope)));
  const cells = coupled.interface.map(([{ cell }]) => cell);
  return needsSlope ? [{ element: continuousTraces(2, degree), cells }] : [];
}

export function brokenInterfaceForm(setting: OnMesh & StokesFields & { smoothTrace?: Field }, broken: Field): WeakForm {
  const { problem, mesh, smoothTrace } = setting;
  const surface = acrossFacets(mesh, setting.interface);
  const bedPressureSlope = smoothTrace ? along(grad(smoothTrace), TANGENT) : [[]];
  const law = lawForm(problem, surface, { ...fluidStates(setting), bedPressure: value(broken), bedPressureSlope });
  if (!smoothTrace) return law;
  const projection = term(surface, sum(value(smoothTrace), times(-1, value(broken))), value(smoothTrace));
  return { ...law, terms: [...law.terms, projection] };
}

/** A trace has unknowns on all edges of its cells. Those that lie elsewhere are zero. */
export function confine(constraints: Constraints, field: Field, facets: Facet[]): void {
  const used = new Set(field.unknownsOn(facets));
  for (let unknown = field.start; unknown < field.end; unknown++) if (!used.has(unknown)) constraints.fix(unknown, 0);
}
