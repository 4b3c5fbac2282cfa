import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { scratchFolder } from '../../../../test/support/command-line.js';
import { executeCommand } from './command-process.js';

it('does not take a process that died with status 1 for a limit that failed', async () => {
  const folder = scratchFolder();
  vi.stubEnv('NODE_OPTIONS', '--require ./absent.cjs');
  onTestFinished(() => void vi.unstubAllEnvs());
  const context = { signal: new AbortController().signal, warn: () => {}, onProgress: () => {} };
  await expect(executeCommand(['--version'], join(folder, 'result.json'), context)).rejects.toThrow('without a result');
});
