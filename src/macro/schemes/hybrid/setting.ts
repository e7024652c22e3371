import { aroundCells, overCells, type Domain } from '../../../fem/domains.js';
import { brokenPolynomials, discontinuous } from '../../../fem/elements.js';
import { edgePolynomials } from '../../../fem/facet-elements.js';
import { brezziDouglasMarini } from '../../../fem/hdiv/elements.js';
import type { Operator } from '../../../fem/operators.js';
import { createSpace, type Field, type FieldDescription, type Space } from '../../../fem/space.js';
import type { DirichletCondition } from '../../../fem/dirichlet.js';
import type { Loads, Region, RockMatrix } from '../../../model/case.js';
import { REGIONS, type CoupledMesh } from '../../meshes/coupled-mesh.js';
import type { Problem, OnMesh } from '../../problem.js';
import type { Footprint } from '../parts/footprint.js';

/** What sets the hybrid schemes apart: the fluid's velocity ū on the edges, which the cells' velocity u follows. */
export interface EdgeVelocity {
  unknowns(degree: number): Omit<FieldDescription, 'cells'>;
  footprint(degree: number): Omit<Footprint, 'heap'>;
  /** ū, in these unknowns and in u. */
  vector(unknowns: Field, velocity: Field): Operator;
  /** u − ū, on any orthogonal axes. */
  difference(unknowns: Field, velocity: Field): Operator;
  /** A stress vector on the same axes. */
  onAxes(traction: Operator): Operator;
  /** What the boundary demands of the unknowns, given what it demands of the velocity. */
  trace(ofVelocity: DirichletCondition): DirichletCondition;
  /** Whether ū·n is an unknown, and not u·n. */
  crosses: boolean;
  /** The factor of μ/h in the penalty on the difference. */
  penalty(degree: number): number;
  /** The degree of the quadrature of the viscous terms on the edges. */
  ruleDegree(degree: number): number;
}

/** A velocity and a pressure with nothing shared between cells, and the pressure p̄ on the edges that joins them. */
export interface Continuum {
  region: Region;
  loads: Loads;
  inside: Domain;
  /** The boundaries of its cells. */
  around: Domain[];
  velocity: Field;
  pressure: Field;
  edgePressure: Field;
}

export interface HybridSetting extends OnMesh {
  degree: number;
  space: Space;
  continua: Record<Region, Continuum>;
  /** The rock matrix of a dual-porosity bed, whose own continuum is that of the fractures. */
  matrix?: Continuum & RockMatrix;
  kind: EdgeVelocity;
  edgeUnknowns: Field;
  /** ū */
  edgeVelocity: Operator;
}

export function hybridSetting(
  problem: Problem,
  coupled: CoupledMesh,
  kind: EdgeVelocity,
  degree: number,
): HybridSetting {
  const { mesh, cells } = coupled;
  const { loads } = problem;
  const rock = problem.bed.matrix;
  const regions: readonly Region[] = rock ? [...REGIONS, 'bed'] : REGIONS;
  // On a straight cell the velocity's element holds all polynomials. On a curved one it keeps the divergence exact.
  const elements = [
    discontinuous(brezziDouglasMarini(degree), 2),
    brokenPolynomials(2, degree - 1),
    edgePolynomials(degree),
  ];
  const descriptions = [
    ...regions.flatMap((region) => elements.map((element) => ({ element, cells: cells[region] }))),
    { ...kind.unknowns(degree), cells: cells.fluid },
  ];
  // An element's degree sets that of a curved cell's map, which all must see alike.
  const space = createSpace(
    mesh,
    descriptions.map((field) => ({ ...field, element: { ...field.element, degree } })),
  );
  function fieldsOf(continuum: number): Pick<Continuum, 'velocity' | 'pressure' | 'edgePressure'> {
    const [velocity, pressure, edgePressure] = space.fields.slice(elements.length * continuum);
    return { velocity, pressure, edgePressure };
  }
  const [fluid, bed] = REGIONS.map((region, k): Continuum => {
    const inside = overCells(mesh, cells[region]);
    return { region, loads: loads[region], inside, around: aroundCells(inside), ...fieldsOf(k) };
  });
  const matrix = rock && { ...bed, ...rock, loads: { ...loads.bed, source: rock.source }, ...fieldsOf(2) };
  const edgeUnknowns = space.fields[space.fields.length - 1];
  const edgeVelocity = kind.vector(edgeUnknowns, fluid.velocity);
  return { ...coupled, problem, degree, space, continua: { fluid, bed }, matrix, kind, edgeUnknowns, edgeVelocity };
}

export const allContinua = ({ continua: { fluid, bed }, matrix }: HybridSetting): Continuum[] =>
  matrix ? [fluid, bed, matrix] : [fluid, bed];
