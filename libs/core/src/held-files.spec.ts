import { expect, it } from 'vitest';
import { retryWhileHeld } from './held-files.js';

it('waits for a file that is held on Windows, and for no other failure', async () => {
  const failing = (...codes) => {
    return () => {
      if (codes.length > 0) throw Object.assign(new Error('refused'), { code: codes.shift() });
    };
  };
  await expect(retryWhileHeld(failing('EPERM', 'EBUSY'), 'win32')).resolves.toBeUndefined();
  await expect(retryWhileHeld(failing('EPERM', 'ENOSPC'), 'win32')).rejects.toThrow('refused');
  await expect(retryWhileHeld(failing('EPERM'), 'linux')).rejects.toThrow('refused');
});
