// The lattice on whole dense beds: the three flows of Rybak et al. (2021), who resolved them with a lattice too, and
// the two examples whose throats are narrowest.
import { resolveCase, validateCase } from '../../src/index.js';
import { readCase } from '../../src/input/case/read.js';
import { evenPointsIn } from '../../src/pore/even-points.js';
import { checksOf, checksOfPaper, knownMiss, type Check } from './check.js';
import { coveredFraction, meanVelocityError, probeErrorsAgainst } from './lattice-errors.js';

const rybak = checksOfPaper('Rybak et al. (2021)');
const elements = checksOf('consistency', 'Elements on the same pores');
const ELEMENTS = { method: 'fem', tol: 1e-3 } as const;

/** An example, with its cell's path made relative to the project. */
async function example(name: string) {
  const { description } = await readCase(`examples/${name}.yaml`);
  const cell = (description.bed.cell as string).replace('../', '');
  return { ...description, bed: { ...description.bed, cell }, profiles: [] };
}

/** The case with probes all over some boxes, each given by its low and its high corner. */
const probedIn = (given, ...boxes: number[][][]) => ({
  ...given,
  probes: boxes.flatMap(([low, high]) => evenPointsIn({ low, high }, 900)),
});

/** The mean distance from elements of the velocities that a validation's reference has at its probes. */
async function distanceFromElements(given, { reference }): Promise<number> {
  const probes = reference.probes.map((probe) => ({ ...probe, error: probe.pressure !== null }));
  return meanVelocityError(probeErrorsAgainst({ probes }, await resolveCase(given, ELEMENTS)));
}

async function* lid(): AsyncIterable<Check> {
  // The probes lie where the laws differ, around the first rows of grains.
  const given = probedIn(await example('lid-driven-cavity'), [
    [0, -0.05],
    [1, 0.05],
  ]);
  const result = await validateCase(given, { resolution: 1000, threads: 1, averaging: 'none', sections: [0.5] });
  const { alpha, offset } = result.calibration;
  yield rybak.published.near('lattice: lid: best α', alpha.sections[0].u.value, 0.5, 0.2);
  yield rybak.published.near("lattice: lid: best offset from the grains' top", offset.sections[0].u.value, 0, 0.1);
  yield elements.atMost('lattice: lid: velocity near the interface', await distanceFromElements(given, result), 1e-2);
}

async function* infiltration(): AsyncIterable<Check> {
  const { calibration } = await validateCase('examples/forced-infiltration.yaml', {
    resolution: 1000,
    threads: 1,
    sections: [0.5],
  });
  const usual = calibration.alpha.curve.filter(({ value }) => value >= 0.1 && value <= 4);
  const [velocities, pressures] = [usual.map((at) => at.velocity), calibration.offset.curve.map((at) => at.pressure)];
  yield rybak.consistency.atMost(
    'lattice: infiltration: spread of the velocity error for α from 0.1 to 4',
    Math.max(...velocities) - Math.min(...velocities),
    0.01,
  );
  yield rybak.consistency.atLeast(
    'lattice: infiltration: the worst pressure error of the offsets, over the best',
    Math.max(...pressures) / Math.min(...pressures),
    5,
  );
}

async function* filtration(): AsyncIterable<Check> {
  const boundary = [
    { side: 'top', velocity: [0, '-0.2 * sin(pi * x)'] },
    { side: 'left', range: [0, 0.1], traction: [0, 0] },
    { side: 'right', range: [0, 0.5], traction: [0, 0] },
    { side: 'bottom', pressure: '-x' },
  ];
  const given = probedIn({ ...(await example('general-filtration')), boundary }, [
    [0, -0.5],
    [1, 0.5],
  ]);
  const result = await validateCase(given, { resolution: 640, threads: 1, sections: [0.2], calibrate: false });
  const entryOf = (name: string) => result.laws.find(({ law }) => law === name);
  const generalized = entryOf('generalized');
  for (const law of ['saffman', 'jaeger-mikelic']) {
    const { errors, sections } = entryOf(law);
    const name = `lattice: filtration: the error of ${law} over the generalized law's`;
    yield rybak.consistency.atLeast(`${name}, overall`, errors.velocity / generalized.errors.velocity, 2);
    const ratio = sections[0].errors.u / generalized.sections[0].errors.u;
    const check = rybak.consistency.atLeast(`${name}, for u at x = 0.2`, ratio, 2);
    const reason = "u is small there, and the lattice's first-order error at the outlets' corners hides the gap";
    yield law === 'saffman' ? check : knownMiss(check, [0.9, 2], reason);
  }
  yield elements.atMost('lattice: filtration: velocity', await distanceFromElements(given, result), 1e-2);
}

export async function* latticePaperFlows(): AsyncIterable<Check> {
  yield* lid();
  yield* infiltration();
  yield* filtration();
}

/** Solves a case by both methods, yields the rows that compare them, and returns the lattice's result. */
async function* againstElements(name: string, given) {
  const lattice = await resolveCase(given, { method: 'lbm', threads: 1 });
  const probes = probeErrorsAgainst(lattice, await resolveCase(given, ELEMENTS));
  yield elements.atMost(`lattice: ${name}: mean error of the velocity`, meanVelocityError(probes), 1e-2);
  yield elements.atLeast(`lattice: ${name}: probes within their stated errors`, coveredFraction(probes), 0.95);
  return lattice;
}

export async function* latticeDenseBeds(): AsyncIterable<Check> {
  const forced = probedIn(await example('forced-infiltration'), [
    [0, -0.5],
    [1, 1],
  ]);
  // Two throats, six cells apart. The flow between them is uniform, at 0.2/π.
  forced.probes.unshift([0.5, -0.111], [0.5, -0.411]);
  const [upper, lower] = (yield* againstElements('forced-infiltration', forced)).probes;
  const permeability = ((0.2 / Math.PI) * 0.3) / (upper.pressure - lower.pressure) / 0.05 ** 2;
  yield rybak.published.near(
    "lattice: infiltration: K₂₂ from the bed's fall of pressure",
    permeability,
    1.325e-4,
    0.01,
  );

  const channel = [
    [0, 0],
    [3, 0.5],
  ];
  const filter = [
    [0.5, -0.5],
    [2.5, 0],
  ];
  yield* againstElements('t-shaped', probedIn(await example('t-shaped'), channel, filter));
}
