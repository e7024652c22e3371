// One flow for every scheme. It has no divergence, and on the interface neither its flux nor its slip is zero.
import { readCase } from '../../src/input/case/read.js';
import { Problem } from '../../src/macro/problem.js';
import type { Scheme } from '../../src/macro/schemes/scheme.js';
import { SCHEMES } from '../../src/macro/schemes/schemes.js';
import { BOX, FORM, LAW_CASES, manufactured } from '../macro/law-cases.js';
import { ExactFlow } from '../manufactured/exact.js';

const { viscosity } = BOX.fluid;
const [[a, b], [c, d]] = FORM.permeability as number[][];
const [u, v] = ['3*sin(2*x + 1)*cos(3*y + 0.5)', '(-2*cos(2*x + 1)*sin(3*y + 0.5))'];
const pressure = 'cos(pi*x)*exp(2*y)';
const slope = ['-pi*sin(pi*x)*exp(2*y)', `2*${pressure}`];
const drag = [`${d}*${u} - ${b}*${v}`, `${a}*${v} - ${c}*${u}`].map((sum) => `${viscosity / (a * d - b * c)}*(${sum})`);

/** The bed's force makes its velocity and pressure continue the fluid's. So a Brinkman bed can carry the same flow. */
const COMMON = {
  ...FORM,
  velocity: [u, v],
  pressure,
  bedPressure: pressure,
  bedForce: slope.map((part, axis) => `${part} + ${drag[axis]}`),
};

async function overBrinkmanBed() {
  const viscous = [u, v].map((part) => `${13 * viscosity}*${part}`);
  const { flowCase } = await readCase({
    domain: BOX.domain,
    fluid: { viscosity, force: slope.map((part, axis) => `${part} + ${viscous[axis]}`) },
    bed: {
      model: 'brinkman',
      permeability: FORM.permeability,
      top: 0,
      force: COMMON.bedForce.map((part, axis) => `${part} + ${viscous[axis]}`),
    },
    boundary: [
      ...['top', 'left', 'bottom'].map((side) => ({ side, velocity: [u, v] })),
      {
        side: 'right',
        traction: [
          `${6 * viscosity}*cos(2*x + 1)*cos(3*y + 0.5) - ${pressure}`,
          `${4 * viscosity}*sin(2*x + 1)*sin(3*y + 0.5)`,
        ],
      },
    ],
  });
  return Object.assign(new Problem(flowCase, undefined), { exact: new ExactFlow(COMMON, viscosity, 'gradient') });
}

/** Under the generalized law with a full tensor; or over a Brinkman bed, for a scheme that takes no other. */
export async function commonProblem(scheme: string) {
  if ((SCHEMES[scheme] as Scheme).lacks?.includes('darcy')) return overBrinkmanBed();
  const problem = await manufactured(LAW_CASES[0], BOX, COMMON);
  // The law's data hold on the interface alone, and msfem asks for the law in the squares below it.
  const fluxesAt = problem.fluxesAt.bind(problem);
  return Object.assign(problem, { fluxesAt: ([x], normal) => fluxesAt([x, 0], normal) });
}
