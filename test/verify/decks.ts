// OPM and our reader take the same Eclipse decks: random ones, and those of SPE10's first model.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { MILLIDARCY } from '../../src/base/units.js';
import type { Triple } from '../../src/geometry/pore-image.js';
import { readDeckGrid } from '../../src/io/grdecl/grid.js';
import { randomStream } from '../random.js';
import { checksOf, SAMPLES_FOLDER, skipped, type Row, type VerifyOptions } from './check.js';
import { hasPython, python, scratchFolder } from './programs.js';

const DECKS = 300;
const PERMEABILITIES = ['PERMX', 'PERMY', 'PERMZ'];

/** Writes a deck with uneven cells and a dozen edits, some of them in included files. */
function randomDeck(folder: string, seed: number): string {
  const random = randomStream(seed);
  const upTo = (most: number) => 1 + Math.floor(random() * most);
  const oneOf = <Item>(items: Item[]) => items[upTo(items.length) - 1];
  const times = <Item>(count: number, make: () => Item) => Array.from({ length: count }, make);
  const shape = [1 + upTo(4), upTo(3), 1 + upTo(3)];
  const [nx, ny, nz] = shape;
  const cells = nx * ny * nz;
  const number = () => (0.5 + 3 * random()).toPrecision(4);
  const array = (name: string, values: unknown[]) => `${name} -- a comment\n${values.join(oneOf([' ', '\n', ', ']))} /`;
  const quoted = (name: string) => oneOf([name, `'${name}'`]);
  const anyK = () => quoted(oneOf(PERMEABILITIES));
  const ranges = () => shape.map((count) => [upTo(count), upTo(count)].sort());
  const box = () =>
    oneOf([
      '',
      '6*',
      ...times(3, () =>
        ranges()
          .map((range) => oneOf([range.join(' '), '2*']))
          .join(' '),
      ),
    ]);
  const list = (name: string, record: () => string) =>
    [name, ...times(upTo(3), () => `${record()} / note`), '/'].join('\n');
  const region = () => `${upTo(3)} ${oneOf(['', 'M', 'F', 'O'])}`;

  function geometry(): string[] {
    const steps = shape.map((count) => times(count, () => Number(number())));
    const [x, y, z] = steps.map((along) => along.reduce((lines, step) => [...lines, lines.at(-1) + step], [0]));
    const tops = array('TOPS', [`${nx * ny}*100`]);
    const layers = (values: (i: number, j: number, k: number) => number, count: number) =>
      Array.from({ length: nx * ny * count }, (_, n) =>
        values(n % nx, Math.floor(n / nx) % ny, Math.floor(n / nx / ny)),
      );
    return oneOf([
      [...steps.map((along, axis) => array(`D${'XYZ'[axis]}V`, along)), tops],
      [
        array(
          'DX',
          layers((i) => steps[0][i], upTo(nz)),
        ),
        array(
          'DY',
          layers((_, j) => steps[1][j], upTo(nz)),
        ),
        array(
          'DZ',
          layers((_, __, k) => steps[2][k], upTo(nz)),
        ),
        tops,
      ],
      [
        array(
          'COORD',
          y.flatMap((north) => x.flatMap((east) => [east, north, 0, east, north, 50])),
        ),
        array(
          'ZCORN',
          steps[2].flatMap((_, k) => [z[k], z[k + 1]].map((depth) => `${4 * nx * ny}*${depth}`)),
        ),
      ],
    ]);
  }

  function arrayInBox(): string {
    const part = ranges();
    const count = part.reduce((product, [from, to]) => product * (to - from + 1), 1);
    const values = array(oneOf(PERMEABILITIES), times(count, number));
    return ['BOX', `${part.flat().join(' ')} /`, values, list('ADD', () => `${anyK()} ${number()}`), 'ENDBOX'].join(
      '\n',
    );
  }

  const edits = [
    arrayInBox,
    () => list(oneOf(['EQUALS', 'ADD', 'MULTIPLY', 'MINVALUE', 'MAXVALUE']), () => `${anyK()} ${number()} ${box()}`),
    () => list('MULTIPLY', () => `${oneOf(['PORO', 'NTG', anyK()])} 0.9 ${box()}`),
    () => list('COPY', () => `${anyK()} ${anyK()} ${box()}`),
    () =>
      list(
        'OPERATE',
        () => `${anyK()} ${ranges().flat().join(' ')} ${oneOf(['MULTA', 'MULTX', 'ADDX', 'MAXLIM'])} ${anyK()} 2 3`,
      ),
    () => list(oneOf(['EQUALREG', 'ADDREG', 'MULTIREG']), () => `${anyK()} ${number()} ${region()}`),
    () => list('COPYREG', () => `${anyK()} ${anyK()} ${region()}`),
    () =>
      `EQUALS\n${oneOf(['ACTNUM', 'PORO'])} 0 ${[1 + upTo(nx - 1), upTo(ny), upTo(nz)].flatMap((at) => [at, at]).join(' ')} /\n/`,
  ];
  const body = times(12, () => oneOf(edits)()).map((text, k) => {
    if (random() > 0.25) return text;
    writeFileSync(join(folder, `${seed}-${k}.inc`), `${text}\n`);
    return `INCLUDE\n'./${seed}-${k}.inc' /`;
  });
  const lines = [
    ...['RUNSPEC', 'TITLE', 'Box of PERMX', 'DIMENS', `${shape.join(' ')} /`, oneOf(['METRIC', 'FIELD', 'LAB'])],
    ...[oneOf(['', 'GRIDOPTS\nYES 3 /']), 'GRID ======', ...geometry(), 'RPTGRID\nDX PERMX /'],
    ...['PORO', 'NTG'].map((name) =>
      array(
        name,
        times(cells, () => (0.1 + 0.3 * random()).toFixed(3)),
      ),
    ),
    ...PERMEABILITIES.map((name) => array(name, times(cells, number))),
    ...['MULTNUM', 'FLUXNUM', 'OPERNUM'].map((name) =>
      array(
        name,
        times(cells, () => upTo(3)),
      ),
    ),
    ...body,
    ...['END', array('PERMX', [`${cells}*0`]), ''],
  ];
  writeFileSync(join(folder, `${seed}.DATA`), lines.join('\n'));
  return join(folder, `${seed}.DATA`);
}

/** The largest relative difference in K, porosity or volume; 1 if the counts of active cells differ. */
function differenceFrom(opm: Record<string, number[]>, path: string): number {
  const grid = readDeckGrid(readFileSync(path, 'utf8'), { path });
  const [dx, dy, dz] = grid.steps();
  const cells = dz.flatMap((_, k) => dy.flatMap((_, j) => dx.map((_, i): Triple => [i, j, k])));
  const active = cells.filter(grid.isActive);
  if (active.length !== opm.PORO.length) return 1;
  const ratios = [
    ...cells.map(([i, j, k], n) => (dx[i] * dy[j] * dz[k]) / opm.volumes[n]),
    ...active.flatMap((cell, n) => [
      grid.porosity(cell) / opm.PORO[n],
      ...PERMEABILITIES.map((name, axis) => {
        const netToGross = axis === 2 ? 1 : (opm.NTG?.[n] ?? 1);
        return (grid.permeability(cell, axis) * MILLIDARCY) / (opm[name][n] * netToGross);
      }),
    ]),
  ];
  return Math.max(...ratios.map((ratio) => Math.abs(ratio - 1)));
}

function differences(paths: string[]): number[] {
  return JSON.parse(python('read-decks.py', ...paths)).map((opm, k: number) => differenceFrom(opm, paths[k]));
}

export async function* eclipseDecks({ samples }: VerifyOptions): AsyncIterable<Row> {
  if (!hasPython('opm.io')) return yield skipped('Eclipse decks', 'Python with opm');
  using folder = scratchFolder();
  const { near } = checksOf('independent', 'OPM');
  const found = differences(Array.from({ length: DECKS }, (_, seed) => randomDeck(folder.path, seed)));
  yield near(
    `${DECKS} random decks: largest relative difference of K, porosity or volume`,
    Math.max(...found),
    0,
    1e-9,
  );

  if (!samples) return yield skipped("SPE10's decks", SAMPLES_FOLDER);
  for (const path of ['SPE10_MODEL1.DATA', 'SPE10_MODEL1_CP.DATA'].map((name) => join(samples, 'opm-spe10', name)))
    yield near(`${basename(path)}: largest relative difference`, differences([path])[0], 0, 1e-9);
}
