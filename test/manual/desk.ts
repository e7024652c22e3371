// A reader's folder, outside the clone: the installed package, and the files that the manual takes for granted.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { binaryStl, octahedronCorners } from '../geometry/surfaces.js';
import { netpbm, npy, png } from '../images/write.js';
import { tiff } from '../images/write-tiff.js';
import { writeSlurmCommands } from './cluster.js';
import { fileNameOf, type Page } from './pages.js';

export interface Outcome {
  status: number | null;
  stdout: string;
  stderr: string;
}

const CLI = resolve('dist/cli.js');
/** Solid, 255, within `radius` of the middle of each period. */
const grains = (period: number, radius: number) => (place: number[]) =>
  Math.hypot(...place.map((x) => (x % period) + 0.5 - period / 2)) < radius ? 255 : 0;
const circle = (radius: number) => JSON.stringify({ solids: [{ shape: 'circle', center: [0.5, 0.5], radius }] });

/** The variables that a js block leaves to the reader. */
const GIVEN = 'Object.assign(globalThis, { nx: 4, ny: 4, nz: 8, values: new Uint8Array(128).fill(1, 0, 16) });\n';

function save(path: string, contents: string | Buffer): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, contents);
}

/** Writes the reader's own files, which every desk in this folder shares. */
export function furnish(root: string): void {
  // The manual crops 100³ voxels out of the slices. One narrow duct along x keeps that quick.
  const slice = (isOpen: boolean) =>
    netpbm({ shape: [100, 100], at: (_, y) => (isOpen && y >= 40 && y < 46 ? 0 : 255) }, 5);
  const slices = [slice(false), slice(true)];
  const files = {
    'rock.tif': tiff({ shape: [16, 16, 16], at: (x, y, z) => grains(16, 7)([x, y, z]) }),
    'micromodel.png': png({ shape: [32, 32], at: (x, y) => 255 - grains(32, 10)([x, y]) }),
    ...Object.fromEntries(
      Array.from({ length: 100 }, (_, z) => [`slices/${z}.pgm`, slices[Number(z >= 40 && z < 46)]]),
    ),
    'field.npy': npy({ shape: [2, 2], at: (x, y) => 1 + x + y }),
    'field.grdecl': 'DIMENS\n2 1 2 /\nPERMX\n100 250 5 40 /\n',
    'part.stl': binaryStl(octahedronCorners()),
    'spheres.csv': 'x,y,z,r\n2,2,3,4\n7,7,9,4\n',
    'coarse.json': circle(0.2),
    'fine.json': circle(0.4),
    'packs.yaml': '{ run: cell, pack: { grains: 3, porosity: 0.7 }, samples: 2, outputs: [porosity] }',
  };
  for (const [name, contents] of Object.entries(files)) save(join(root, 'shared', name), contents);
  writeSlurmCommands(join(root, 'bin'));
  symlinkSync(CLI, join(root, 'bin/interstice'));
  mkdirSync(join(root, 'node_modules'));
  symlinkSync(resolve('.'), join(root, 'node_modules/interstice'));
  symlinkSync(resolve('node_modules/ndarray'), join(root, 'node_modules/ndarray'));
}

/** Each page has a desk of its own, so that it needs nothing which another page made. */
export class Desk {
  readonly folder: string;

  constructor(
    private readonly root: string,
    { blocks }: Page,
  ) {
    this.folder = mkdtempSync(join(root, 'page-'));
    for (const name of ['cells', 'examples']) symlinkSync(resolve(name), join(this.folder, name));
    for (const name of readdirSync(join(root, 'shared')))
      symlinkSync(join(root, 'shared', name), join(this.folder, name));
    for (const block of blocks.filter(fileNameOf)) this.save(fileNameOf(block), block.code);
  }

  save(name: string, contents: string): string {
    save(join(this.folder, name), contents);
    return join(this.folder, name);
  }

  script(code: string): Outcome {
    return this.run(process.execPath, [this.save('script.mjs', GIVEN + code)]);
  }

  /** Debian's Python has NumPy. */
  python(code: string): Outcome {
    return this.run('/usr/bin/python3', ['-c', code]);
  }

  async command(words: string[]): Promise<Outcome> {
    return words[0] === 'view' ? this.view(words) : this.run(process.execPath, [CLI, ...words]);
  }

  private run(program: string, args: string[]): Outcome {
    const env = { ...process.env, PATH: `${join(this.root, 'bin')}:${process.env.PATH}` };
    return spawnSync(program, args, { cwd: this.folder, env, encoding: 'utf8' });
  }

  /** The viewer serves for ever, so it is ended once it has listed its files. */
  private async view(words: string[]): Promise<Outcome> {
    const server = spawn(process.execPath, [CLI, ...words], { cwd: this.folder });
    try {
      const [address] = await Promise.race([once(server.stdout, 'data'), once(server, 'close')]);
      if (!Buffer.isBuffer(address)) return { status: address, stdout: '', stderr: 'The viewer did not start.' };
      const response = await fetch(`${String(address).trim()}listing.json`);
      return { status: response.ok ? 0 : 1, stdout: await response.text(), stderr: '' };
    } finally {
      server.kill();
    }
  }
}
