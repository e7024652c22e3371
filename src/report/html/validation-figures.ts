// The figures with which the report of a validation opens: the ranking, and the best law beside the resolved flow.
import { arrayOf, sizesOf } from '../../geometry/grid-fields.js';
import type { Pictures } from '../../study/validation/pictures.js';
import { QUANTITIES, type Quantity } from '../../study/validation/ranking.js';
import type { ValidationResult } from '../../study/validation/result.js';
import { LINE_COLOURS, scaleFor } from '../pictures/colours.js';
import { measureText } from '../tables/units.js';
import { labellerOf } from '../tables/case-units.js';
import { lawName } from '../tables/validation.js';
import { fieldMap } from './field-map.js';
import type { Figure } from './figure.js';
import { percentText } from '../../io/text/digits.js';

const [FIRST_COLOUR, OTHER_COLOUR, BAND_COLOUR] = [LINE_COLOURS[0], '#a9cfe8', '#56606a'];
const [PANEL_WIDTH, ROW_HEIGHT] = [380, 28];
/** Three square maps of this size fit side by side. Wider ones shrink to fit too, up to an aspect beyond which they are stacked. */
const [MAP_ZOOM, WIDEST_IN_ROW] = [0.66, 2.4];
/** The logarithmic axis shows no error below this. */
const LEAST_SHOWN = 1e-8;

/** Bars on a logarithmic axis, in per cent, over a band up to the uncertainty of the comparison. */
function rankingPanel({ laws, reference, macroscale }: ValidationResult, quantity: Quantity): object {
  const percent = (error: number): number => 100 * Math.max(error, LEAST_SHOWN);
  const uncertainty = percent(reference.errors[quantity] + macroscale.errors[quantity]);
  const errors = laws.map((law) => percent(law.errors[quantity]));
  const start = 10 ** Math.floor(Math.log10(Math.min(...errors) / 2));
  const end = 5 * Math.max(...errors, uncertainty);
  const decades = Array.from({ length: Math.floor(Math.log10(end / start)) + 1 }, (_, k) => start * 10 ** k);
  const values = laws.map((law, k) => ({
    name: `${law.rank}. ${lawName(law)}`,
    error: errors[k],
    text: percentText(law.errors[quantity]),
    colour: law.rank === 1 ? FIRST_COLOUR : OTHER_COLOUR,
  }));
  const axis = { title: `Relative error of the ${quantity} (%)`, values: decades, format: '~r' };
  const x = { field: 'error', type: 'quantitative', scale: { type: 'log', domain: [start, end], nice: false }, axis };
  const names = quantity === 'velocity' ? { title: null, labelLimit: 320, labelFontSize: 13 } : null;
  const y = { field: 'name', type: 'nominal', sort: null, scale: { padding: 0.3 }, axis: names };
  return {
    width: PANEL_WIDTH,
    height: ROW_HEIGHT * laws.length,
    data: { values },
    layer: [
      {
        mark: 'bar',
        encoding: { x, x2: { datum: start }, y, color: { field: 'colour', type: 'nominal', scale: null } },
      },
      {
        data: { values: uncertainty > start ? [{ error: uncertainty }] : [] },
        mark: { type: 'rect', color: BAND_COLOUR, opacity: 0.22 },
        encoding: { x, x2: { datum: start } },
      },
      { mark: { type: 'text', align: 'left', dx: 5, fontSize: 12 }, encoding: { x, y, text: { field: 'text' } } },
    ],
  };
}

export function rankingChart(result: ValidationResult): Figure {
  return {
    name: 'ranking',
    title: 'The laws, the best first',
    caption: 'The first rank is dark. The grey band is the error of the reference and of the macroscale mesh together.',
    rows: [
      ['rank', 'law', 'velocity error', 'pressure error'],
      ...result.laws.map((law) => [law.rank, lawName(law), law.errors.velocity, law.errors.pressure]),
    ],
    spec: { hconcat: QUANTITIES.map((quantity) => rankingPanel(result, quantity)), spacing: 30 } as Figure['spec'],
  };
}

/** The resolved flow and the best law's in the same colours, then their difference. */
export function comparisonMaps(
  { laws, reference, bed, input }: ValidationResult,
  pictures: Pictures,
  quantity: Quantity,
): Figure[] {
  const withUnit = labellerOf(input.case);
  const y = reference.sections.at(0)?.y;
  const plane = y === undefined ? '' : `In the plane y = ${measureText(y, withUnit('y', 'length').unit)}. `;
  const { shape, spacing } = pictures.law;
  const aspect = (shape[0] * spacing[0]) / (shape[1] * spacing[1]);
  const common = {
    axisTitles: ['x', y === undefined ? 'y' : 'z'].map((axis) => withUnit(axis, 'length')),
    level: bed.isLevel ? bed.interface : undefined,
    zoom: aspect > WIDEST_IN_ROW ? 1 : MAP_ZOOM / Math.sqrt(Math.max(1, aspect)),
  };
  const isLog = quantity === 'velocity';
  const label = isLog ? 'speed' : 'pressure';
  const field = { name: quantity, title: withUnit(isLog ? 'Speed' : 'Pressure', quantity), isLog };
  // A level interface is drawn as a dashed line, in place of the outlines of the beds.
  const [resolved, law, difference] = [pictures.resolved, pictures.law, pictures.difference].map((picture) => ({
    ...picture,
    data: picture.data.filter(({ name }) => name !== 'bed' || !bed.isLevel),
  }));
  const scale = scaleFor(sizesOf(arrayOf(law, quantity)), arrayOf(law, 'pore').values, isLog);
  // The difference of two flows has no streamlines to show.
  const size = { name: quantity, components: 1, values: sizesOf(arrayOf(difference, quantity)) };
  return [
    fieldMap({
      ...common,
      name: `resolved-${label}`,
      title: `The resolved ${label}`,
      caption: `${plane}Grains are grey.${bed.isLevel ? ' The dashed line is the interface.' : ' Black lines are the edges of the beds.'}`,
      picture: resolved,
      field,
      scale,
    }),
    fieldMap({
      ...common,
      name: `law-${label}`,
      title: `The ${label} under ${lawName(laws[0])}`,
      caption: isLog ? "In the same colours. In a bed it is Darcy's flux." : 'In the same colours.',
      picture: law,
      field,
      scale,
    }),
    fieldMap({
      ...common,
      name: `difference-${label}`,
      title: isLog ? 'The size of the difference in velocity' : "The law's pressure less the resolved one",
      caption: 'In a bed, between the means over each cell.',
      picture: { ...difference, data: [size, ...difference.data.filter(({ name }) => name !== quantity)] },
      field: { ...field, title: withUnit('Difference', quantity) },
    }),
  ];
}
