import { readdir, stat } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { isRunFolder, readRun, type Manifest } from '#lib/bench';
import { InputError, messageOf } from '#lib/core';
import { networkFilesAmong, readNetwork, type Network } from '#lib/network';
import type { MeasuredState, Measurement } from './measurement.js';
import { criteriaOf } from './run-measurement.js';

/** A file, or the files of S-parameters in a folder. */
export async function filesAt(path: string, warnings: string[]): Promise<string[]> {
  const found = await stat(path).catch((error: unknown) => {
    throw new InputError(`Cannot read ${path}: there is no such file or folder.`, undefined, { cause: error });
  });
  if (!found.isDirectory()) return [path];
  const names = await readdir(path).catch((error: unknown) => {
    throw new InputError(`Cannot read ${path}: ${messageOf(error)}.`, undefined, { cause: error });
  });
  const files = networkFilesAmong(names);
  if (files.length === 0)
    throw new InputError('The folder holds neither a run nor Touchstone files, nor CSV.', { file: path });
  const stems = new Set(files.map((name) => parse(name).name));
  const others = networkFilesAmong(names.filter((name) => !stems.has(parse(name).name)));
  if (others.length > 0)
    warnings.push(`${path} holds Touchstone, so ${others.join(', ')} is not read. Name the files to read both.`);
  return files.map((name) => join(path, name));
}

/** Whether `paths` are one run folder. A run among other paths is refused. */
export async function isOneRun(paths: readonly string[]): Promise<boolean> {
  for (const path of paths) {
    if (!(await isRunFolder(path))) continue;
    if (paths.length === 1) return true;
    throw new InputError('A run folder is read alone, without other runs or files.', { file: path });
  }
  return false;
}

export const LABELLED_MEASURED = 'is a simulation, though it is labelled measured here.';

export function isSimulation({ comments = [] }: Network): boolean {
  return comments.some((comment) => /^simulated\b/i.test(comment));
}

export async function readLooseSweep(file: string, name: string, warnings: string[]): Promise<MeasuredState> {
  const network = await readNetwork(file, (warning) => warnings.push(warning));
  if (isSimulation(network)) warnings.push(`${file} ${LABELLED_MEASURED}`);
  return {
    name,
    file,
    origin: network.comments?.some((comment) => /\bemulated\b/i.test(comment)) ? 'emulated' : 'measured',
    positions: new Map(),
    network,
    verdicts: [],
  };
}

/** Without a design: the states of one run, or a state for each Touchstone file, named after it. */
export async function readSweeps(paths: readonly string[]): Promise<Measurement> {
  if (await isOneRun(paths)) {
    const { manifest, states, repeats } = await readRun(paths[0]);
    if (states.length === 0) throw new InputError('The run has no finished state.', { file: paths[0] });
    const origin = manifest.emulated ? 'emulated' : 'measured';
    return {
      states: states.map((state) => ({
        ...state,
        origin,
        repeats: repeats.filter(({ name }) => name === state.name).map(({ network }) => network),
      })),
      manifest,
      criteria: criteriaOf(manifest),
      warnings: [...incomplete(manifest, states.length), ...manifest.warnings],
    };
  }
  const warnings: string[] = [];
  const states: MeasuredState[] = [];
  for (const path of paths) {
    for (const file of await filesAt(path, warnings)) {
      const name = parse(file).name.normalize();
      const other = states.find((state) => state.name.toLowerCase() === name.toLowerCase());
      if (other)
        throw new InputError(
          `A file is named after its state, and ${name} is given twice: here and in ${other.file}.`,
          { file },
        );
      states.push(await readLooseSweep(file, name, warnings));
    }
  }
  return { states, warnings };
}

function incomplete({ status, plan }: Manifest, finished: number): string[] {
  return status === 'complete' ? [] : [`The run is incomplete: it has ${finished} of ${plan.states.length} states.`];
}
