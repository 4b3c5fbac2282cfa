import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError, messageOf } from '#lib/core';
import { portableName } from './file-names.js';

const MOST_LETTERS = 60;

/** A new, empty folder inside `parent`, named after the plan and the time in UTC. It is never an existing one. */
export async function claimRunFolder(parent: string, planName: string, now: Date = new Date()): Promise<string> {
  const time = now.toISOString().slice(0, 19).replaceAll(':', '');
  const words = planName.normalize('NFC').replace(/[^\p{L}\p{M}\p{N}]+/gu, '-');
  const stem = portableName(`${time}Z-${[...words].slice(0, MOST_LETTERS).join('')}`);
  try {
    await mkdir(parent, { recursive: true });
    for (let attempt = 1; ; attempt++) {
      const folder = join(parent, attempt === 1 ? stem : `${stem}-${attempt}`);
      if (await makeIfAbsent(folder)) return folder;
    }
  } catch (error) {
    throw new InputError(`Cannot make a run folder in ${parent}: ${messageOf(error)}.`, undefined, { cause: error });
  }
}

async function makeIfAbsent(folder: string): Promise<boolean> {
  try {
    await mkdir(folder);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  }
}
