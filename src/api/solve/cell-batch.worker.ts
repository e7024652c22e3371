import type { Desk } from '../../offline/rheology/batch.js';

export default async function help(desk: Desk): Promise<void> {
  (await import('../../offline/rheology/batch.js')).help(desk);
}
