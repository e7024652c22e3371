// The stored result of a validation.
import { middleOf } from '../../geometry/box.js';
import { thisProgram } from '../../io/disk/result-file.js';
import { LAWS } from '../../macro/laws/laws.js';
import type { Averaging } from '../../pore/averaging/windows.js';
import { interfacesOf } from '../../pore/bed.js';
import type { MethodChoice, PoreSettings } from '../../results/pore.js';
import type { SolveResult } from '../../results/solve.js';
import type { Calibration } from './calibration.js';
import { pressureOf, type Comparison, type SectionErrors } from './comparison.js';
import type { Plan } from './plan.js';
import { type Errors, QUANTITIES } from './ranking.js';
import type { LawResult, ValidationOutcome } from './validate.js';
import { verdictOn, type Verdict } from './verdict.js';
import { recordOf } from '../../base/records.js';

/** The options of `interstice validate` that bear on its numbers. `tol` and `resolution` are the reference's. */
export interface ValidationSettings extends Pick<PoreSettings, 'method' | 'tol' | 'resolution'> {
  /** "cell" by default. */
  averaging?: Averaging;
  /** The beds of an ensemble; 8 by default. */
  members?: number;
  /** The x of each vertical cross-section; by default at the quarters of the bed. */
  sections?: number[];
  /** Whether α and the interface's position are fitted; true by default. */
  calibrate?: boolean;
}

/** A flow as the comparison sees it. A pressure is null in a grain. */
export interface Measured {
  /**
   * The mean difference from the reference: over the mean speed, and over the mean departure of the pressure from its
   * mean.
   */
  errors: Errors;
  /** The profiles are averaged, and stand at the `heights` of the reference's section. */
  sections: {
    /** The place of the vertical cross-section. */
    x: number;
    /** In 3D, the y of the section. */
    y?: number;
    /** The relative errors in L² along the section. */
    errors: SectionErrors;
    /** The velocity along x at each height. */
    u: number[];
    /** The velocity along y at each height. */
    v: number[];
    /** In 3D, the velocity along z. */
    w?: number[];
    /** The pressure at each height. */
    p: (number | null)[];
  }[];
  /** Values at the point itself. */
  probes: { at: number[]; velocity: number[]; pressure: number | null }[];
}

/** The result of `interstice validate`, as `result.json` stores it. Errors are relative. */
export interface ValidationResult extends Pick<SolveResult, 'warnings' | 'program'> {
  format: 'interstice/validation-result';
  version: 1;
  /** Whether the reference and the cell's coefficients met their tolerances. */
  converged: boolean;
  /** Which law to use here, with what parameters, and its error. A result of release 0.2 has none. */
  verdict?: Verdict;
  /** The best first. `calibrated` marks an α that was fitted to this reference. */
  laws: ({
    law: string;
    alpha?: number;
    /** Whether its α was fitted to this reference. */
    calibrated: boolean;
    /** A law ranks below each that is clearly better in one error and not clearly worse in the other. */
    rank: number;
    /** Its ranks by the velocity alone and by the pressure alone. */
    ranks?: { velocity: number; pressure: number };
  } & Measured)[];
  /** If some leading laws are neither told apart nor shown to agree, whose error prevents that. */
  limitedBy?: 'reference' | 'mesh';
  /** The laws that cannot take this case. */
  refused: { law: string; reason: string }[];
  /** The resolved flow. Its `errors` are its own estimated ones. */
  reference: Measured & {
    /** `lbm` or `fem`. */
    method: string;
    /** Why elements were taken, where no method was asked for. */
    reason?: string;
    /** How the flow was averaged, for the comparison. */
    averaging: Averaging;
    /** Where the flow came from. */
    origin: 'computed' | 'cache';
    /** For each section, the heights at which its profiles are given. */
    heights: number[][];
  };
  /** How the laws were solved, and the error of that. */
  macroscale: {
    /** The discretisation. */
    scheme: string;
    /** The polynomial degree. Null for a scheme that has none. */
    degree: number | null;
    /** Elements across the domain. */
    resolution: number;
    /** The relative errors that its mesh causes. */
    errors: Errors;
  };
  /** The heights of the interface and of the grains' top, and that of a row of cells. */
  bed: {
    /** The height of the interface. */
    interface: number;
    /** The height of the highest solid point. */
    crest: number;
    /** The height of one row of cells. */
    rowHeight: number;
    /** Whether the only interface is the level top of one bed. If not, the heights are those of the first bed's top. */
    isLevel?: boolean;
  };
  /** The fits of α and of the interface's offset for one classical law. Null if nothing was fitted. */
  calibration: {
    law: string;
    /** The fit of α, to the velocity. */
    alpha: Calibration;
    /** The fit of the offset in cell units, to the velocity and the pressure. */
    offset: Calibration;
  } | null;
  input: SolveResult['input'] & { options: ValidationSettings };
}

function measured(
  { plan, reference }: Comparison,
  { samples, errors, sections }: Pick<LawResult, 'samples' | 'errors' | 'sections'>,
): Measured {
  const { dimension } = plan.flow;
  const pressureAt = (i: number): number | null =>
    samples === reference.values && reference.porosities[i] === 0 ? null : pressureOf(samples[i]);
  return {
    errors,
    sections: plan.sections.map(({ x, places }, s) => {
      const [u, v, w] = [0, 1, 2].map((axis) => places.map((i) => samples[i][axis]));
      return { x, errors: sections[s], u, v, ...(dimension === 3 && { y: plan.y, w }), p: places.map(pressureAt) };
    }),
    probes: plan.probes.map((i, k) => ({
      at: plan.flow.probes[k],
      velocity: samples[i].slice(0, dimension),
      pressure: pressureAt(i),
    })),
  };
}

interface Context extends Pick<ValidationResult, 'converged' | 'warnings' | 'input'> {
  method: MethodChoice;
  wasCached: boolean;
  /** Those of the beds whose law is tried. */
  offsets: number[];
}

function referenceEntry(comparison: Comparison, { method, wasCached, input }: Context): ValidationResult['reference'] {
  const { plan, reference } = comparison;
  const { values: samples, errors } = reference;
  return {
    method: method.name,
    ...(method.reason !== undefined && { reason: method.reason }),
    averaging: input.options.averaging ?? 'cell',
    origin: wasCached ? 'cache' : 'computed',
    ...measured(comparison, { samples, errors: comparison.overall(errors), sections: comparison.sections(errors) }),
    heights: plan.sections.map(({ places }) => places.map((i) => middleOf(plan.windows[i])[plan.flow.dimension - 1])),
  };
}

function bedEntry({ flow, beds }: Plan): ValidationResult['bed'] {
  const up = flow.dimension - 1;
  const [{ range, crest, period }] = beds;
  const faces = beds.flatMap(interfacesOf);
  const isLevel = faces.length === 1 && faces[0].axis === up && faces[0].sign > 0;
  return { interface: range.high[up], crest, rowHeight: period[up], isLevel };
}

export function validationResult(outcome: ValidationOutcome, context: Context): ValidationResult {
  const { comparison, laws, limits, refused, meshErrors, calibration, betterFit } = outcome;
  const { converged, warnings, input, offsets } = context;
  const reference = referenceEntry(comparison, context);
  const { scheme, degree, resolution } = laws[0].solution.method;
  const uncertainty = recordOf(QUANTITIES, (quantity) => reference.errors[quantity] + meshErrors[quantity]);
  // Under a given traction every law was solved with the reference's stress, which a later solve must then be told.
  const withStress = <Law extends LawResult>(result: Law): Law => {
    const { stress } = result.solution.problem.flowCase.fluid;
    const isImposed = stress && !input.case.fluid.stress && stress !== LAWS[result.law].stress;
    return isImposed ? { ...result, parameters: { ...result.parameters, 'fluid.stress': stress } } : result;
  };
  const fit = betterFit && { ...betterFit, offset: betterFit.choice.offset ?? 0 };
  return {
    format: 'interstice/validation-result',
    version: 1,
    converged,
    verdict: verdictOn(laws.map(withStress), uncertainty, new Set(offsets).size === 1 ? offsets[0] : null, fit),
    laws: laws.map((result) => {
      const { law, alpha, calibrated, rank, ranks } = result;
      return { law, ...(alpha !== undefined && { alpha }), calibrated, rank, ranks, ...measured(comparison, result) };
    }),
    ...(limits.length > 0 && { limitedBy: limits[0] }),
    refused,
    reference,
    macroscale: { scheme, degree: degree || null, resolution, errors: meshErrors },
    bed: bedEntry(comparison.plan),
    calibration,
    warnings: [...new Set([...warnings, ...laws.flatMap(({ solution }) => solution.warnings)])],
    input,
    program: thisProgram(),
  };
}
