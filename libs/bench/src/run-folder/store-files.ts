import { randomBytes } from 'node:crypto';
import { closeSync, fsync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { messageOf, retryWhileHeld, RunError } from '#lib/core';
import { syncFolder } from './sync-folder.js';

export interface FileContent {
  /** Relative to the run's folder. */
  readonly file: string;
  readonly bytes: Uint8Array;
}

export function refuseWriting(file: string, error: unknown): never {
  const cause = (error as NodeJS.ErrnoException).code === 'ENOSPC' ? 'the disk is full' : messageOf(error);
  throw new RunError(`Cannot write ${file}: ${cause}.`, { cause: error });
}

/**
 * Returns when the files and their names are on the disk. A kill leaves each whole or absent. Only the syncs go to
 * the thread pool, and all together: the disk then commits once, and no other step waits its turn there.
 */
export async function storeFiles(folder: string, files: readonly FileContent[]): Promise<void> {
  const opened = new Map<string, number>();
  const folders = new Set<string>();
  try {
    for (const { file, bytes } of files) {
      const path = join(folder, file);
      const temporary = `${path}.${randomBytes(4).toString('hex')}.partial`;
      try {
        const isNew = mkdirSync(dirname(path), { recursive: true }) !== undefined;
        folders.add(dirname(file));
        for (let made = dirname(file); isNew && made !== '.'; made = dirname(made)) folders.add(dirname(made));
        const descriptor = openSync(temporary, 'wx');
        opened.set(path, descriptor);
        writeFileSync(descriptor, bytes);
        await retryWhileHeld(() => renameSync(temporary, path));
      } catch (error) {
        if (opened.has(path)) rmSync(temporary, { force: true });
        refuseWriting(path, error);
      }
    }
    const syncs = await Promise.allSettled([
      ...[...opened].map(([path, descriptor]) =>
        promisify(fsync)(descriptor).catch((error: unknown) => refuseWriting(path, error)),
      ),
      ...[...folders].map((each) => syncFolder(join(folder, each))),
    ]);
    for (const sync of syncs) if (sync.status === 'rejected') throw sync.reason;
  } finally {
    for (const descriptor of opened.values()) closeSync(descriptor);
  }
}
