import { realpathSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** Whether the module at this address was started from the command line, and not imported. */
export const isRun = (url: string): boolean => realpathSync(process.argv[1]) === fileURLToPath(url);
