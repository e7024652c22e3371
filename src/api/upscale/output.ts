import { join } from 'node:path';
import { coarseDeck } from '../../export/upscaled-deck.js';
import { writeWhole } from '../../io/disk/drafts.js';
import { OutputFolder } from '../../io/disk/output-folder.js';
import { writeVtr } from '../../io/vtk/vtr.js';
import { startsOf, type RockGrid } from '../../offline/upscaling/grid.js';
import { writeReport } from '../../report/html/page.js';
import { upscaleReport } from '../../report/html/upscale.js';
import type { UpscaleResult } from '../../results/upscale.js';

function writeGrid(path: string, { dimension, widths, permeability, porosity }: RockGrid): void {
  const data = permeability
    .slice(0, dimension)
    .map((values, axis) => ({ name: `K${'xyz'[axis]}`, components: 1, values }));
  if (porosity) data.push({ name: 'porosity', components: 1, values: porosity });
  writeVtr(path, widths.map(startsOf), data);
}

/** Writes the result, the grids as VTK, the coarse one as a deck, and the report. */
export function saveUpscaled(folder: string, result: UpscaleResult, grid: RockGrid, coarse?: RockGrid): Promise<void> {
  return new OutputFolder(folder, 'upscale').save(result, async (draft) => {
    writeGrid(join(draft, 'grid.vtr'), grid);
    if (coarse) {
      writeGrid(join(draft, 'upscaled.vtr'), coarse);
      writeWhole(join(draft, 'upscaled.grdecl'), [coarseDeck(result, coarse)]);
    }
    await writeReport(draft, upscaleReport(result, grid));
  });
}
