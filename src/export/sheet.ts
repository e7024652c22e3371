import { InputError } from '../base/errors.js';
import { option } from '../base/option-names.js';
import type { PrincipalAxes } from '../offline/principal.js';
import { permeabilityEntries } from '../results/cell-entries.js';
import { cellName, interfacePlace, lengthText, meanFlowText, unitName } from '../results/cell-facts.js';
import type { CellResult } from '../results/cell.js';
import { errorText } from '../io/text/digits.js';
import { oneLine } from '../io/text/characters.js';

export interface TargetSettings {
  /** The cell zone that OpenFOAM makes porous; "porous" by default. */
  zone?: string;
  /** The number of grid cells that a GRDECL keyword fills; 1 by default. */
  cells?: number;
}

/** Closed pores below this share of the cell are not worth a word. */
const NOTABLE_SHARE = 1e-3;

/** Twelve digits: more than any result supports, and free of rounding dust. */
export const figure = (value: number): string => String(Number(value.toPrecision(12)));

/** One export as it is written: the result, and what the reader must be told about it. */
export class Sheet {
  readonly notes: string[] = [];
  /** What the target cannot hold, or what stands in for a value that was not computed. */
  readonly warnings: string[] = [];

  constructor(
    readonly result: CellResult,
    readonly target: string,
    readonly settings: TargetSettings,
  ) {}

  /** Metres in one cell unit, for a target that needs them. */
  get length(): number {
    if (this.result.length !== null) return this.result.length;
    const [unit, example] = this.result.image ? ['one voxel', '5.3um'] : ['1 in the cell file', '0.5mm'];
    throw new InputError(
      `${this.target} needs K in physical units, but the result has no length. Say with ${option('length')} what ${unit} ` +
        `measures, as in ${option('length', example)}.`,
    );
  }

  /** The whole of K, in m². */
  tensor(): number[][] {
    const { permeability, boundary } = this.result;
    const area = this.length ** 2;
    if (permeability.value.some((row, i) => row[i] === null)) {
      throw new InputError(
        `${this.target} needs K along every axis. Compute the cell again without ${option('axis')}.`,
      );
    }
    if (permeability.value.flat().includes(null)) {
      this.warnings.push(`The ${boundary} boundary gives only the diagonal of K. The rest is taken as 0.`);
    }
    return permeability.value.map((row) => row.map((entry) => (entry ?? 0) * area));
  }

  /** K in m², for a target that is always 3D. */
  spaceTensor(): number[][] {
    const K = this.tensor();
    if (K.length === 3) return K;
    const axial = this.axialPermeability();
    if (axial === undefined) {
      const hint = this.result.image ? ` Compute the image with ${option('axial')} for the true value.` : '';
      this.warnings.push(
        `The result is 2D, so K along z was not computed. The mean of K11 and K22 stands in for it.${hint}`,
      );
    }
    return [...K.map((row) => [...row, 0]), [0, 0, axial ?? (K[0][0] + K[1][1]) / 2]];
  }

  /** K₃₃ of a 2D cell in m², if the result has it. */
  axialPermeability(): number | undefined {
    const { axialPermeability: axial } = this.result;
    if (axial)
      this.notes.push(
        `K along z is the axial permeability, within ${errorText(axial.error)} ${unitName(this.result)}^2.`,
      );
    return axial && axial.value * this.length ** 2;
  }

  /** Forchheimer's β per cell unit, if the result has it. The notes then say where it holds. */
  forchheimer(): number | undefined {
    const { inertia } = this.result;
    if (!inertia?.forchheimer) return undefined;
    const { value, range, misfit } = inertia.forchheimer;
    this.notes.push(
      `Forchheimer's law gives the pressure gradient within ${errorText(100 * misfit)}% at Re ${range.map(figure).join(' to ')},`,
      `  with ${meanFlowText(this.result)}. It was not fitted in other directions.`,
    );
    return value;
  }

  /** Warns of those coefficients, of the ones that the result has, for which the target has no place. */
  omit(...keys: ('diffusivity' | 'conductivity' | 'dispersion' | 'inertia')[]): void {
    const lost = keys.filter((key) => this.result[key]);
    if (lost.length > 0)
      this.warnings.push(`${this.target} is not given the ${lost.join(' or ')}. The CSV export has all.`);
  }

  /** The principal values of `spaceTensor`, and their directions. */
  spaceAxes(): Pick<PrincipalAxes, 'value' | 'directions'> {
    const K = this.spaceTensor();
    const axes = K.map((row, i) => row.map((_, j) => Number(i === j)));
    const { principal } = this.result.permeability;
    if (!principal) return { value: K.map((row, i) => row[i]), directions: axes };
    return {
      value: K.map((row, i) => (i < principal.value.length ? principal.value[i] * this.length ** 2 : row[i])),
      directions: axes.map((axis, i) => axis.map((unit, j) => principal.directions.at(i)?.at(j) ?? unit)),
    };
  }

  porosity(): number {
    const { porosity, connectedPorosity } = this.result;
    if (porosity - connectedPorosity > NOTABLE_SHARE) {
      this.notes.push(`The porosity is the total one. The pores that carry flow make up ${figure(connectedPorosity)}.`);
    }
    return porosity;
  }

  /** Says what the names of the coefficients on request stand for, in a target that takes them all. */
  explainFurther(): void {
    const { result, notes } = this;
    if (result.diffusivity)
      notes.push('D is the diffusivity over the molecular one, F the formation factor, and tau the tortuosity.');
    if (result.conductivity) notes.push('sigma is the conductivity, in the unit of those of the phases.');
    if (result.dispersion)
      notes.push(`Dstar is the dispersion over the molecular diffusivity, with ${meanFlowText(result)}.`);
    if (result.inertia) notes.push('Kapp is the apparent K, and beta is that in -grad(p) = mu q / K + beta rho q^2.');
    if (result.morphology)
      notes.push('S is the wall area over the total volume, and dMean, d10, d50 and d90 are pore diameters.');
    this.forchheimer();
  }

  omitInterface(): void {
    if (this.result.interface) this.warnings.push(`${this.target} has no place for the interface coefficients.`);
  }

  /** Where the numbers came from and how far they hold. Call it last, when the notes and warnings are complete. */
  provenance(): string[] {
    const { result } = this;
    const { program, converged, length, dimension, boundary, input } = result;
    const entries = permeabilityEntries(result);
    const error = Math.max(...entries.map((entry) => entry.error ?? 0));
    const largest = Math.max(...entries.map((entry) => entry.value ?? 0));
    const share = error > 0 && largest > 0 ? `, which is ${errorText(error / largest)} of the largest entry` : '';
    const unit = result.image ? 'voxel' : 'cell unit';
    return [
      `${dimension}D coefficients from Interstice, for ${this.target}. The flux per total area is -K grad(p) / mu.`,
      `Estimated error of K: at most ${errorText(error)} ${unitName(result)}^2 in any entry${share}.`,
      `Source: "${cellName(result)}", computed by version ${program.version} with the ${boundary} boundary.`,
      ...(input.cell?.description ? [`Description: "${input.cell.description}"`] : []),
      ...(length === null ? [] : [`One ${unit} is ${lengthText(length).replace('µ', 'u')}.`]),
      ...(result.interface ? [`The interface lies ${interfacePlace(result.interface.offset)}.`] : []),
      ...this.notes,
      ...(converged ? [] : ['NOT CONVERGED: the errors exceed the tolerance that was asked for.']),
      // A comment that ends in a backslash would swallow the next line in some languages.
      ...[...result.warnings, ...this.warnings].map((warning) => `Warning: ${warning.replace(/\\$/, '\\.')}`),
    ].map(oneLine);
  }

  /** The lines of a file, under the provenance as comments that start with `mark`. */
  file(mark: string, lines: string[]): string {
    return [...this.provenance().map((line) => `${mark} ${line}`), '', ...lines, ''].join('\n');
  }
}
