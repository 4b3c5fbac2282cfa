import { Option, type Command } from 'commander';
import { InputError } from '#lib/core';
import type { SwitchResult } from '#server';
import { inBenchSession, traceOption, type BenchFlags } from '../run-session.js';
import { formatTable, printResult, progress, warn } from '../terminal.js';

interface SwitchFlags extends BenchFlags {
  readonly bench: string;
  readonly design?: string;
  readonly plan?: string;
  readonly safe?: boolean;
  readonly hold?: boolean;
}

const EXAMPLES = `
Examples:
  modalbench switch low --design design.yaml --bench bench.yaml
  modalbench switch band=high --bench bench.yaml --hold
  modalbench switch --safe --bench bench.yaml`;

export function registerSwitch(program: Command): void {
  program
    .command('switch')
    .description('set one state on the boards, and leave it set')
    .argument('[settings...]', 'a state, or CONTROL=POSITION; other controls go to their safe state')
    .requiredOption('--bench <file>', 'the bench file')
    .option('--design <file>', 'the design that names the state')
    .addOption(new Option('--plan <file>', 'or a plan of that design').conflicts('design'))
    .option('--safe', 'set every control to its safe state')
    .option('--hold', 'keep the ports open and watch the state until Ctrl-C, then go to the safe state')
    .addOption(traceOption())
    .option('--json', 'print the result as JSON')
    .addHelpText('after', EXAMPLES)
    .action(setState);
}

function setState(settings: readonly string[], flags: SwitchFlags): Promise<void> {
  if ((settings.length === 0) !== Boolean(flags.safe)) {
    throw new InputError('Give a state, or CONTROL=POSITION, or else --safe.');
  }
  const { bench: benchFile, design: designFile, plan: planFile, hold } = flags;
  const onSet = (result: SwitchResult): void => {
    const { state = null, emulated, outputs, boards, mayRestart } = result;
    printResult(flags.json, { state, emulated, outputs, boards }, () => describe(result));
    if (hold) progress('Holding this state. Ctrl-C goes to the safe state.');
    else if (mayRestart.length > 0) {
      warn(
        `If ${mayRestart.map((name) => `"${name}"`).join(' or ')} is an Arduino, it restarts and loses this state when ` +
          'any program opens its port, and with some adapters as the port closes now. --hold keeps the port open.',
      );
    }
  };
  return inBenchSession(flags, ({ server, backend, ...session }) =>
    backend.get(server.SwitchService).set({ ...session, benchFile, designFile, planFile, settings, hold, warn, onSet }),
  );
}

function describe({ emulated, outputs }: SwitchResult): string {
  const rows = outputs.map(({ board, control, position = '(safe)', setting }) => [control, position, board, setting]);
  const note = emulated ? '\nThe bench is virtual: only emulated boards were set.' : '';
  return formatTable([['Control', 'Position', 'Board', 'Output'], ...rows]) + note;
}
