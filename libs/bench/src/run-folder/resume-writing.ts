import { readdir, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { RunInputs } from '../sequence/first-manifest.js';
import { JOURNAL_FILE } from './journal.js';
import { overallVerdict, type Manifest } from './manifest.js';
import { RAW_FOLDER, RunWriter, SWEEP_FOLDERS, writeManifest } from './run-writer.js';

/** Opens a run for its missing sweeps. */
export async function resumeWriting(folder: string, stored: Manifest, { copies }: RunInputs): Promise<RunWriter> {
  const { status, failure, states, resumptions = [] } = stored;
  // The journal is about to be emptied, so what it holds goes into the manifest first.
  if (status === 'running') await writeManifest(folder, { ...stored, status: 'interrupted' });
  for (const sweeps of ['.', ...Object.values(SWEEP_FOLDERS)]) {
    for (const within of ['.', RAW_FOLDER]) await removePartialFiles(join(folder, within, sweeps));
  }

  // A bench file may change, for a port that has moved or a longer time-out.
  const changed = copies
    .filter(({ record }) => record.role === 'bench' && !stored.inputs.some(({ sha256 }) => sha256 === record.sha256))
    .map(({ record, bytes }) => {
      return {
        bytes,
        record: { ...record, file: `inputs/resumed-${resumptions.length + 1}/${basename(record.file)}` },
      };
    });
  const manifest: Manifest = {
    ...stored,
    status: 'running',
    verdict: overallVerdict('running', states),
    failure: undefined,
    finishedAt: undefined,
    inputs: [...stored.inputs, ...changed.map(({ record }) => record)],
    resumptions: [...resumptions, { at: new Date().toISOString(), after: status, failure, states: states.length }],
  };
  return RunWriter.start(folder, manifest, changed);
}

/** Completes a run that has all its sweeps, without the bench. */
export async function completeRun(folder: string, stored: Manifest): Promise<Manifest> {
  if (stored.status === 'complete') return stored;
  const finishedAt = new Date().toISOString();
  const verdict = overallVerdict('complete', stored.states);
  const manifest: Manifest = { ...stored, status: 'complete', failure: undefined, finishedAt, verdict };
  await writeManifest(folder, manifest);
  await rm(join(folder, JOURNAL_FILE), { force: true });
  return manifest;
}

/** What a kill left of files that were being written. */
async function removePartialFiles(folder: string): Promise<void> {
  for (const name of await readdir(folder).catch(() => [])) {
    if (/\.[0-9a-f]{8}\.partial$/.test(name)) await rm(join(folder, name), { force: true });
  }
}
