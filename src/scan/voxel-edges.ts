// The edges of a voxel, as the option `voxel` gives them.
import { InputError } from '../base/errors.js';
import { option, OptionError } from '../base/option-names.js';
import { LENGTH_HINT, readQuantity } from '../base/units.js';
import { misreadingText, shown } from '../io/schema.js';

/** A bare number from this size up, in metres, is refused as text, since "5.3" seldom means metres. */
const LARGEST_BARE_EDGE = 0.01;

/** The text of each edge. Edges are parted by commas or by ×. In "5,3um" the comma is a decimal one, unless two edges fit. */
function edgeTexts(text: string, dimension: number): string[] {
  const parts = text.split(/(?<![\d\s]|^)\s*,|;|[x×](?!\s*10[\^⁻])/);
  if (parts.length > 1) return parts.length === dimension ? parts : parts.flatMap((part) => part.split(','));
  const [, whole, fraction, unit] = /^\s*(\d+),(\d+)\s*([^\d.,][^,]*)$/.exec(text) ?? [];
  if (unit === undefined) return text.split(',');
  if (dimension > 2 || Number(whole) === 0) return [text];
  const readings = `${whole}.${fraction}${unit} or ${whole}${unit},${fraction}${unit}`;
  throw new OptionError(
    'voxel',
    `the comma in ${shown(text)} may be a decimal one, or may part two edges. Write ${readings}.`,
  );
}

/** Metres along one edge, or along each. A unit after the last edge alone holds for all, as in "0.25,0.25,1um". */
export function readEdges(voxel: string | number, dimension: number): number[] {
  const refusal = new InputError(`${option('voxel')} is ${shown(voxel)}, but must be ${LENGTH_HINT}.`);
  const texts = edgeTexts(String(voxel), dimension);
  const edges = texts.map((text) => {
    const reading = readQuantity(text, 'length');
    if ('problem' in reading) throw new OptionError('voxel', `${misreadingText(text, reading)}.`);
    if (reading.value <= 0) throw refusal;
    return reading;
  });
  const bare = edges.filter(({ unit }) => unit === '');
  const isInMetres = edges.length === 1 && (typeof voxel === 'number' || edges[0].value < LARGEST_BARE_EDGE);
  if (bare.length === 0 || isInMetres) return edges.map(({ value }) => value);
  const { unit } = edges[edges.length - 1];
  if (unit === '' || bare.length < edges.length - 1) throw refusal;
  return texts.flatMap((text, axis) => readEdges(edges[axis].unit ? text : `${text} ${unit}`, dimension));
}
