import type { Command } from 'commander';
import { InputError, withPlace } from '#lib/core';
import { printResult, warn } from '../terminal.js';
import { checkOutput, writeNetwork, type OutputFlags } from '../output-file.js';
import { addPathOptions, fixtureFiles, readPaths, type PathFlags } from './cal-paths.js';

export function registerCalDeembed(cal: Command): void {
  const command = cal
    .command('deembed')
    .description('remove port extensions and fixtures from data that is calibrated already')
    .argument('<file>', 'a Touchstone or CSV file')
    .requiredOption('--out <file>', 'the Touchstone file to write');
  addPathOptions(command)
    .option('--force', 'replace the output file if it exists')
    .option('--json', 'print the result as JSON')
    .addHelpText(
      'after',
      '\nExample:\n  modalbench cal deembed board.s2p --fixture 1=feed.s2p --extend 2=85ps --out antenna.s2p',
    )
    .action(deembedFile);
}

async function deembedFile(file: string, flags: OutputFlags & PathFlags): Promise<void> {
  const { deembed } = await import('#lib/calibration');
  const { readNetwork } = await import('#lib/network');
  const { out } = flags;
  checkOutput(flags, [file, ...fixtureFiles(flags)]);
  const network = await readNetwork(file, warn);
  const { ports, frequencies } = network;
  const paths = await readPaths(
    flags,
    Array.from({ length: ports }, (_, index) => index + 1),
  );
  if (!paths.some(({ extension, fixture }) => extension ?? fixture)) {
    throw new InputError('Say what to remove, as --fixture 1=feed.s2p or --extend 1=120ps.');
  }
  await writeNetwork(
    out,
    withPlace({ file }, () => deembed(network, paths, warn)),
  );
  printResult(
    flags.json,
    { file: out, ports, points: frequencies.length },
    () => `Wrote ${out}: ${ports}-port, ${frequencies.length} points.`,
  );
}
