import { unreachable } from '../base/errors.js';
import { sideLengths, type Box } from '../geometry/box.js';
import { applied, type Vector } from '../linalg/small-matrix.js';
import { tangentsOf, type Facet } from '../mesh/mesh.js';
import { isBrinkman, type FlowCase, type Loads, type Region } from '../model/case.js';
import type { BedCoefficients } from './bed-cell.js';
import {
  boxesOf,
  couplingOf,
  emptyBed,
  facedFacets,
  macroBed,
  siteOn,
  type InterfaceChoice,
  type MacroBed,
} from './bed.js';
import { caseError } from './case-error.js';
import { solveForFluxes, type Fluxes } from './laws/fluxes.js';
import type { Conditions, Site } from './laws/law.js';
import { chordOf, inBed, interfaceOf, straightNormalOf, type CoupledMesh } from './meshes/coupled-mesh.js';
import { givenMesh } from './meshes/given-mesh.js';
import { gridMesh } from './meshes/grid-mesh.js';
import { Grid, GRID_CELLS, MAX_GRID_CELLS, resolutionFor } from './meshes/grid.js';
import { sweptMesh } from './meshes/swept-mesh.js';
import { withBrinkmanAsFluid } from './physics/brinkman.js';

/** Steps across the mesh on which a domain of boxes is checked. */
const COARSE_STEPS = 16;

/** A problem on a mesh. Each scheme's setting adds its fields to this. */
export interface OnMesh extends CoupledMesh {
  problem: Problem;
}

/** How a problem departs from its case. */
export interface Variant {
  /** The mesh at every resolution, in place of the domain's own. */
  mesh?: CoupledMesh;
  /** For each axis, more lines for a grid. */
  lines?: readonly (readonly number[])[];
  /** That of the problem from which it is derived, which saves building it again. */
  coarseMesh?: CoupledMesh;
  /** Changes the law's conditions at a point, as a known term on their right-hand side does. */
  amend?(conditions: Conditions, point: Vector, normal: Vector, bed: number): Conditions;
}

/** A case with its macroscale model: all that a scheme needs to know. */
export class Problem {
  readonly beds: MacroBed[];
  readonly stress: 'gradient' | 'symmetric';
  /** The user's mesh, or a coarse one of the boxes. */
  readonly coarseMesh: CoupledMesh;
  /** In a domain of boxes, what each bed fills. */
  private readonly boxes: Box[];
  private noBed?: MacroBed;
  /** On a uniform bed the fluxes depend on the normal alone, which seldom changes from one point to the next. */
  private lastFluxes?: { bed: number; normal: Vector; fluxes: Fluxes };

  /** `coefficients` are those of each bed's cell. There is a choice of law for each bed, or one for all. */
  constructor(
    readonly flowCase: FlowCase,
    private readonly coefficients: readonly (BedCoefficients | undefined)[] = [],
    private readonly choices: InterfaceChoice | InterfaceChoice[] = {},
    private readonly variant: Variant = {},
  ) {
    const { beds, domain, fluid } = flowCase;
    const couplings = beds.map((bed, k) =>
      couplingOf(flowCase, bed, Array.isArray(choices) ? choices[k] : choices, coefficients[k]),
    );
    this.boxes = boxesOf(flowCase, couplings);
    const plane =
      variant.coarseMesh ??
      (domain.kind === 'mesh' ? givenMesh(flowCase, domain) : this.meshAt(resolutionFor(domain, COARSE_STEPS)));
    this.coarseMesh = sweptMesh(flowCase, plane);

    const { mesh } = this.coarseMesh;
    const surfaces = beds.map((_, number) => inBed(mesh, number, interfaceOf(this.coarseMesh, 'bed')));
    this.beds = beds.map((bed, number) => {
      const facets = facedFacets(this.coarseMesh, bed, number);
      const placed = { ...bed, ...couplings[number], number, straightNormal: straightNormalOf(mesh, facets) };
      return macroBed(flowCase, placed, coefficients[number], { mesh, facets });
    });

    // The laws from a cell are derived for the gradient form, so that prevails where beds differ.
    const meetingFluid = this.beds.filter(({ number }) => surfaces[number].length > 0);
    const deciding = meetingFluid.length > 0 ? meetingFluid : this.beds;
    const isSymmetric =
      deciding.length > 0 && deciding.every((bed) => !isBrinkman(bed) && bed.law.stress === 'symmetric');
    this.stress = fluid.stress ?? (isSymmetric ? 'symmetric' : 'gradient');
  }

  /** The only bed, for a method that takes no more. With none, it is an empty one. */
  get bed(): MacroBed {
    if (this.beds.length > 1) unreachable('a method that takes one bed is given several');
    return this.beds.at(0) ?? (this.noBed ??= emptyBed(this.flowCase));
  }

  /** Those of the fluid and of the only bed. */
  get loads(): Record<Region, Loads> {
    return { fluid: this.flowCase.loads, bed: this.bed.loads };
  }

  /** The length of the domain's longer side. */
  get size(): number {
    return Math.max(...sideLengths(this.flowCase.domain.bounds));
  }

  /** The problem of a case that has this one's domain and beds, and other loads or boundary values. */
  withData(flowCase: FlowCase, amend = this.variant.amend): Problem {
    const { coefficients, choices, variant, coarseMesh } = this;
    return new Problem(flowCase, coefficients, choices, { ...variant, coarseMesh, amend });
  }

  /** The same problem on another mesh of its domain. */
  onMesh(mesh: CoupledMesh): Problem {
    const { flowCase, coefficients, choices, variant } = this;
    return new Problem(flowCase, coefficients, choices, { ...variant, coarseMesh: mesh, mesh });
  }

  /** The same problem on grids that have these lines along each axis as well. */
  withLines(lines: readonly (readonly number[])[]): Problem {
    const { flowCase, coefficients, choices, variant } = this;
    return new Problem(flowCase, coefficients, choices, { amend: variant.amend, lines });
  }

  /** Whether its mesh was made to follow the data or the flow, and so is not the even one that a resolution gives. */
  get isFitted(): boolean {
    return Boolean(this.variant.lines ?? this.variant.mesh);
  }

  /** Undefined on the user's mesh. `resolution` is the number of steps across the domain's width. */
  gridAt(resolution: number): Grid | undefined {
    const { flowCase, boxes, variant } = this;
    const { domain } = flowCase;
    return domain.kind === 'boxes' && !variant.mesh
      ? new Grid(flowCase, domain, boxes, resolution, variant.lines)
      : undefined;
  }

  meshAt(resolution: number): CoupledMesh {
    const grid = this.gridAt(resolution);
    if (!grid) return this.coarseMesh;
    const { dimension, boundary } = this.flowCase;
    if (grid.size <= MAX_GRID_CELLS[dimension]) return sweptMesh(this.flowCase, gridMesh(grid, boundary.length));
    const cause = `the ends of its boxes, beds and boundary ranges cut it into ${grid.size} ${GRID_CELLS[dimension]}`;
    const hint = 'Give fewer, or line them up';
    throw caseError(this.flowCase, 'domain', `${cause}, and the limit is ${MAX_GRID_CELLS[dimension]}. ${hint}`);
  }

  /** The facets of the coarse mesh on which a bed's law holds, as the bed sees them. A Brinkman bed has none. */
  facetsUnderLaw({ number }: MacroBed): Facet[] {
    const { coarseMesh, beds } = this;
    return inBed(coarseMesh.mesh, number, interfaceOf(withBrinkmanAsFluid(coarseMesh, beds), 'bed'));
  }

  /** `normal` points out of the bed of this number. */
  siteAt(point: Vector, normal: Vector, bed = 0): Site {
    return siteOn(this.flowCase, this.beds[bed], point, normal);
  }

  conditionsAt(point: Vector, normal: Vector, bed = 0): Conditions {
    const conditions = this.beds[bed].law.conditions(this.siteAt(point, normal, bed));
    return this.variant.amend?.(conditions, point, normal, bed) ?? conditions;
  }

  /** What the law lets cross the interface at a point. */
  fluxesAt(point: Vector, normal: Vector, bed = 0): Fluxes {
    const last = this.lastFluxes;
    if (last?.bed === bed && last.normal.every((entry, axis) => entry === normal[axis])) return last.fluxes;
    const { permeability, loads } = this.beds[bed];
    const force = loads.force?.map((part) => part(point)) ?? point.map(() => 0);
    const [conditions, site] = [this.conditionsAt(point, normal, bed), this.siteAt(point, normal, bed)];
    const fluxes = solveForFluxes(conditions, site, applied(tangentsOf(normal), force), this.size);
    const isUniform = [permeability, ...(loads.force ?? [])].every(({ constant }) => constant !== undefined);
    if (isUniform && !this.variant.amend) this.lastFluxes = { bed, normal: [...normal], fluxes };
    return fluxes;
  }

  /** What the only bed's law lets cross at the middle of each facet of the coarse mesh's interface. */
  sampledFluxes(): Fluxes[] {
    const chords = this.facetsUnderLaw(this.bed).map((facet) => chordOf(this.coarseMesh.mesh, facet));
    return chords.map(({ middle, normal }) => this.fluxesAt(middle, normal));
  }
}
