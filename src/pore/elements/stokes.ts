import { InputError } from '../../base/errors.js';
import { assemble, assembleSum, integrals, withForm } from '../../fem/assemble.js';
import { convectionForm, type Linearisation } from '../../fem/convection.js';
import { overCells, overFacets } from '../../fem/domains.js';
import { locator, valueAt, vectorAt } from '../../fem/evaluate.js';
import { load } from '../../fem/forms.js';
import { failureText, iterateInertia } from '../../fem/inertial-iteration.js';
import { along, normal, value } from '../../fem/operators.js';
import { sampleFields } from '../../fem/sample.js';
import { transfer, type Space } from '../../fem/space.js';
import {
  constantOn,
  pressureTerm,
  shearFreeTerms,
  stokesLoads,
  stokesSpace,
  tractionLoads,
  velocityConditions,
  type StokesFields,
} from '../../fem/stokes.js';
import { imposeDirichlet } from '../../fem/dirichlet.js';
import { sideLengths } from '../../geometry/box.js';
import { pointText } from '../../model/case.js';
import { isOpen } from '../../model/conditions.js';
import type { Workspace } from '../../kernels/dense.js';
import type { BlockMatrix } from '../../linalg/block-matrix.js';
import { Constraints } from '../../linalg/constraints.js';
import { directSolve } from '../../linalg/direct/constrained.js';
import { dot, total } from '../../linalg/vector.js';
import { centroid } from '../../mesh/mesh.js';
import { bedAt, porousBedAt } from '../bed.js';
import { poreForce, type PoreCase } from '../pore-case.js';
import type { ResolvedFlow } from '../resolved-flow.js';
import { cellsByBed, flowTerms, type CellsByBed } from './drag.js';
import { pieceTag, SIDE_WALL } from './frame.js';
import type { PoreMesh } from './mesh.js';
import { shearingFluid, type State } from '../../fem/nonlinear/material.js';
import { iterateNewton, linearised, newtonFailureText } from '../../fem/nonlinear/newton.js';
import { viscosityLaw } from '../../model/rheology.js';

/** The fraction of the whole flow by which quadrature of data with a jump may miss their balance. */
const IMBALANCE = 5e-3;

const ITERATION = { maxSteps: 25 };
const NEWTON = { tolerance: 1e-7, maxSteps: 100 };

interface System extends StokesFields {
  flow: PoreCase;
  regions: CellsByBed;
  space: Space;
  matrix: BlockMatrix;
  load: Float64Array;
  constraints: Constraints;
}

/** A part of the pores whose pressure no boundary fixes. */
function floatingParts(flow: PoreCase, { mesh, parts }: PoreMesh): number[][] {
  const open = flow.boundary.flatMap(({ condition }, piece) => (isOpen(condition) ? pieceTag(piece) : []));
  return parts.filter((part) => !part.some((cell) => open.some((tag) => mesh.cells[cell].facetTags.includes(tag))));
}

/** Pins one pressure of a floating part, and spreads what quadrature leaves of its inflow evenly over it. */
function enclose({ flow, space, matrix, load: loads, constraints, pressure }: System, part: number[]): void {
  const { workspace } = matrix;
  const vertices = [...constantOn(pressure, part)];
  const unbalanced = matrix.residual(constraints.given, loads);
  const inflows = vertices.map((unknown) => -unbalanced[unknown]);
  const net = total(inflows);
  if (Math.abs(net) > IMBALANCE * total(inflows.map(Math.abs))) {
    const place = pointText(centroid(pressure.mesh.cells[part[0]]));
    const cause = `a net inflow of ${net.toPrecision(3)} has no way out of the pores around ${place}`;
    throw new InputError(`${flow.name}: boundary: ${cause}. Give some boundary a pressure, or balance the fluxes.`);
  }
  const weights = assembleSum(workspace, space, [load(overCells(pressure.mesh, part), value(pressure), [1])]);
  const area = total(vertices.map((unknown) => weights[unknown]));
  workspace.kernels.addMultiple(loads.byteOffset, net / area, weights.byteOffset, space.size);
  constraints.fix(vertices[0], 0);
}

/** Makes the mean pressure of a floating part zero: over the free fluid, if it has any. */
function centre({ flow, matrix, space, pressure }: System, part: number[], values: Float64Array): void {
  const isFree = (point: ArrayLike<number>): boolean => !bedAt(flow.beds, point) && !porousBedAt(flow, point);
  const free = part.filter((cell) => pressure.mesh.cells[cell].corners.some(isFree));
  const cells = overCells(pressure.mesh, free.length > 0 ? free : part);
  const weights = assembleSum(matrix.workspace, space, [
    load(cells, value(pressure), [({ x }) => Number(isFree(x) || free.length === 0)]),
  ]);
  const vertices = [...constantOn(pressure, part)];
  const mean = dot(weights, values) / total(vertices.map((unknown) => weights[unknown]));
  for (const unknown of vertices) values[unknown] -= mean;
}

export interface ElementFlow extends ResolvedFlow {
  degree: number;
  space: Space;
  values: Float64Array;
  /** Why an iteration did not converge, if one did not. */
  failure?: string;
}

/** Solves the system with the fluid's nonlinear terms. Newton's iteration starts from the flow of the degree `below`. */
function solveSystem(system: System, below?: ElementFlow): Pick<ElementFlow, 'values' | 'failure'> {
  const { flow, space, velocity, pressure, constraints } = system;
  const { workspace } = system.matrix;
  const { inertia, density = 0, viscosity, rheology } = flow.fluid;
  const pores = overCells(velocity.mesh, system.regions.get(undefined));
  let start: Float64Array | undefined;
  if (below && !below.failure && (inertia || rheology))
    transfer(below.values, below.space, (start = new Float64Array(space.size)), space);
  const solveLinear = (build: () => Pick<System, 'matrix' | 'load'>): Float64Array =>
    workspace.scope(() => {
      const { matrix, load } = build();
      return directSolve(matrix, constraints)(
        load,
        constraints.given,
        constraints.ties.map(({ value }) => value),
      );
    });
  const solve = (about?: Linearisation): Float64Array =>
    solveLinear(() => (about ? withForm(system, space, convectionForm(pores, velocity, about)) : system));

  if (rheology) {
    start ??= solve();
    // The viscous term comes from the material, so the linear part holds only the pressure's.
    const linear = { matrix: assemble(workspace, space, [pressureTerm(pores, system)]), load: system.load };
    const materials = [shearingFluid(workspace, pores, velocity, viscosityLaw({ viscosity, rheology }))];
    const step = (states: State[]): Float64Array => solveLinear(() => linearised(linear, materials, states));
    const { values, record } = iterateNewton(materials, start, step, NEWTON);
    return { values, failure: record.converged ? undefined : newtonFailureText(record) };
  }
  if (!inertia) return { values: solve() };
  const speedPerPressure = sideLengths(flow.domain.bounds)[0] / viscosity;
  const { values, record } = iterateInertia({ velocity, pressure, density, speedPerPressure, solve }, ITERATION, start);
  return { values, failure: record.converged ? undefined : `${failureText(record)} There may be no steady flow.` };
}

/** Taylor–Hood elements whose velocity has this degree. The flow holds nothing in the workspace. */
export function solveStokes(
  workspace: Workspace,
  flow: PoreCase,
  pores: PoreMesh,
  degree: number,
  below?: ElementFlow,
): ElementFlow {
  const { mesh } = pores;
  const space = stokesSpace(mesh, degree);
  const [velocity, pressure] = space.fields;
  const fields = { velocity, pressure };
  const stretches = flow.boundary.map(({ condition }, piece) => ({
    condition,
    facets: mesh.taggedFacets(pieceTag(piece)),
  }));
  const constraints = new Constraints(space.size);
  // The walls are many, and need no projection.
  for (const unknown of velocity.unknownsOn(mesh.taggedFacets('wall', SIDE_WALL))) constraints.fix(unknown, 0);
  imposeDirichlet(constraints, velocity, velocityConditions([], stretches));

  const fluid = overCells(mesh);
  const regions = cellsByBed(flow, mesh);
  const slipping = stretches.flatMap(({ condition, facets }) => (condition.kind === 'slip' ? facets : []));
  const mayHoldShear = flow.meshEdges && flow.fluid.stress !== 'symmetric' && slipping.length > 0;
  const onSlip = mayHoldShear ? shearFreeTerms(overFacets(mesh, slipping), velocity, flow.fluid.viscosity) : [];
  const matrix = assemble(workspace, space, [...flowTerms(flow, fields, regions), ...onSlip]);
  const loads = [...stokesLoads(fluid, fields, { force: poreForce(flow) }), ...tractionLoads(velocity, stretches)];
  const system = { flow, regions, space, ...fields, matrix, load: assembleSum(workspace, space, loads), constraints };
  const floating = floatingParts(flow, pores);
  for (const part of floating) enclose(system, part);
  const { values, failure } = solveSystem(system, below);
  for (const part of floating) centre(system, part, values);

  // What lies beyond a curved edge is a grain.
  const locate = locator(mesh, degree, 1e-6);
  const outflow = along(value(velocity), normal(2));
  return {
    degree,
    space,
    values,
    failure,
    boundaryFluxes: stretches.map(({ facets }) =>
      total(integrals(workspace, { domain: overFacets(mesh, facets), test: outflow }, values)),
    ),
    at(point) {
      const location = pores.isInRoundGrain([point[0], point[1]]) ? undefined : locate(point, 'pore');
      if (!location) return undefined;
      const [u, v] = vectorAt(velocity, values, location);
      return { velocity: [u, v], pressure: valueAt(pressure, values, location) };
    },
    fields: () =>
      sampleFields(
        mesh,
        Object.entries(fields).map(([name, field]) => ({ name, field, values })),
        Math.min(degree, 4),
      ),
  };
}
