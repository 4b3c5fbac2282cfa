import { setImmediate } from 'node:timers/promises';

/** Lets the process attend to other work, and throws if the fit was cancelled. */
export type Pause = () => Promise<void>;

export function pauseFor(signal?: AbortSignal): Pause {
  return async () => {
    await setImmediate();
    signal?.throwIfAborted();
  };
}
