// tsx scripts/schemas.ts DIR: writes the JSON Schemas. Those of the input files come from the checks that read them,
// and those of the results from their types: the type CellResult gives cell-result.json, and so on.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  createFormatter,
  createParser,
  createProgram,
  DEFAULT_CONFIG,
  ObjectType,
  SchemaGenerator,
} from 'ts-json-schema-generator';
import * as z from 'zod/mini';
import { caseFile } from '../src/input/case/schema.js';
import { planeCellFile } from '../src/input/cell/file.js';
import { solidCellFile } from '../src/input/cell/solids.js';
import { KEY_QUANTITIES } from '../src/io/schema.js';
import { studyFile, VARIATIONS } from '../src/study/plan/schema.js';
import { RESULT_FILES, resultTypeName } from './result-types.js';

const folder = process.argv[2];
const vary = z.optional(z.record(z.string(), z.union([z.array(z.unknown()), ...Object.values(VARIATIONS)])));
const INPUTS = { cell: z.union([planeCellFile, solidCellFile]), case: caseFile, study: z.extend(studyFile, { vary }) };

function save(name: string, schema: object): void {
  const titled = { title: `Interstice ${name.replace('-', ' ')} file`, ...schema };
  writeFileSync(join(folder, `${name}.json`), `${JSON.stringify(titled, null, 2)}\n`);
}

/** A number that measures something may be typed with a unit, which is read before the schema sees it. */
function allowUnits({ zodSchema, jsonSchema }): void {
  if (KEY_QUANTITIES.get(zodSchema) && jsonSchema.type === 'number') jsonSchema.type = ['number', 'string'];
}

mkdirSync(folder, { recursive: true });
for (const [name, schema] of Object.entries(INPUTS)) {
  save(name, z.toJSONSchema(schema, { io: 'input', target: 'draft-7', override: allowUnits }));
}

// A later version of the program may add keys to a result.
const config = {
  ...DEFAULT_CONFIG,
  path: `{${Object.values(RESULT_FILES).join(',')}}`,
  tsconfig: 'tsconfig.json',
  skipTypeCheck: true,
  additionalProperties: true,
  topRef: false,
};
const program = createProgram(config);
const refersTo = (start: string) => (node) => 'typeName' in node && node.pos >= 0 && node.getText().startsWith(start);
const parser = createParser(program, config, (parsers) => {
  // The generator cannot follow a type that zod infers. In a result, such a copy of the input is any set of keys.
  parsers.addNodeParser({ supportsNode: refersTo('z.'), createType: () => new ObjectType('input', [], [], true) });
  // It would take NonNullable<T>, which is T & {}, for an object.
  parsers.addNodeParser({
    supportsNode: refersTo('NonNullable<'),
    createType: (node, context) => parser.createType(node.typeArguments[0], context),
  });
});
const generator = new SchemaGenerator(program, parser, createFormatter(config), config);
for (const name of Object.keys(RESULT_FILES)) {
  save(`${name}-result`, generator.createSchema(resultTypeName(name)));
}
