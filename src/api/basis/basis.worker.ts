import type { BasisJob } from '../../offline/multiscale/basis.js';

export default async function build(job: BasisJob): Promise<void> {
  (await import('../../offline/multiscale/basis.js')).buildBlocks(job);
}
