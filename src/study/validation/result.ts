import type { Averaging } from '../../pore/averaging/windows.js';
import type { Calibration } from './calibration.js';
import type { Comparison, Errors, Samples, SectionErrors } from './comparison.js';
import type { LawResult, Ranking } from './validate.js';
import { thisProgram } from '../../io/disk/result-file.js';
import type { PoreSettings } from '../../results/pore.js';
import type { SolveResult } from '../../results/solve.js';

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
  errors: Errors;
  /** The profiles are averaged, and stand at the `heights` of the reference's section. */
  sections: { x: number; errors: SectionErrors; u: number[]; v: number[]; p: (number | null)[] }[];
  /** Values at the point itself. */
  probes: { at: number[]; velocity: number[]; pressure: number | null }[];
}

/** The result of `interstice validate`, as `result.json` stores it. Errors are relative. */
export interface ValidationResult extends Pick<SolveResult, 'warnings' | 'program'> {
  format: 'interstice/validation-result';
  version: 1;
  /** Whether the reference and the cell's coefficients met their tolerances. */
  converged: boolean;
  /** The best first. `calibrated` marks an α that was fitted to this reference. */
  laws: ({ law: string; alpha?: number; calibrated: boolean; rank: number } & Measured)[];
  /** The laws that cannot take this case. */
  refused: { law: string; reason: string }[];
  /** The resolved flow. Its `errors` are its own estimated ones. */
  reference: Measured & {
    method: string;
    averaging: Averaging;
    origin: 'computed' | 'cache';
    heights: number[][];
  };
  /** How the laws were solved, and the error of that. */
  macroscale: { scheme: string; degree: number | null; resolution: number; errors: Errors };
  /** The heights of the interface and of the grains' top, and that of a row of cells. */
  bed: { interface: number; crest: number; rowHeight: number };
  calibration: { law: string; alpha: Calibration; offset: Calibration } | null;
  input: SolveResult['input'] & { options: ValidationSettings };
}

function measured(
  { plan, reference }: Comparison,
  { samples, errors, sections }: Pick<LawResult, 'samples' | 'errors' | 'sections'>,
): Measured {
  const { dimension } = plan.flow;
  const pressureAt = (i: number): number | null =>
    samples === reference.values && reference.porosities[i] === 0 ? null : samples[i][dimension];
  return {
    errors,
    sections: plan.sections.map(({ x, places }, s) => ({
      x,
      errors: sections[s],
      u: places.map((i) => samples[i][0]),
      v: places.map((i) => samples[i][1]),
      p: places.map(pressureAt),
    })),
    probes: plan.probes.map((i, k) => ({
      at: plan.flow.probes[k],
      velocity: samples[i].slice(0, dimension),
      pressure: pressureAt(i),
    })),
  };
}

export function validationResult(
  comparison: Comparison,
  { results, refused, meshErrors, method, calibration }: Ranking,
  context: Pick<ValidationResult, 'converged' | 'warnings' | 'input'> & { wasCached: boolean },
): ValidationResult {
  const { plan, reference } = comparison;
  const { converged, warnings, input, wasCached } = context;
  const own: Samples = reference.errors;
  const up = plan.flow.dimension - 1;
  const [crest, rowHeight] = [plan.bed.crest, plan.bed.period[up]];
  const heightAt = (i: number): number => (plan.windows[i].low[up] + plan.windows[i].high[up]) / 2;
  return {
    format: 'interstice/validation-result',
    version: 1,
    converged,
    laws: results.map((result) => {
      const { law, alpha, calibrated, rank } = result;
      return { law, ...(alpha !== undefined && { alpha }), calibrated, rank, ...measured(comparison, result) };
    }),
    refused,
    reference: {
      method: input.options.method ?? 'lbm',
      averaging: input.options.averaging ?? 'cell',
      origin: wasCached ? 'cache' : 'computed',
      ...measured(comparison, {
        samples: reference.values,
        errors: comparison.overall(own),
        sections: comparison.sections(own),
      }),
      heights: plan.sections.map(({ places }) => places.map(heightAt)),
    },
    macroscale: {
      scheme: method.scheme,
      degree: method.degree || null,
      resolution: method.resolution,
      errors: meshErrors,
    },
    bed: { interface: crest + plan.bed.scale * (input.case.interface?.offset ?? 0), crest, rowHeight },
    calibration,
    warnings: [...new Set([...warnings, ...results.flatMap((result) => result.warnings)])],
    input,
    program: thisProgram(),
  };
}
