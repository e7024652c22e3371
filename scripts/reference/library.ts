// The reference of what src/index.ts exports.
import ts from 'typescript';
import { KeyTables, requiredMeaning } from './key-tables.js';
import { code, codes, page, table } from './markdown.js';
import { checker, commentOn, exportsOf, kindOf } from './sources.js';

const INTRODUCTION =
  'The package is an ES module with type declarations. Each function does what its [command](commands.md) does, and ' +
  'returns the [result](results.md). A result that misses its tolerance is returned too, so check `converged`.';

function signatureOf(symbol: ts.Symbol): string {
  const { parameters, type } = symbol.valueDeclaration as ts.FunctionDeclaration;
  const listed = parameters.map((own) => `${own.name.getText()}${own.initializer ? '?' : ''}: ${own.type.getText()}`);
  return `function ${symbol.name}(${listed.join(', ')}): ${type.getText()}`;
}

export function libraryPage(): string {
  const symbols = exportsOf('src/index.ts');
  const withFlag = (flag: ts.SymbolFlags) => symbols.filter(({ flags }) => flags & flag);
  const tables = new KeyTables('Type', (key) => [kindOf(key.types), requiredMeaning(key)]);
  const functions = withFlag(ts.SymbolFlags.Function).sort(
    (a, b) => Number(b.name === 'computeCell') - Number(a.name === 'computeCell'),
  );
  const sections = functions.flatMap((symbol) => {
    const options = checker.getTypeAtLocation((symbol.valueDeclaration as ts.FunctionDeclaration).parameters.at(-1));
    const introduction = `\`\`\`ts\n${signatureOf(symbol)}\n\`\`\`\n\n${commentOn(symbol)} Its options are:`;
    return tables.of(code(symbol.name), introduction, [options], { opens: () => false });
  });
  const errors = withFlag(ts.SymbolFlags.Class).map((symbol) => [code(symbol.name), commentOn(symbol)]);
  const types = withFlag(ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias).map(({ name }) => name);
  return page('The library', 'the exports of the package', [
    INTRODUCTION,
    ...sections,
    '## Errors',
    table(['Class', 'Meaning'], errors),
    '## Types',
    `${codes(types.sort())}.`,
  ]);
}
