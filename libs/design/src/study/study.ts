import { join } from 'node:path';
import { InputError } from '#lib/core';
import { unknownsOf } from '#lib/geometry';
import type { CharacteristicMode } from '#lib/modes';
import type { FieldModel } from '#lib/mom';
import type { Design } from '../design.js';
import { buildFieldModel } from '../fields.js';
import { findModes } from '../modal/analysis.js';
import { meshDesign } from '../meshing.js';
import { checkSimulationSize, writeSimulation, type SimulatedState } from '../simulation.js';
import type { SolveOptions } from '../solver/index.js';

export interface StudyOptions extends SolveOptions {
  /** How many characteristic modes to find for each variant, if any. */
  readonly modes?: number;
  /** How many geometries may be with the solver at a time. */
  readonly atOnce: number;
  /** Called in the order in which they finish. */
  readonly onVariant?: (variant: Variant) => void;
}

export interface Variant {
  /** From 1. */
  readonly number: number;
  readonly parameters: Readonly<Record<string, number>>;
  readonly unknowns?: number;
  readonly states?: Readonly<Record<string, SimulatedState>>;
  readonly modes?: readonly CharacteristicMode[];
  /** Why these values make no valid design. */
  readonly error?: string;
}

/** What variants of one geometry share. */
interface Fields {
  readonly unknowns?: number;
  readonly model?: FieldModel;
  readonly modes?: readonly CharacteristicMode[];
}

/** Simulates each variant into a numbered folder. One with impossible values is noted, and the others go on. */
export async function runStudy(
  design: Design,
  changes: readonly ReadonlyMap<string, number>[],
  folder: string,
  options: StudyOptions,
): Promise<Variant[]> {
  checkSimulationSize(design, changes.length);
  const failure = new AbortController();
  const signal = options.signal ? AbortSignal.any([options.signal, failure.signal]) : failure.signal;
  const variants = new Array<Variant>(changes.length);

  const runGeometry = async (indices: readonly number[]): Promise<void> => {
    let solving: Promise<Fields> | undefined;
    for (const index of indices) {
      signal.throwIfAborted();
      const identity = { number: index + 1, parameters: Object.fromEntries(changes[index]) };
      try {
        const varied = design.withParameters(changes[index]);
        const { unknowns, model, modes } = await (solving ??= solveGeometry(varied, { ...options, signal }));
        const name = String(identity.number).padStart(String(changes.length).length, '0');
        const states = model && Object.fromEntries(await writeSimulation(varied, model, join(folder, name)));
        variants[index] = { ...identity, unknowns, states, modes };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        variants[index] = { ...identity, error: error.message };
      }
      options.onVariant?.(variants[index]);
    }
  };

  const waiting = groupByGeometry(design, changes);
  const lane = async (): Promise<void> => {
    for (let group; (group = waiting.shift());) await runGeometry(group);
  };
  await Promise.all(Array.from({ length: options.atOnce }, () => lane().catch((error) => failure.abort(error))));
  signal.throwIfAborted();
  return variants;
}

function groupByGeometry(design: Design, changes: readonly ReadonlyMap<string, number>[]): number[][] {
  const shaping = design.parameters.filter(
    ({ name, shapesGeometry }) => shapesGeometry || design.frequencyScale.parameters.includes(name),
  );
  const groups = new Map<string, number[]>();
  changes.forEach((change, index) => {
    const key = shaping.map(({ name }) => change.get(name)).join();
    groups.set(key, [...(groups.get(key) ?? []), index]);
  });
  return [...groups.values()];
}

async function solveGeometry(design: Design, options: StudyOptions): Promise<Fields> {
  const meshed = { ...options, structure: design.antenna ? undefined : meshDesign(design, options) };
  return {
    unknowns: meshed.structure ? unknownsOf(meshed.structure) : 0,
    model: design.ports.length > 0 ? await buildFieldModel(design, meshed) : undefined,
    modes:
      options.modes === undefined
        ? undefined
        : (await findModes(design, { ...meshed, count: options.modes, terminals: false })).analysis.modes,
  };
}
