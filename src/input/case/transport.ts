import type { FlowCase, Region } from '../../model/case.js';
import type { SoluteCondition, Transport, TransportMethod } from '../../model/transport.js';
import type { Schedule } from '../../model/time.js';
import { unknownWord } from '../../io/schema.js';
import type { CaseDescription } from './schema.js';
import { readSchedule } from './time.js';
import type { Values } from './values.js';

type Given = NonNullable<CaseDescription['transport']>;

const ROUNDING = 1e-9;

const TAKERS = {
  penalty: ['monolithic', 'partitioned'],
  exponent: ['monolithic', 'partitioned'],
  robin: ['robin-robin'],
};

/** `data` reads what may change in time. */
function readMedium(
  given: NonNullable<Given['bed']> & Pick<Given['fluid'], 'diffusivity'>,
  region: Region,
  values: Values,
  data: Values,
): Transport['media'][Region] {
  const at = (...keys: (string | number)[]): (string | number)[] => ['transport', region, ...keys];
  const { porosity, diffusivity, dispersivity, decay = 0, initial, source } = given;
  return {
    porosity: region === 'fluid' ? 1 : porosity,
    diffusivity: values.positive(diffusivity, at('diffusivity'), 'diffusivity'),
    dispersivity: dispersivity?.map((length, k) => values.notNegative(length, at('dispersivity', k), 'length')),
    decay: values.notNegative(decay, at('decay'), 'rate'),
    initial: initial === undefined ? undefined : values.field(initial, at('initial'), 'concentration'),
    source: source === undefined ? undefined : data.field(source, at('source'), 'concentration per time'),
  };
}

function readConditions({ boundary = [] }: Given, flowCase: FlowCase, data: Values): Transport['boundary'] {
  const names = flowCase.boundary.map(({ name }) => name);
  const conditions = names.map((): SoluteCondition | undefined => undefined);
  boundary.forEach(({ name, inflow, concentration }, k) => {
    const path = ['transport', 'boundary', k];
    const piece = names.indexOf(String(name));
    if (names.length === 0) throw data.error(path, "the case's own boundary has no piece. List it there first");
    if (piece < 0) throw data.error([...path, 'name'], unknownWord('boundary piece', String(name), names));
    if (conditions[piece]) throw data.error([...path, 'name'], 'this piece is already listed. Remove one');
    const given = inflow ?? concentration;
    if (given === undefined || (inflow !== undefined && concentration !== undefined))
      throw data.error(path, 'give one of inflow and concentration');
    const kind = inflow === undefined ? 'concentration' : 'inflow';
    conditions[piece] = { kind, value: data.field(given, [...path, kind], 'concentration') };
  });
  return conditions;
}

function readMethod({ method = {}, time }: Given, values: Values): TransportMethod {
  const { coupling = 'monolithic', degree = 2, penalty, exponent, robin } = method;
  const path = ['transport', 'method'];
  for (const [key, takers] of Object.entries(TAKERS)) {
    if (method[key as keyof typeof TAKERS] !== undefined && !takers.includes(coupling))
      throw values.error([...path, key], `the ${coupling} coupling does not take it. These do: ${takers.join(', ')}`);
  }
  if (coupling !== 'monolithic' && time?.scheme === 'bdf2')
    throw values.error(
      ['transport', 'time', 'scheme'],
      `${coupling} takes backward-euler only. Take that, or monolithic`,
    );
  const speed = robin === undefined ? undefined : values.positive(robin, [...path, 'robin'], 'velocity');
  return { coupling, degree, penalty, exponent, robin: speed };
}

/** On a flow in time, the solute may end sooner than the flow, and take shorter steps. */
function readSteps(
  { time }: Given,
  { coupling }: TransportMethod,
  { time: ofFlow }: FlowCase,
  values: Values,
): Schedule {
  const path = ['transport', 'time'];
  const flowStep = ofFlow && ofFlow.end / ofFlow.steps;
  const { end = ofFlow?.end, step = flowStep, scheme = ofFlow?.scheme, saves = ofFlow?.saves } = time ?? {};
  if (end === undefined)
    throw values.error(
      time ? [...path, 'end'] : path,
      'is missing, and a steady flow gives no end. Give time.end here',
    );
  const given = { end, step, saves, scheme: coupling === 'monolithic' ? scheme : 'backward-euler' } as const;
  const schedule = readSchedule(given, path, values);
  if (!ofFlow || !flowStep) return schedule;
  if (schedule.end > ofFlow.end * (1 + ROUNDING))
    throw values.error([...path, 'end'], `it is after the flow's end, ${ofFlow.end}. Leave it out, or raise time.end`);
  if (schedule.end / schedule.steps > flowStep * (1 + ROUNDING))
    throw values.error(
      [...path, 'step'],
      `it is longer than the flow's step, ${flowStep}. Leave it out, or shorten it`,
    );
  return schedule;
}

export function readTransport(
  { transport }: CaseDescription,
  flowCase: FlowCase,
  values: Values,
): Transport | undefined {
  if (!transport) return undefined;
  const { fluid, bed } = transport;
  if (bed && flowCase.beds.length === 0) throw values.error(['transport', 'bed'], 'the case has no bed. Leave it out');
  const usesCell = flowCase.beds.length > 0 && bed?.diffusivity === undefined;
  if (usesCell && flowCase.beds[0].kind !== 'cell') {
    const path = bed ? ['transport', 'bed', 'diffusivity'] : ['transport', 'bed'];
    throw values.error(path, "is missing. Give the bed's diffusivity, since it has no single cell to give that");
  }
  if (usesCell && bed?.dispersivity)
    throw values.error(
      ['transport', 'bed', 'dispersivity'],
      "needs the bed's diffusivity. Give both, or neither to take them from the cell",
    );
  if (bed && bed.porosity === undefined && flowCase.beds[0].kind !== 'cell')
    throw values.error(['transport', 'bed', 'porosity'], 'is missing, and the bed has no single cell to give it');

  const method = readMethod(transport, values);
  const schedule = readSteps(transport, method, flowCase, values);
  const data = values.following(schedule.end);
  const ofBed = { ...bed, diffusivity: bed?.diffusivity ?? fluid.diffusivity };
  const inFluid = readMedium(fluid, 'fluid', values, data);
  return {
    media: { fluid: inFluid, bed: flowCase.beds.length > 0 ? readMedium(ofBed, 'bed', values, data) : inFluid },
    usesCell,
    boundary: readConditions(transport, flowCase, data),
    schedule,
    method,
  };
}
