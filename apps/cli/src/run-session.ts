import { Option } from 'commander';
import type { Traffic } from '#lib/bench';
import type { Operator } from '#lib/instruments';
import type * as Server from '#server';
import { whileInterruptible } from './interruption.js';
import { terminalOperator } from './run-operator.js';
import { progress } from './terminal.js';

export interface BenchFlags {
  readonly json?: boolean;
  readonly trace?: boolean;
}

export interface BenchSession {
  readonly server: typeof Server;
  readonly backend: Awaited<ReturnType<typeof Server.createBackend>>;
  /** Aborts on Ctrl-C and the other signals to stop. */
  readonly signal: AbortSignal;
  /** Absent without a terminal. */
  readonly operator?: Operator;
  readonly onTraffic?: Traffic;
}

export function traceOption(): Option {
  return new Option('--trace', "print the instruments' traffic as it passes");
}

export function prototypeOption(): Option {
  return new Option('--prototype <serial>', 'which prototype is on the bench, for the report and the catalogue');
}

/** Runs a command that drives the bench. */
export async function inBenchSession(flags: BenchFlags, work: (session: BenchSession) => Promise<void>): Promise<void> {
  const [server, { formatTraffic }] = [await import('#server'), await import('#lib/bench')];
  const backend = await server.createBackend();
  const onTraffic: Traffic | undefined = flags.trace ? (...traffic) => progress(formatTraffic(...traffic)) : undefined;
  try {
    await whileInterruptible((signal) => work({ server, backend, signal, operator: terminalOperator(), onTraffic }));
  } finally {
    await backend.close();
  }
}
