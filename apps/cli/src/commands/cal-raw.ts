import { join } from 'node:path';
import type { Command } from 'commander';
import { printResult } from '../terminal.js';
import { checkOutput, writeNetwork, type OutputFlags } from '../output-file.js';

export function registerCalRaw(cal: Command): void {
  cal
    .command('raw')
    .description("write a run's sweeps as Touchstone, as they were before the host corrected them")
    .argument('<run>', "a run's folder")
    .requiredOption('--out <folder>', 'where to write them')
    .option('--force', 'replace files that exist')
    .option('--json', 'print the result as JSON')
    .addHelpText('after', '\nExample:\n  modalbench cal raw measurements/RUN --out raw')
    .action(writeRaw);
}

async function writeRaw(run: string, flags: OutputFlags): Promise<void> {
  const { EMULATED_COMMENT, readManifest, readRawSweep, sweepsOf } = await import('#lib/bench');
  const manifest = await readManifest(run);
  const records = sweepsOf(manifest).map(({ record }) => record);
  const files = records.map(({ file }) => join(flags.out, file));
  files.forEach((out, at) => checkOutput({ ...flags, out }, [join(run, records[at].file)]));
  for (const [at, record] of records.entries()) {
    const comments = [...(manifest.emulated ? [EMULATED_COMMENT] : []), `Raw sweep of ${record.measuredAt}`];
    await writeNetwork(files[at], { ...(await readRawSweep(run, manifest, record)), comments });
  }
  printResult(flags.json, { files }, () => `Wrote ${files.length} files into ${flags.out}.`);
}
