// Builds the package after `npm install`, and before it is packed or installed from git.
//
// To install from git, npm runs a second `npm install` in a temporary clone. Under -g that one inherits the -g. So it
// fetches none of the build tools, and it replaces the global folder that the first is filling, dependencies and all,
// with a link to the clone, which is soon deleted. Both are put right here.
import { execSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';

const lockFile = JSON.parse(readFileSync('package-lock.json', 'utf8'));

/** The package's global folder, if that is a link to this temporary clone. */
function linkToClone() {
  const isClone = process.env._PACOTE_NO_PREPARE_ !== undefined;
  if (!isClone) return undefined;
  const folder = join(execSync('npm root --global', { encoding: 'utf8' }).trim(), lockFile.name);
  return existsSync(folder) && realpathSync(folder) === realpathSync('.') ? folder : undefined;
}

function copyDependencies(folder) {
  for (const [path, { dev }] of Object.entries(lockFile.packages)) {
    if (path !== '' && !dev && existsSync(path)) cpSync(path, join(folder, path), { recursive: true });
  }
}

const globalFolder = linkToClone();
if (globalFolder) {
  unlinkSync(globalFolder);
  mkdirSync(globalFolder, { recursive: true });
}
if (globalFolder || !existsSync('node_modules/esbuild')) {
  const here = '--global=false --location=project --prefix=.';
  execSync(`npm ci ${here} --include=dev --ignore-scripts --no-audit --no-fund`, { stdio: 'inherit' });
}
if (globalFolder) {
  // The build can wait: npm runs this script once more, just before it packs the clone.
  copyDependencies(globalFolder);
} else {
  process.argv.push('--types');
  await import('./build.js');
}
