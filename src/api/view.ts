import { once } from 'node:events';
import { statSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import * as z from 'zod/mini';
import { InputError } from '../base/errors.js';
import { option } from '../base/option-names.js';
import { onFile } from '../io/disk/files.js';
import { expecting, keys, validate } from '../io/schema.js';
import { listingOf } from '../report/view/listing.js';

export interface ViewOptions {
  /** By default, any that is free. */
  port?: number;
}

export interface Viewer {
  url: string;
  close(): Promise<void>;
}

const LOOPBACK = '127.0.0.1';

const portNumber = expecting('a whole number from 1 to 65535');
const viewOptions = keys({ port: z.optional(z.int(portNumber).check(z.gte(0, portNumber), z.lte(65535, portNumber))) });

/** Serves a viewer for the fields in a folder of results, to this machine only. */
export async function viewResults(folder: string, options: ViewOptions = {}): Promise<Viewer> {
  const { port = 0 } = validate(viewOptions, options, 'options');
  onFile(folder, 'read it', () => {
    if (!statSync(folder).isDirectory()) throw new InputError(`${folder}: this is a file. Give the folder of results.`);
    if (listingOf(folder).files.length > 0) return;
    throw new InputError(
      `${folder}: it holds no .vtu or .vti fields. Fill it with another command's ${option('out')}.`,
    );
  });
  const server = (await import('../report/view/server.js')).viewServer(folder);
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    const cause = (error as NodeJS.ErrnoException).code === 'EADDRINUSE' ? 'it is in use' : 'it cannot be opened';
    throw new InputError(`${option('port', port)}: ${cause}. Give another, or leave it out.`);
  }
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
