import { createInterface } from 'node:readline';
import { Inbox, RunError } from '#lib/core';
import type { Instruction, Operator } from '#lib/instruments';
import { printable, progress } from './terminal.js';

/** s. A key that was pressed before the question, such as a double Enter, must not answer it. */
const TYPED_AHEAD = 0.3;

/** Whoever is at the terminal. A pipe is nobody: its lines would confirm changes that were never made. */
export function terminalOperator(): Operator | undefined {
  return process.stdin.isTTY ? { ask, tell: ({ text }) => progress(text) } : undefined;
}

async function ask({ text }: Instruction, signal?: AbortSignal): Promise<void> {
  const gone = new RunError(`The terminal's input ended before the operator confirmed this: ${text}`);
  if (!process.stdin.readable) throw gone;
  const lines = new Inbox<string>();
  // The terminal keeps its own line editing, so that Ctrl-C stays a signal.
  const input = createInterface({ input: process.stdin, terminal: false });
  input.on('line', (line) => lines.put(line));
  for (const event of ['close', 'error']) input.on(event, () => lines.fail(gone));
  try {
    while ((await lines.take(TYPED_AHEAD, signal)) !== undefined);
    process.stderr.write(`\x07${printable(text)} Then press Enter. `);
    while ((await lines.take(Infinity, signal)) === undefined);
  } finally {
    input.close();
  }
}
