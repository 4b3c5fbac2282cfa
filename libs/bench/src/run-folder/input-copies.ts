import { resolve, sep } from 'node:path';
import { readInputBytes } from '#lib/core';
import type { Plan } from '../plan/plan.js';
import type { Bench } from '../setup/bench.js';
import { sha256Of } from './checksum.js';
import type { InputRecord } from './manifest.js';

export interface InputCopy {
  readonly record: InputRecord;
  readonly bytes: Uint8Array;
}

/** Every file that the run depends on. The copies keep their places among one another, so their paths still work. */
export async function copyInputs(plan: Plan, bench: Bench): Promise<InputCopy[]> {
  const roles = new Map<string, InputRecord['role']>();
  const add = (role: InputRecord['role'], ...files: readonly (string | undefined)[]): void => {
    for (const file of files) if (file !== undefined && !roles.has(resolve(file))) roles.set(resolve(file), role);
  };
  add('plan', plan.file);
  add('design', plan.design.file);
  add('part', ...plan.design.inputFiles);
  add('bench', bench.file);
  add('board', ...bench.boards.map(({ description }) => description.file));

  add('calibration', bench.correction?.calibration?.file);
  add('fixture', ...(bench.correction?.paths ?? []).map(({ fixture }) => fixture?.file));

  const places = placesAmong([...roles.keys()]);
  const copies: InputCopy[] = [];
  for (const [file, role] of roles) {
    const bytes = await readInputBytes(file);
    copies.push({ record: { role, file: `inputs/${places[copies.length]}`, sha256: sha256Of(bytes) }, bytes });
  }
  return copies;
}

/** Absolute paths from their common folder, with forward slashes. Windows drives and shares become folders. */
export function placesAmong(files: readonly string[], separator: string = sep): string[] {
  const paths = files.map((file) => file.split(separator).filter((part) => part !== ''));
  const fold = (part: string): string => (separator === '/' ? part : part.toLowerCase());
  const isShared = (at: number): boolean =>
    paths.every((parts) => at < parts.length - 1 && fold(parts[at]) === fold(paths[0][at]));
  let depth = 0;
  while (paths.length > 0 && isShared(depth)) depth++;
  return paths.map((parts) =>
    parts
      .slice(depth)
      // A manifest takes no backslash, and Windows none of the others.
      .map((part) => part.replace(/^([a-z]):$/i, '$1').replace(separator === '/' ? /\\/g : /[?:]/g, '_'))
      .join('/'),
  );
}
