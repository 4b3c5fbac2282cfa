import { resolve } from 'node:path';
import { InputError, RunError, warnOnce } from '#lib/core';
import { EXIT_STATUS } from '../exit-status.js';
import { runDocument } from '../run-plan.js';
import { inBenchSession } from '../run-session.js';
import { summariseRun } from '../run-text.js';
import { solveOptionsFrom } from '../solver-options.js';
import { printResult, progress, warn } from '../terminal.js';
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
  await inBenchSession(flags, async ({ server, backend, signal }) => {
    const result = await backend
      .get(server.CalibrationService)
      .correctAgain(
        { run, calibrationFile, paths, out: resolve(flags.out) },
        { ...solveOptionsFrom({ cache: true }), signal, warn: warnOnce(warn), onProgress: progress },
      );
    printResult(flags.json, { file: result.folder, ...runDocument(result) }, () => summariseRun(result));
    if (result.failure !== undefined) throw new RunError(result.failure);
    if (result.manifest.verdict === 'fail') process.exitCode = EXIT_STATUS.limitFailed;
  });
}
