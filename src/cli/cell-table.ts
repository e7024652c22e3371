import type { CellResult } from '../io/cell-result.js';
import { columns, errorText, supportedDigits } from './digits.js';

const signed = (text: string): string => (text.startsWith('-') ? text : ` ${text}`);

function estimateCells(value: number | null, error: number | null): string[] {
  if (value === null || error === null) return [' undefined', ''];
  return [signed(supportedDigits(value, error)), error === 0 ? 'exact' : `± ${errorText(error)}`];
}

function permeabilityRow({ permeability, length }: CellResult, i: number, j: number): string[] {
  const [value, error] = [permeability.value[i][j], permeability.error[i][j]];
  const row = [`  K${i + 1}${j + 1}`, ...estimateCells(value, error)];
  if (length === null || value === null || error === null) return row;
  return [...row, `${signed(supportedDigits(value * length ** 2, error * length ** 2))} m²`];
}

export function cellTable(result: CellResult): string {
  const { porosity, connectedPorosity, converged } = result;
  const { offset, N, Ns, M, alphaBJ } = result.interface;
  const hasClosedPores = porosity - connectedPorosity > 1e-9;
  return columns([
    ...(converged ? [] : [['NOT CONVERGED: the errors below exceed the tolerance']]),
    ['Porosity', signed(porosity.toFixed(8)), hasClosedPores ? `(connected: ${connectedPorosity.toFixed(8)})` : ''],
    ['Permeability, in cell units²'],
    permeabilityRow(result, 0, 0),
    permeabilityRow(result, 0, 1),
    permeabilityRow(result, 1, 1),
    [`Interface, ${offset === 0 ? 'on' : `${offset} above`} the highest solid point`],
    ['  N', ...estimateCells(N.value, N.error)],
    ['  Ns', ...estimateCells(Ns.value, Ns.error)],
    ['  M1', ...estimateCells(M.value[0], M.error[0])],
    ['  M2', ...estimateCells(M.value[1], M.error[1])],
    ['  alphaBJ', ...estimateCells(alphaBJ.value, alphaBJ.error)],
  ]);
}
