// The weak forms of the fully mixed scheme. The test functions are τ for σ, w for velocities, and ψ for φ.
import { acrossFacets, overCells, overFacets, type Domain } from '../../../fem/domains.js';
import { joined, load, plusTranspose, term, type WeakForm } from '../../../fem/forms.js';
import type { KnownValue } from '../../../fem/known.js';
import {
  along,
  div,
  normal,
  otherSide,
  product,
  sum,
  TANGENT,
  times,
  value,
  type Coefficient,
  type Operator,
} from '../../../fem/operators.js';
import { coefficientOf, dataLoads, type Stretch } from '../../../fem/stokes.js';
import type { Flux } from '../../laws/fluxes.js';
import { givenVelocityParts } from '../parts/boundary.js';
import type { Region } from '../../../model/case.js';
import { givenPressure, isOpen } from '../../../model/conditions.js';
import { lawFluxes } from '../parts/coupling.js';
import { darcyVelocityForm, openBedLoads } from '../parts/darcy.js';
import type { FullyMixedSetting } from './setting.js';

/** An equation on the boundary, ⟨residual + known, test⟩ = 0, for the flux out of one region. */
export interface TraceEquation {
  region: Region;
  domain: Domain;
  residual: Operator;
  known: KnownValue;
  test: Operator;
}

const N = normal(2);

/** Tn − σn. For the symmetric stress it is μ(∇vᵀ − ∇·v I) n, which holds only derivatives along the boundary. */
function transposedPart({ problem, boundaryVelocity: { slope } }: FullyMixedSetting): Operator {
  return problem.stress === 'gradient'
    ? [[], []]
    : times(problem.flowCase.fluid.viscosity, [slope[1], ...times(-1, [slope[0]])]);
}

/** The directions in which a condition leaves the velocity free. */
function freeDirections({ condition: { kind } }: Stretch): (readonly Coefficient[])[] {
  return [...(kind === 'slip' ? [] : [N]), ...(kind === 'pressure' ? [] : [TANGENT])];
}

/** Tn is the given traction, in each free direction. */
function boundaryEquations(setting: FullyMixedSetting, stretch: Stretch): TraceEquation[] {
  const { condition, facets } = stretch;
  const domain = overFacets(setting.mesh, facets);
  const traction = sum(along(setting.stress.whole, N), transposedPart(setting));
  const pressure: KnownValue = ({ x, normal: n }) => (isOpen(condition) ? givenPressure(condition, x, n) : 0);
  const drag: KnownValue = ({ x, normal: n }) =>
    condition.kind === 'traction' ? condition.traction[1](x) * n[0] - condition.traction[0](x) * n[1] : 0;
  return freeDirections(stretch).map((direction) => ({
    region: 'fluid',
    domain,
    residual: along(traction, direction),
    known: direction === N ? pressure : drag,
    test: along(setting.boundaryVelocity.value, direction),
  }));
}

/** Tn and v_pm·n are what the law makes of φ and λ. Here n points out of the bed. */
function interfaceEquations(setting: FullyMixedSetting): TraceEquation[] {
  const { problem, mesh, stress, bed, boundaryVelocity, interfacePressure } = setting;
  const domain = acrossFacets(mesh, setting.interface);
  const states = {
    normalVelocity: along(boundaryVelocity.value, N),
    slip: along(boundaryVelocity.value, TANGENT),
    slipDivergence: along(boundaryVelocity.slope, TANGENT),
    fluidPressure: times(-1 / 2, otherSide(stress.trace)),
    bedPressure: interfacePressure.value,
    bedPressureSlope: interfacePressure.slope,
  };
  const law = lawFluxes(problem, states);
  const traction = sum(along(otherSide(stress.whole), N), transposedPart(setting));
  const equal = (flux: Flux, own: Operator, test: Operator): TraceEquation => ({
    region: flux === 'bedNormalVelocity' ? 'bed' : 'fluid',
    domain,
    residual: sum(law[flux].operator, times(-1, own)),
    known: law[flux].known[0],
    test,
  });
  return [
    equal('shear', along(traction, TANGENT), states.slip),
    equal('normalStress', along(traction, N), states.normalVelocity),
    equal('bedNormalVelocity', along(value(bed.velocity), N), times(-1, states.bedPressure)),
  ];
}

export function boundaryTraceEquations(setting: FullyMixedSetting): TraceEquation[] {
  return [...interfaceEquations(setting), ...setting.free.flatMap((stretch) => boundaryEquations(setting, stretch))];
}

/** The fluid's velocity on a free stretch. It has no part in a direction that is held. */
export function freeVelocity({ boundaryVelocity }: FullyMixedSetting, stretch: Stretch): Operator {
  return sum(
    ...freeDirections(stretch).map((d) => d.flatMap((entry) => times(entry, along(boundaryVelocity.value, d)))),
  );
}

/** σᵈ/μ + sI/2 = ∇v and −∇·σ = f */
function pseudostressForm(setting: FullyMixedSetting): WeakForm {
  const { problem, mesh, cells, rows, stress, velocity, boundaryVelocity } = setting;
  const { force, source } = problem.flowCase.loads;
  const [fluid, traction] = [overCells(mesh, cells.fluid), along(stress.whole, N)];
  const given = setting.closed.map(({ condition, facets }) => {
    const data = givenVelocityParts(condition).map((part) => product(-1, part));
    return load(overFacets(mesh, facets), traction, data);
  });
  return {
    terms: [
      term(fluid, stress.deviator, stress.deviator, -1 / problem.flowCase.fluid.viscosity), //  −(σᵈ, τᵈ)/μ
      plusTranspose(term(fluid, value(velocity), rows.flatMap(div), -1)), //                    −(v, ∇·τ) − (w, ∇·σ)
      term(acrossFacets(mesh, setting.interface), boundaryVelocity.value, otherSide(traction), -1), //  ⟨φ, τn⟩, out of the fluid
      ...setting.free.map((stretch) =>
        term(overFacets(mesh, stretch.facets), freeVelocity(setting, stretch), traction),
      ),
    ],
    loads: [
      ...given,
      ...dataLoads(fluid, value(velocity), force),
      ...(source ? [load(fluid, stress.trace, [product(1 / 2, coefficientOf(source))])] : []),
    ],
  };
}

function darcyFormWithInterface(setting: FullyMixedSetting): WeakForm {
  const { mesh, bed, interfacePressure } = setting;
  const surface = acrossFacets(mesh, setting.interface);
  const onInterface = term(surface, interfacePressure.value, along(value(bed.velocity), N));
  return joined([
    darcyVelocityForm(setting, bed),
    { terms: [onInterface], loads: openBedLoads(setting, bed.velocity) },
  ]);
}

export function wholeForm(setting: FullyMixedSetting): WeakForm {
  const onBoundary = boundaryTraceEquations(setting).map(({ domain, residual, known, test }) => ({
    terms: [term(domain, residual, test)],
    loads: [load(domain, test, [product(-1, known)])],
  }));
  return joined([pseudostressForm(setting), darcyFormWithInterface(setting), ...onBoundary]);
}
