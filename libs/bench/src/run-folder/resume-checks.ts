import { stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { InputError, readInputBytes, type Warn } from '#lib/core';
import { settingsChanges } from '#lib/instruments';
import { recordOfCorrection } from '../correction/host-correction.js';
import type { BenchReport } from '../sequence/connected-bench.js';
import type { RunInputs } from '../sequence/first-manifest.js';
import { sha256Of } from './checksum.js';
import type { AnalyserRecord, InputRecord, Manifest, StateRecord, StoredFile } from './manifest.js';
import { isRunFolder, readManifest } from './read-run.js';

const ROLE_NAMES = {
  plan: 'plan',
  design: 'design',
  part: "design's file",
  board: 'board description',
  calibration: 'calibration',
  fixture: 'fixture',
} as const;

/** The manifest of a run that these inputs may continue, with the sweeps that are still on the disk. It writes nothing. */
export async function readResumable(folder: string, inputs: RunInputs, warn: Warn): Promise<Manifest> {
  if (!(await isRunFolder(folder))) {
    throw new InputError('This is not the folder of a run: it has no manifest.json.', { file: folder });
  }
  const manifest = await readManifest(folder);
  if (manifest.plan.tuning) refuse(folder, 'it is a search by "modalbench tune"');
  if (manifest.correction?.again)
    refuse(folder, `it was corrected from ${manifest.correction.again.from}. Resume that`);
  const seed = inputs.bench.kind === 'virtual' ? inputs.bench.seed : undefined;
  if (seed !== manifest.bench.seed) {
    const describe = (each?: number): string =>
      each === undefined ? 'instruments' : `the virtual bench of seed ${each}`;
    refuse(folder, `it began on ${describe(manifest.bench.seed)}, not on ${describe(seed)}. Give its --bench`);
  }
  if (inputs.prototype !== undefined && inputs.prototype !== manifest.prototype)
    refuse(folder, `it began on ${manifest.prototype ?? 'a prototype without a serial'}, not on ${inputs.prototype}`);
  refuseChangedInputs(folder, manifest.inputs, inputs);
  const [before, now] = [manifest.correction, inputs.correction && recordOfCorrection(inputs.correction)].map(
    (record) => JSON.stringify(record?.paths ?? []),
  );
  if (before !== now) refuse(folder, 'its port extensions or fixtures have changed since it began');

  const surviving = async (records: readonly StateRecord[]): Promise<StateRecord[]> => {
    const kept: StateRecord[] = [];
    for (const record of records) {
      if ((await survives(folder, record, warn)) && (!record.raw || (await survives(folder, record.raw, warn))))
        kept.push(record);
    }
    return kept;
  };
  return {
    ...manifest,
    states: await surviving(manifest.states),
    repeats: await surviving(manifest.repeats ?? []),
    capped: await surviving(manifest.capped ?? []),
  };
}

async function survives(folder: string, stored: StoredFile, warn: Warn): Promise<boolean> {
  const file = join(folder, stored.file);
  if (!(await stat(file).catch(() => undefined))) {
    warn(`${file} is missing, and is measured again.`);
    return false;
  }
  if (sha256Of(await readInputBytes(file)) === stored.sha256) return true;
  refuse(file, 'this file has changed. Restore it, or move it away to have its state measured again');
}

export function refuseOtherAnalyser(folder: string, { instruments }: Manifest, now: AnalyserRecord): void {
  const describe = ({ identity: { model, serialNumber }, ports }: AnalyserRecord): string =>
    `${model} ${serialNumber}, ports ${ports.join(', ')}`;
  const [before, after] = [describe(instruments.analyser), describe(now)];
  if (before !== after) refuse(folder, `it began on the analyser ${before}, and this is ${after}`);
}

function refuseChangedInputs(folder: string, stored: readonly InputRecord[], { copies }: RunInputs): void {
  for (const [role, name] of Object.entries(ROLE_NAMES)) {
    const before = stored.filter((input) => input.role === role);
    const now = copies.map(({ record }) => record).filter((input) => input.role === role);
    const differing = before.find(({ sha256 }, at) => sha256 !== now.at(at)?.sha256);
    if (differing !== undefined) {
      refuse(folder, `the ${name} has changed since it began. It was ${join(folder, differing.file)}`);
    }
    if (now.length > before.length) refuse(folder, `it began without the ${name} ${basename(now[before.length].file)}`);
  }
}

export function refuseOtherBench(folder: string, stored: Manifest, { settings, instruments }: BenchReport): void {
  const changes = settingsChanges(stored.settings.actual, settings);
  if (changes.length > 0) refuse(folder, `the analyser now measures otherwise: ${changes.join('; ')}`);
  // A box is in the RF path, whereas any board with the same wiring does the same.
  stored.instruments.boards.forEach(({ driver, identity }, at) => {
    const now = instruments.boards.at(at)?.identity;
    if (driver === 'mini-circuits' && now !== identity) refuse(folder, `it began on ${identity}, and this is ${now}`);
  });
}

function refuse(file: string, reason: string): never {
  throw new InputError(`The run cannot be resumed: ${reason}.`, { file });
}
