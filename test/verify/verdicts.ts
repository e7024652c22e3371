// The rankings and verdicts of `interstice validate`.
import { readdirSync } from 'node:fs';
import { validateCase } from '../../src/index.js';
import { readCase } from '../../src/input/case/read.js';
import { checksOf, knownMiss, type Check } from './check.js';

const { near, atMost, atLeast } = checksOf('consistency', 'Resolved flow');

/** A double lid over twenty columns of tilted ellipses. */
const LID = {
  domain: { x: [0, 1], y: [-0.5, 0.5], periodic: 'x' },
  fluid: { viscosity: 1 },
  bed: { cell: 'cells/ellipse.json', scale: 0.05, top: 0 },
  boundary: [{ side: 'top', velocity: ['sin(2*pi*x)', 0] }],
};
const QUICK = { method: 'fem', tol: 1e-3, calibrate: false, sections: [0.075] };

const entryOf = ({ laws }, name: string) => laws.find(({ law, calibrated }) => law === name && !calibrated);
const sizeOf = ({ errors }) => Math.hypot(errors.velocity, errors.pressure);

function ranksAbove(label: string, result, better: string, worse: string): Check {
  const lead = entryOf(result, worse).rank - entryOf(result, better).rank;
  return atLeast(`${label}: ranks by which ${better} leads ${worse}`, lead, 1);
}

export async function* rankings(): AsyncIterable<Check> {
  const result = await validateCase(LID, QUICK);
  const order = ['higher-order', 'generalized', 'beavers-joseph', 'forced-infiltration'];
  yield near('double lid: place of the higher-order law', result.laws.indexOf(entryOf(result, order[0])) + 1, 1);
  for (const [k, worse] of order.slice(1).entries()) yield ranksAbove('double lid', result, order[k], worse);

  const raised = await validateCase({ ...LID, interface: { offset: 0.18 } }, QUICK);
  const [higher, generalized] = order.map((law) => entryOf(raised, law).errors.velocity);
  yield atMost(
    "offset 0.18: the higher-order law's velocity error, over the generalized law's",
    higher / generalized,
    1 / 4,
  );

  const coarse = await validateCase(LID, { resolution: 160, calibrate: false, sections: [0.075] });
  const misses = coarse.laws.map((entry) => Math.abs(sizeOf(entry) - sizeOf(entryOf(result, entry.law))));
  yield atMost(
    "a coarse lattice: how far a law's error is from that by elements",
    Math.max(...misses),
    sizeOf(coarse.reference) + 2e-3,
  );
  const wrongClaims = coarse.laws.flatMap((a) =>
    coarse.laws.flatMap((b) =>
      ['velocity', 'pressure'].filter(
        (part) => a.ranks[part] === 1 && b.ranks[part] > 1 && entryOf(result, b.law).ranks[part] === 1,
      ),
    ),
  );
  yield near('a coarse lattice: laws that it puts behind, and elements first', wrongClaims.length, 0);

  const cavity = {
    ...LID,
    domain: { x: [0, 1], y: [-0.3, 1] },
    bed: { ...LID.bed, scale: 0.1 },
    boundary: [{ side: 'top', velocity: [1, 0] }],
  };
  yield ranksAbove('a lid with corners', await validateCase(cavity, QUICK), 'generalized', 'beavers-joseph');

  const along = {
    domain: { x: [0, 0.3], y: [-0.5, 0.5], periodic: 'x' },
    fluid: { viscosity: 1, force: [1, 0] },
    bed: { ...cavity.bed, force: [1, 0] },
    method: { degree: 2, resolution: 4 },
  };
  const { reference } = await validateCase(along, {
    ...QUICK,
    averaging: 'ensemble',
    members: 4,
    sections: [0.1, 0.125],
  });
  const [first, second] = reference.sections.map(({ u }) => u);
  const ripple = Math.max(...first.map((u, k) => Math.abs(u - second[k]))) / Math.max(...first);
  yield atMost("the ripple along the bed that an ensemble's mean keeps", ripple, 1e-4);
}

async function isValidatable(file: string): Promise<boolean> {
  const { beds, time, fluid } = (await readCase(file)).flowCase;
  return beds.some(({ kind }) => kind === 'cell') && !time && !fluid.rheology;
}

export async function* exampleVerdicts(): AsyncIterable<Check> {
  for (const name of readdirSync('examples').filter((file) => file.endsWith('.yaml'))) {
    if (!(await isValidatable(`examples/${name}`))) continue;
    const result = await validateCase(`examples/${name}`);
    yield near(`${name}: exit code`, result.converged ? 0 : 3, 0);
    const { law, undecided } = result.verdict;
    const decided = near(`${name}: laws that the verdict cannot tell from ${law}`, undecided.length, 0);
    yield name === 't-shaped.yaml'
      ? knownMiss(decided, [1, 1], 'a reference of its size is not refined, and its pressure is known to 2e-3')
      : decided;
    if (name.startsWith('double-lid')) yield ranksAbove(name, result, 'generalized', 'jaeger-mikelic');
  }
}
