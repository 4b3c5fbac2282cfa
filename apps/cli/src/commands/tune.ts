import { resolve } from 'node:path';
import type { Command } from 'commander';
import { RunError } from '#lib/core';
import type { BandTable } from '#lib/report';
import type { RunResult } from '#server';
import { wholeNumber } from '../arguments.js';
import { EXIT_STATUS } from '../exit-status.js';
import { inBenchSession, prototypeOption, traceOption, type BenchFlags } from '../run-session.js';
import { addSolverOptions, solveOptionsFrom, type SolverFlags } from '../solver-options.js';
import { EMULATED_CAVEAT, formatTable, printResult, progress, warn } from '../terminal.js';

interface TuneFlags extends SolverFlags, BenchFlags {
  readonly bench?: string;
  readonly out: string;
  readonly table: string;
  readonly sweeps?: number;
  readonly prototype?: string;
}

export function registerTune(program: Command): void {
  const command = program
    .command('tune')
    .description("find the best of a plan's states for each band and port, with few sweeps, and write the band table")
    .argument('<plan>', 'the plan file')
    .option('--bench <file>', 'the bench file (default: the virtual bench)')
    .option('--sweeps <count>', 'the most sweeps to take (default: 40)', wholeNumber(2, 100_000))
    .option('--table <folder>', 'where the band table goes, as JSON and as a C header', 'firmware-config')
    .option('--out <folder>', 'the run gets a new folder inside this one', 'measurements')
    .addOption(prototypeOption())
    .addOption(traceOption())
    .option('--json', 'print the result as JSON')
    .addHelpText('after', '\nExample:\n  modalbench tune plan.yaml --bench bench.yaml');
  addSolverOptions(command).action(tune);
}

function tune(planFile: string, flags: TuneFlags): Promise<void> {
  return inBenchSession(flags, async ({ server, backend, ...session }) => {
    const { bandTableDocument } = await import('#lib/report');
    const { describeEvent } = await import('../run-text.js');
    let tuned: { table: BandTable; files: readonly string[] } | undefined;
    const conclude = ({ folder, report, manifest, failure, findings = [] }: RunResult): void => {
      if (tuned === undefined)
        throw new RunError(`${failure} No band table was written. The sweeps so far are in ${folder}.`);
      const { table, files } = tuned;
      const sweeps = manifest.states.length + (manifest.repeats?.length ?? 0);
      if (failure !== undefined) warn(failure);
      for (const { severity, text } of findings) if (severity === 'fault') warn(text);
      warnOf(table);
      printResult(flags.json, { ...bandTableDocument(table), files, run: folder, report, sweeps, findings }, () =>
        [
          describe(table),
          '',
          `Sweeps: ${sweeps}${table.emulated ? ` (${EMULATED_CAVEAT})` : ''}`,
          `Table: ${files.join(', ')}`,
          `Run: ${folder}`,
        ].join('\n'),
      );
      if (table.bands.some(({ confirmed }) => !confirmed)) process.exitCode = EXIT_STATUS.runFailed;
      else if (table.bands.some(({ outcome }) => outcome === 'fail')) process.exitCode = EXIT_STATUS.limitFailed;
    };
    await backend
      .get(server.TuningService)
      .tune({
        ...session,
        planFile,
        benchFile: flags.bench,
        parentFolder: resolve(flags.out),
        tableFolder: resolve(flags.table),
        prototype: flags.prototype,
        mostSweeps: flags.sweeps,
        solveOptions: solveOptionsFrom(flags),
        onTuned: (table, files) => (tuned = { table, files }),
      })
      .forEach((event) => {
        if (event.kind === 'warning') warn(event.message);
        else if (event.kind === 'result') conclude(event);
        else if (event.kind === 'measured')
          progress(`[${event.number}] ${event.state.name}${event.isRepeat ? ' again' : ''}`);
        else describeEvent(event).forEach((line) => progress(line));
      });
  });
}

function warnOf({ bands }: BandTable): void {
  const named = (some: BandTable['bands']): string => [...new Set(some.map(({ band }) => band.name))].join(', ');
  const [open, unconfirmed] = [bands.filter(({ settled }) => !settled), bands.filter(({ confirmed }) => !confirmed)];
  if (open.length > 0)
    warn(`The sweeps ran out while a better state was still possible for ${named(open)}. Allow more with --sweeps.`);
  if (unconfirmed.length > 0)
    warn(
      `The second sweep did not confirm the first for ${named(unconfirmed)}: the bench drifts, or a switch is unreliable.`,
    );
}

function describe({ design, bands }: BandTable): string {
  return formatTable([
    ['Band', 'Ports', 'State', 'Worst |Sii|', 'Again', 'Limits'],
    ...bands.map(({ band, ports, state, level, levelAgain, outcome }) => [
      band.name,
      ports.map((port) => design.ports[port].name).join(', '),
      state.name,
      ...[level, levelAgain].map((each) => `${each.toFixed(2)} dB`),
      outcome === 'fail' ? 'FAIL' : outcome,
    ]),
  ]);
}
