// Gives the manual's YAML and JSON blocks to the readers of cells, cases and studies.
import { parse, stringify } from 'yaml';
import { readCase } from '../../src/input/case/read.js';
import { caseFile } from '../../src/input/case/schema.js';
import { isSolidCell, parseCell } from '../../src/input/cell/file.js';
import { parseSolidCell } from '../../src/input/cell/solids.js';
import { planStudy } from '../../src/study/plan/plan.js';
import { readStudy } from '../../src/study/plan/read.js';
import type { Desk } from './desk.js';
import type { Block } from './pages.js';

/** A block may show only some keys of a file. These supply the others. */
const CASE = {
  domain: { x: [0, 1], y: [-0.5, 0.5] },
  fluid: { viscosity: 1, density: 1 },
  bed: { permeability: 1e-3, top: 0 },
  boundary: [
    { name: 'inlet', side: 'left', pressure: 1 },
    { name: 'outlet', side: 'right', pressure: 0 },
  ],
};
const CELL_STUDY = { run: 'cell', outputs: ['porosity'] };
const CASE_STUDY = { run: 'solve', input: CASE, outputs: ['massDefect'], samples: 2 };

/** Lines that repeat one key are choices, and each stands alone. */
export function documentsIn({ language, code }: Block): object[] {
  if (!['yaml', 'json', 'jsonc'].includes(language)) return [];
  const keys = code.match(/^\w+(?=:)/gm) ?? [];
  const choices = keys.length > 1 && new Set(keys).size === 1 ? code.split(/^(?=\w)/m) : [code];
  return choices.map((choice) => parse(choice));
}

export async function readInput(document, desk: Desk): Promise<unknown> {
  // Paths such as ../cells are those of a file in examples/, or in a folder within that.
  const depth = (/(\.\.\/)+/.exec(JSON.stringify(document))?.[0].length ?? 0) / '../'.length;
  const saved = (whole: object) => desk.save(`${'within/'.repeat(depth)}input.yaml`, stringify(whole));
  if ('solids' in document) return (isSolidCell(document) ? parseSolidCell : parseCell)(document, saved(document));
  const rest = document.beds ? { ...CASE, bed: undefined } : CASE;
  if (Object.keys(document).every((key) => key in caseFile.shape)) return readCase(saved({ ...rest, ...document }));
  const study = await readStudy(saved({ ...(document.pack || document.run ? CELL_STUDY : CASE_STUDY), ...document }));
  // Subvolumes would need a scan of the size that the manual names.
  return document.subvolumes ? study : planStudy(study);
}
