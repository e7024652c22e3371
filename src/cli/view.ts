import type { Command } from 'commander';
import { decimal } from './arguments.js';

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };

/** If that fails, the printed address still serves. */
async function openInBrowser(url: string): Promise<void> {
  const { spawn } = await import('node:child_process');
  const opener = spawn(OPENERS[process.platform] ?? 'xdg-open', [url], { stdio: 'ignore', detached: true });
  opener.on('error', () => undefined).unref();
}

export function addViewCommand(program: Command): void {
  program
    .command('view')
    .description('the fields in a folder of results, in a browser')
    .argument('<dir>', 'a folder that --out filled')
    .option('--port <number>', 'on this machine (default: any that is free)', decimal)
    .option('--no-open', 'only print the address')
    .addHelpText('after', '\nExample:\n  interstice cell cells/fibres.json --out fibres\n  interstice view fibres')
    .action(async (folder: string, { port, open }: { port?: number; open: boolean }) => {
      const { viewResults } = await import('../api/view.js');
      const { url } = await viewResults(folder, { port });
      process.stdout.write(`${url}\n`);
      process.stderr.write('Open that address in a browser. Ctrl+C ends the viewer.\n');
      if (open && process.stdout.isTTY) await openInBrowser(url);
    });
}
