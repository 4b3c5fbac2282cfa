import { mkdir, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { PortPath } from '#lib/calibration';
import { InputError, messageOf, warnOnce, type Warn } from '#lib/core';
import { formatTouchstone, renormalise } from '#lib/network';
import { sha256Of } from '../run-folder/checksum.js';
import type { InputCopy } from '../run-folder/input-copies.js';
import type { InputRecord, Manifest } from '../run-folder/manifest.js';
import { readManifest, readRawSweep, readVerified } from '../run-folder/read-run.js';
import { RunWriter, sweepsOf } from '../run-folder/run-writer.js';
import { warnOfRepeats } from '../sequence/run-warnings.js';
import { DEFAULT_MAX_AGE } from '../setup/correction-schema.js';
import { judgeState } from '../verdicts.js';
import { checkCorrection, correctorFor } from './corrector.js';
import { loadCalibration, loadPath, recordOfCorrection, type LoadedPath } from './host-correction.js';

export interface Recorrection {
  readonly run: string;
  readonly calibrationFile: string;
  /** By port of the data, in place of the run's own extensions and fixtures. */
  readonly paths?: readonly PortPath[];
  /** New, or empty. */
  readonly out: string;
}

/** What the first run said of its correction, which no longer holds. */
const OF_CORRECTION = /calibrat|correction|another verdict/i;

/** A new run from the raw data of another, which is only read. Its limits are judged anew. */
export async function correctRunAgain(
  { run, calibrationFile, paths, out }: Recorrection,
  warn: Warn,
): Promise<Manifest> {
  const stored = await readManifest(run);
  const calibration = await loadCalibration(calibrationFile);
  const fixtures = paths ? givenPaths(paths) : await keptPaths(run, stored, warn);
  const correction = { calibration, paths: fixtures.paths };
  const warnings = stored.warnings.filter((message) => !OF_CORRECTION.test(message));
  const note = warnOnce((message) => {
    warnings.push(message);
    warn(message);
  });
  const { actual } = stored.settings;
  const known = { ...stored.instruments.analyser, sweep: actual };
  if (calibration.value.sweep?.correction === undefined && actual.correction !== 'off') {
    note(
      `The analyser's own correction was ${actual.correction} in the run. The standards must have been measured so too.`,
    );
  }
  checkCorrection(correction, known, note);
  const isOnePath = (method?: string): boolean => method === 'one-path' && known.ports.length > 1;
  if (isOnePath(calibration.value.method) !== isOnePath(stored.correction?.calibration?.method)) {
    throw new InputError(
      'A one-path calibration is for a run in which the prototype was turned round, and no other is.',
      { file: calibrationFile },
    );
  }
  const apart = Math.abs(Date.parse(calibration.value.createdAt) - Date.parse(stored.startedAt)) / 1000;
  if (apart > DEFAULT_MAX_AGE) note(`The calibration and the run lie ${Math.round(apart / 3600)} h apart.`);

  const copies = [copyOf('calibration', 'calibration.json', calibration.bytes), ...fixtures.copies];
  for (const record of stored.inputs) {
    if (record.role === 'calibration' || (record.role === 'fixture' && paths)) continue;
    copies.push({ record, bytes: await readVerified(run, record) });
  }
  // Every sweep is checked first, so that a damaged run leaves no half of a new one.
  for (const { record } of sweepsOf(stored)) await readVerified(run, record.raw ?? record);
  await claimEmpty(out);
  const first: Manifest = {
    ...stored,
    ...{ status: 'running', verdict: 'unjudged', warnings: [], states: [], repeats: [], capped: [] },
    correction: { ...recordOfCorrection(correction), again: { from: run, at: new Date().toISOString() } },
    inputs: copies.map(({ record }) => record),
  };
  const writer = await RunWriter.start(out, first, copies);
  const correct = correctorFor(correction, known, note);
  try {
    for (const { kind, record } of sweepsOf(stored)) {
      const { name, positions, measuredAt } = record;
      const raw = await readRawSweep(run, stored, record);
      const network = correct({ ...raw, comments: undefined });
      const limits = kind === 'capped' ? [] : stored.limits;
      const verdicts = judgeState(name, renormalise(network, stored.design.references), stored.bands, limits);
      await writer.addSweep(kind, { name, positions, measuredAt, verdicts }, network, raw);
    }
  } catch (error) {
    await writer.finish('failed', messageOf(error));
    throw error;
  }
  warnOfRepeats(writer.manifest, note);
  for (const warning of warnings) writer.note({ warning });
  await writer.finish(stored.status === 'running' ? 'interrupted' : stored.status, stored.failure, stored.finishedAt);
  return writer.manifest;
}

interface Paths {
  readonly paths: readonly LoadedPath[];
  readonly copies: readonly InputCopy[];
}

async function keptPaths(run: string, { correction, inputs }: Manifest, warn: Warn): Promise<Paths> {
  const paths = (correction?.paths ?? []).map(({ port, extension, fixture }) => {
    const copy = inputs.find(({ sha256 }) => sha256 === fixture?.sha256);
    if (fixture && !copy) throw new InputError(`The run has no copy of its fixture ${fixture.name}.`, { file: run });
    const kept = fixture && copy && { file: join(run, copy.file), turned: fixture.turned };
    return loadPath({ extension, fixture: kept, place: { file: run } }, port, warn);
  });
  return { paths: await Promise.all(paths), copies: [] };
}

function givenPaths(given: readonly PortPath[]): Paths {
  const copies: InputCopy[] = [];
  const paths = given.flatMap(({ extension, fixture }, port): LoadedPath[] => {
    if (fixture === undefined) return extension ? [{ extension, record: { port, extension } }] : [];
    const copy = copyOf('fixture', `fixture-${port + 1}.s2p`, Buffer.from(formatTouchstone(fixture.network)));
    copies.push(copy);
    const record = { port, extension, fixture: { name: fixture.name, sha256: copy.record.sha256, turned: false } };
    return [{ extension, fixture, record }];
  });
  return { paths, copies };
}

function copyOf(role: InputRecord['role'], name: string, bytes: Uint8Array): InputCopy {
  return { record: { role, file: `calibration/${name}`, sha256: sha256Of(bytes) }, bytes };
}

async function claimEmpty(folder: string): Promise<void> {
  const isEmpty = await mkdir(folder, { recursive: true }).then(
    async () => (await readdir(folder)).length === 0,
    (error: unknown) => {
      throw new InputError(`Cannot make the folder ${folder}: ${messageOf(error)}.`);
    },
  );
  if (!isEmpty) throw new InputError(`${folder} is not empty, and a run is never overwritten. Give a new folder.`);
}
