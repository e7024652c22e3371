import { heightOver, uniform, type Field, type FlowCase } from '../model/case.js';
import { placeTolerance } from '../model/domain.js';
import { applied, identity, onAxes, scaled, squareMatrix, transpose } from '../linalg/small-matrix.js';
import { tangentsOf } from '../mesh/mesh.js';
import { caseError } from './case-error.js';
import { solveForFluxes, type Fluxes } from './laws/fluxes.js';
import { atOffset, type InterfaceCoefficients } from './laws/coefficients.js';
import type { Conditions, Law, Site } from './laws/law.js';
import { LAWS, lawsTaking, type LawName, type LawParameters } from './laws/laws.js';
import { requiredParameters } from './laws/parameters.js';
import { chordOf, type CoupledMesh } from './meshes/coupled-mesh.js';
import { givenMesh } from './meshes/given-mesh.js';
import { gridMesh } from './meshes/grid-mesh.js';
import { Grid, GRID_CELLS, MAX_POINTS, resolutionFor } from './meshes/grid.js';
import { isBrinkman } from './physics/brinkman.js';

export const FORCE_BALANCES = ['static', 'total', 'normal'] as const;

/** The `interface` of a case file. */
export interface InterfaceChoice extends LawParameters {
  /** By default Saffman's for a non-Newtonian fluid, generalized over a cell, and otherwise Beavers–Joseph. */
  law?: LawName;
  /** The interface's height above the grains, in cell units. */
  offset?: number;
  /** With inertia, which pressure of the fluid the bed feels. */
  balance?: (typeof FORCE_BALANCES)[number];
}

/** Steps across the mesh on which a domain of boxes is checked. */
const COARSE_STEPS = 16;
/** Normals that differ by less are those of one straight line. */
const STRAIGHT = 1e-6;

function defaultLaw({ fluid, bed }: FlowCase): LawName {
  if (fluid.rheology) return 'saffman';
  return bed?.kind === 'permeability' ? 'beavers-joseph' : 'generalized';
}

function parametersOf(flowCase: FlowCase, name: LawName, given: LawParameters): LawParameters {
  const { parameters } = LAWS[name];
  const stated = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  const stray = Object.keys(stated).find((key) => !(key in parameters));
  if (stray)
    throw caseError(
      flowCase,
      `interface.${stray}`,
      `the ${name} law does not take it. These do: ${lawsTaking(stray).join(', ')}`,
    );
  const missing = requiredParameters(LAWS[name]).find((key) => !(key in stated));
  if (missing)
    throw caseError(
      flowCase,
      `interface.${missing}`,
      `is missing, and the ${name} law needs it. ${parameters[missing].meaning}`,
    );
  return Object.fromEntries(Object.keys(parameters).map((key) => [key, stated[key] ?? parameters[key].default]));
}

/** What the cell solver gives for a bed, in cell units. */
export interface BedCoefficients extends InterfaceCoefficients {
  /** Row by row. */
  K: readonly number[];
}

function heightOf(flowCase: FlowCase, offset: number): number {
  const { bed, domain } = flowCase;
  if (bed?.top === undefined) return -Infinity;
  if (bed.kind === 'permeability') return bed.top;
  const height = heightOver(bed, offset);
  const [tolerance, up] = [placeTolerance(domain), flowCase.dimension - 1];
  if (height > domain.bounds.low[up] + tolerance && height <= domain.bounds.high[up] + tolerance)
    return Math.abs(height) < tolerance ? 0 : height;
  throw caseError(
    flowCase,
    'interface.offset',
    `it puts the interface at ${'xyz'[up]} = ${height}, outside the domain. Change it`,
  );
}

/** The normal of an interface that is straight. */
function commonNormal({ mesh, interface: pairs }: CoupledMesh): number[] | undefined {
  const normals = pairs.map(([facet]) => chordOf(mesh, facet).normal);
  const first = normals.at(0) ?? identity(mesh.dimension)[mesh.dimension - 1];
  const isBent = pairs.some(([{ cell, index }]) => mesh.cells[cell].arcs?.[index]);
  const isOff = (normal: number[]): boolean => Math.hypot(...normal.map((entry, k) => entry - first[k])) > STRAIGHT;
  return isBent || normals.some(isOff) ? undefined : first;
}

/** How a problem departs from its case. */
export interface Variant {
  /** The mesh at every resolution, in place of the domain's own. */
  mesh?: CoupledMesh;
  /** That of the problem from which it is derived, which saves building it again. */
  coarseMesh?: CoupledMesh;
  /** Changes the law's conditions at a point, as a known term on their right-hand side does. */
  amend?(conditions: Conditions, point: readonly number[], normal: readonly number[]): Conditions;
}

/** A case with its macroscale model: all that a scheme needs to know. */
export class Problem {
  readonly lawName: LawName;
  readonly law: Law;
  readonly parameters: LawParameters;
  readonly balance: (typeof FORCE_BALANCES)[number];
  readonly stress: 'gradient' | 'symmetric';
  /** The interface's height in a domain of boxes; −∞ on a mesh, or with no bed. */
  readonly height: number;
  /** The user's mesh, or a coarse one of the boxes. */
  readonly coarseMesh: CoupledMesh;
  /** The interface's normal, if it is straight. A cell turns with such an interface. */
  readonly straightNormal: readonly number[] | undefined;
  /** Row by row, on the case's axes. */
  readonly permeability: Field<readonly number[]>;
  readonly cell: (InterfaceCoefficients & { scale: number }) | undefined;

  /** `coefficients` are those of the bed's cell, at any offset. */
  constructor(
    readonly flowCase: FlowCase,
    private readonly coefficients: BedCoefficients | undefined,
    private readonly choice: InterfaceChoice = {},
    private readonly variant: Variant = {},
  ) {
    const { law, offset = 0, balance = 'static', ...parameters } = choice;
    const { bed, domain } = flowCase;
    if (offset !== 0 && bed?.kind !== 'cell')
      throw caseError(
        flowCase,
        'interface.offset',
        'it is in cell units, and the bed has no cell. Move bed.top instead',
      );
    if (balance !== 'static' && !flowCase.fluid.inertia)
      throw caseError(
        flowCase,
        'interface.balance',
        'creeping flow has no dynamic pressure. Set fluid.inertia, or leave it out',
      );
    const [unwanted] =
      Object.entries({ law, ...parameters, balance: balance === 'static' ? undefined : balance }).find(
        ([, given]) => given !== undefined,
      ) ?? [];
    if (unwanted && isBrinkman(flowCase))
      throw caseError(
        flowCase,
        `interface.${unwanted}`,
        'a Brinkman bed takes no law. Leave it out, or take the darcy model',
      );
    this.balance = balance;
    this.lawName = law ?? defaultLaw(flowCase);
    this.law = LAWS[this.lawName];
    this.parameters = parametersOf(flowCase, this.lawName, parameters);
    this.stress = flowCase.fluid.stress ?? (isBrinkman(flowCase) ? 'gradient' : this.law.stress);
    this.height = heightOf(flowCase, offset);
    this.coarseMesh =
      variant.coarseMesh ??
      (domain.kind === 'mesh' ? givenMesh(flowCase, domain) : this.meshAt(resolutionFor(domain, COARSE_STEPS)));
    this.straightNormal = commonNormal(this.coarseMesh);
    this.permeability =
      bed?.kind === 'permeability' ? bed.permeability : uniform(identity(flowCase.dimension, 0).flat());
    if (coefficients && bed?.kind === 'cell') {
      this.cell = { ...atOffset(coefficients, offset), scale: bed.scale };
      const up = this.straightNormal ?? [0, 1];
      const K = onAxes(squareMatrix(coefficients.K), transpose([...tangentsOf(up), up]));
      this.permeability = uniform(scaled(K, bed.scale ** 2).flat());
    }
  }

  /** The problem of a case that has this one's domain and bed, and other loads or boundary values. */
  withData(flowCase: FlowCase, amend = this.variant.amend): Problem {
    const { coefficients, choice, variant, coarseMesh } = this;
    return new Problem(flowCase, coefficients, choice, { ...variant, coarseMesh, amend });
  }

  /** The same problem on another mesh of its domain. */
  onMesh(mesh: CoupledMesh): Problem {
    const { flowCase, coefficients, choice, variant } = this;
    return new Problem(flowCase, coefficients, choice, { ...variant, coarseMesh: mesh, mesh });
  }

  /** The length of the domain's longer side. */
  get size(): number {
    const { low, high } = this.flowCase.domain.bounds;
    return Math.max(...high.map((end, axis) => end - low[axis]));
  }

  /** Undefined on the user's mesh. `resolution` is the number of steps across the domain's width. */
  gridAt(resolution: number): Grid | undefined {
    const { flowCase, height } = this;
    return flowCase.domain.kind === 'boxes' && !this.variant.mesh
      ? new Grid(flowCase, flowCase.domain, height, resolution)
      : undefined;
  }

  meshAt(resolution: number): CoupledMesh {
    const grid = this.gridAt(resolution);
    if (!grid) return this.variant.mesh ?? this.coarseMesh;
    const { dimension, boundary } = this.flowCase;
    if (grid.size <= MAX_POINTS[dimension]) return gridMesh(grid, boundary.length);
    const cause = `the ends of its boxes and boundary ranges cut it into ${grid.size} ${GRID_CELLS[dimension]}`;
    throw caseError(
      this.flowCase,
      'domain',
      `${cause}, and the limit is ${MAX_POINTS[dimension]}. Give fewer, or line them up`,
    );
  }

  /** `normal` points out of the bed. */
  siteAt(point: readonly number[], normal: readonly number[]): Site {
    const { flowCase, parameters } = this;
    const rows = onAxes(squareMatrix(this.permeability(point)), [...tangentsOf(normal), normal]);
    const last = rows[normal.length - 1];
    const K = {
      along: rows.slice(0, -1).map((row) => row.slice(0, -1)),
      mixed: last.slice(0, -1),
      across: last[normal.length - 1],
    };
    const error = (key: string, message: string): Error => caseError(flowCase, `interface.${key}`, message);
    const cell: Site['cell'] = () => {
      if (this.cell) return this.cell;
      throw error('law', `${this.lawName} takes its constants from a cell. Give bed.cell, or take beavers-joseph`);
    };
    return { viscosity: flowCase.fluid.viscosity, K, cell, parameters, error };
  }

  conditionsAt(point: readonly number[], normal: readonly number[]): Conditions {
    const conditions = this.law.conditions(this.siteAt(point, normal));
    return this.variant.amend?.(conditions, point, normal) ?? conditions;
  }

  /** What the law lets cross at the middle of each facet of the coarse mesh's interface. */
  sampledFluxes(): Fluxes[] {
    const chords = this.coarseMesh.interface.map(([bedSide]) => chordOf(this.coarseMesh.mesh, bedSide));
    return chords.map(({ middle, normal }) => this.fluxesAt(middle, normal));
  }

  /** What the law lets cross the interface at a point. */
  fluxesAt(point: readonly number[], normal: readonly number[]): Fluxes {
    const site = this.siteAt(point, normal);
    const force = this.flowCase.loads.bed.force?.map((part) => part(point)) ?? point.map(() => 0);
    return solveForFluxes(this.conditionsAt(point, normal), site, applied(tangentsOf(normal), force), this.size);
  }
}
