import { createHash } from 'node:crypto';
import { readdir, readFile, rm, stat, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import envPaths from 'env-paths';
import { writeFileAtomically } from '#lib/core';
import { solverVersion } from './solver-version.js';

/** An entry is this line, the SHA-256 of its key and payload, then the payload in V8's serialisation format. */
const HEADING = Buffer.from('modalbench field cache 1\n');
const DIGEST_BYTES = 32;
const ENTRY_NAME = /^[0-9a-f]{64}\.fields(\.[0-9a-f]+\.partial)?$/;
const MOST_BYTES = 2 ** 30;

export function cacheFolder(): string {
  return process.env.MODALBENCH_CACHE || envPaths('modalbench', { suffix: '' }).cache;
}

/** Of numeric arrays and JSON values, and of the solver's version. */
export function cacheKey(...parts: readonly unknown[]): string {
  const hash = createHash('sha256').update(solverVersion());
  for (const part of parts) {
    const bytes = ArrayBuffer.isView(part)
      ? new Uint8Array(part.buffer, part.byteOffset, part.byteLength)
      : Buffer.from(JSON.stringify(part));
    hash.update(`\n${bytes.length}\n`).update(bytes);
  }
  return hash.digest('hex');
}

function digestOf(key: string, payload: Uint8Array): Buffer {
  return createHash('sha256').update(key).update(payload).digest();
}

/** Undefined if the entry is missing or damaged; either way the caller solves again, and replaces it. */
export async function readEntry<Value>(folder: string, key: string): Promise<Value | undefined> {
  const file = join(folder, `${key}.fields`);
  try {
    const bytes = await readFile(file);
    const payload = bytes.subarray(HEADING.length + DIGEST_BYTES);
    if (!bytes.subarray(0, HEADING.length + DIGEST_BYTES).equals(Buffer.concat([HEADING, digestOf(key, payload)])))
      return undefined;
    // The time of last use decides what is dropped first. A read-only cache still serves.
    await utimes(file, new Date(), new Date()).catch(() => undefined);
    return deserialize(payload) as Value;
  } catch {
    return undefined;
  }
}

export async function writeEntry(
  folder: string,
  key: string,
  value: unknown,
  mostBytes: number = MOST_BYTES,
): Promise<void> {
  const payload = serialize(value);
  if (payload.length > mostBytes / 2) return;
  await writeFileAtomically(join(folder, `${key}.fields`), Buffer.concat([HEADING, digestOf(key, payload), payload]));
  await dropLeastUsed(folder, mostBytes);
}

async function dropLeastUsed(folder: string, mostBytes: number): Promise<void> {
  const files = (await readdir(folder)).filter((name) => ENTRY_NAME.test(name)).map((name) => join(folder, name));
  // Another process may drop an entry meanwhile.
  const sizes = await Promise.all(files.map((file) => stat(file).catch(() => ({ size: 0, mtimeMs: 0 }))));
  let total = 0;
  for (const index of [...files.keys()].sort((a, b) => sizes[b].mtimeMs - sizes[a].mtimeMs)) {
    total += sizes[index].size;
    // Windows may refuse while another process reads it. It goes next time.
    if (total > mostBytes) await rm(files[index], { force: true }).catch(() => undefined);
  }
}
