// Real programs read our exports. Each comes from a cell with an awkward description.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { timed } from '../../bench/process.js';
import { computeCell, exportCell } from '../../dist/index.js';
import { AWKWARD_NAMES } from '../awkward-names.js';
import { skipped, type Check, type Kind, type Row } from './check.js';
import { BLOCK, runBlock } from './openfoam.js';
import { hasProgram, hasPython, python, scratchFolder } from './programs.js';

const description = AWKWARD_NAMES.join(' ');
const length = 5e-4;

/** By the method of fundamental solutions, in m². */
const [K11, K12] = [0.01227733246, 0.002688919863].map((entry) => entry * length ** 2);
const NS = -0.2717805872;

const checker =
  (source: string, tolerance: number, kind: Kind = 'independent') =>
  (quantity: string, expected: number, ours: number): Check => ({ kind, source, quantity, expected, ours, tolerance });

async function saved(folder: string, name: string, result, options): Promise<string> {
  writeFileSync(join(folder, name), (await exportCell(result, options)).text);
  return join(folder, name);
}

/** With no mean gradient along y and z, Darcy's law gives ∂p/∂x = −ν u / K₁₁ and uᵢ / u₁ = Kᵢ₁ / K₁₁. */
async function* openFoamChecks(folder: string, ellipse): AsyncIterable<Check> {
  const grain = {
    shape: 'ellipsoid',
    center: [0.5, 0.5, 0.5],
    semiAxes: [0.5, 0.4, 0.15],
    angle: 40,
    about: [1, 2, 1],
  };
  const ellipsoid = await computeCell({ description, length, solids: [grain] });
  const row = checker('OpenFOAM', 0.01);
  for (const [name, result, K] of [
    ['ellipse', ellipse, [K11, K12]],
    ['ellipsoid', ellipsoid, ellipsoid.permeability.m2[0]],
  ]) {
    const { gradient, velocity } = runBlock(join(folder, name), (await exportCell(result, { to: 'openfoam' })).text);
    yield row(`tilted ${name}: pressure gradient`, (-BLOCK.viscosity * BLOCK.speed) / K[0], gradient);
    for (let i = 1; i < K.length; i++)
      yield row(`tilted ${name}: u${i + 1} / u1`, K[i] / K[0], velocity[i] / BLOCK.speed);
  }
  for (const [to, source] of [
    ['openfoam-org', 'porosityForce'],
    ['openfoam-org-10', 'explicitPorositySource'],
  ]) {
    const entry = `porousResistance.${source}Coeffs.d`;
    const { stdout } = timed('foamDictionary', ['-value', '-entry', entry, await saved(folder, to, ellipse, { to })]);
    yield row(`${to} parses: d1`, 1 / (K11 + K12), Number(stdout.match(/[\d.e+]+/)[0]));
  }
}

async function* opmChecks(folder: string, ellipse): AsyncIterable<Check> {
  const deck = JSON.parse(
    python('read-grdecl.py', await saved(folder, 'a.grdecl', ellipse, { to: 'grdecl', cells: 12 })),
  );
  const row = checker('OPM', 1e-6);
  yield row('GRDECL: values', 4 * 12, Object.values(deck).flat().length);
  for (const keyword of ['PERMX', 'PERMY', 'PERMZ']) yield row(`GRDECL: ${keyword} in m²`, K11, deck[keyword][11]);
  yield row('GRDECL: PORO', 1 - Math.PI * 0.4 * 0.2, deck.PORO[0]);
}

async function* freeFemChecks(folder: string, ellipse): AsyncIterable<Check> {
  const constants = await saved(folder, 'cell.idp', ellipse, { to: 'freefem' });
  const script = join(folder, 'main.edp');
  writeFileSync(script, `include "${constants}"\ncout.precision(12);\ncout << K12m2 << " " << Ns << endl;\n`);
  const [ourK12, ourNs] = timed('FreeFem++-nw', ['-v', '0', script]).stdout.split(' ').map(Number);
  const row = checker('FreeFEM', 1e-6);
  yield* [row('included: K12 in m²', K12, ourK12), row('included: Ns', NS, ourNs)];
}

async function* pythonChecks(folder: string, ellipse): AsyncIterable<Check> {
  const names = JSON.parse(python('read-constants.py', await saved(folder, 'cell.py', ellipse, { to: 'python' })));
  const row = checker('Python', 1e-6);
  yield* [row('imported: K12 in m²', K12, names.K_m2[1][0]), row('imported: Ns', NS, names.Ns)];
}

async function* latexChecks(folder: string, ellipse): AsyncIterable<Check> {
  const named = { ...ellipse, input: { ...ellipse.input, file: description } };
  const table = await saved(folder, 'table.tex', named, { to: 'latex' });
  const paper = `\\documentclass{article}\\begin{document}\\input{${table}}\\end{document}`;
  timed('pdflatex', ['-halt-on-error', '-output-directory', folder, '-jobname', 'paper', paper]);
  const pages = /Output written on .*?\((\d+)/s.exec(readFileSync(join(folder, 'paper.log'), 'utf8'))[1];
  yield checker('LaTeX', 0, 'consistency')('table: pages typeset', 1, Number(pages));
}

export async function* exportFiles(): AsyncIterable<Row> {
  using scratch = scratchFolder();
  const { solids } = JSON.parse(readFileSync('cells/ellipse.json', 'utf8'));
  const ellipse = await computeCell({ description, length, solids });
  if (hasProgram('simpleFoam')) yield* openFoamChecks(scratch.path, ellipse);
  else yield skipped('The export to OpenFOAM', 'simpleFoam');
  if (hasPython('opm.io')) yield* opmChecks(scratch.path, ellipse);
  else yield skipped('The export to GRDECL', 'Python with opm.io');
  if (hasProgram('FreeFem++-nw')) yield* freeFemChecks(scratch.path, ellipse);
  else yield skipped('The export to FreeFEM', 'FreeFem++-nw');
  if (hasPython('runpy')) yield* pythonChecks(scratch.path, ellipse);
  else yield skipped('The export to Python', 'Python with runpy');
  if (hasProgram('pdflatex')) yield* latexChecks(scratch.path, ellipse);
  else yield skipped('The export to LaTeX', 'pdflatex');
}
