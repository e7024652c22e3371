// The transport equation in one region. Convection is written in its skew form (Ervin et al., 2017), so a step is
// stable on any velocity. It conserves the solute as well as the velocity conserves the fluid.
import { memo } from '../../base/memo.js';
import { acrossFacets, overCells, overFacets, type Domain } from '../../fem/domains.js';
import { load, term, type Load, type Term } from '../../fem/forms.js';
import {
  along,
  grad,
  jump,
  normal,
  sharing,
  transformed,
  value,
  type Coefficient,
  type QuadraturePoint,
} from '../../fem/operators.js';
import type { Region } from '../../model/case.js';
import { dot } from '../../linalg/vector.js';
import { diameter, type Cell } from '../../mesh/mesh.js';
import { chordOf, REGIONS } from '../meshes/coupled-mesh.js';
import type { Setting } from './setting.js';

/** The weight of the jumps of the gradient, which falls with the degree as k^−3.5 (Burman and Ern, 2007). */
const EDGE_WEIGHT = 0.05;

export const cellsOf = ({ mesh, cells }: Setting, region: Region): Domain => overCells(mesh, cells[region]);

/** The rate at which a unit of concentration is lost: by decay, and with fluid that is drawn off. */
export function removalRate({ media, carrier }: Setting, region: Region): Coefficient {
  const { porosity, decay = 0 } = media[region];
  const divergence = carrier.divergence[region];
  return divergence ? ({ x }) => porosity * decay + Math.max(0, -divergence(x)) : porosity * decay;
}

/** (D∇c, ∇v) */
function spreadingTerms(
  setting: Setting,
  region: Region,
  velocity: (point: QuadraturePoint) => number[],
  u: Coefficient[],
): Term[] {
  const { porosity, diffusivity, dispersivity, dispersion } = setting.media[region];
  const [cells, gradient] = [cellsOf(setting, region), grad(setting.fields[region])];
  if (dispersion) {
    const tensor = sharing((point) => dispersion.at(velocity(point)));
    const entries = u.flatMap((_, i) =>
      u.map(
        (_, j): Coefficient =>
          (point) =>
            tensor(point)[i][j],
      ),
    );
    return [term(cells, transformed(entries, gradient), gradient)];
  }
  const diffusion = term(cells, gradient, gradient, porosity * diffusivity);
  if (!dispersivity) return [diffusion];
  const [lengthwise, crosswise] = dispersivity;
  const speed = sharing((point) => Math.hypot(...velocity(point)));
  const carried = along(gradient, u);
  return [
    diffusion,
    term(cells, gradient, gradient, (point) => crosswise * speed(point)),
    term(cells, carried, carried, (point) => (lengthwise - crosswise) / (speed(point) || Infinity)),
  ];
}

/** (D∇c, ∇v) + ½(u·∇c, v) − ½(c, u·∇v) + ((½∇·u + removal + storing) c, v), with ∇·u = source − storing */
function cellTerms(setting: Setting, region: Region): Term[] {
  const { mesh, carrier, fields } = setting;
  const [cells, c, gradient] = [cellsOf(setting, region), value(fields[region]), grad(fields[region])];
  const velocity = sharing(({ x }) => carrier.velocity(x, region));
  const u = Array.from(
    { length: mesh.dimension },
    (_, axis): Coefficient =>
      (point) =>
        velocity(point)[axis],
  );
  const carried = along(gradient, u);
  const terms = [
    ...spreadingTerms(setting, region, velocity, u),
    term(cells, carried, c, 0.5),
    term(cells, c, carried, -0.5),
    term(cells, c, c, removalRate(setting, region)),
  ];
  const divergence = carrier.divergence[region];
  if (divergence) terms.push(term(cells, c, c, ({ x }) => divergence(x) / 2));
  const { storing } = carrier;
  if (storing && region === 'bed') terms.push(term(cells, c, c, ({ x }) => storing(x) / 2));
  return terms;
}

/** γ h² |u·n| [∂ₙc][∂ₙv] damps the wiggles of a front (Burman and Hansbo, 2004). It is zero where diffusion does that. */
function edgeTerm({ mesh, carrier, fields, media }: Setting, region: Region): Term {
  const { porosity, diffusivity } = media[region];
  const { degree } = fields[region].element;
  const weights = new Map<Cell, number[]>();
  const pairs = mesh.interiorFacets().filter((pair) => {
    if (pair.some(({ cell }) => mesh.cells[cell].region !== region)) return false;
    const [cell, chord] = [mesh.cells[pair[0].cell], chordOf(mesh, pair[0])];
    const [h, crossing] = [diameter(cell), Math.abs(dot(carrier.velocity(chord.middle, region), chord.normal))];
    const excess = crossing - (2 * degree * porosity * diffusivity) / h;
    memo(weights, cell, () => [])[pair[0].index] = (EDGE_WEIGHT / degree ** 3.5) * h ** 2 * excess;
    return excess > 0;
  });
  const kink = jump(along(grad(fields[region]), normal(mesh.dimension)));
  const edges = { ...acrossFacets(mesh, pairs), ruleDegree: 2 * (degree - 1) };
  return term(edges, kink, kink, ({ cell, facet = 0 }) => weights.get(cell)?.[facet] ?? 0);
}

/** A function of u·n and the place, on a piece of the boundary. */
function onPiece(
  { mesh, pieces, carrier }: Setting,
  piece: number,
  region: Region,
  of: (leaving: number, x: readonly number[]) => number,
): [Domain, Coefficient] {
  return [overFacets(mesh, pieces[piece][region]), ({ x, normal: n }) => of(carrier.leaving(x, n, region, piece), x)];
}

/** The flux out is (u·n)⁺ c + (u·n)⁻ c_in, of which the skew form already holds ½ u·n c. */
export function steadyTerms(setting: Setting, region: Region): Term[] {
  const c = value(setting.fields[region]);
  const open = setting.pieces.map((_, piece) => {
    const [facets, weight] = onPiece(setting, piece, region, (leaving) => Math.abs(leaving) / 2);
    return term(facets, c, c, weight);
  });
  return [...cellTerms(setting, region), edgeTerm(setting, region), ...open];
}

/** ∫ of(u·n, x) v over a piece. */
export function pieceLoads(setting: Setting, piece: number, of: Parameters<typeof onPiece>[3]): Load[] {
  return REGIONS.map((region) => {
    const [facets, weight] = onPiece(setting, piece, region, of);
    return load(facets, value(setting.fields[region]), [weight]);
  });
}

/** ∫ weight × v over each region that has a weight. */
export function cellLoads(setting: Setting, weightIn: (region: Region) => Coefficient | undefined): Load[] {
  return REGIONS.map((region) =>
    load(cellsOf(setting, region), value(setting.fields[region]), [weightIn(region) ?? 0]),
  );
}
