import { resolve } from 'node:path';
import { InputError, warnOnce } from '#lib/core';
import { inBenchSession } from '../run-session.js';
import { solveOptionsFrom } from '../solver-options.js';
import { progress, warn } from '../terminal.js';
import type { ApplyFlags } from './cal-apply.js';
import { readPaths } from './cal-paths.js';

/** `cal apply` on a run's folder. */
export async function applyToRun(calibrationFile: string, run: string, flags: ApplyFlags): Promise<void> {
  if (flags.ports ?? flags.reverse ?? flags.force) {
    throw new InputError('--ports, --reverse and --force are for files. A run knows its ports, and is never replaced.');
  }
  const { ports } = (await (await import('#lib/bench')).readManifest(run)).instruments.analyser;
  const given = await readPaths(flags, ports);
  const paths = given.some(({ extension, fixture }) => extension ?? fixture) ? given : undefined;
  const { printRun } = await import('../run-text.js');
  await inBenchSession(flags, async ({ server, backend, signal }) => {
    const result = await backend
      .get(server.CalibrationService)
      .correctAgain(
        { run, calibrationFile, paths, out: resolve(flags.out) },
        { ...solveOptionsFrom({ cache: true }), signal, warn: warnOnce(warn), onProgress: progress },
      );
    printRun(result, flags.json, () => `${result.failure}`, { file: result.folder });
  });
}
