import { AsyncLocalStorage } from 'node:async_hooks';
import { randomBytes } from 'node:crypto';
import { mkdir, open, readFile, rename, rm, stat } from 'node:fs/promises';
import { dirname, isAbsolute, join } from 'node:path';
import { InputError, messageOf, RunError, type Place } from './errors.js';
import { retryWhileHeld } from './held-files.js';
import { LIMITS } from './limits.js';
import { decodeText } from './text/decoding.js';

/** By their first bytes: ZIP, which Excel and Word also write; their older container; gzip. */
const PACKED = [
  [0x50, 0x4b, 0x03, 0x04],
  [0xd0, 0xcf, 0x11, 0xe0],
  [0x1f, 0x8b],
];

const CAUSES: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is not a folder',
  EEXIST: 'a part of its path is not a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied, or it is open in another program',
  EBUSY: 'it is open in another program',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
};

function causeOf(error: unknown): string {
  return CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
}

const inputGuard = new AsyncLocalStorage<(file: string) => Promise<unknown>>();

/** `guard` sees each file that `work` is about to read as input, and refuses it by throwing. */
export function guardingInputs<Result>(
  guard: (file: string) => Promise<unknown>,
  work: () => Promise<Result>,
): Promise<Result> {
  return inputGuard.run(guard, work);
}

/** A user's file. `namedAt` is the place in another file that refers to it. */
export async function readInputBytes(file: string, namedAt?: Place): Promise<Uint8Array> {
  await inputGuard.getStore()?.(file);
  try {
    const most = /\.ya?ml$/i.test(file) ? LIMITS.yamlBytes : LIMITS.fileBytes;
    if ((await stat(file)).size > most) throw new Error(`it is larger than the limit of ${most / 2 ** 20} MiB`);
    return await readFile(file);
  } catch (error) {
    throw new InputError(`Cannot read ${file}: ${causeOf(error)}.`, namedAt, { cause: error });
  }
}

export async function readInputText(file: string, namedAt?: Place): Promise<string> {
  const bytes = await readInputBytes(file, namedAt);
  if (PACKED.some((start) => start.every((byte, at) => bytes[at] === byte)))
    throw new InputError('This is a workbook, a document or an archive. Unpack it, or save it as CSV or text.', {
      file,
    });
  return decodeText(bytes);
}

/** A path written inside `file`, which is relative to that file and may use either slash. */
export function pathFrom(file: string, written: string): string {
  const path = written.replaceAll('\\', '/');
  return isAbsolute(path) ? path : join(dirname(file), path);
}

/** After a crash or a power cut the file is whole, or as it was before. Folders are made as needed. */
export async function writeFileAtomically(file: string, content: string | Uint8Array): Promise<void> {
  const temporary = `${file}.${randomBytes(4).toString('hex')}.partial`;
  try {
    await mkdir(dirname(file), { recursive: true });
    const handle = await open(temporary, 'wx');
    try {
      await handle.writeFile(content);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await retryWhileHeld(() => rename(temporary, file));
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    throw new RunError(`Cannot write ${file}: ${causeOf(error)}.`, { cause: error });
  }
}
