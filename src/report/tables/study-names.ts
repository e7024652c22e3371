// The names and units by which a report shows the paths of a study: `permeability.mD.0.0` is "Permeability K₁₁ (mD)".
import { memo } from '../../base/memo.js';
import { defaultUnit, readQuantity } from '../../base/units.js';
import type { CaseDescription } from '../../input/case/schema.js';
import { hasWholeFluxes } from '../../input/case/sweep.js';
import { stepsOf } from '../../study/plan/paths.js';
import { SUBVOLUME_SIZE } from '../../study/plan/plan.js';
import type { Study } from '../../study/plan/read.js';
import { VariedKey } from '../../study/plan/units.js';
import { caseUnits, isInSI, type CaseUnits } from './case-units.js';
import { NO_UNIT, printedSymbol, subscripted, type ShownUnit } from './units.js';

export interface Named {
  name: string;
  unit: ShownUnit;
}

const WORDS: Record<string, string | undefined> = {
  alpha: 'Slip coefficient α',
  semiAxes: 'Semi-axis',
  scale: 'Cell size ℓ',
  tol: 'Tolerance',
  offset: 'Interface offset',
  top: 'Top of the bed',
  forchheimer: 'Forchheimer coefficient β',
};

/** The keys of a cell result, each with its name and the power of the cell unit that it is in. */
const CELL_KEYS: Record<string, [name: string, power: number] | undefined> = {
  permeability: ['Permeability K', 2],
  principal: ['Principal permeability k', 2],
  axialPermeability: ['Axial permeability K₃₃', 2],
  N: ['Slip coefficient N', 1],
  Ns: ['Pressure-jump coefficient Ns', 0],
  M: ['Interface permeability M', 2],
  alphaBJ: ['Beavers–Joseph coefficient α', 0],
  diffusivity: ['Relative diffusivity D', 0],
  dispersion: ['Relative dispersion D*', 0],
  conductivity: ['Conductivity σ', 0],
  formationFactor: ['Formation factor F', 0],
  tortuosity: ['Tortuosity τ', 0],
  forchheimer: ['Forchheimer coefficient β', -1],
  specificSurface: ['Specific surface', -1],
  poreSizes: ['Pore size', 1],
};

/** Steps that only lead to a number, and say nothing of it. */
const PLAIN_STEPS = ['value', 'm2', 'mD', 'options', 'constants'];

const isIndex = (step: string): boolean => /^\d+$/.test(step);
const counted = (step: string): string => (isIndex(step) ? String(Number(step) + 1) : step);
const spaced = (step: string): string =>
  step.replace(/(?<=[a-z])[A-Z](?=[a-z])/g, (letter) => ` ${letter.toLowerCase()}`);
const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** Any path in words, with lists counted from 1. */
function wholeName(steps: string[]): string {
  const telling = steps.filter((step) => !PLAIN_STEPS.includes(step) && step !== '*');
  return capitalised(telling.map((step) => spaced(counted(step))).join(' '));
}

/** The name of a path into the result of a cell. */
export function cellOutput(steps: string[], cellUnit: string): Named {
  const at = steps.findLastIndex((step) => Object.hasOwn(CELL_KEYS, step));
  const [name, power] = CELL_KEYS[steps[at]] ?? [];
  const rest = steps.slice(at + 1);
  const words = rest.filter((step) => !isIndex(step) && !PLAIN_STEPS.includes(step) && step !== '*');
  if (
    name === undefined ||
    words.some((word) => ['directions', 'misfit', 'range', 'peclet', 'fraction'].includes(word))
  )
    return { name: wholeName(steps), unit: NO_UNIT };
  // An index before the key, or before "value", numbers a point of a curve. Those at the end are components.
  const firstComponent = steps.findLastIndex((step) => !isIndex(step)) + 1;
  const components = subscripted(steps.slice(firstComponent).map(counted).join(''));
  const points = steps
    .slice(0, firstComponent)
    .filter(isIndex)
    .map((step) => `point ${counted(step)}`);
  const powers = { 2: `${cellUnit.replace('voxels', 'voxel')}²`, 1: cellUnit, [-1]: `1/${cellUnit.slice(0, -1)}` };
  const physical = rest.find((step) => step === 'm2' || step === 'mD');
  const symbol = physical ? printedSymbol(physical) : (powers[power as 1] ?? '');
  return { name: [name + components, ...words.map(spaced), ...points].join(', '), unit: { symbol, size: 1 } };
}

/** The name of a path into the result of a case. */
export function flowOutput(steps: string[], description: CaseDescription, units: CaseUnits, dimension?: number): Named {
  const [first, second, third] = steps;
  const isError = steps.includes('error');
  const named = (name: string, unit: ShownUnit): Named => ({ name: isError ? `${name}, error` : name, unit });
  const ofFlow = (key: string, component: string | undefined, place: string): Named => {
    if (key === 'velocity')
      return named(`Velocity${component ? ` ${'uvw'[Number(component)] ?? ''}` : ''}${place}`, units.velocity);
    return key === 'head' ? named(`Head${place}`, units.length) : named(`Pressure${place}`, units.pressure);
  };
  if (first === 'fields')
    return second === 'p' ? ofFlow('pressure', undefined, '') : ofFlow('velocity', String('uv'.indexOf(second)), '');
  const at = steps.findIndex((step) => ['velocity', 'pressure', 'head'].includes(step));
  if ((first === 'probes' || first === 'profiles') && at > 0) {
    const point = first === 'profiles' && isIndex(steps[3] ?? '') ? `, point ${counted(steps[3])}` : '';
    const which = second === '*' ? `the ${first}` : `${first.slice(0, -1)} ${counted(second)}${point}`;
    return ofFlow(
      steps[at],
      steps[at + 1],
      `${steps.includes('matrix') ? ' in the matrix' : ''} ${first === 'probes' ? 'at' : 'on'} ${which}`,
    );
  }
  if (first === 'fluxes' || first === 'massDefect') {
    const unit = units[hasWholeFluxes(description.domain, dimension) ? 'volume rate' : 'volume rate per depth'];
    if (second === 'boundary')
      return named(`Flux out through ${isIndex(third) ? 'boundary ' : ''}${counted(third)}`, unit);
    if (second === 'interface') return named('Flux out of the bed', unit);
    return { name: wholeName(first === 'fluxes' ? steps.slice(1) : steps), unit };
  }
  if (first === 'laws' && third === 'errors')
    return { name: `Relative ${steps[3]} error of ${isIndex(second) ? 'law ' : ''}${counted(second)}`, unit: NO_UNIT };
  return { name: wholeName(steps), unit: NO_UNIT };
}

/** Every text in a value. */
function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(textsIn) : [];
}

export class StudyNames {
  private readonly flow?: { description: CaseDescription; units: CaseUnits };
  private readonly cellUnit: string;
  private readonly keys = new Map<string, VariedKey>();

  constructor(private readonly study: Study) {
    const { description, base } = study;
    this.cellUnit = typeof base.input === 'string' ? 'voxels' : 'cell units';
    const given = base.input as CaseDescription;
    // A study may supply a part that the case lacks.
    const whole = {
      ...given,
      fluid: { ...given?.fluid, viscosity: given?.fluid?.viscosity ?? 1 },
      domain: given?.domain ?? {},
    };
    if (description.run !== 'cell') this.flow = { description: whole, units: caseUnits(whole) };
  }

  /** The unit of the coordinates of fields. */
  get length(): ShownUnit {
    return this.flow?.units.length ?? NO_UNIT;
  }

  output(path: string): Named {
    const steps = stepsOf(path);
    if (!this.flow) return cellOutput(steps, this.cellUnit);
    return flowOutput(steps, this.flow.description, this.flow.units, this.study.meshDimension);
  }

  /** An input goes by its last key, unless another input has the same one. */
  input(path: string): Named {
    if (path === SUBVOLUME_SIZE) return { name: 'Subvolume edge', unit: { symbol: 'voxels', size: 1 } };
    const [varied, term] = path.split(':');
    const shortName = (own: string): string => {
      const steps = stepsOf(own);
      const at = steps.findLastIndex((step) => !isIndex(step));
      if (steps[0] === 'constants') return steps.slice(1).join('.');
      const word = Object.hasOwn(WORDS, steps[at]) ? WORDS[steps[at]] : undefined;
      return [word ?? capitalised(spaced(steps[at])), ...steps.slice(at + 1).map(counted)].join(' ');
    };
    const paths = Object.keys(this.study.description.vary ?? {});
    const isShared = paths.some((other) => other !== varied && shortName(other) === shortName(varied));
    const name = isShared ? wholeName(stepsOf(varied)) : shortName(varied);
    if (term !== undefined) return { name: `${name}, term ${term}`, unit: NO_UNIT };
    return { name, unit: paths.includes(path) ? this.inputUnit(path) : NO_UNIT };
  }

  /** A value of an input as a number, if it is one with a unit. Any other value stays as it is. */
  inputValue(path: string, value: unknown): unknown {
    if (typeof value !== 'string' || !Object.hasOwn(this.study.description.vary ?? {}, path)) return value;
    const reading = this.keyOf(path).read(value);
    return 'value' in reading ? reading.value : value;
  }

  private keyOf(path: string): VariedKey {
    return memo(this.keys, path, () => new VariedKey(this.study, path, this.study.name));
  }

  /** The unit in which the study gives the values; or else that in which the case gives such a quantity. */
  private inputUnit(path: string): ShownUnit {
    const key = this.keyOf(path);
    const readings = textsIn(this.study.description.vary?.[path]).map((text) =>
      readQuantity(text, key.measures.quantity),
    );
    const symbol = readings.map((reading) => ('unit' in reading ? reading.unit : '')).findLast(Boolean);
    const one = symbol ? key.read(symbol, true) : undefined;
    if (symbol && one && 'value' in one) return { symbol: printedSymbol(symbol), size: one.value };

    const { quantity, inCellUnits } = key.measures;
    if (!quantity || quantity === 'ratio') return NO_UNIT;
    if (quantity === 'angle') return { symbol: '°', size: 1 };
    if (inCellUnits) return { symbol: quantity === 'permeability' ? 'cell units²' : this.cellUnit, size: 1 };
    if (this.flow && Object.hasOwn(this.flow.units, quantity)) return this.flow.units[quantity as keyof CaseUnits];
    const isSI = !this.flow || isInSI(this.flow.description);
    return { symbol: isSI ? printedSymbol(defaultUnit(quantity)) : 'case units', size: 1 };
  }
}
