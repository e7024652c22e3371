// A solute on a flow in time. Ervin et al. (2017) state the method for such a flow, but test it on a steady one, so the
// expected values here are closed forms.
import { solveCase } from '../../src/index.js';
import { checksOfPaper, type Check } from '../verify/check.js';
import { channel, column } from './cases.js';

const { closedForm, consistency } = checksOfPaper('Ervin et al. (2017)');
const { PI, cos, exp, sqrt, log2, abs, max } = Math;
const [D, WIDTH] = [0.01, 0.02];

/** The plug flow 0.3 + sin(2πt), which turns back for a while, carries a Gaussian cloud across the interface. */
export function tide(steps: number, method = {}, solute = {}) {
  const medium = { diffusivity: D, initial: `exp(-(y + 0.2)^2 / ${WIDTH})` };
  const flow = column({ fluid: medium, bed: { ...medium, porosity: 1 }, method: { degree: 3, ...solute } }, method);
  return {
    ...flow,
    fluid: { viscosity: 1, density: 1 },
    boundary: flow.boundary.with(0, { side: 'bottom', flux: '-0.3 - sin(2*pi*t)' } as never),
    time: { end: 1, step: 1 / steps },
  };
}

export function cloud(y: number, t: number): number {
  const [centre, width] = [-0.2 + 0.3 * t + (1 - cos(2 * PI * t)) / (2 * PI), WIDTH + 4 * D * t];
  return sqrt(WIDTH / width) * exp(-((y - centre) ** 2) / width);
}

/** The error of each reading at each probe, and its estimate. */
export async function tideErrors(description) {
  const { times, probes } = (await solveCase(description)).transport;
  return probes.flatMap(({ at, concentration: { value, error } }) =>
    times.map((t, k) => ({ error: abs(value[k] - cloud(at[1], t)), estimate: error?.[k] })),
  );
}

/** A bed that stores fluid as the pressure at the outlet swings. All the fluid has the concentration 1. */
export function swelling(resolution: number) {
  const media = { fluid: { diffusivity: 0.02, initial: 1 }, bed: { diffusivity: 0.01, porosity: 0.4, initial: 1 } };
  const boundary = ['inlet', 'outlet'].map((name) => ({ name, inflow: 1 }));
  const flow = channel({ ...media, boundary, time: undefined }, { resolution });
  return {
    ...flow,
    fluid: { viscosity: 1, density: 1 },
    bed: { ...flow.bed, storage: 0.01 },
    boundary: [
      { name: 'inlet', side: 'left', range: [0, 0.5], velocity: ['24*y*(0.5 - y)*sin(t)', 0] },
      { name: 'outlet', side: 'right', range: [0, 0.5], pressure: '10*t' },
    ],
    time: { end: 1, step: 0.2 },
  };
}

export async function* flowInTimeChecks(): AsyncIterable<Check> {
  const worst = async (steps: number) => {
    const errors = await tideErrors(tide(steps, { resolution: 2, estimate: false }, { degree: 4 }));
    return max(...errors.map(({ error }) => error));
  };
  yield closedForm.within(
    'a cloud in a tide, BDF2: order in time',
    log2((await worst(100)) / (await worst(200))),
    2,
    0.2,
  );

  // The estimate can halve this grid. It would have to refine that of a narrow column.
  const errors = await tideErrors({ ...tide(24, { resolution: 4 }), domain: { x: [0, 0.5], y: [-1, 1] } });
  const ratio = max(...errors.map(({ error, estimate }) => error / estimate));
  yield closedForm.atMost('a cloud in a tide: largest error over its estimate', ratio, 1);

  const { transport } = await solveCase(swelling(12));
  const departure = max(...transport.range.map((extreme) => abs(extreme - 1)));
  yield consistency.atMost('a bed that stores fluid: departure from a uniform concentration', departure, 0.02);
  yield consistency.atMost('a bed that stores fluid: defect of the balance', transport.massDefect, 1e-3);
}
