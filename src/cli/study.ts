import type { Command } from 'commander';
import type { StudyOptions } from '../api/study/study.js';
import { addRunFlags, decimal } from './arguments.js';
import { EXIT, printNotice, printResult, showProgress } from './output.js';

const EXAMPLES = `
Examples:
  interstice study examples/studies/radius-sweep.yaml
  interstice study examples/studies/random-packs.yaml --out packs
  interstice study examples/studies/random-packs.yaml --out packs --on slurm --sbatch=--time=10 --detach`;

const appended = (option: string, earlier: string[] = []): string[] => [...earlier, option];

export function addStudyCommand(program: Command): void {
  const command = program
    .command('study')
    .description('sweeps, uncertainty and sensitivity; give the same command again to resume')
    .argument('<study>', 'a study file, JSON or YAML');
  addRunFlags(command, 'keep the runs there, and write result.json, table.csv and report.html')
    .option('--workers <count>', 'the most runs at a time (default: one a core)', decimal)
    .option('--retry', 'run again what has failed before')
    .option('--dry-run', 'check the study and count its runs, but start none')
    .option('--on <place>', 'local (the default) or slurm')
    .optionsGroup('Slurm:')
    .option('--detach', 'submit and return; the same command later gathers the results')
    .option('--tasks <count>', "the most tasks in an array (default: the cluster's limit)", decimal)
    .option('--sbatch <option>', 'an option for sbatch, as in --sbatch=--time=10; may be repeated', appended)
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, { json, ...options }: StudyOptions & { json?: boolean }) => {
      const { runStudy } = await import('../api/study/study.js');
      const { studyTable } = await import('../report/tables/study.js');
      const study = runStudy(file, { ...options, onProgress: showProgress, onNotice: printNotice });
      const { runs } = await printResult(study, json, studyTable);
      // The user asked not to wait for these.
      if (runs.pending > 0 && process.exitCode === EXIT.notConverged) process.exitCode = 0;
    });
}
