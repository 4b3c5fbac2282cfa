import type { Warn } from './errors.js';

/** Passes each message on the first time only, for work that repeats over states or files. */
export function warnOnce(warn: Warn | undefined): Warn {
  const said = new Set<string>();
  return (message) => {
    if (said.has(message)) return;
    said.add(message);
    warn?.(message);
  };
}
