import { z } from 'zod';
import { InputError, LIMITS, messageOf, readInputText, writeFileAtomically, type Place } from '#lib/core';
import { METHODS, type Calibration } from '../calibration.js';
import { ErrorTerms, TERM_KINDS, termName, type TermKind } from '../error-terms.js';
import { checkSweepSize } from '../sweep-size.js';

const FORMAT = 'modalbench-calibration';
const VERSION = 1;

const portSchema = z.int().min(1).max(LIMITS.ports);
const headSchema = z.object({ format: z.literal(FORMAT), version: z.number() });
const storedSchema = z.object({
  method: z.enum(METHODS),
  ports: z
    .array(portSchema)
    .min(1)
    .refine((ports) => new Set(ports).size === ports.length, 'A port is listed twice'),
  reference: z.number().positive(),
  createdAt: z.iso.datetime({ offset: true }),
  emulated: z.boolean(),
  analyser: z.object({ manufacturer: z.string(), model: z.string(), serialNumber: z.string() }).optional(),
  sweep: z
    .object({
      start: z.number(),
      stop: z.number(),
      points: z.int(),
      ifBandwidth: z.number(),
      power: z.number(),
      averages: z.number(),
      correction: z.enum(['on', 'interpolated', 'off']).optional(),
    })
    .optional(),
  verification: z
    .array(
      z.object({
        name: z.string(),
        ports: z.array(portSchema),
        points: z.int(),
        largestError: z.number(),
        frequency: z.number(),
        tolerance: z.number(),
        passed: z.boolean(),
      }),
    )
    .optional(),
  notes: z.array(z.string()),
  warnings: z.array(z.string()),
  frequencies: z
    .array(z.number().min(0))
    .min(1)
    .refine((list) => list.every((value, at) => at === 0 || value > list[at - 1]), 'They must rise'),
  terms: z.array(
    z.object({
      name: z.string(),
      driven: portSchema,
      receiving: portSchema,
      values: z.array(z.tuple([z.number(), z.number()])),
    }),
  ),
});

interface Slot {
  readonly name: string;
  readonly driven: number;
  readonly receiving: number;
  readonly kind: TermKind;
  /** Where a point's value is in the array of its kind. */
  readonly at: (point: number) => number;
}

function slotsOf({ method, ports }: Pick<Calibration, 'method' | 'ports'>): Slot[] {
  return ports.flatMap((driven, column) =>
    ports.flatMap((receiving, row) =>
      (method === 'sol' && row !== column ? [] : TERM_KINDS).map((kind) => ({
        ...{ name: termName(kind, row, column), driven, receiving, kind },
        at: (point: number) => 2 * ((point * ports.length + row) * ports.length + column),
      })),
    ),
  );
}

/** JSON with a line for each field and each term. It reads back to the same doubles. */
export function formatCalibration(calibration: Calibration): string {
  const { terms, ...fields } = calibration;
  const { frequencies } = terms;
  const head = Object.entries({ format: FORMAT, version: VERSION, ...fields, frequencies })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `  "${key}": ${JSON.stringify(value)},\n`);
  const lines = slotsOf(calibration).map(({ name, driven, receiving, kind, at }) => {
    const values = frequencies.map((_, point) => [terms[kind][at(point)], terms[kind][at(point) + 1]]);
    return `    ${JSON.stringify({ name, driven, receiving, values })}`;
  });
  return `{\n${head.join('')}  "terms": [\n${lines.join(',\n')}\n  ]\n}\n`;
}

export function parseCalibration(text: string, file: string): Calibration {
  const damaged = (cause: string): InputError =>
    new InputError(`The calibration is damaged (${cause}). Solve it again from its recipe.`, { file });
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    if (text.includes(FORMAT)) throw damaged(messageOf(error));
  }
  const head = headSchema.safeParse(data);
  if (!head.success) {
    throw new InputError('This is not a calibration. `cal solve RECIPE --out CAL` makes one.', { file });
  }
  if (head.data.version !== VERSION) {
    const message = `The calibration has version ${head.data.version}, and this modalbench reads version ${VERSION}.`;
    throw new InputError(`${message} Update modalbench, or solve it again from its recipe.`, { file });
  }
  const parsed = storedSchema.safeParse(data);
  if (!parsed.success) throw damaged(`${parsed.error.issues[0].path.join('.')}: ${parsed.error.issues[0].message}`);

  const { frequencies, terms: stored, ...fields } = parsed.data;
  checkSweepSize(fields.ports.length, frequencies.length, { file });
  const keyOf = ({ name, driven, receiving }: Omit<Slot, 'kind' | 'at'>): string => `${name} ${driven} ${receiving}`;
  const valuesByKey = new Map(stored.map((term) => [keyOf(term), term.values]));
  if (valuesByKey.size < stored.length) throw damaged('it holds a term twice');
  const terms = new ErrorTerms(fields.ports.length, frequencies);
  for (const { kind, at, ...slot } of slotsOf(fields)) {
    const values = valuesByKey.get(keyOf(slot));
    if (values?.length !== frequencies.length) {
      const { name, driven, receiving } = slot;
      throw damaged(`it needs one ${name} from port ${driven} to port ${receiving}, with ${frequencies.length} values`);
    }
    values.forEach((pair, point) => terms[kind].set(pair, at(point)));
  }
  return { ...fields, terms };
}

export async function readCalibration(file: string, namedAt?: Place): Promise<Calibration> {
  return parseCalibration(await readInputText(file, namedAt), file);
}

export async function writeCalibration(file: string, calibration: Calibration): Promise<void> {
  await writeFileAtomically(file, formatCalibration(calibration));
}
