import { isAbsolute, join } from 'node:path';

/** A path in an input file is relative to the folder of that file. */
export const pathFrom = (folder: string, path: string): string => (isAbsolute(path) ? path : join(folder, path));
