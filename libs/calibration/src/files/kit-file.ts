import { readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { z } from 'zod';
import {
  InputError,
  nameSchema,
  packagedFile,
  parseYaml,
  pathFrom,
  quantitySchema,
  readInputText,
  suggest,
  withPlace,
  type Place,
  type Warn,
} from '#lib/core';
import { readNetwork } from '#lib/network';
import { dataDefinition, modelDefinition, STANDARD_KINDS, type Definition, type StandardKind } from '../definitions.js';
import {
  givenModelKeys,
  MODEL_ALIASES,
  MODEL_SHAPE,
  modelOf,
  resistanceSchema,
  versionSchema,
} from './model-schema.js';
import { kindSchema, objectWithAliases, standardWord } from './spellings.js';

export interface KitStandard {
  readonly kind: StandardKind;
  readonly definition: Definition;
}

export interface Kit {
  readonly name: string;
  /** Ω. A kit without one suits any reference. */
  readonly reference?: number;
  readonly standards: ReadonlyMap<string, KitStandard>;
}

const standardSchema = objectWithAliases(
  {
    kind: kindSchema(STANDARD_KINDS).optional().describe("Default: the standard's name"),
    data: z.string().min(1).optional().describe('A Touchstone file, in place of coefficients'),
    ...MODEL_SHAPE,
  },
  { ...MODEL_ALIASES, file: 'data' },
);

export const kitSchema = z.strictObject({
  version: versionSchema,
  name: nameSchema.optional().describe("For messages. Default: this file's path"),
  example: z.boolean().optional().describe('Marks figures that describe no real kit. Default: false'),
  reference: resistanceSchema.optional().describe('As 50 ohm. Default: the kit suits any reference'),
  lowestFrequency: quantitySchema('Hz').optional().describe('From which the coefficients hold. Default: 0 Hz'),
  highestFrequency: quantitySchema('Hz').optional().describe('Up to which they hold, as 9 GHz. Default: no limit'),
  standards: z.record(z.string(), standardSchema).describe('By name, as short, open, load and thru'),
});

const BUILT_IN_KITS = 'calibration/kits';

export function isBuiltInKit(file: string): boolean {
  return resolve(dirname(file)) === packagedFile(BUILT_IN_KITS) && /^[^.]+\.yaml$/.test(basename(file));
}

/** The file of a kit as `namedIn` writes it: a path, or the bare name of one that comes with modalbench. */
export function kitFile(written: string, namedIn: string): string {
  if (/[./\\]/.test(written)) return pathFrom(namedIn, written);
  const folder = packagedFile(BUILT_IN_KITS);
  const names = readdirSync(folder).flatMap((file) => /^(.*)\.yaml$/.exec(file)?.[1] ?? []);
  if (names.includes(written)) return join(folder, `${written}.yaml`);
  throw new InputError(`No kit is named "${written}". ${suggest(written, names)} Or give a file, as ${written}.yaml.`);
}

export async function readKit(file: string, warn: Warn, namedAt?: Place): Promise<Kit> {
  const yaml = parseYaml(await readInputText(file, namedAt), file, kitSchema);
  const { name = file, example, reference, lowestFrequency = 0, highestFrequency = Infinity } = yaml.value;
  if (example) warn(`The kit "${name}" is an example. Its figures describe no real standards.`);
  const standards = new Map<string, KitStandard>();
  for (const [key, fields] of Object.entries(yaml.value.standards)) {
    const place = yaml.placeOf(['standards', key]);
    const kind = fields.kind ?? STANDARD_KINDS.find((known) => known === standardWord(key));
    if (kind === undefined) throw new InputError(`"${key}" needs a kind: ${STANDARD_KINDS.join(', ')}.`, place);
    let definition: Definition;
    if (fields.data === undefined) {
      const model = withPlace(place, () => modelOf(kind, fields, reference));
      definition = modelDefinition(key, { ...model, range: [lowestFrequency, highestFrequency] });
    } else {
      const [extra] = givenModelKeys(fields);
      if (extra !== undefined) throw new InputError(`"${key}" has both data and ${extra}. Keep one.`, place);
      const path = pathFrom(file, fields.data);
      definition = dataDefinition(path, await readNetwork(path, warn, place));
      if (definition.ports !== (kind === 'thru' ? 2 : 1)) {
        throw new InputError(
          `${fields.data} is ${definition.ports}-port data, which cannot define the ${kind}.`,
          place,
        );
      }
    }
    standards.set(key, { kind, definition });
  }
  return { name, reference, standards };
}
