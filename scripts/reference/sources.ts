// Reads types and their comments from the source, through the compiler.
import ts from 'typescript';

export interface Key {
  /** From the root, with [] for the entries of a list and * for any name. The root's own is empty. */
  parent: string;
  name: string;
  meaning: string;
  isOptional: boolean;
  /** Its type in each member of a union that has it. */
  types: ts.Type[];
  declaration?: ts.Declaration;
}

export const pathOf = ({ parent, name }: Pick<Key, 'parent' | 'name'>): string => (parent ? `${parent}.${name}` : name);
const membersOf = (type: ts.Type): readonly ts.Type[] => (type.isUnion() ? type.types : [type]);

const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, '.');
const program = ts.createProgram(fileNames, options);
export const checker = program.getTypeChecker();

export function exportsOf(file: string): ts.Symbol[] {
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
  return exported.map((symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol));
}

export const commentOn = (symbol: ts.Symbol): string =>
  ts.displayPartsToString(symbol.getDocumentationComment(checker));

export const exported = (file: string, name: string): ts.Symbol => exportsOf(file).find((own) => own.name === name);
export const typeNamed = (file: string, name: string): ts.Type => checker.getDeclaredTypeOfSymbol(exported(file, name));

const propertyType = (type: ts.Type, name: string): ts.Type => checker.getTypeOfSymbol(type.getProperty(name));

/** What a zod schema accepts. `member` picks one from a table of schemas. */
export function inputOfSchema(file: string, name: string, member?: string): ts.Type {
  const whole = checker.getTypeOfSymbol(exported(file, name));
  return propertyType(propertyType(member ? propertyType(whole, member) : whole, '_zod'), 'input');
}

const isList = (type: ts.Type): boolean => checker.isArrayType(type) || checker.isTupleType(type);

/** The types of a list's entries. If lists nest to any depth, those that are no such list. */
function entriesOf(list: ts.Type): ts.Type[] {
  const entries = checker.getTypeArguments(list as ts.TypeReference).flatMap(membersOf);
  return entries.filter((entry) => entry !== list);
}

const isSetOfKeys = (type: ts.Type): boolean =>
  Boolean(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) &&
  !isList(type) &&
  type.getCallSignatures().length === 0;

function ownKeys(sets: ts.Type[], parent: string): Key[] {
  const names = new Set(sets.flatMap((set) => set.getProperties().map(({ name }) => name)));
  return Array.from(names, (name) => {
    const symbols = sets.flatMap((set) => set.getProperty(name) ?? []);
    const described = symbols.find(commentOn) ?? symbols[0];
    return {
      parent,
      name,
      meaning: commentOn(described),
      isOptional: symbols.length < sets.length || symbols.some(({ flags }) => flags & ts.SymbolFlags.Optional),
      types: symbols.map((symbol) => checker.getTypeOfSymbol(symbol)),
      declaration: described.declarations?.[0],
    };
  });
}

/** Every key at every depth, with the members of unions merged. The keys within a key follow if `opens` says so. */
export function keysOf(types: readonly ts.Type[], opens: (key: Key) => boolean = () => true, parent = ''): Key[] {
  const members = types.flatMap(membersOf);
  const sets = members.filter(isSetOfKeys);
  const keys = ownKeys(sets, parent);
  const listed = members.filter(isList).flatMap(entriesOf);
  const named = keys.length > 0 ? [] : sets.flatMap((set) => set.getStringIndexType() ?? []);
  return [
    ...keys,
    ...keys.filter(opens).flatMap((key) => keysOf(key.types, opens, pathOf(key))),
    ...(listed.length > 0 ? keysOf(listed, opens, `${parent}[]`) : []),
    ...(named.length > 0 ? keysOf(named, opens, `${parent}.*`) : []),
  ];
}

/** Whether a set of keys is told by their names alone, as { value, error } is: it is flat, and no key has a comment. */
export function isPlain(types: readonly ts.Type[]): boolean {
  const keys = keysOf(types, () => false);
  const isEstimate = keys.every(({ name }) => name === 'value' || name === 'error');
  return isEstimate || keys.every((key) => !key.meaning && keysOf(key.types, () => false).length === 0);
}

function setText(type: ts.Type): string {
  const names = type.getProperties().map(({ name }) => name);
  return names.length > 0 && isPlain([type]) ? `\`{ ${names.join(', ')} }\`` : 'keys';
}

/** In words, what a value of these types looks like in JSON. */
export function kindOf(types: readonly ts.Type[]): string {
  function kindOfMember(type: ts.Type): string[] {
    if (type.flags & ts.TypeFlags.Undefined) return [];
    if (type.flags & ts.TypeFlags.BooleanLike) return ['true or false'];
    if (type.isLiteral()) return [`\`${type.value}\``];
    if (type.flags & ts.TypeFlags.String) return ['text'];
    if (isList(type)) return [`[${kindOf(entriesOf(type))}]`];
    if (type.getCallSignatures().length > 0) return ['function'];
    return [isSetOfKeys(type) ? setText(type) : checker.typeToString(type)];
  }
  const kinds = new Set(types.flatMap(membersOf).flatMap(kindOfMember));
  return [...kinds].sort((a, b) => Number(a === 'null') - Number(b === 'null')).join(', ');
}
