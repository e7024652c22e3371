// Installs and builds whatever is missing or out of date, so that one npm command works on a fresh clone.
import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function run(command) {
  // Standard output is kept for the command that the user asked for.
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json') - 5000) {
  run('npm ci --include=dev --ignore-scripts --no-audit --no-fund');
}

const sources = readdirSync('src', { recursive: true }).map((name) => join('src', name));
const inputs = [...sources, 'package.json', 'package-lock.json', 'scripts/build.js'];
if (inputs.some((path) => changedAt(path) > changedAt('dist/cli.js'))) run('node scripts/build.js');
