import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { viewUnits, type ViewUnits } from './units.js';

/** What the viewer may show of a folder. */
export interface Listing {
  files: string[];
  hasReport: boolean;
  /** Absent if the folder has no result that tells them. */
  units?: ViewUnits;
  /** The height of a level interface, for fields that do not mark their regions. */
  level?: number;
}

/** These show a detail of the main flow, so they come last. */
const isDetail = (name: string): number => Number(name.startsWith('boundary-layer'));

/** The fields are worth showing even if the result is missing, or was edited. */
function resultFacts(folder: string): Pick<Listing, 'units' | 'level'> {
  try {
    const result = JSON.parse(readFileSync(join(folder, 'result.json'), 'utf8')) as Parameters<typeof viewUnits>[0];
    const level = result.format === 'interstice/pore-result' ? result.interface?.height : undefined;
    return { units: viewUnits(result), level: level ?? undefined };
  } catch {
    return {};
  }
}

export function listingOf(folder: string): Listing {
  const files = readdirSync(folder).filter((name) => /\.vt[ui]$/.test(name));
  return {
    files: files.sort((a, b) => isDetail(a) - isDetail(b)),
    hasReport: existsSync(join(folder, 'report.html')),
    ...resultFacts(folder),
  };
}
