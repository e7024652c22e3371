// Creeping flow in a periodic cell, across its plane and along it. The mesh's coefficient c is Brinkman's drag: 1/k in
// a porous shape, plus 12/d² in a layer of depth d.
import { assemble, assembleLoads } from '../../../fem/assemble.js';
import { polynomials } from '../../../fem/elements.js';
import { load, term, type Term } from '../../../fem/forms.js';
import { grad, value } from '../../../fem/operators.js';
import { createSpace, type Field, type Space } from '../../../fem/space.js';
import { stokesSpace, stokesTerms } from '../../../fem/stokes.js';
import type { BlockMatrix } from '../../../linalg/block-matrix.js';
import { DirectSolver } from '../../../linalg/direct/solver.js';
import { applied, inverse, type Vector } from '../../../linalg/small-matrix.js';
import { addMultiple, dot } from '../../../linalg/vector.js';
import { diameter } from '../../../mesh/mesh.js';
import { stokesExponent } from '../estimate.js';
import { compareDegrees, energyField, type Discretisation, type EnergyField } from './energy.js';
import type { Corner } from './mesh.js';
import type { CellProblem } from './refinement.js';

const hasDrag = ({ mesh }: Discretisation): boolean => mesh.coefficients.some(Boolean);

/** (c u, w) */
function dragTerms(setting: Discretisation, velocity: Field): Term[] {
  const drag = setting.coefficient(setting.mesh.coefficients);
  return hasDrag(setting) ? [term(setting.domain, value(velocity), value(velocity), drag)] : [];
}

/** ∇u and √c u, whose energy is the dissipation. */
export function dissipationField(setting: Discretisation, velocity: Field, values: Float64Array): EnergyField {
  const drag = hasDrag(setting) ? [{ operator: value(velocity), weight: setting.mesh.coefficients }] : [];
  return energyField(setting, [{ operator: grad(velocity) }, ...drag], values);
}

function noSlip({ mesh }: Discretisation, space: Space): Uint8Array {
  const fixed = new Uint8Array(space.size);
  for (const unknown of space.fields[0].unknownsOn(mesh.taggedFacets('wall'))) fixed[unknown] = 1;
  return fixed;
}

/** Where the drag jumps, two materials meet as they do in Darcy's law, for which λ may be 1/2. */
export const flowExponent = ({ angle, interfaces }: Corner): number => (interfaces > 0 ? 0.5 : stokesExponent(angle));

/**
 * Drag makes a layer of thickness 1/√c at each surface. While a cell of size h misses it, the discrete slip on a porous
 * shape is only about p²/(ch), and h√c/p changes of degree are still to come. At a wall there are at most p.
 */
function withThinLayers({ mesh, degree }: Discretisation, remainders: number[]): number[] {
  const verticesOn = (tag: string): Set<number> =>
    new Set(mesh.taggedFacets(tag).flatMap(({ cell, index }) => mesh.cells[cell].vertices.toSpliced(index, 1)));
  const [onWall, onInterface] = ['wall', 'interface'].map(verticesOn);
  return mesh.cells.map((cell, k) => {
    const touches = (vertices: Set<number>): boolean => cell.vertices.some((vertex) => vertices.has(vertex));
    const most = touches(onInterface) ? Infinity : touches(onWall) ? degree : 0;
    return Math.max(remainders[k], Math.min(most, (diameter(cell) * Math.sqrt(mesh.coefficients[k])) / degree));
  });
}

/** −Δu + c u + ∇π = f and ∇·u = 0, at one degree. It is valid while the workspace holds it. */
export class PeriodicStokes {
  readonly space: Space;
  readonly velocity: Field;
  readonly matrix: BlockMatrix;
  private readonly fixed: Uint8Array;
  /** The loads of a unit force along each axis, less any part that points where the pores are blocked. */
  private readonly forces: Float64Array[];

  constructor(
    private readonly setting: Discretisation,
    degree: number,
  ) {
    const { workspace, mesh, domain } = setting;
    // Linear functions lie in the pressure space, so a uniform force in a closed pore is balanced exactly.
    this.space = stokesSpace(mesh, degree, degree - 1);
    const [velocity, pressure] = this.space.fields;
    this.velocity = velocity;
    this.fixed = noSlip(setting, this.space);
    for (const unknown of mesh.anchorsOf(pressure)) this.fixed[unknown] = 1;
    const terms = [...stokesTerms(domain, { velocity, pressure }), ...dragTerms(setting, velocity)];
    this.matrix = assemble(workspace, this.space, terms);
    const loads = mesh.spanning.projector.map((force) => load(domain, value(velocity), force));
    this.forces = assembleLoads(workspace, this.space, loads);
  }

  /** The flows under a unit force along x and y. */
  unitFlows(): Float64Array[] {
    const solutions = new DirectSolver(this.matrix, this.fixed).solveAll(this.forces.map((load) => ({ load })));
    return solutions.map(({ values }) => values);
  }

  /**
   * Factors a matrix of this space. Returns a function that solves for a load, and adds the uniform force that makes
   * the flux per total area equal to `flux`, along the axes that are open. `tolerance` is that of the residual.
   */
  holdingFlux(matrix = this.matrix): (flux: Vector, load?: Float64Array, tolerance?: number) => Float64Array {
    const { spanning, area } = this.setting.mesh;
    const open = [0, 1].filter((k) => spanning.projector[k][k] > 0);
    const solver = new DirectSolver(matrix, this.fixed);
    const responses = solver.solveAll(open.map((k) => ({ load: this.forces[k] }))).map(({ values }) => values);
    const fluxOf = (flow: Float64Array, k: number): number => dot(this.forces[k], flow) / area;
    const resistance = inverse(open.map((k) => responses.map((response) => fluxOf(response, k))));
    return (flux, load, tolerance) => {
      const flow = load
        ? matrix.workspace.scope(() => solver.solveAll([{ load }], tolerance)[0].values)
        : new Float64Array(matrix.size);
      const missing = open.map((k) => flux[k] - fluxOf(flow, k));
      applied(resistance, missing).forEach((force, k) => addMultiple(flow, force, responses[k]));
      return flow;
    };
  }
}

export interface UnitFlows {
  space: Space;
  flows: Float64Array[];
  /** ⟨u·u⟩ of each. */
  meanSquares: number[];
}

/** Kᵢⱼ = ⟨∇uᵢ : ∇uⱼ + c uᵢ·uⱼ⟩, under unit forces. `onFlows` is given the flows on each mesh. */
export function permeabilityProblem(onFlows: (flows: UnitFlows) => void): CellProblem {
  return {
    name: 'the permeability',
    exponentAt: flowExponent,
    approximate(setting, remainders) {
      const [coarse, fine] = [setting.degree - 1, setting.degree].map((degree) =>
        setting.workspace.scope(() => {
          const stokes = new PeriodicStokes(setting, degree);
          const flows = stokes.unitFlows();
          if (degree === setting.degree) {
            const speeds = flows.map((flow) => energyField(setting, [{ operator: value(stokes.velocity) }], flow));
            onFlows({ space: stokes.space, flows, meanSquares: speeds.map((speed) => dot(speed, speed)) });
          }
          return flows.map((flow) => dissipationField(setting, stokes.velocity, flow));
        }),
      );
      return compareDegrees(coarse, fine, withThinLayers(setting, remainders));
    },
  };
}

function axialField(setting: Discretisation, degree: number): EnergyField {
  const { workspace, mesh, domain } = setting;
  const space = createSpace(mesh, [{ element: polynomials(2, degree) }]);
  const [w] = space.fields;
  const { values } = workspace.scope(() => {
    const matrix = assemble(workspace, space, [term(domain, grad(w), grad(w)), ...dragTerms(setting, w)]);
    const [force] = assembleLoads(workspace, space, [load(domain, value(w), [1])]);
    return new DirectSolver(matrix, noSlip(setting, space)).solve(force);
  });
  return dissipationField(setting, w, values);
}

/** −Δw + c w = 1, and K₃₃ = ⟨w⟩ = ⟨|∇w|² + c w²⟩. Pores that are closed in the plane carry this flow too. */
export const AXIAL_FLOW: CellProblem = {
  name: 'the axial permeability',
  exponentAt: ({ angle, interfaces }) => (interfaces > 0 ? 0.5 : Math.PI / angle),
  approximate(setting, remainders) {
    const [coarse, fine] = [setting.degree - 1, setting.degree].map((degree) => [axialField(setting, degree)]);
    return compareDegrees(coarse, fine, withThinLayers(setting, remainders));
  },
};
