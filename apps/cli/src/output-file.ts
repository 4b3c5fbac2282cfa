import { existsSync, realpathSync, statSync } from 'node:fs';
import { InputError, writeFileAtomically } from '#lib/core';
import type { Network } from '#lib/network';

export interface OutputFlags {
  readonly out: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

/** Not even --force replaces an input: raw data is always kept. */
export function checkOutput({ out, force }: OutputFlags, inputs: readonly (string | undefined)[]): void {
  if (!existsSync(out)) return;
  if (inputs.some((input) => input !== undefined && existsSync(input) && identityOf(input) === identityOf(out))) {
    throw new InputError(`${out} is an input, and is never replaced. Give another name.`);
  }
  if (!force) throw new InputError(`${out} exists. Give another name, or --force to replace it.`);
}

/** The same under any spelling or link. Some network drives of Windows give every file the number 0. */
function identityOf(file: string): string {
  const { dev, ino } = statSync(file, { bigint: true });
  return ino === 0n ? realpathSync.native(file) : `${dev}:${ino}`;
}

export async function writeNetwork(file: string, network: Network): Promise<void> {
  const { formatTouchstone, versionForName } = await import('#lib/network');
  await writeFileAtomically(file, formatTouchstone(network, { version: versionForName(file, network.ports) }));
}
