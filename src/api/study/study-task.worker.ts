// node study-task.worker.js BATCH TASK: one task of a Slurm array.
const [batch, task] = process.argv.slice(2);
await (await import('./slurm.js')).runTask(batch, task);

export {};
