import { resolve } from 'node:path';
import type { Command } from 'commander';
import { describeDryRun } from './run-preview.js';
import { inBenchSession, prototypeOption, traceOption, type BenchFlags } from './run-session.js';
import { addSolverOptions, solveOptionsFrom, type SolverFlags } from './solver-options.js';
import { printResult, progress, warn } from './terminal.js';

export interface RunFlags extends SolverFlags, BenchFlags {
  readonly out: string;
  readonly resume?: string;
  readonly prototype?: string;
  readonly dryRun?: boolean;
}

/** The flags that `run` and `demo` share. */
export function addRunOptions(command: Command): Command {
  command
    .option('--out <folder>', 'each run gets a new folder inside this one', 'measurements')
    .option('--resume <run>', "measure only what this run's folder lacks, into it")
    .addOption(prototypeOption())
    .option('--dry-run', 'check the files, and show the states, the outputs and the time, with no instrument')
    .addOption(traceOption())
    .option('--json', 'print the result as JSON');
  return addSolverOptions(command);
}

export function runPlan(planFile: string, benchFile: string | undefined, flags: RunFlags): Promise<void> {
  const files = { planFile, benchFile, resume: flags.resume === undefined ? undefined : resolve(flags.resume) };
  return inBenchSession(flags, async ({ server, backend, ...session }) => {
    const runs = backend.get(server.RunsService);
    if (flags.dryRun) {
      const { dryRunDocument } = await import('#lib/bench');
      const dryRun = await runs.dryRun(files, warn);
      return printResult(flags.json, dryRunDocument(dryRun), () => describeDryRun(dryRun));
    }
    const { describeEvent, describeFailure, printRun } = await import('./run-text.js');
    const request = {
      ...files,
      ...session,
      prototype: flags.prototype,
      parentFolder: resolve(flags.out),
      solveOptions: solveOptionsFrom(flags),
    };
    await runs.run(request).forEach((event) => {
      if (event.kind === 'warning') warn(event.message);
      else if (event.kind === 'result') printRun(event, flags.json, () => describeFailure(event, files));
      else describeEvent(event).forEach((line) => progress(line));
    });
  });
}
