import type { CellResult } from '../results/cell.js';
import { freeFem, python } from './constants.js';
import { dumux } from './dumux.js';
import type { TargetName } from './names.js';
import { openFoam, openFoamOrg, openFoamOrg10 } from './openfoam.js';
import { grdecl, moose } from './reservoir.js';
import { Sheet, type TargetSettings } from './sheet.js';
import { csv, latex } from './tables.js';

export interface Target {
  title: string;
  write(sheet: Sheet): string;
  setting?: keyof TargetSettings;
  /** Whether it takes a 2D cell for grains that run along z, and so needs their axial permeability. */
  needsAxial?: boolean;
}

export const TARGETS: Record<TargetName, Target> = {
  openfoam: { title: 'OpenFOAM (openfoam.com)', write: openFoam, setting: 'zone', needsAxial: true },
  'openfoam-org': { title: 'OpenFOAM 12 (openfoam.org)', write: openFoamOrg, setting: 'zone', needsAxial: true },
  'openfoam-org-10': { title: 'OpenFOAM 10 (openfoam.org)', write: openFoamOrg10, setting: 'zone', needsAxial: true },
  dumux: { title: 'DuMux', write: dumux },
  grdecl: { title: 'GRDECL', write: grdecl, setting: 'cells' },
  moose: { title: 'MOOSE', write: moose, needsAxial: true },
  freefem: { title: 'FreeFEM', write: freeFem },
  python: { title: 'Python', write: python },
  csv: { title: 'CSV', write: csv },
  latex: { title: 'LaTeX', write: latex },
};

export interface CellExport {
  /** The file, in the target's syntax. */
  text: string;
  /** Those of the result, and what the target cannot hold. The text has them too, as comments. */
  warnings: string[];
  converged: boolean;
}

export function writeExport(result: CellResult, name: TargetName, settings: TargetSettings = {}): CellExport {
  const sheet = new Sheet(result, name, settings);
  const text = TARGETS[name].write(sheet);
  return { text, warnings: [...result.warnings, ...sheet.warnings], converged: result.converged };
}
