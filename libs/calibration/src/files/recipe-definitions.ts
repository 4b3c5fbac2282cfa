import { InputError, pathFrom, suggest, type Place, type Warn } from '#lib/core';
import { readNetwork } from '#lib/network';
import { complex, ComplexMatrix, multiply, polar } from '#lib/numerics';
import { dataDefinition, idealDefinition, modelDefinition, STANDARD_KINDS, type Definition } from '../definitions.js';
import type { Kit } from './kit-file.js';
import { modelOf } from './model-schema.js';
import type { WrittenDefinition } from './recipe-schema.js';
import { standardWord } from './spellings.js';

export interface RecipeContext {
  readonly file: string;
  readonly kit?: Kit;
  readonly warn: Warn;
}

/** A kit's standard, an ideal one, a Touchstone file, a constant reflection, or coefficients. */
export async function resolveDefinition(
  written: WrittenDefinition,
  { file, kit, warn }: RecipeContext,
  place: Place,
): Promise<Definition> {
  if (typeof written === 'object') {
    if (written.kind === undefined) throw new InputError(`Coefficients need a kind: ${STANDARD_KINDS.join(', ')}.`);
    return modelDefinition(written.kind, modelOf(written.kind, written));
  }
  if (typeof written === 'number') {
    if (Math.abs(written) > 1) throw new InputError(`A number here is a reflection, from -1 to 1, and not ${written}.`);
    const s = ComplexMatrix.from(1, 1, () => complex(written));
    return { name: String(written), ports: 1, at: (frequencies) => frequencies.map(() => s) };
  }
  const word = standardWord(written);
  const names = kit ? [...kit.standards.keys()] : STANDARD_KINDS;
  // "ideal load" and "flush" mean what they say, whatever the kit holds.
  const inKit = kit !== undefined && !/^(ideal|flush)/i.test(written);
  const named =
    kit?.standards.get(written) ??
    (inKit ? kit.standards.get(names.find((name) => standardWord(name) === word) ?? '') : undefined);
  if (named) return named.definition;
  if (/[./\\]/.test(written)) {
    const path = pathFrom(file, written);
    return dataDefinition(path, await readNetwork(path, warn, place));
  }
  const ideal = STANDARD_KINDS.find((kind) => kind === word);
  if (ideal && !inKit) return idealDefinition(ideal);
  throw new InputError(
    `"${written}" is not ${kit ? `in the kit "${kit.name}"` : 'an ideal standard'}. ${suggest(written, names)} ` +
      'A definition may also be a Touchstone file.',
  );
}

/** The standard behind a matched, lossless line with this one-way delay. */
export function delayed(definition: Definition, delay: number | undefined): Definition {
  if (delay === undefined) return definition;
  const { ports } = definition;
  return {
    ...definition,
    at: (frequencies, reference, warn) =>
      definition.at(frequencies, reference, warn).map((s, point) =>
        ComplexMatrix.from(ports, ports, (row, column) => {
          const passes = [row, column].filter((port) => port === 0).length;
          return multiply(s.get(row, column), polar(1, -2 * Math.PI * frequencies[point] * delay * passes));
        }),
      ),
  };
}
