import { once } from 'node:events';
import { Option, type Command } from 'commander';
import { wholeNumber } from '../arguments.js';
import { whileInterruptible } from '../interruption.js';
import { printResult, warn } from '../terminal.js';

interface ServeFlags {
  readonly bench?: string;
  readonly workspace: string;
  readonly host: string;
  readonly port: number;
  readonly token?: string;
  readonly json?: boolean;
}

export function registerServe(program: Command): void {
  program
    .command('serve')
    .description('the bench in a browser, and its HTTP API')
    .option('--bench <file>', 'the bench file (default: the virtual bench)')
    .option('--workspace <folder>', 'holds the plans, designs and runs; no request reaches outside it', '.')
    .option('--port <number>', '0 for any that is free', wholeNumber(0, 65_535), 8750)
    .option('--host <address>', 'to listen on; any but loopback needs a token', '127.0.0.1')
    .addOption(new Option('--token <secret>', 'that every request must carry').env('MODALBENCH_TOKEN'))
    .option('--json', 'print the address as JSON')
    .addHelpText('after', '\nExample:\n  modalbench serve --bench bench.yaml')
    .action(serve);
}

async function serve(flags: ServeFlags): Promise<void> {
  const { serve } = await import('#server/http');
  await whileInterruptible(async (signal) => {
    const server = await serve({ ...flags, benchFile: flags.bench, warn });
    const {
      url,
      settings: { workspace, bench },
    } = server;
    printResult(flags.json, { url, workspace, bench }, () =>
      [
        `Workspace: ${workspace}`,
        `Bench: ${bench.name}${bench.virtual ? ' (emulated data, not measurements)' : ''}`,
        `Open ${url}${flags.token ? '?token=TOKEN' : ''}`,
      ].join('\n'),
    );
    if (!signal.aborted) await once(signal, 'abort');
    await server.close();
  });
}
