import { apply, type Expression } from './expression.js';
import { FUNCTIONS } from './operations.js';

/** The cause, without the file or the key. */
export class ExpressionError extends Error {}

const MAX_TOKENS = 2000;
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|[\p{L}_][\p{L}\d_]*|\*\*|[<>]=|\S/gu;
const SPELLINGS = new Map([
  ['**', '^'],
  ['−', '-'],
  ['π', 'pi'],
  ['ln', 'log'],
]);

/** Binary operators that group from the left, loosest first. */
const LEVELS = [
  ['<', '<=', '>', '>='],
  ['+', '-'],
  ['*', '/'],
];

/** Recursive descent. A power binds tighter than a sign and groups from the right: −x^2 is −(x^2). */
class Parser {
  private position = 0;

  constructor(
    private readonly tokens: string[],
    private readonly builtIn: ReadonlyMap<string, Expression>,
    private readonly constants: ReadonlyMap<string, Expression>,
  ) {}

  whole(): Expression {
    const expression = this.binary(0);
    if (this.position < this.tokens.length) throw this.unexpected('an operator, such as *,');
    return expression;
  }

  private take(...wanted: string[]): string | undefined {
    return wanted.includes(this.tokens[this.position]) ? this.tokens[this.position++] : undefined;
  }

  private unexpected(wanted: string): ExpressionError {
    const token = this.tokens.at(this.position);
    return new ExpressionError(
      `${wanted} is missing ${token === undefined ? 'at the end' : `before ${JSON.stringify(token)}`}`,
    );
  }

  private binary(level: number): Expression {
    if (level === LEVELS.length) return this.signed();
    let left = this.binary(level + 1);
    for (let count = 0, operator; (operator = this.take(...LEVELS[level])); count++) {
      if (level === 0 && count > 0) throw new ExpressionError('comparisons do not chain: write (a < x) * (x < b)');
      left = apply(operator, left, this.binary(level + 1));
    }
    return left;
  }

  private signed(): Expression {
    if (this.take('+')) return this.signed();
    if (this.take('-')) return apply('*', -1, this.signed());
    const base = this.atom();
    return this.take('^') ? apply('^', base, this.signed()) : base;
  }

  private bracketed(isList: boolean): Expression[] {
    const entries = [this.binary(0)];
    while (isList && this.take(',')) entries.push(this.binary(0));
    if (!this.take(')')) throw this.unexpected('a ")" or an operator');
    return entries;
  }

  private atom(): Expression {
    if (this.take('(')) return this.bracketed(false)[0];
    const token = this.tokens.at(this.position) ?? '';
    if (!/^([\p{L}\d_]|\.\d)/u.test(token)) throw this.unexpected('a number or a name');
    this.position++;
    if (/^[\d.]/.test(token)) return Number(token);
    return this.constants.get(token) ?? this.builtIn.get(token) ?? this.call(token);
  }

  private call(name: string): Expression {
    if (!Object.hasOwn(FUNCTIONS, name)) {
      const known = this.take('(') ? Object.keys(FUNCTIONS) : [...this.builtIn.keys(), ...this.constants.keys()];
      throw new ExpressionError(`"${name}" is not known. Known here: ${known.join(', ')}`);
    }
    if (!this.take('(')) throw this.unexpected(`the "(" of ${name}`);
    const operands = this.bracketed(true);
    const { length } = FUNCTIONS[name];
    if (operands.length !== length)
      throw new ExpressionError(`${name} takes ${length} argument${length > 1 ? 's' : ''}, not ${operands.length}`);
    return apply(name, ...operands);
  }
}

function tokensOf(text: string): string[] {
  const tokens: string[] = [];
  for (const [token] of text.matchAll(TOKEN)) {
    if (tokens.length === MAX_TOKENS) throw new ExpressionError(`it has more than ${MAX_TOKENS} parts`);
    tokens.push(SPELLINGS.get(token) ?? token);
  }
  if (tokens.filter((token) => token === '(').length > MAX_TOKENS / 4)
    throw new ExpressionError(`it has more than ${MAX_TOKENS / 4} brackets`);
  return tokens;
}

/** Names that a user's constant cannot take. */
export function isReserved(name: string): boolean {
  return ['x', 'y', 'z', 't', 'pi'].includes(name) || SPELLINGS.has(name) || Object.hasOwn(FUNCTIONS, name);
}

/** Reads a formula in the coordinates x, y (and z), pi and the given constants. */
export function parseExpression(
  text: string,
  dimension: number,
  constants: ReadonlyMap<string, Expression> = new Map(),
): Expression {
  const tokens = tokensOf(text);
  const coordinates = ['x', 'y', 'z'].slice(0, dimension).map((name, axis): [string, Expression] => [name, { axis }]);
  return new Parser(tokens, new Map([...coordinates, ['pi', Math.PI]]), constants).whole();
}
