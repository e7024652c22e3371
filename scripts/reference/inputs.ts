// The reference of the input files. What a key takes comes from its schema, and what it means from its comment.
import * as z from 'zod/mini';
import { caseFile } from '../../src/input/case/schema.js';
import { planeCellFile } from '../../src/input/cell/file.js';
import { solidCellFile } from '../../src/input/cell/solids.js';
import { KEY_QUANTITIES } from '../../src/io/schema.js';
import { lawsTaking, PARAMETERS } from '../../src/macro/laws/laws.js';
import { studyFile, VARIATIONS } from '../../src/study/plan/schema.js';
import { KeyTables, requiredMeaning } from './key-tables.js';
import { code, codes, page } from './markdown.js';
import { inputOfSchema, keysOf, pathOf, typeNamed, type Key } from './sources.js';

const SOURCE = 'the schemas that read these files';
const NOTATION =
  'The file is [YAML or JSON](text-and-units.md), and its paths are relative to it. Brackets stand for a list. ' +
  'A quantity is a number, or a number with a [unit](text-and-units.md#units).';

function jsonSchemaOf(schema: z.ZodMiniType) {
  const override = ({ zodSchema, jsonSchema }) => Object.assign(jsonSchema, KEY_QUANTITIES.get(zodSchema));
  return z.toJSONSchema(schema, { io: 'input', override });
}

const choicesOf = (schema) =>
  schema.quantity ? [schema] : ((schema.anyOf ?? schema.oneOf)?.flatMap(choicesOf) ?? [schema]);

/** The schemas at a path such as `beds[].matrix`, in every member of a union. */
function schemasAt(root, path: string) {
  const steps = path.match(/[^.[\]]+|\[\]/g) ?? [];
  const into = (schema, step: string) => (step === '[]' ? schema.items : schema.properties?.[step]) ?? [];
  return steps.reduce((found, step) => found.flatMap((one) => into(one, step)).flatMap(choicesOf), choicesOf(root));
}

function numberText({ type, minimum, maximum, exclusiveMinimum, exclusiveMaximum }): string {
  const noun = type === 'integer' ? 'whole number' : 'number';
  if (exclusiveMinimum === 0)
    return exclusiveMaximum ? `${noun} between 0 and ${exclusiveMaximum}` : `positive ${noun}`;
  const from = minimum > Number.MIN_SAFE_INTEGER ? ` from ${minimum}` : '';
  return `${noun}${from}${maximum < Number.MAX_SAFE_INTEGER ? ` to ${maximum}` : ''}`;
}

function valueText(schema): string {
  if (schema.quantity === 'angle') return 'degrees';
  if (schema.quantity && schema.quantity !== 'ratio')
    return `${schema.quantity}${schema.inCellUnits ? ' in cell units' : ''}`;
  if (schema.enum || schema.const) return codes(schema.enum ?? [schema.const]);
  if (Array.isArray(schema.type)) return valuesText(schema.type.map((type: string) => ({ type })));
  if (schema.prefixItems) return `[${schema.prefixItems.length} × ${valuesText(choicesOf(schema.prefixItems[0]))}]`;
  if (schema.type === 'array') return `[${valuesText(choicesOf(schema.items))}]`;
  if (['number', 'integer'].includes(schema.type)) return numberText(schema);
  return { string: 'text', boolean: 'true or false', object: 'keys' }[schema.type] ?? 'anything';
}

const valuesText = (schemas): string => [...new Set(schemas.map(valueText))].join(', ');

/** If only some kinds of shape or fluid have a key, names them. */
function kindsText(sets, name: string): string {
  const kindOf = ({ properties }) => properties.shape?.const ?? properties.model?.const;
  const takers = sets.filter(({ properties }) => properties[name]);
  return takers.length < sets.length && sets.every(kindOf) ? `${codes(takers.map(kindOf))}: ` : '';
}

/** `meanings` serves keys that are declared elsewhere than in the schema. */
function tablesOf(schema: z.ZodMiniType, meanings: (key: Key) => string | undefined = () => undefined): KeyTables {
  const root = jsonSchemaOf(schema);
  const setsAround = (key: Key) => schemasAt(root, key.parent).filter(({ properties }) => properties);
  const rank = (key: Key) =>
    setsAround(key)
      .flatMap(({ properties }) => Object.keys(properties))
      .indexOf(key.name);
  function cells(key: Key): [string, string] {
    const sets = setsAround(key);
    const isRequired = sets.every(({ properties, required }) => !properties[key.name] || required?.includes(key.name));
    const takes = valuesText(schemasAt(root, pathOf(key)));
    const mark = isRequired && (!key.isOptional || kindsText(sets, key.name)) ? '; required' : '';
    return [`${takes}${mark}`, kindsText(sets, key.name) + requiredMeaning(key, meanings(key))];
  }
  return new KeyTables('Takes', cells, rank);
}

function parameterMeaning(name: string): string {
  const { symbol, meaning, required, default: value } = PARAMETERS[name];
  const otherwise = required ? '' : ` By default ${code(typeof value === 'string' ? value : JSON.stringify(value))}.`;
  return `${codes(lawsTaking(name))}: ${symbol ? `${symbol}. ` : ''}${meaning}.${otherwise}`;
}

export function caseFilePage(): string {
  const settings = keysOf([typeNamed('src/input/cell/settings.ts', 'CellSettings')], () => false);
  function meanings({ parent, name }: Key): string | undefined {
    if (parent === 'bed.image') return settings.find((setting) => setting.name === name).meaning;
    return parent.endsWith('interface') && name in PARAMETERS ? parameterMeaning(name) : undefined;
  }
  const input = inputOfSchema('src/input/case/schema.ts', 'caseFile');
  const opens = (key: Key) => pathOf(key) !== 'beds[].interface';
  const formulas = 'Boundary data, forces, sources and K may be [formulas](text-and-units.md#formulas) in x, y and z.';
  return page('Case files', SOURCE, [
    `One case file drives \`solve\`, \`pore\`, \`validate\` and \`basis\`. ${NOTATION} ${formulas}`,
    ...tablesOf(caseFile, meanings).of('The case', '', [input], { opens }),
  ]);
}

export function cellFilePage(): string {
  const plane = inputOfSchema('src/input/cell/file.ts', 'planeCellFile');
  const solid = inputOfSchema('src/input/cell/solids.ts', 'solidCellFile');
  const when3D = 'A cell is 3D if its `size` has three numbers, or if its shapes are 3D.';
  return page('Cell files', SOURCE, [
    `A cell file describes one period of a medium. ${NOTATION}`,
    ...tablesOf(planeCellFile).of('2D cells', '', [plane], { prefix: '2D: ' }),
    ...tablesOf(solidCellFile).of('3D cells', when3D, [solid], { prefix: '3D: ' }),
  ]);
}

export function studyFilePage(): string {
  const file = 'src/study/plan/schema.ts';
  const variations = Object.keys(VARIATIONS).map((kind) => inputOfSchema(file, 'VARIATIONS', kind));
  const entry = 'An entry is a list of values of any type, or a set of these keys that holds one kind of variation.';
  return page('Study files', SOURCE, [
    `A study runs a cell or a case for many values of its inputs. ${NOTATION}`,
    ...tablesOf(studyFile).of('The study', '', [inputOfSchema(file, 'studyFile')]),
    ...tablesOf(z.union(Object.values(VARIATIONS))).of('An entry of `vary`', entry, variations),
  ]);
}
