import { option } from '../base/option-names.js';
import type { PlaneInterface } from '../offline/coefficients.js';
import { interfaceEntries, permeabilityEntries } from '../results/cell-entries.js';
import { figure, type Sheet } from './sheet.js';

function isIsotropic({ result }: Sheet): boolean {
  const [first, ...others] = permeabilityEntries(result);
  return others.every(({ indices: [i, j], value, error }) => {
    const difference = (value ?? 0) - (i === j ? (first.value ?? 0) : 0);
    return Math.abs(difference) <= (error ?? 0) + (i === j ? (first.error ?? 0) : 0);
  });
}

function permeabilityLines(sheet: Sheet): string[] {
  const K = sheet.tensor();
  const scalar = `Permeability = ${figure(K[0][0])}`;
  if (K.length === 3) {
    if (!isIsotropic(sheet)) sheet.warnings.push('K is not isotropic, but DuMux reads one number. This is K11.');
    return ['# m^2', scalar];
  }
  const tensor = `Permeability = ${[K[0][0], K[1][1], K[0][1]].map(figure).join(' ')}`;
  // The case with the generalized conditions takes three entries without counting them, so it must never get one.
  if (isIsotropic(sheet) && !sheet.result.interface)
    return ['# m^2', scalar, '# Where a tensor is read, as xx yy xy:', `# ${tensor}`];
  const reason = isIsotropic(sheet) ? 'The generalized conditions read three entries' : 'K is not isotropic';
  sheet.warnings.push(`${reason}, so Permeability is xx yy xy. Spatial parameters that read one number fail.`);
  return ['# m^2, as xx yy xy', tensor, '# Where one number is read, K11:', `# ${scalar}`];
}

function slipLines(sheet: Sheet): string[] {
  const first = (symbol: string): number | null =>
    interfaceEntries(sheet.result).find((entry) => entry.symbol === symbol)?.value ?? null;
  const alpha = first('alphaBJ');
  if (alpha && (first('N') ?? 0) < 0) return [`AlphaBeaversJoseph = ${figure(alpha)}`];
  const cause = sheet.result.interface
    ? 'is not defined for this bed'
    : `needs a result computed with ${option('interface')}`;
  sheet.warnings.push(`AlphaBeaversJoseph ${cause}, and is left out.`);
  return [];
}

function generalizedLines(sheet: Sheet, { N, Ns, M }: PlaneInterface): string[] {
  if (Math.abs(M.value[1]) > M.error[1]) {
    sheet.warnings.push(`M_bl is a diagonal, so M2 = ${figure(M.value[1])} cannot be passed.`);
  }
  if (Ns.value === null) sheet.warnings.push('Ns was not determined. N_s_bl is given as 0.');
  return [
    '',
    '# Read only by the branch of DuMux that has the generalized conditions. The bed lies below the interface.',
    '# They hold for the stress mu grad(v) - p I. Set Problem.NewIc = true, Problem.SlipCondition = ER, and both',
    '# FreeFlow.EnableUnsymmetrizedVelocityGradient and FreeFlow.EnableUnsymmetrizedVelocityGradientForIC to true.',
    '[Darcy.InterfaceParams]',
    `EpsInterface = ${figure(sheet.length)}`,
    `N_1_bl = ${figure(N.value)}`,
    `N_s_bl = ${figure(Ns.value ?? 0)}`,
    `M_bl = ${figure(M.value[0])} 0`,
  ];
}

/** DuMux's Forchheimer coefficient is β√K, and its tortuosity is D/(φD₀). It reads one number of each. */
function scalarLines(sheet: Sheet): string[] {
  const { inertia, tortuosity } = sheet.result;
  const lines: string[] = [];
  const beta = sheet.forchheimer();
  if (inertia && beta !== undefined) lines.push(`ForchCoeff = ${figure(beta * Math.sqrt(inertia.darcy.value))}`);
  const alongX = tortuosity?.value[0];
  if (alongX) lines.push('# Along x, for DiffusivityConstantTortuosity', `Tortuosity = ${figure(1 / alongX)}`);
  sheet.omit('conductivity', 'dispersion');
  return lines.length > 0 ? ['', '[SpatialParams]', ...lines] : [];
}

export function dumux(sheet: Sheet): string {
  const { result } = sheet;
  const lines = [
    '[Darcy.SpatialParams]',
    ...permeabilityLines(sheet),
    ...slipLines(sheet),
    `Porosity = ${figure(sheet.porosity())}`,
  ];
  if (result.dimension === 2 && result.interface) lines.push(...generalizedLines(sheet, result.interface));
  else if (result.interface) sheet.warnings.push('DuMux takes N, Ns and M in 2D only. Its alpha is that along x.');
  lines.push(...scalarLines(sheet));
  return sheet.file('#', lines);
}
