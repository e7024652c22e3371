// How often the lattice's stated errors cover the true ones, on beds that its margins were not fitted on. They were
// fitted on the set 'fit' of the same kinds.
import { resolveCase } from '../../src/index.js';
import { BED_KINDS, seededBed } from '../pore/seeded-beds.js';
import { checksOf, type Check } from './check.js';

const BEDS_PER_KIND = 6;
const elements = checksOf('consistency', 'Elements on the same pores');

/** At each probe in the fluid, the true errors of the velocity and of the pressure, and the stated ones. */
export function probeErrorsAgainst(lattice, reference) {
  return lattice.probes.flatMap(({ velocity, pressure, error }, k: number) => {
    const exact = reference.probes[k];
    if (!error || exact.pressure === null) return [];
    return {
      speed: Math.hypot(...exact.velocity),
      velocity: Math.hypot(...velocity.map((part: number, axis: number) => part - exact.velocity[axis])),
      pressure: Math.abs(pressure - exact.pressure),
      stated: error,
    };
  });
}
type ProbeErrors = ReturnType<typeof probeErrorsAgainst>;

export const coveredFraction = (probes: ProbeErrors): number =>
  probes.filter(({ velocity, pressure, stated }) => velocity <= stated.velocity && pressure <= stated.pressure).length /
  probes.length;

export const meanVelocityError = (probes: ProbeErrors): number =>
  probes.reduce((sum, { velocity }) => sum + velocity, 0) / probes.reduce((sum, { speed }) => sum + speed, 0);

export async function* latticeErrors(): AsyncIterable<Check> {
  const [fractions, overStated]: number[][] = [[], []];
  for (const kind of Object.keys(BED_KINDS)) {
    const ofKind: ProbeErrors = [];
    for (let index = 0; index < BEDS_PER_KIND; index++) {
      const { description, resolution } = seededBed('test', kind, index);
      const lattice = await resolveCase(description as never, { resolution, threads: 1 });
      const probes = probeErrorsAgainst(lattice, await resolveCase(description as never, { method: 'fem', tol: 3e-4 }));
      ofKind.push(...probes);
      fractions.push(coveredFraction(probes));
      overStated.push(meanVelocityError(probes) / lattice.error.velocity);
    }
    yield elements.atLeast(`${kind}: the fraction of probes within their stated errors`, coveredFraction(ofKind), 0.95);
  }
  yield elements.atLeast(`the same fraction on the worst of ${fractions.length} beds`, Math.min(...fractions), 0.95);
  yield elements.atMost("the velocity's true mean error over the stated one, at worst", Math.max(...overStated), 1);
}
