// An inlet with a given rate takes the developed profile: the flow along an endless channel that has the inlet for its
// section. Under a unit pressure gradient its speed u is n·Kn/μ in a Darcy bed, and elsewhere obeys
//   −∇·(μ∇u) + drag u = 1,
// where the drag is that of a Brinkman bed or of a layer's walls. It is solved on the inlet's own facets, at the degree of
// the flow, so the rate is met exactly.
import { memo } from '../../base/memo.js';
import { assemble, assembleSum, integrate } from '../../fem/assemble.js';
import { CellMap } from '../../fem/cell-map.js';
import { overFacets } from '../../fem/domains.js';
import { polynomials } from '../../fem/elements.js';
import { locator, valueAt } from '../../fem/evaluate.js';
import { load, term } from '../../fem/forms.js';
import { alongTangents, grad, value, type QuadraturePoint } from '../../fem/operators.js';
import { simplexRule } from '../../fem/quadrature.js';
import { createSpace, type Field as ElementField } from '../../fem/space.js';
import { sweptLength } from '../../geometry/sweep.js';
import type { Workspace } from '../../kernels/dense.js';
import { BlockMatrix, type Block } from '../../linalg/block-matrix.js';
import { Constraints } from '../../linalg/constraints.js';
import { applied, squareMatrix, type Matrix, type Vector } from '../../linalg/small-matrix.js';
import { directSolve } from '../../linalg/direct/constrained.js';
import { dot, total } from '../../linalg/vector.js';
import { centroid, Mesh, tangentsOf, type Cell, type Facet } from '../../mesh/mesh.js';
import { ridgesOf, type Ridge } from '../../mesh/ridges.js';
import type { BoundaryPiece, Field } from '../../model/case.js';
import { caseError } from '../case-error.js';
import { bedNumber, chordOf, type CoupledMesh } from '../meshes/coupled-mesh.js';
import type { Problem } from '../problem.js';
import type { SchemeSettings } from '../schemes/scheme.js';
import { withBrinkmanAsFluid } from './brinkman.js';
import { layerDrag } from '../../model/layer.js';

/** A surface runs along the channel if the cosine between its normal and the inlet's is below this. */
const ALONG_CHANNEL = 0.5;

/** What the inlet meets on its border. `facet` belongs to the surface that it meets. */
interface Border extends Ridge {
  surface: { kind: 'wall' | 'slip' | 'interface'; facet: Facet };
}

const permeabilityAlong = (K: readonly number[], direction: Vector): number =>
  dot(direction, applied(squareMatrix(K), direction));

/** `sorted` counts the Brinkman beds as fluid. */
function bordersOf({ flowCase }: Problem, sorted: CoupledMesh, piece: number): Border[] {
  const { mesh, pieces, walls, axis = [] } = sorted;
  const surfaces = new Map<string, Border['surface']>();
  function note(kind: Border['surface']['kind'], facets: readonly Facet[]): void {
    for (const facet of facets) for (const ridge of ridgesOf(mesh, facet)) surfaces.set(ridge.key, { kind, facet });
  }
  note(
    'interface',
    sorted.interface.map(([bedSide]) => bedSide),
  );
  note('slip', axis);
  flowCase.boundary.forEach(({ condition }, k) => {
    if (k !== piece) note(condition.kind === 'slip' ? 'slip' : 'wall', pieces[k].fluid);
  });
  note('wall', walls.fluid);

  return pieces[piece].fluid
    .flatMap((facet) => ridgesOf(mesh, facet))
    .flatMap((ridge) => {
      const surface = surfaces.get(ridge.key);
      if (!surface) return [];
      const cosine = dot(chordOf(mesh, ridge.facet).normal, chordOf(mesh, surface.facet).normal);
      return { ...ridge, surface: Math.abs(cosine) < ALONG_CHANNEL ? surface : { ...surface, kind: 'wall' as const } };
    });
}

/** On an interface the law gives the shear as friction × u − drive. This adds ⟨drive, w⟩, and returns ⟨friction u, w⟩. */
function frictionBlock(
  workspace: Workspace,
  problem: Problem,
  speed: ElementField,
  border: Border,
  loads: Float64Array,
): Block {
  const { mesh, element } = speed;
  const { facet, vertices, surface } = border;
  const cell = mesh.cells[facet.cell];
  const { normal } = chordOf(mesh, surface.facet);
  const downstream = applied(tangentsOf(normal), chordOf(mesh, facet).normal);
  const along = (factor: Matrix): number => dot(downstream, applied(factor, downstream));

  const modes = element.modes.length;
  const unknowns = workspace.scratch(Int32Array, modes);
  speed.writeUnknowns(facet.cell, 0, unknowns, 0);
  const values = workspace.zeros(Float64Array, modes * modes);
  const rule = simplexRule(vertices.length - 1, 2 * element.degree);
  const points = rule.points.map((within) => cell.corners.map((_, vertex) => within[vertices.indexOf(vertex)] ?? 0));
  const table = element.tabulate(points);
  const map = new CellMap(points, element.degree);
  map.moveTo(cell);
  points.forEach((_, q) => {
    const x = [...map.positions.subarray(mesh.dimension * q, mesh.dimension * (q + 1))];
    const length = vertices.length > 1 ? Math.hypot(...map.edgeTangent(q, vertices)) : 1;
    const { shear } = problem.fluxesAt(x, normal, bedNumber(mesh, surface.facet));
    const weight = rule.weights[q] * length * sweptLength(mesh.sweep, x);
    const [friction, drive] = [weight * along(shear.slip), weight * along(shear.bedPressureSlope)];
    const basis = table.subarray(modes * q, modes * (q + 1));
    basis.forEach((test, i) => {
      loads[unknowns[i]] += drive * test;
      basis.forEach((trial, j) => (values[i + modes * j] += friction * test * trial));
    });
  });
  return { unknowns, values, position: centroid(cell), symmetric: true };
}

/** u vanishes at the walls. So do the modes of the inlet's cells that have no part on the inlet. */
function sectionConstraints(speed: ElementField, facets: readonly Facet[], borders: readonly Border[]): Constraints {
  const constraints = new Constraints(speed.end);
  constraints.fixed.fill(1);
  for (const unknown of speed.unknownsOn(facets)) constraints.fixed[unknown] = 0;
  for (const { facet, vertices } of borders.filter(({ surface }) => surface.kind === 'wall')) {
    speed.element.modes.forEach(({ owner }, mode) => {
      if (owner.every((vertex) => vertices.includes(vertex))) constraints.fix(speed.unknown(facet.cell, mode), 0);
    });
  }
  return constraints;
}

/** The speed under a unit gradient, which is undefined off this part of the inlet, and the flux that it carries. */
interface Section {
  speedAt(point: ArrayLike<number>): number | undefined;
  flux: number;
}

/** Returns a function that finds a point among the cells of some facets. It gives the facet's place in their list. */
function locatorOn(
  mesh: Mesh,
  facets: readonly Facet[],
  degree: number,
): (point: ArrayLike<number>) => ReturnType<ReturnType<typeof locator>> {
  if (facets.length === 0) return () => undefined;
  const cells = facets.map(({ cell }) => ({ ...mesh.cells[cell], region: 'inlet' }));
  const locate = locator(new Mesh(mesh.dimension, cells), degree);
  return (point) => locate(point, 'inlet');
}

/** The part of an inlet on which the velocity lives. */
function viscousSection(
  workspace: Workspace,
  problem: Problem,
  sorted: CoupledMesh,
  piece: number,
  degree: number,
): Section {
  const { flowCase, beds, size } = problem;
  const { mesh } = sorted;
  const facets = sorted.pieces[piece].fluid;
  if (facets.length === 0) return { speedAt: () => undefined, flux: 0 };
  const { viscosity } = flowCase.fluid;
  const borders = bordersOf(problem, sorted, piece);
  // With nothing to hold it back the flow is uniform, which any uniform drag gives.
  const isFree =
    borders.every(({ surface }) => surface.kind === 'slip') &&
    facets.every(({ cell }) => mesh.cells[cell].region === 'fluid');
  const fluidDrag = layerDrag(flowCase) || (isFree ? viscosity / size ** 2 : 0);
  const bedOf = ({ region, bed = 0 }: Cell): Problem['beds'][number] | undefined =>
    region === 'bed' ? beds[bed] : undefined;
  function dragAt({ x, normal, cell }: QuadraturePoint): number {
    const bed = bedOf(cell);
    return bed ? viscosity / permeabilityAlong(bed.permeability(x), normal) : fluidDrag;
  }

  const space = createSpace(mesh, [
    { element: polynomials(mesh.dimension, degree), cells: facets.map(({ cell }) => cell) },
  ]);
  const [speed] = space.fields;
  const [inlet, u, slope] = [overFacets(mesh, facets), value(speed), alongTangents(grad(speed))];
  const { blocks } = assemble(workspace, space, [
    term(inlet, slope, slope, ({ cell }) => bedOf(cell)?.effectiveViscosity ?? viscosity),
    term(inlet, u, u, dragAt),
  ]);
  const areas = assembleSum(workspace, space, [load(inlet, u, [1])]);
  const loads = workspace.copy(Float64Array, areas);
  const frictions = borders
    .filter(({ surface }) => surface.kind === 'interface')
    .map((border) => frictionBlock(workspace, problem, speed, border, loads));
  const matrix = new BlockMatrix(workspace, space.size, blocks.concat(frictions), true);
  const constraints = sectionConstraints(speed, facets, borders);
  const values = directSolve(matrix, constraints)(loads, constraints.given).slice();

  const locate = locatorOn(mesh, facets, degree);
  return {
    flux: dot(areas, values),
    speedAt(point) {
      const location = locate(point);
      return location && valueAt(speed, values, { ...location, cell: facets[location.cell].cell });
    },
  };
}

/** The part of an inlet that lies in Darcy beds. */
function darcySection(
  workspace: Workspace,
  { flowCase, beds }: Problem,
  mesh: Mesh,
  facets: Facet[],
  degree: number,
): Section {
  const locate = locatorOn(mesh, facets, degree);
  const normals = new Map<Facet, Vector>();
  function speedAt(point: ArrayLike<number>): number | undefined {
    const facet = facets[locate(point)?.cell ?? -1];
    if (!facet) return undefined;
    const normal = memo(normals, facet, () => chordOf(mesh, facet).normal);
    return permeabilityAlong(beds[bedNumber(mesh, facet)].permeability(point), normal) / flowCase.fluid.viscosity;
  }
  // The flow integrates its data by the same rule.
  const inlet = { ...overFacets(mesh, facets), ruleDegree: 2 * degree + 2 };
  return { speedAt, flux: total(integrate(workspace, inlet, ({ x }) => speedAt(x) ?? 0)) };
}

/** The problem in which each inlet with a rate gives its flux at each point, for one mesh and degree. */
export function withDevelopedInflows(
  workspace: Workspace,
  problem: Problem,
  { resolution, degree }: SchemeSettings,
): Problem {
  const { flowCase, beds } = problem;
  if (!flowCase.boundary.some(({ rate }) => rate)) return problem;
  const sorted = withBrinkmanAsFluid(problem.meshAt(resolution), beds);
  const boundary = flowCase.boundary.map(({ rate, ...given }, piece): BoundaryPiece => {
    if (!rate) return given;
    const [viscous, darcy] = workspace.scope(() => [
      viscousSection(workspace, problem, sorted, piece, degree),
      darcySection(workspace, problem, sorted.mesh, sorted.pieces[piece].bed, degree),
    ]);
    const carried = viscous.flux + darcy.flux;
    if (!(carried > 0))
      throw caseError(flowCase, `boundary[${piece}].rate`, 'no flow can cross this piece. Move it, or give its flux');
    const flux: Field = (x, time) => (-rate(x, time) * (viscous.speedAt(x) ?? darcy.speedAt(x) ?? 0)) / carried;
    return { ...given, condition: { kind: 'flux', flux } };
  });
  return problem.withData({ ...flowCase, boundary });
}
