import { spawn } from 'node:child_process';
import { open } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { messageOf, packagedFile, RunError } from '#lib/core';
import type { JobContext } from '../jobs/jobs.service.js';

const MOST_ERROR_LINES = 20;

/** Runs the executable with its standard output in `document`. It has ended when this settles. */
export async function executeCommand(
  words: readonly string[],
  document: string,
  { signal, warn, onProgress }: Pick<JobContext, 'signal' | 'warn' | 'onProgress'>,
): Promise<{ limitFailed: boolean }> {
  const executable = packagedFile('bin/modalbench.js');
  const output = await open(document, 'w');
  try {
    const child = spawn(process.execPath, [executable, ...words], {
      stdio: ['ignore', output.fd, 'pipe'],
      windowsHide: true,
      signal,
    });
    const errors: string[] = [];
    child.on('error', (error) => errors.push(messageOf(error)));
    createInterface(child.stderr as Readable).on('line', (line) => {
      if (errors.length > 0 || line.startsWith('error: ')) errors.push(line.replace(/^error: /, ''));
      else if (line.startsWith('warning: ')) warn(line.replace('warning: ', ''));
      else onProgress(line.trim());
    });
    // Even when it is cancelled: until then, Windows would not let its files be removed.
    const status = await new Promise((resolve) => child.on('close', resolve));
    // Status 1 is also that of a crash, and on Windows that of a process that was ended.
    const hasResult = (status === 0 || status === 1) && (await output.stat()).size > 0;
    if (errors.length > 0 || !hasResult)
      throw new RunError(errors.slice(0, MOST_ERROR_LINES).join('\n') || 'The command ended without a result.');
    return { limitFailed: status === 1 };
  } finally {
    await output.close();
  }
}
