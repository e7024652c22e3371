import { overCells } from '../../../fem/domains.js';
import { term, type WeakForm } from '../../../fem/forms.js';
import { grad, strain, times, value, type Operator } from '../../../fem/operators.js';
import type { Field } from '../../../fem/space.js';
import { stokesLoads, stokesTerms, type StokesFields } from '../../../fem/stokes.js';
import { layerDrag } from '../../../model/layer.js';
import type { Problem, OnMesh } from '../../problem.js';

/** −∇·T = f and ∇·v = s, within the fluid's cells. */
export function stokesForm(setting: OnMesh & StokesFields): WeakForm {
  const { flowCase, stress } = setting.problem;
  const fluid = overCells(setting.mesh, setting.cells.fluid);
  const [v, drag] = [value(setting.velocity), layerDrag(flowCase)];
  return {
    terms: [
      ...stokesTerms(fluid, setting, flowCase.fluid.viscosity, stress),
      ...(drag ? [term(fluid, v, v, drag)] : []), // 12μ (v, w)/h², in a layer
    ],
    loads: stokesLoads(fluid, setting, flowCase.loads),
  };
}

/** The viscous part of T over the viscosity: ∇v or 2Dv. */
export function viscousRate({ stress }: Problem, velocity: Field): Operator {
  return stress === 'gradient' ? grad(velocity) : times(2, strain(velocity));
}
