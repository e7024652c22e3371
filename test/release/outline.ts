// An outline is what a schema promises, without its limits and descriptions:
//   number | =dark      any number, or the word "dark"
//   [X]                 a list of X
//   { a: X, b?: Y }     a set of keys, of which b may be left out; * stands for every other key
//   { anyOf: [X, Y] }   either
export type Outline = string | Outline[] | { [key: string]: Outline };

function choicesOf(outline: Outline): Outline[] {
  if (typeof outline === 'string') return outline.split(' | ');
  return 'anyOf' in outline ? (outline.anyOf as Outline[]).flatMap(choicesOf) : [outline];
}

function either(outlines: Outline[]): Outline {
  const choices = [...new Map(outlines.flatMap(choicesOf).map((choice) => [JSON.stringify(choice), choice])).values()];
  const words = choices.filter((choice) => typeof choice === 'string').join(' | ');
  const all = [...(words ? [words] : []), ...choices.filter((choice) => typeof choice !== 'string')];
  return all.length === 1 ? all[0] : { anyOf: all };
}

/** A result may come to hold further words, so its outline gives their type alone. */
export function outlineOf(root, isResult: boolean): Outline {
  function keysOf({ properties = {}, required = [], additionalProperties: others }, within: string[]): Outline {
    const named = Object.entries(properties).map(([key, part]) => [required.includes(key) ? key : `${key}?`, part]);
    const rest = typeof others === 'object' ? [['*', others]] : [];
    return Object.fromEntries([...named, ...rest].map(([key, part]) => [key, walk(part, within)]));
  }
  function walk(schema, within: string[]): Outline {
    if (schema.$ref) {
      const target = root.definitions[decodeURIComponent(schema.$ref.split('/').at(-1))];
      return within.includes(schema.$ref) ? 'any' : walk(target, [...within, schema.$ref]);
    }
    const variants = schema.anyOf ?? schema.oneOf;
    if (variants) return either(variants.map((variant) => walk(variant, within)));
    const words = schema.enum ?? (schema.const === undefined ? undefined : [schema.const]);
    if (words && !isResult) return either(words.map((word) => `=${word}`));
    const kinds = [schema.type ?? 'any'].flat().map((type) => {
      if (type === 'array') return [either([schema.items ?? {}].flat().map((item) => walk(item, within)))];
      return type === 'object' ? keysOf(schema, within) : type;
    });
    return either(kinds);
  }
  return walk(root, []);
}

const kindOf = (choice: Outline) => (typeof choice === 'string' ? choice : Array.isArray(choice) ? 'list' : 'keys');

/** Whether every value of one kind is also of the other. */
function isWithin(narrow: string, wide: string): boolean {
  return narrow === wide || (narrow === 'integer' && wide === 'number') || (narrow[0] === '=' && wide === 'string');
}

function keyBreaches(released, today, isResult: boolean, path: string): string[] {
  const kept = Object.keys(released).flatMap((key) => {
    const name = key.replace(/\?$/, '');
    const part = today[name] ?? today[`${name}?`];
    if (!part) return [`${path}.${name} is gone`];
    if (isResult && key === name && !today[name]) return [`${path}.${name} may be missing`];
    return breaches(released[key], part, isResult, `${path}.${name}`);
  });
  const demanded = isResult ? [] : Object.keys(today).filter((key) => !/[?*]$/.test(key) && !(key in released));
  return [...kept, ...demanded.map((key) => `${path}.${key} is required`)];
}

/** An input may not narrow or need a new key, a result may not widen, and neither may lose a key. */
export function breaches(released: Outline, today: Outline, isResult: boolean, path = ''): string[] {
  const [given, allowed] = (isResult ? [today, released] : [released, today]).map(choicesOf);
  if (allowed.includes('any')) return [];
  return given.flatMap((choice) => {
    const attempts = allowed
      .filter((other) => isWithin(kindOf(choice), kindOf(other)))
      .map((other) => {
        const [before, after] = isResult ? [other, choice] : [choice, other];
        if (typeof before === 'string') return [];
        if (Array.isArray(before)) return breaches(before[0], after[0], isResult, `${path}[]`);
        return keyBreaches(before, after, isResult, path);
      });
    const nearest = attempts.sort((a, b) => a.length - b.length).at(0);
    return nearest ?? [`${path} ${isResult ? 'may be' : 'refuses'} ${kindOf(choice)}`];
  });
}
