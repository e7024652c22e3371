// The law gives n·Tn and v_pm·n on the faces of the interface, and τ·Tn at its nodes.
import { STATES, type Flux, type State } from '../../laws/fluxes.js';
import type { Problem } from '../../problem.js';
import type { Layout } from './layout.js';
import { combination, difference, single, type Equations, type Product, type Stencil } from './stencils.js';

type States = Record<State, Stencil>;

const UP = [0, 1];

/** The states that lie on a face, or are taken across it. */
function ownStates(layout: Layout, column: number, line: number): Omit<States, 'bedPressureSlope'> {
  const [left, right] = [column, column + 1].map((node) => layout.borderVelocity(0, node, line));
  const [near, far] = [line, line + 1].map((row) => single(layout.pressure(0, column, row)));
  const hasFar = layout.region(0, column, line + 1) === 'fluid';
  const reach = hasFar ? layout.width(1, line) / (layout.width(1, line) + layout.width(1, line + 1)) : 0;
  return {
    normalVelocity: single(layout.velocity(1, line, column)),
    bedPressure: single(layout.borderPressure(1, line, column)),
    slip: combination(0.5, single(left), 0.5, single(right)),
    slipDivergence: difference(left, right, layout.width(0, column)),
    fluidPressure: hasFar ? combination(1 + reach, near, -reach, far) : near,
  };
}

/** Linear through the two nearest faces: one on each side of the node, or at an end both on one side. */
function nodeStates(layout: Layout, node: number, line: number): States {
  const isFace = (column: number): boolean =>
    layout.region(0, column, line - 1) === 'bed' && layout.region(0, column, line) === 'fluid';
  const slip = single(layout.borderVelocity(0, node, line));
  const first = isFace(node - 1) ? node - (isFace(node) ? 1 : 2) : node;
  if (!isFace(first) || !isFace(first + 1))
    return { ...ownStates(layout, isFace(node) ? node : node - 1, line), slip, bedPressureSlope: [] };

  const [width, nextWidth] = [layout.width(0, first), layout.width(0, first + 1)];
  const distance = (width + nextWidth) / 2;
  const fraction = [-width / 2, width / 2, width / 2 + nextWidth][node - first] / distance;
  const [a, b] = [first, first + 1].map((column) => ownStates(layout, column, line));
  const between = (state: keyof typeof a): Stencil => combination(1 - fraction, a[state], fraction, b[state]);
  return {
    slip,
    slipDivergence: between('slipDivergence'),
    normalVelocity: between('normalVelocity'),
    fluidPressure: between('fluidPressure'),
    bedPressure: between('bedPressure'),
    bedPressureSlope: combination(-1 / distance, a.bedPressure, 1 / distance, b.bedPressure),
  };
}

export function addInterface(equations: Equations, layout: Layout, problem: Problem): void {
  /** The equation of `unknown` gains weight × flux. */
  function addFlux(name: Flux, point: number[], states: States, unknown: number, weight: number): void {
    const flux = problem.fluxesAt(point, UP)[name];
    const products = STATES.map((state): Product => [weight * flux[state][0][0], states[state], single(unknown)]);
    const present = products.filter(([factor]) => factor !== 0);
    if (present.length > 0) equations.add(point, present, false);
    equations.load[unknown] -= weight * flux.constant[0][0];
  }

  for (const [column, line] of layout.interface) {
    const width = layout.width(0, column);
    const [left, right] = [column, column + 1].map((node) => {
      const states = nodeStates(layout, node, line);
      addFlux('shear', layout.point(0, node, line, 0), states, layout.borderVelocity(0, node, line), width / 2);
      return states.bedPressureSlope;
    });

    const point = layout.point(1, line, column, 0.5);
    const states = { ...ownStates(layout, column, line), bedPressureSlope: combination(0.5, left, 0.5, right) };
    addFlux('normalStress', point, states, layout.velocity(1, line, column), width);
    addFlux('bedNormalVelocity', point, states, layout.borderPressure(1, line, column), -width);
  }
}
