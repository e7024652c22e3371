// The reference of the stored results, from their types.
import { RESULT_FILES, resultTypeName } from '../result-types.js';
import { KeyTables, requiredMeaning } from './key-tables.js';
import { page } from './markdown.js';
import { commentOn, exported, isPlain, kindOf, pathOf, typeNamed, type Key } from './sources.js';

/** The copy of the input is explained elsewhere, and the solute has a section of its own. */
const opens = (key: Key): boolean => !/^(input\.\w+|transport)$/.test(pathOf(key)) && !isPlain(key.types);

/** Keys that mean the same in every result. */
const COMMON_KEYS: Record<string, string> = {
  format: 'The kind of result.',
  version: 'The version of that format.',
  dimension: 'The number of axes.',
  warnings: 'What the command also prints on standard error.',
  program: 'The program that wrote it.',
  input: 'What was given.',
  file: 'The path of the input, if it was a file.',
  converged: 'Whether the tolerance was met.',
  case: 'The case, with the keys of its file.',
  study: 'The study, with the keys of its file.',
  cell: 'The cell, with the keys of its file.',
  options: 'The options that were given.',
  name: 'Its name in the case.',
  at: 'The point.',
  points: 'The flow at each of its points.',
  law: 'The name of the interface law.',
  alpha: "Beavers and Joseph's α, if the law takes one.",
  value: 'The value.',
  error: 'Its estimated absolute error.',
};

export function resultsPage(): string {
  const cells = (key: Key): [string, string] => [
    `${kindOf(key.types)}${key.isOptional ? '; optional' : ''}`,
    requiredMeaning(key, key.meaning || COMMON_KEYS[key.name] || ''),
  ];
  const tables = new KeyTables('Holds', cells);
  const sections = Object.entries(RESULT_FILES).flatMap(([name, file]) => {
    const typeName = resultTypeName(name);
    const introduction = commentOn(exported(file, typeName));
    return tables.of(`The ${name} result`, introduction, [typeNamed(file, typeName)], { prefix: `${name}: `, opens });
  });
  return page('Results', 'the types of the results', [
    '`--json` prints a result, and `--out` stores it as `result.json`. Brackets stand for a list. An `error` estimates the ' +
      'absolute error of the value beside it, unless its row calls it relative. [Notation](../theory/notation.md) defines the symbols.',
    ...sections,
  ]);
}
