import { setTimeout as sleep } from 'node:timers/promises';

const HELD = ['EPERM', 'EACCES', 'EBUSY'];
/** s, about three in all. */
const PAUSES = [0.01, 0.05, 0.2, 0.5, 1, 1.5];

/** Windows refuses to rename or replace a file that is open, as by a virus scanner or the bench page. That passes. */
export async function retryWhileHeld(
  work: () => void | Promise<void>,
  platform: NodeJS.Platform = process.platform,
): Promise<void> {
  for (const pause of platform === 'win32' ? PAUSES : []) {
    try {
      return await work();
    } catch (error) {
      const { code = '' } = error as NodeJS.ErrnoException;
      if (!HELD.includes(code)) throw error;
      await sleep(1000 * pause);
    }
  }
  return work();
}
