import type { SharedBatch } from '../../offline/rheology/batch.js';

export default async function help(shared: SharedBatch): Promise<void> {
  (await import('../../offline/rheology/batch.js')).help(shared);
}
