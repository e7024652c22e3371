// Keys and names as people type them: which known word is meant for certain, and which one is worth suggesting.

/** Words that people use for one of ours, which is suggested if the place takes it. */
const SYNONYMS: Record<string, string> = {
  radius: 'diameter r d',
  center: 'position origin location',
  angle: 'rotation orientation theta',
  size: 'width height side period dimensions',
  semiAxes: 'radii axes',
  vertices: 'points corners',
  solids: 'shapes grains obstacles inclusions particles',
  shape: 'type kind',
  rectangle: 'square box',
  circle: 'disk disc',
  box: 'cube cuboid',
  sphere: 'ball',
  'schwarz-p': 'primitive',
  diamond: 'schwarzd',
  formula: 'implicit levelset function',
  inside: 'formula expression equation function where solid',
  level: 'threshold isovalue offset',
  permeability: 'k kappa',
  conductivity: 'hydraulicconductivity ksat ks',
  head: 'hydraulichead h',
  rate: 'flowrate discharge q',
  forchheimer: 'inertialcoefficient',
  axisymmetric: 'axis axisymmetry cylindrical',
  depth: 'thickness',
  viscosity: 'mu eta',
  density: 'rho',
  pressure: 'p',
  velocity: 'u v speed',
  boundary: 'bc bcs boundaries',
  description: 'title comment note',
  from: 'min start',
  to: 'max end stop',
  count: 'n num steps points',
  normal: 'gaussian',
  top: 'upper north',
  bottom: 'lower south',
};

/** Suggestions that need more than a change of word. */
const NOTES = new Map([['diameter', ', which is half of it']]);

/** A word without its letter case, its separators or its British spelling. */
function plainWord(word: string): string {
  const joined = word
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[-–_ ]/g, '');
  return joined.replace('centre', 'center').replace(/is(?=ation|ed)/, 'iz');
}

/** The known word that this one is a spelling of, such as "center" for "Centre". */
export function knownSpelling<Word extends string>(word: string, known: readonly Word[]): Word | undefined {
  const exact = known.find((name) => name === word);
  const matches = exact ? [exact] : known.filter((name) => plainWord(name) === plainWord(word));
  return matches.length === 1 ? matches[0] : undefined;
}

/** The Damerau–Levenshtein distance, restricted to swaps of neighbours that are not edited again. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replaced = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row.push(Math.min(row[j - 1] + 1, rows[i - 1][j] + 1, replaced, isSwap ? rows[i - 2][j - 2] + 1 : Infinity));
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** The known word that is a synonym, or within one or two typing errors, or the only one that starts the same. */
function nearWord(word: string, known: readonly string[]): string | undefined {
  const synonym = known.find((name) => Object.hasOwn(SYNONYMS, name) && SYNONYMS[name].split(' ').includes(word));
  if (synonym) return synonym;
  const names = known.map((name) => plainWord(name.slice(0, 60)));
  const distances = names.map((name) => editDistance(word, name));
  const least = distances.reduce((a, b) => Math.min(a, b), Infinity);
  const allowedEdits = word.length <= 2 ? 0 : word.length <= 6 ? 1 : 2;
  if (least <= allowedEdits) return known[distances.indexOf(least)];
  const alike = known.filter(
    (_, k) => Math.min(word.length, names[k].length) >= 3 && (names[k].startsWith(word) || word.startsWith(names[k])),
  );
  return alike.length === 1 ? alike[0] : undefined;
}

/** "Did you mean …? ", or nothing if no known word is near. */
export function suggestion(word: string, known: readonly string[]): string {
  const plain = plainWord(word.slice(0, 60));
  const near = nearWord(plain, known);
  return near === undefined ? '' : `Did you mean "${near}"${NOTES.get(plain) ?? ''}? `;
}
