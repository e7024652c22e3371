import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

/** What the viewer may show of a folder. */
export interface Listing {
  files: string[];
  hasReport: boolean;
}

/** These show a detail of the main flow, so they come last. */
const isDetail = (name: string): number => Number(name.startsWith('boundary-layer'));

export function listingOf(folder: string): Listing {
  const files = readdirSync(folder).filter((name) => /\.vt[ui]$/.test(name));
  return { files: files.sort((a, b) => isDetail(a) - isDetail(b)), hasReport: existsSync(join(folder, 'report.html')) };
}
