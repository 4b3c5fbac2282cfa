import { progress } from './terminal.js';

/** On Windows, Ctrl-Break is SIGBREAK and closing the window is SIGHUP. */
export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'] as const;

/** Nothing short of a kill may end the process while RF is on: not a second Ctrl-C, nor a terminal that went away. */
export async function whileInterruptible(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const controller = new AbortController();
  const interrupt = (): void => {
    progress('Stopping, and leaving the bench safe.');
    controller.abort();
  };
  process.stderr.on('error', () => undefined);
  for (const signal of STOP_SIGNALS) process.on(signal, interrupt);
  try {
    await work(controller.signal);
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, interrupt);
  }
}
