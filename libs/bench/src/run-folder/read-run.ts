import { readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { decodeText, InputError, readInputBytes, readInputText } from '#lib/core';
import { parseTouchstone, selectPoints, type Network } from '#lib/network';
import { ComplexMatrix } from '#lib/numerics';
import type { Verdict } from '../verdicts.js';
import { sha256Of } from './checksum.js';
import { JOURNAL_FILE, withEntries } from './journal.js';
import { parseJournal, parseManifest } from './manifest-schema.js';
import { MANIFEST_FILE, type Manifest, type StateRecord, type StoredFile } from './manifest.js';
import { parseRawSweep } from './raw-sweep.js';
import { sweepsOf } from './run-writer.js';

export interface StoredState {
  readonly name: string;
  /** Position by control. */
  readonly positions: ReadonlyMap<string, string>;
  /** The path of its Touchstone file. */
  readonly file: string;
  readonly measuredAt: string;
  readonly network: Network;
  readonly verdicts: readonly Verdict[];
}

export interface StoredRun {
  readonly folder: string;
  readonly manifest: Manifest;
  /** The finished states; `manifest.plan.states` names all that were planned. */
  readonly states: readonly StoredState[];
  /** Second sweeps, each under the name of its state. */
  readonly repeats: readonly StoredState[];
  /** Sweeps under the Wheeler cap, each under the name of its state. */
  readonly capped?: readonly StoredState[];
}

const FEWEST_POINTS = 51;

export async function isRunFolder(path: string): Promise<boolean> {
  const found = await stat(join(path, MANIFEST_FILE)).catch(() => undefined);
  return found?.isFile() ?? false;
}

/** The manifest of a run, finished or not, with all that its journal has added. */
export async function readManifest(folder: string): Promise<Manifest> {
  const [manifestFile, journalFile] = [join(folder, MANIFEST_FILE), join(folder, JOURNAL_FILE)];
  // First, because a run that finishes meanwhile moves its journal into the manifest.
  const journal = await readFile(journalFile, 'utf8').catch((error: NodeJS.ErrnoException) => {
    return ['ENOENT', 'ENOTDIR'].includes(error.code ?? '') ? '' : readInputText(journalFile);
  });
  const manifest = parseManifest(await readInputText(manifestFile), manifestFile);
  return manifest.status === 'running' ? withEntries(manifest, parseJournal(journal, journalFile)) : manifest;
}

/** A run, finished or not. A file that differs from its checksum is refused. */
export function readRun(folder: string): Promise<StoredRun> {
  return readRunWithin(folder, Infinity);
}

/**
 * A run with no more than about `mostValues` S-parameters in memory. A larger one keeps every state but only some of
 * its points, and a warning in its manifest says so.
 */
export async function readRunWithin(folder: string, mostValues: number): Promise<StoredRun> {
  const manifest = await readManifest(folder);
  for (const input of manifest.inputs) await readVerified(folder, input);
  const { points } = manifest.settings.actual;
  const valuesPerPoint = sweepsOf(manifest).length * manifest.design.ports.length ** 2;
  const affordable = Math.max(FEWEST_POINTS, mostValues / valuesPerPoint);
  const stride = Math.max(1, Math.ceil((points - 1) / (affordable - 1)));
  const states = await readStates(folder, manifest, manifest.states, stride);
  const repeats = await readStates(folder, manifest, manifest.repeats ?? [], stride);
  const capped = await readStates(folder, manifest, manifest.capped ?? [], stride);
  if (stride === 1) return { folder, manifest, states, repeats, capped };
  const warning =
    `The run is too large to compare whole, so charts, dips and errors use one point in ${stride} and can miss a ` +
    'narrow resonance. The measured verdicts use every point. For more, give some of its files to "modalbench compare".';
  return { folder, manifest: { ...manifest, warnings: [warning, ...manifest.warnings] }, states, repeats, capped };
}

/** A sweep as the analyser gave it. */
export async function readRawSweep(folder: string, manifest: Manifest, record: StateRecord): Promise<Network> {
  const stored = record.raw ?? record;
  const [bytes, file] = [await readVerified(folder, stored), join(folder, stored.file)];
  const { referenceImpedance } = manifest.settings.actual;
  const network = record.raw
    ? parseRawSweep(bytes, file, referenceImpedance)
    : parseTouchstone(decodeText(bytes), file);
  return withPortsOf(manifest, network, file);
}

function withPortsOf({ design }: Manifest, network: Network, file: string): Network {
  if (network.ports === design.ports.length) return network;
  throw new InputError(`This is ${network.ports}-port data, but the manifest names ${design.ports.length}.`, { file });
}

async function readStates(
  folder: string,
  manifest: Manifest,
  records: readonly StateRecord[],
  stride: number,
): Promise<StoredState[]> {
  const states: StoredState[] = [];
  for (const record of records) {
    const { name, measuredAt, verdicts } = record;
    const file = join(folder, record.file);
    const whole = parseTouchstone(decodeText(await readVerified(folder, record)), file);
    const network = thinned(withPortsOf(manifest, whole, file), stride);
    states.push({ name, positions: new Map(Object.entries(record.positions)), file, measuredAt, network, verdicts });
  }
  return states;
}

/** The last point stays. Matrices are copied, and comments left, so that nothing keeps the whole file alive. */
function thinned(network: Network, stride: number): Network {
  if (stride === 1) return network;
  const last = network.frequencies.length - 1;
  const points = network.frequencies.flatMap((_, point) => (point % stride === 0 || point === last ? point : []));
  const kept = selectPoints(network, points);
  const s = kept.s.map(({ rows, columns, data }) => new ComplexMatrix(rows, columns, data.slice()));
  return { ...kept, s, comments: undefined };
}

export async function readVerified(folder: string, { file, sha256 }: StoredFile): Promise<Uint8Array> {
  const bytes = await readInputBytes(join(folder, file), { file: join(folder, MANIFEST_FILE) });
  if (sha256Of(bytes) === sha256) return bytes;
  throw new InputError(
    "The file has changed since the run: its checksum is not the manifest's. " +
      'Restore it, or give the Touchstone files in place of the run folder.',
    { file: join(folder, file) },
  );
}
