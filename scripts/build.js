// Builds dist/: the WebAssembly kernels, the bundled library, command and viewer; with --types, the declarations and
// the JSON Schemas too.
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, join, relative, resolve } from 'node:path';
import { build } from 'esbuild';

const KERNEL_SOURCES = 'src/kernels/assembly';
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const filesIn = (folder) => readdirSync(folder).map((file) => join(folder, file));
const isNewer = (target, inputs) =>
  [...inputs, 'scripts/build.js'].every((path) => changedAt(path) < changedAt(target));

/**
 * The voxel kernels are built from many small functions, and V8 inlines none. So the compiler is told to inline each
 * function that has no loop, or that follows the line `// @inline`. The formatter cannot parse the decorator itself.
 * The line `// @noinline` exempts a function.
 */
function readWithInlining(file) {
  if (!existsSync(file)) return null;
  return readFileSync(file, 'utf8').replace(/^(?:\/\/ @(\w+)\n)?(?:export )?function [^]*?^}/gm, (text, mark) =>
    (mark ? mark === 'inline' : !/\b(for|while) \(/.test(text)) ? `@inline ${text}` : text,
  );
}

/** Each folder of the kernel sources becomes one module, so that a command compiles only the loops that it runs. */
async function buildKernels(name) {
  const folder = join(KERNEL_SOURCES, name);
  const target = `dist/kernels/${name}.wasm`;
  if (isNewer(target, filesIn(folder))) return;

  const { default: compiler } = await import('assemblyscript/asc');
  const { error, stderr } = await compiler.main(
    [
      ...[join(folder, 'index.ts'), '--outFile', target],
      ...['--optimizeLevel', '3', '--noAssert', '--runtime', 'stub', '--use', 'abort='],
      ...['--enable', 'simd,threads', '--importMemory', '--sharedMemory', '--maximumMemory', '65536'],
    ],
    ['voxel', 'sparse'].includes(name) ? { readFile: readWithInlining } : {},
  );
  if (error) throw new Error(`The ${name} kernels do not compile:\n${stderr.toString()}`);
}

/**
 * esbuild makes a chunk for each set of on-demand modules that share code, and each chunk costs a millisecond to load.
 * If all of them import what a 2D cell needs, that stays in one piece.
 */
const keepCoreWhole = {
  name: 'keep-core-whole',
  setup(bundler) {
    bundler.onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) => {
      if (kind !== 'dynamic-import' || !resolveDir.startsWith(resolve('src'))) return undefined;
      return { namespace: 'on-demand', path: relative('.', join(resolveDir, path)) };
    });
    bundler.onLoad({ filter: /./, namespace: 'on-demand' }, ({ path }) => ({
      contents: `import './src/api/cell/compute.js'; import './src/report/tables/cell.js'; export * from ${JSON.stringify(`./${path}`)};`,
      resolveDir: '.',
    }));
  },
};

/** Packages on the start-up path are devDependencies and are bundled; `dependencies` load on demand from outside. */
async function bundle() {
  rmSync('dist/chunks', { recursive: true, force: true });
  const workers = readdirSync('src', { recursive: true }).filter((path) => path.endsWith('.worker.ts'));
  const entryOf = (path) => ({ in: join('src', path), out: basename(path, '.ts') });
  // A worker that only does arithmetic is one file, so that what it shares does not cut the core into more chunks.
  const isArithmetic = (path) => /^(kernels|linalg|offline)\b/.test(path);
  const settings = {
    outdir: 'dist',
    bundle: true,
    // Less to scan at start-up. The names stay, for stack traces and profiles.
    minifyWhitespace: true,
    lineLimit: 120,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    // zod is a dependency only for the declarations.
    external: Object.keys(manifest.dependencies).filter((name) => name !== 'zod'),
    // Bundled CommonJS packages require Node's own modules.
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
    logLevel: 'warning',
  };
  await build({ ...settings, entryPoints: workers.filter(isArithmetic).map(entryOf) });
  const { metafile } = await build({
    ...settings,
    entryPoints: [
      { in: 'src/index.ts', out: 'index' },
      { in: 'src/cli/main.ts', out: 'cli' },
      ...workers.filter((path) => !isArithmetic(path)).map(entryOf),
    ],
    chunkNames: 'chunks/[name]-[hash]',
    splitting: true,
    plugins: [keepCoreWhole],
    metafile: true,
  });
  chmodSync('dist/cli.js', 0o755);
  writeLicences('dist/BUNDLED-LICENSES.txt', metafile);
}

/** The viewer's page, with vtk.js. */
async function bundleViewer() {
  const licences = 'dist/viewer/BUNDLED-LICENSES.txt';
  const sources = ['src/viewer', 'src/report/pictures'].flatMap(filesIn);
  if (
    isNewer(licences, [
      ...sources,
      'src/io/text/digits.ts',
      'src/report/tables/units.ts',
      'src/geometry/grid-fields.ts',
      'src/linalg/vector.ts',
      'package-lock.json',
    ])
  )
    return;

  const { metafile } = await build({
    entryPoints: [{ in: 'src/viewer/main.ts', out: 'viewer' }, 'src/viewer/viewer.css', 'src/viewer/index.html'],
    outdir: 'dist/viewer',
    loader: { '.html': 'copy' },
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    metafile: true,
    logLevel: 'warning',
  });
  writeLicences(licences, metafile);
}

/** From its own file, or else from the end of the README. */
function licenceOf(folder) {
  const read = (pattern) => {
    const file = readdirSync(folder).find((name) => pattern.test(name));
    return file && readFileSync(join(folder, file), 'utf8');
  };
  const licence =
    read(/^licen[cs]e/i) ?? read(/^readme/i)?.match(/^Copyright[^]*Permission is hereby granted[^]*/m)?.[0];
  if (!licence) throw new Error(`${folder} has no licence text, so it cannot be bundled.`);
  return licence;
}

function writeLicences(target, { inputs }) {
  const bundledFiles = Object.keys(inputs);
  const folders = new Set(bundledFiles.flatMap((path) => path.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
  const notices = [...folders]
    .sort()
    .map((folder) => `${folder.split('node_modules/').at(-1)}\n\n${licenceOf(folder)}`);
  writeFileSync(target, notices.join(`\n${'-'.repeat(80)}\n`));
}

mkdirSync('dist/kernels', { recursive: true });
for (const name of readdirSync(KERNEL_SOURCES)) await buildKernels(name);
await bundleViewer();
await bundle();
if (process.argv.includes('--types')) {
  rmSync('dist/types', { recursive: true, force: true });
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--emitDeclarationOnly'], { stdio: 'inherit' });
  execFileSync(process.execPath, ['--import', 'tsx', 'scripts/schemas.ts', 'dist/schemas'], { stdio: 'inherit' });
}
