import { basename, parse } from 'node:path';
import { readRun } from '#lib/bench';
import { InputError, suggest } from '#lib/core';
import type { Design } from '#lib/design';
import type { MeasuredState, Measurement } from './measurement.js';
import { filesAt, isOneRun, readLooseSweep } from './read-sweeps.js';
import { measurementOfRun } from './run-measurement.js';

/** `paths` are one run folder, or Touchstone files named after their states, or folders of such files. */
export async function readMeasurement(paths: readonly string[], design: Design): Promise<Measurement> {
  if (await isOneRun(paths)) return measurementOfRun(await readRun(paths[0]), design);
  const warnings: string[] = [];
  const files = (await Promise.all(paths.map((path) => filesAt(path, warnings)))).flat();

  const fileByState = new Map<string, string>();
  for (const file of files) {
    const name = files.length === 1 && design.states.length === 1 ? design.states[0].name : stateNamedBy(file, design);
    const other = fileByState.get(name);
    if (other !== undefined) throw new InputError(`State ${name} is given twice: here and in ${other}.`, { file });
    fileByState.set(name, file);
  }

  const states: MeasuredState[] = [];
  for (const { name, positions } of design.states) {
    const file = fileByState.get(name);
    if (file !== undefined) states.push({ ...(await readLooseSweep(file, name, warnings)), positions });
  }
  return { states, warnings };
}

function stateNamedBy(file: string, design: Design): string {
  const stem = parse(file).name.normalize();
  const known = design.states.map(({ name }) => name);
  if (known.includes(stem)) return stem;
  // Analysers often save names in capitals.
  const alike = known.filter((name) => name.normalize().toLowerCase() === stem.toLowerCase());
  if (alike.length === 1) return alike[0];
  throw new InputError(
    `A file is named after its state, and ${basename(design.file)} has no state "${stem}". ${suggest(stem, known)}`,
    { file },
  );
}
