// A table for each set of keys. A key that an earlier table has explained is only named.
import { anchorOf, code, codes, table } from './markdown.js';
import { keysOf, pathOf, type Key } from './sources.js';

interface Layout {
  /** Opens the heading of each part. */
  prefix?: string;
  /** Whether the keys within a key get a table. By default all do. */
  opens?: (key: Key) => boolean;
}

export class KeyTables {
  /** The heading under which each declaration is explained. */
  private readonly explained = new Map<Key['declaration'], string>();

  /** `cells` gives the middle column, whose title is `column`, and the meaning. `rank` orders the rows. */
  constructor(
    private readonly column: string,
    private readonly cells: (key: Key) => [string, string],
    private readonly rank: (key: Key) => number = () => 0,
  ) {}

  /** The tables of a type, under a heading of the second level. */
  of(title: string, introduction: string, types: Key['types'], { prefix = '', opens }: Layout = {}): string[] {
    const opened = new Set(this.explained.keys());
    function opensOnce(key: Key): boolean {
      const isNew = !opened.has(key.declaration);
      if (key.declaration) opened.add(key.declaration);
      return isNew && (opens?.(key) ?? true);
    }
    const keys = keysOf(types, opensOnce);
    const parents = [...new Set(keys.map(({ parent }) => parent))];
    return parents.flatMap((parent) => {
      const heading = parent ? `${prefix}${code(parent)}` : title;
      const own = keys.filter((key) => key.parent === parent).sort((a, b) => this.rank(a) - this.rank(b));
      return [parent ? `### ${heading}` : `## ${title}`, parent ? '' : introduction, ...this.section(heading, own)];
    });
  }

  private section(heading: string, keys: Key[]): string[] {
    const placeOf = ({ declaration }: Key) => declaration && this.explained.get(declaration);
    const places = [...new Set(keys.map(placeOf).filter(Boolean))];
    const pointers = places.map((place) => {
      const names = keys.filter((key) => placeOf(key) === place).map(({ name }) => name);
      return `As under [${place}](#${anchorOf(place)}): ${codes(names)}.`;
    });
    const fresh = keys.filter((key) => !placeOf(key));
    const rows = fresh.map((key) => [code(key.name), ...this.cells(key)]);
    for (const { declaration } of fresh) this.explained.set(declaration, heading);
    return [rows.length > 0 ? table(['Key', this.column, 'Meaning'], rows) : '', pointers.join(' ')];
  }
}

/** Users should never meet a key that says nothing. */
export function requiredMeaning(key: Key, meaning = key.meaning): string {
  if (meaning) return meaning;
  console.error(
    `${key.declaration?.getSourceFile().fileName}: ${pathOf(key)} needs a comment that says what it means.`,
  );
  process.exitCode = 1;
  return '';
}
