// Gives each shape of a cell its conductivity.
import { OptionError } from '../../base/option-names.js';
import { shown, unknownWord } from '../../io/schema.js';
import type { PhaseConductivity } from '../../offline/more-coefficients.js';

/** A shape has a conductivity of its own, or else that of its phase, which is "solid" by default. */
export function shapeConductivities(
  given: PhaseConductivity[],
  solids: readonly { phase?: string; conductivity?: number }[],
): { pore: number; solids: number[] } {
  const phaseOf = ({ phase = 'solid' }: (typeof solids)[number]): string => phase;
  const phases = [...new Set(['pore', ...solids.filter((shape) => shape.conductivity === undefined).map(phaseOf)])];
  const unknown = given.find(({ phase }) => !phases.includes(phase));
  if (unknown) throw new OptionError('conductivity', `${unknownWord('phase', unknown.phase, phases)}.`);
  function conductivityOf(name: string): number {
    const entry = given.find(({ phase }) => phase === name);
    if (!entry)
      throw new OptionError('conductivity', `the phase ${shown(name)} has none. Add it, with 0 for an insulator.`);
    return entry.conductivity;
  }
  return {
    pore: conductivityOf('pore'),
    solids: solids.map((shape) => shape.conductivity ?? conductivityOf(phaseOf(shape))),
  };
}
