import { basename } from 'node:path';
import { parseCalibration, selectPorts, type Calibration, type PortPath } from '#lib/calibration';
import { decodeText, readInputBytes, type Place, type Warn } from '#lib/core';
import { parseNetwork } from '#lib/network';
import { sha256Of } from '../run-folder/checksum.js';
import type { CorrectionRecord, PathRecord } from '../run-folder/manifest.js';
import type { CorrectionSetup, PathSetup } from '../setup/correction-setup.js';

export interface LoadedCalibration {
  readonly file: string;
  readonly bytes: Uint8Array;
  readonly value: Calibration;
  /** s */
  readonly maxAge?: number;
  /** Where it is named. */
  readonly place?: Place;
}

export interface LoadedPath extends PortPath {
  readonly record: PathRecord;
}

/** What this computer does to each sweep of a run. */
export interface HostCorrection {
  readonly calibration?: LoadedCalibration;
  readonly paths: readonly LoadedPath[];
}

export async function loadCalibration(file: string, maxAge?: number, place?: Place): Promise<LoadedCalibration> {
  const bytes = await readInputBytes(file, place);
  return { file, bytes, value: parseCalibration(decodeText(bytes), file), maxAge, place };
}

/** Undefined when the bench asks for nothing. `ports` are the design's. */
export async function loadCorrection(
  { calibration, paths }: CorrectionSetup = { paths: [] },
  ports: readonly string[],
  warn: Warn,
): Promise<HostCorrection | undefined> {
  if (calibration === undefined && paths.length === 0) return undefined;
  return {
    calibration:
      calibration?.file === undefined
        ? undefined
        : await loadCalibration(calibration.file, calibration.maxAge, calibration.place),
    paths: await Promise.all(paths.map((path) => loadPath(path, ports.indexOf(path.port), warn))),
  };
}

export async function loadPath(
  { extension, fixture, place }: Omit<PathSetup, 'port'>,
  port: number,
  warn: Warn,
): Promise<LoadedPath> {
  if (fixture === undefined) return { extension, record: { port, extension } };
  const { file, turned } = fixture;
  const bytes = await readInputBytes(file, place);
  const [name, network] = [basename(file), parseNetwork(decodeText(bytes), file, warn)];
  return {
    extension,
    fixture: { name, network: turned && network.ports === 2 ? selectPorts(network, [1, 0]) : network },
    record: { port, extension, fixture: { name, sha256: sha256Of(bytes), turned } },
  };
}

export function recordOfCorrection({ calibration, paths }: HostCorrection): CorrectionRecord {
  const records = paths.map(({ record }) => record).sort((a, b) => a.port - b.port);
  if (calibration === undefined) return { paths: records };
  const { method, createdAt, reference, verification = [] } = calibration.value;
  const verifiedTo = verification.length > 0 ? Math.max(...verification.map((each) => each.largestError)) : undefined;
  return {
    calibration: { name: basename(calibration.file), method, createdAt, reference, verifiedTo },
    paths: records,
  };
}
