import type { BasisJob } from '../../offline/multiscale/job.js';

// As the thread starts, so that it is ready when K is.
const { buildBlocks } = await import('../../offline/multiscale/job.js');
const workspace = new (await import('../../kernels/dense.js')).Workspace();

export default function build(job: BasisJob): void {
  buildBlocks(job, workspace);
}
