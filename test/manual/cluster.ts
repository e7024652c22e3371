// Stand-ins for Slurm's commands, so that no command of the manual reaches a cluster. The suite `slurm` has a real one.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Runs the tasks of the array here, one after another. So the queue is always empty. */
const SBATCH = `
while [ "\${1#-}" != "$1" ]; do
  case $1 in --array=0-*) last=\${1#--array=0-} ;; esac
  shift
done
for task in $(seq 0 "$last"); do SLURM_ARRAY_TASK_ID=$task sh "$@"; done
echo 7`;

export function writeSlurmCommands(folder: string): void {
  mkdirSync(folder, { recursive: true });
  for (const [name, script] of Object.entries({ sbatch: SBATCH, squeue: ':', scontrol: ':' }))
    writeFileSync(join(folder, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
}
