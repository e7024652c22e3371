import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

/** The source files that a file imports, for its types too. Imports on demand do not count. */
function importsOf(file: string): string[] {
  const found = readFileSync(file, 'utf8').matchAll(/from '(\.[^']+?)(?:\.js)?';/g);
  return [...found].map(([, path]) => `${join(dirname(file), path)}.ts`);
}

test('no source file imports itself, however indirectly', () => {
  const sources = readdirSync('src', { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.ts'));
  const visited = new Set<string>();
  const circles: string[] = [];
  function visit(file: string, path: string[]): void {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(' → '));
    if (visited.has(file)) return;
    visited.add(file);
    for (const next of importsOf(file)) visit(next, [...path, file]);
  }
  for (const name of sources) visit(join('src', name), []);
  expect(visited.size).toBeGreaterThan(100);
  expect(circles).toEqual([]);
});
