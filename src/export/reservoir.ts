// Simulators of flow in rock.
import { option } from '../base/option-names.js';
import { MILLIDARCY } from '../base/units.js';
import { entryName, permeabilityEntries } from '../results/cell-entries.js';
import { figure, type Sheet } from './sheet.js';

export function grdecl(sheet: Sheet): string {
  const { cells = 1 } = sheet.settings;
  const K = sheet.tensor().map((row) => row.map((entry) => entry / MILLIDARCY));
  // A 2D cell may stand for a map (i, j) or for an upright section (i, k). With K₂₂ in both, either reads back as K.
  const axial = sheet.axialPermeability();
  if (K.length === 2 && axial === undefined) {
    const hint = `In a result computed with ${option('axial')}, PERMZ is K along the grains.`;
    sheet.warnings.push(
      `The result is 2D. K22 is given as both PERMY and PERMZ, for a map or an upright section. ${hint}`,
    );
  }
  const lost = permeabilityEntries(sheet.result)
    .filter(({ indices: [i, j], value, error }) => i !== j && Math.abs(value ?? 0) > (error ?? 0))
    .map((entry) => `${entryName(entry)} = ${figure(K[entry.indices[0]][entry.indices[1]])} mD`);
  if (lost.length > 0) sheet.warnings.push(`GRDECL holds only the diagonal of K, so ${lost.join(' and ')} is lost.`);
  sheet.notes.push(
    `Permeabilities are in mD, for ${cells} grid cell${cells > 1 ? 's' : ''}; ${option('cells')} sets the number.`,
  );
  sheet.omitInterface();
  sheet.omit('diffusivity', 'conductivity', 'dispersion', 'inertia');
  const keywords = {
    PERMX: K[0][0],
    PERMY: K[1][1],
    PERMZ: axial === undefined ? (K.at(2)?.[2] ?? K[1][1]) : axial / MILLIDARCY,
    PORO: sheet.porosity(),
  };
  return sheet.file(
    '--',
    Object.entries(keywords).flatMap(([keyword, value]) => [keyword, `  ${cells}*${figure(value)} /`]),
  );
}

export function moose(sheet: Sheet): string {
  const rows = sheet.spaceTensor().map((row) => row.map(figure).join(' '));
  sheet.notes.push('The permeability is in m^2, row by row.');
  sheet.omitInterface();
  sheet.omit('diffusivity', 'conductivity', 'dispersion', 'inertia');
  return sheet.file('#', [
    '[Materials]',
    '  [permeability]',
    '    type = PorousFlowPermeabilityConst',
    `    permeability = '${rows.join('  ')}'`,
    '  []',
    '  [porosity]',
    '    type = PorousFlowPorosityConst',
    `    porosity = ${figure(sheet.porosity())}`,
    '  []',
    '[]',
  ]);
}
