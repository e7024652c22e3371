// npm run gallery -- [--keep DIR] [NAME …] runs the examples, and writes docs/gallery.md and its pictures. With names, it
// redoes only those entries. With --keep, the runs stay in DIR, and those that are there already are not run again.
// It needs the programs rsvg-convert and pngquant (in Debian, librsvg2-bin and pngquant).
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, parse } from 'node:path';
import { parseArgs } from 'node:util';
import { readDocument } from '../src/io/text/document.js';
import { LARGE_PICTURES, SUBJECTS, type Entry } from './gallery/entries.js';
import { numberOf, type Result } from './gallery/numbers.js';
import { code, page } from './reference/markdown.js';

const PAGE = 'docs/gallery.md';
const SMALL = { width: 480, bytes: 40_000 };
const LARGE_BYTES = 200_000;
/** The room between two plots, in their own pixels. */
const GAP = 24;
const INTRODUCTION =
  'Each number is as computed, with its estimated error. A number with no unit is in the units of its file. ' +
  'Add `--out DIR` to a command for its whole [report](how-to/reports.md), from which the picture is taken.';

const nameOf = ({ file }: Entry): string => parse(file).name;

function wordsOf({ file, command, flags }: Entry): string[] {
  const usual = file.includes('/studies/') ? 'study' : /^examples\/.*\.yaml$/.test(file) ? 'solve' : 'cell';
  return [command ?? usual, file, ...(flags?.split(' ') ?? [])];
}

/** Plots in a row, as one SVG. */
function sideBySide(plots: string[]): string {
  let [width, height] = [0, 0];
  const placed = plots.map((svg, k) => {
    const [, across, down] = (/width="([\d.]+)" height="([\d.]+)"/.exec(svg) ?? []).map(Number);
    const moved = `<g transform="translate(${width} 0)">${svg.replace(/(?<=<\w+ id="|="url\(#)/g, `plot${k}-`)}</g>`;
    [width, height] = [width + across + (k < plots.length - 1 ? GAP : 0), Math.max(height, down)];
    return moved;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">${placed.join('')}</svg>`;
}

/** Saves plots of a run as a PNG, with as many colours as its size allows. */
function savePicture(path: string, run: string, plots: string[], width: number, bytes: number): void {
  const svg = sideBySide(plots.map((plot) => readFileSync(join(run, 'plots', `${plot}.svg`), 'utf8')));
  const convert = (program: string, options: string[], input: string | Buffer): Buffer =>
    execFileSync(program, options, { input, maxBuffer: 2 ** 26 });
  const full = convert('rsvg-convert', ['--background-color=white', `--width=${width}`], svg);
  for (const colours of [256, 128, 64, 40, 24, 16]) {
    const png = convert('pngquant', ['--nofs', '--strip', String(colours), '-'], full);
    if (png.length < bytes) return writeFileSync(path, png);
  }
  throw new Error(`${path} does not fit in ${bytes} bytes.`);
}

function resultOf(entry: Entry, run: string): Result {
  const path = join(run, 'result.json');
  if (!existsSync(path)) {
    const words = ['dist/cli.js', ...wordsOf(entry), '--out', run];
    const { status, signal } = spawnSync(process.execPath, words, { stdio: ['ignore', 'ignore', 'inherit'] });
    if (status !== 0) throw new Error(`the command ended with ${signal ?? `the code ${status}`}.`);
  }
  const result = JSON.parse(readFileSync(path, 'utf8')) as Result;
  if (!result.converged) throw new Error(`${entry.file} has not converged.`);
  return result;
}

async function firstSentence(entry: Entry): Promise<string> {
  const { description = '' } = entry.description
    ? entry
    : ((await readDocument(entry.file)) as { description?: string });
  const [sentence] = description.trim().split(/(?<=[.?])\s+(?=[A-Z])/);
  return /[.?]$/.test(sentence) ? sentence : `${sentence}.`;
}

/** Runs an entry, saves its pictures, and returns its part of the page. */
async function redo(entry: Entry, runs: string): Promise<string> {
  const name = nameOf(entry);
  const heading = `### ${name}`;
  const sentence = `${await firstSentence(entry)} ([file](../${entry.file}))`;
  const run = join(runs, name);
  const result = resultOf(entry, run);
  const omissions = result.warnings.filter((warning) => warning.includes('not include'));
  const number = [`${await numberOf(entry, result)}.`, ...omissions].join(' ');
  const { pictureOf = name } = entry;
  const picture = `pictures/gallery/${pictureOf}.png`;
  if (pictureOf === name) savePicture(`docs/${picture}`, run, [entry.plot ?? 'speed'], SMALL.width, SMALL.bytes);
  for (const [large, { plots, width, entry: source }] of Object.entries(LARGE_PICTURES)) {
    if (source === name) savePicture(`docs/pictures/${large}.png`, run, plots, width, LARGE_BYTES);
  }
  const command = code(['interstice', ...wordsOf(entry)].join(' '));
  return [heading, sentence, `![A plot from the report of ${pictureOf}](${picture})`, command, number].join('\n\n');
}

/** The parts that the page has already, by their names. */
function presentParts(): Map<string, string> {
  const parts = existsSync(PAGE) ? readFileSync(PAGE, 'utf8').split(/^(?=##+ )/m) : [];
  return new Map(parts.filter((part) => part.startsWith('### ')).map((part) => [part.split(/\s/)[1], part.trim()]));
}

const { values, positionals: names } = parseArgs({ options: { keep: { type: 'string' } }, allowPositionals: true });
const entries = Object.values(SUBJECTS).flat();
const unknown = names.find((name) => !entries.map(nameOf).includes(name));
if (unknown) throw new Error(`scripts/gallery/entries.ts has no entry named ${unknown}.`);

const runs = values.keep ?? mkdtempSync(join(tmpdir(), 'interstice-gallery-'));
// A cache could hold the results of older code.
process.env.INTERSTICE_CACHE = join(runs, 'cache');
mkdirSync('docs/pictures/gallery', { recursive: true });
const parts = presentParts();
for (const entry of entries.filter((own) => names.length === 0 || names.includes(nameOf(own)))) {
  try {
    parts.set(nameOf(entry), await redo(entry, runs));
    console.error(`${nameOf(entry)} is done.`);
  } catch (error) {
    console.error(`${nameOf(entry)} failed: ${(error as Error).message}`);
    process.exitCode = 1;
  }
}
const blocks = Object.entries(SUBJECTS).flatMap(([subject, own]) => [
  `## ${subject}`,
  ...own.map((entry) => parts.get(nameOf(entry)) ?? ''),
]);
writeFileSync(PAGE, page('Gallery', 'the examples', [INTRODUCTION, ...blocks], 'npm run gallery'));
if (!values.keep) rmSync(runs, { recursive: true });
