// npm run docs: writes the generated pages of the manual. With --check it writes nothing, and fails if one is stale.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { commandsPage } from './commands.js';
import { compatibilityPage } from './compatibility.js';
import { caseFilePage, cellFilePage, studyFilePage } from './inputs.js';
import { libraryPage } from './library.js';
import { resultsPage } from './results.js';

const PAGES = {
  'docs/reference/commands.md': commandsPage,
  'docs/reference/cell-file.md': cellFilePage,
  'docs/reference/case-file.md': caseFilePage,
  'docs/reference/study-file.md': studyFilePage,
  'docs/reference/compatibility.md': compatibilityPage,
  'docs/reference/results.md': resultsPage,
  'docs/reference/library.md': libraryPage,
};

for (const [path, generate] of Object.entries(PAGES)) {
  const text = generate();
  if (existsSync(path) && readFileSync(path, 'utf8') === text) continue;
  if (process.argv.includes('--check')) {
    console.error(`${path} is stale. Run "npm run docs".`);
    process.exitCode = 1;
  } else {
    writeFileSync(path, text);
  }
}
