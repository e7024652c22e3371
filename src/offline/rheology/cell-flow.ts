// The periodic flow of a non-Newtonian fluid through a cell: −∇·2ηD(u) + ∇π = −G and ∇·u = 0, under a mean pressure
// gradient G (Kolařík, Patzák and Zeman). Lengths are in cell units, so G is the fall of the pressure over one.
import { assemble, assembleLoads } from '../../fem/assemble.js';
import { overCells } from '../../fem/domains.js';
import { load } from '../../fem/forms.js';
import { shearingFluid, type Material, type State } from '../../fem/nonlinear/material.js';
import { iterateNewton, linearised, type NewtonRecord } from '../../fem/nonlinear/newton.js';
import { value } from '../../fem/operators.js';
import { viscosityLaw, type NonNewtonian } from '../../model/rheology.js';
import { Workspace } from '../../kernels/dense.js';
import type { BlockMatrix } from '../../linalg/block-matrix.js';
import { DirectSolver } from '../../linalg/direct/solver.js';
import { dot } from '../../linalg/vector.js';
import { BedMesh } from '../plane/bed-mesh.js';
import { pressureTerm, stokesSpace } from '../../fem/stokes.js';
import type { PlaneCell } from '../../geometry/plane/cell.js';
import { diameter } from '../../mesh/plane/quality.js';
import { meshBed } from '../plane/bed-mesher.js';

export interface CellResponse {
  /** The mean velocity over the whole cell. */
  flux: number[];
  /** ∂flux/∂G, row by row. It is symmetric, and negative definite along the directions that the pores span. */
  tangent: number[];
  record: NewtonRecord;
  /** The unknowns, and their derivatives by G₁ and G₂. */
  flows: Float64Array[];
}

const MAX_STEPS = 100;

export class CellFlow {
  private readonly matrix: BlockMatrix;
  private readonly fixed: Uint8Array;
  /** The loads of a unit force along each axis. */
  private readonly forces: Float64Array[];
  private readonly materials: Material[];
  private readonly area: number;

  constructor(
    { unitCell: mesh, spanning, outline }: BedMesh,
    degree: number,
    fluid: NonNewtonian,
    private readonly workspace = new Workspace(),
  ) {
    const space = stokesSpace(mesh, degree);
    const [velocity, pressure] = space.fields;
    const [pores, flowing] = [overCells(mesh), overCells(mesh, spanning.parts.flat())];
    this.fixed = new Uint8Array(space.size);
    for (const unknown of velocity.unknownsOn(mesh.taggedFacets('wall'))) this.fixed[unknown] = 1;
    this.matrix = assemble(workspace, space, [pressureTerm(pores, { velocity, pressure })]);
    this.forces = assembleLoads(
      workspace,
      space,
      spanning.projector.map((force) => load(flowing, value(velocity), force)),
    );
    this.materials = [shearingFluid(workspace, pores, velocity, viscosityLaw(fluid))];
    this.area = outline.size[0] * outline.size[1];
  }

  get unknowns(): number {
    return this.matrix.size;
  }

  /** The tangent comes from the last step's factors, so its error is at most about the root of the `tolerance`. */
  respond(
    gradient: readonly number[],
    tolerance: number,
    start: Float64Array = new Float64Array(this.unknowns),
  ): CellResponse {
    const { workspace, matrix, fixed, forces, materials, area } = this;
    const load = forces[0].map((force, k) => -gradient[0] * force - gradient[1] * forces[1][k]);
    const slopes = forces.map((force) => force.map((entry) => -entry));
    let flows: Float64Array[] = [];
    const solve = (states: State[]): Float64Array =>
      workspace.scope(() => {
        const system = linearised({ matrix, load }, materials, states);
        const solver = new DirectSolver(system.matrix, fixed);
        flows = [system.load, ...slopes].map((vector) => solver.solve(vector).values);
        return flows[0];
      });
    const { record } = iterateNewton(materials, start, solve, { tolerance, maxSteps: MAX_STEPS });
    const [flux, byX, byY] = flows.map((flow) => forces.map((force) => dot(force, flow) / area));
    return { flux, tangent: [byX[0], byX[1], byX[1], byY[1]], record, flows };
  }
}

/** The cell's mesh is the row of a bed's, which needs some room above it. */
const FREE_HEIGHT = 0.5;

/** Returns the cell's meshes: the coarsest that its shapes allow, and then each with edges about half as long. */
export function meshesOf(cell: PlaneCell): (refinements: number) => BedMesh {
  const { outline, mesher } = meshBed(cell, FREE_HEIGHT);
  const meshes = [new BedMesh(outline, mesher.triangles)];
  return (refinements) => {
    while (meshes.length <= refinements) {
      const row = meshes[meshes.length - 1].cells.filter(({ region }) => region === 'row');
      for (const { sources, triangle } of row) {
        for (const vertex of sources) vertex.sizeLimit = Math.min(vertex.sizeLimit, 0.7 * diameter(triangle));
      }
      mesher.refine(row.map(({ triangle }) => triangle));
      meshes.push(new BedMesh(outline, mesher.triangles));
    }
    return meshes[refinements];
  };
}
