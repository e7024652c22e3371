// The effective K of a grid as tables, for the terminal and the report.
import { MILLIDARCY } from '../../base/units.js';
import { errorPercentText, errorCell, roundedText, valueCell } from '../../io/text/digits.js';
import { entryName, permeabilityEntries, principalEntries, type Entry } from '../../results/cell-entries.js';
import { directionText } from '../../results/cell-facts.js';
import { worstBlockError, type UpscaleResult } from '../../results/upscale.js';
import { screenText, type Table } from './layout.js';

const BOUND_DIGITS = 5;

function factRows({ upscaling, boundary, porosity, connectedPorosity, percolates }: UpscaleResult): string[][] {
  const { shape, size, axes, permeableFraction, hasPorosity, blocks, scan } = upscaling;
  const open = [...'xyz'].filter((_, axis) => percolates[axis]);
  const sides = boundary === 'periodic' ? '' : ': fixed pressures on the end faces, no flow through the sides';
  const rows = [
    ['Grid', `${shape.join(' × ')} cells, ${size.map((length) => roundedText(length)).join(' × ')} m in all`],
    ['Axes', axes],
    ['Boundary', `${boundary}${sides}`],
    ['Permeable', `${roundedText(100 * permeableFraction, 4)}% of the volume`],
    ['Porosity', hasPorosity ? `${porosity.toFixed(4)} (connected: ${connectedPorosity.toFixed(4)})` : 'not given'],
    ['Percolates', open.length > 0 ? `along ${open.join(', ')}` : 'along no axis'],
  ];
  if (scan) {
    const [own, cut] = [Math.max(...scan.blockError), scan.cutError].map(errorPercentText);
    rows.push([
      'Scan',
      `an approximation from ${scan.boundary} blocks; the error has ${own} from their solves and ${cut} from the cuts`,
    ]);
  }
  if (blocks) {
    const counts = blocks.widths.map(({ length }) => length).join(' × ');
    rows.push(['Blocks', `${counts}, each within ${errorPercentText(worstBlockError(blocks))}`]);
  }
  return rows;
}

function permeabilityRows(result: UpscaleResult): string[][] {
  function row(entry: Entry, note: string): string[] {
    const [value, error] = [entry.value ?? 0, entry.error ?? 0];
    const inUnit = (size: number, unit: string): string =>
      [valueCell(value / size, error / size), errorCell(error / size), unit].filter(Boolean).join(' ');
    return [`  ${entryName(entry)}`, inUnit(1, 'm²'), inUnit(MILLIDARCY, 'mD'), note];
  }
  const isSampled = ({ indices: [i, j] }: Entry): boolean => i === j && !!result.upscaling.bounds[i]?.isErrorSampled;
  const principal = principalEntries(result).map((entry, index) => row(entry, directionText(result, index)));
  return [
    ['Effective permeability'],
    ...permeabilityEntries(result).map((entry) => row(entry, isSampled(entry) ? '(error estimated from windows)' : '')),
    ...(principal.length > 0 ? [['Principal values'], ...principal] : []),
  ];
}

/** Each bound is rounded outwards, so that it stays one. */
function boundsText(bounds: number[]): string {
  const texts = bounds.map((bound, side) => {
    if (bound === 0) return '0';
    const step = 10 ** (Math.floor(Math.log10(bound / MILLIDARCY)) + 1 - BOUND_DIGITS);
    const steps = bound / MILLIDARCY / step;
    return roundedText(step * (side === 0 ? Math.floor(steps + 1e-6) : Math.ceil(steps - 1e-6)), BOUND_DIGITS);
  });
  return texts.join(' to ');
}

function boundsTable({ upscaling }: UpscaleResult): Table {
  const rows = upscaling.bounds.flatMap((own, axis) => {
    if (!own) return [];
    const name = entryName({ symbol: 'K', indices: [axis, axis], value: 0, error: 0 });
    return [[`  ${name}`, ...[own.solved, own.cardwellParsons, own.wiener].map(boundsText)]];
  });
  return {
    header: [upscaling.scan ? "The grid's bounds, in mD" : 'Bounds, in mD', 'solved', 'Cardwell–Parsons', 'Wiener'],
    rows,
  };
}

export const upscaleFailure = ({ converged }: UpscaleResult): string | null =>
  converged ? null : 'the errors below exceed the tolerance';

export const upscaleTables = (result: UpscaleResult): Table[] => [
  { rows: factRows(result) },
  { rows: permeabilityRows(result) },
  boundsTable(result),
];

export const upscaleTable = (result: UpscaleResult): string =>
  screenText(upscaleFailure(result), upscaleTables(result));
