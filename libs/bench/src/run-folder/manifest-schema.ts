import { z } from 'zod';
import { METHODS } from '#lib/calibration';
import { InputError, messageOf } from '#lib/core';
import { JOURNAL_FORMAT, type JournalEntry } from './journal.js';
import { MANIFEST_FORMAT, MANIFEST_VERSION, type Manifest } from './manifest.js';

const text = z.string();
const number = z.number();
const index = z.int().nonnegative();
const outcome = z.enum(['pass', 'fail', 'unjudged']);
const storedFile = {
  file: text.refine(
    (file) => !file.split('/').some((part) => part === '' || part === '..' || part.includes('\\')),
    'The file must lie inside the run folder',
  ),
  sha256: text.regex(/^[0-9a-f]{64}$/),
};
const limit = { quantity: z.enum(['reflection', 'coupling']), maximum: number, band: text, ports: z.array(index) };
const sweep = { start: number, stop: number, points: index, ifBandwidth: number, power: number, averages: index };

const verdict = z.object({
  ...limit,
  outcome,
  worst: z.object({ level: number, frequency: number, row: index, column: index }).optional(),
  reason: text.optional(),
});

const state = z.object({
  ...storedFile,
  name: text,
  positions: z.record(text, text),
  measuredAt: text,
  verdicts: z.array(verdict),
  raw: z.object(storedFile).optional(),
});
const correction = z.object({
  calibration: z
    .object({ name: text, method: z.enum(METHODS), createdAt: text, reference: number, verifiedTo: number.optional() })
    .optional(),
  paths: z.array(
    z.object({
      port: index,
      extension: z
        .object({ delay: number, loss: z.object({ level: number, frequency: number.optional() }).optional() })
        .optional(),
      fixture: z.object({ name: text, sha256: text, turned: z.boolean() }).optional(),
    }),
  ),
  again: z.object({ from: text, at: text }).optional(),
});
const retry = z.object({ at: text, state: text.optional(), attempt: index, cause: text });
const status = z.enum(['running', 'complete', 'interrupted', 'failed']);

// Unknown keys are passed over, so that a key can be added within a version.
const manifestSchema: z.ZodType<Manifest> = z.object({
  format: z.literal(MANIFEST_FORMAT),
  version: z.literal(MANIFEST_VERSION),
  software: text,
  prototype: text.optional(),
  plan: z.object({
    name: text,
    states: z.array(text),
    repeats: z.array(text).optional(),
    wheelerCap: z.object({ states: z.array(text), bands: z.array(text).optional() }).optional(),
    tuning: z.boolean().optional(),
  }),
  design: z
    .object({ name: text, ports: z.array(text), references: z.array(number.positive()) })
    .refine(({ ports, references }) => ports.length === references.length, 'Each port needs one reference'),
  bench: z.object({ name: text, seed: number.optional() }),
  emulated: z.boolean(),
  status,
  failure: text.optional(),
  startedAt: text,
  finishedAt: text.optional(),
  verdict: outcome,
  warnings: z.array(text),
  instruments: z.object({
    analyser: z.object({
      resource: text,
      driver: text,
      identity: z.object({ manufacturer: text, model: text, serialNumber: text, firmware: text }),
      ports: z.array(index),
    }),
    boards: z.array(z.object({ name: text, driver: text, address: text, identity: text, settling: number })),
  }),
  settings: z.object({
    requested: z.object(sweep),
    actual: z.object({
      ...sweep,
      correction: z.enum(['on', 'interpolated', 'off', 'unknown']),
      referenceImpedance: number.positive(),
    }),
  }),
  correction: correction.optional(),
  bands: z.array(z.object({ name: text, ranges: z.array(z.object({ start: number, stop: number })) })),
  limits: z.array(z.object({ ...limit, states: z.array(text).optional() })),
  inputs: z.array(
    z.object({ ...storedFile, role: z.enum(['plan', 'design', 'part', 'bench', 'board', 'calibration', 'fixture']) }),
  ),
  states: z.array(state),
  repeats: z.array(state).optional(),
  capped: z.array(state).optional(),
  retries: z.array(retry).optional(),
  resumptions: z.array(z.object({ at: text, after: status, failure: text.optional(), states: index })).optional(),
});

const journalHeader = z.object({ format: z.literal(JOURNAL_FORMAT), version: z.literal(MANIFEST_VERSION) });

const journalEntry: z.ZodType<JournalEntry> = z
  .object({ state, repeat: state, capped: state, retry, warning: text })
  .partial();

/** A kill, a full disk or a power cut can tear the last line, which then never counted. */
export function parseJournal(content: string, file: string): JournalEntry[] {
  const lines = content.split('\n');
  const isTorn = lines.pop() !== '';
  return lines.flatMap((line, at) => {
    try {
      if (at > 0) return [journalEntry.parse(JSON.parse(line))];
      journalHeader.parse(JSON.parse(line));
      return [];
    } catch (error) {
      if (error instanceof SyntaxError && at === lines.length - 1 && !isTorn) return [];
      const reason = 'The journal is damaged. Delete this line, and resuming the run measures its state again.';
      throw new InputError(reason, { file, line: at + 1 }, { cause: error });
    }
  });
}

export function parseManifest(json: string, file: string): Manifest {
  let data: unknown;
  try {
    data = JSON.parse(json);
  } catch (error) {
    throw new InputError(`The manifest is not valid JSON: ${messageOf(error)}.`, { file });
  }
  const header = z.object({ format: z.literal(MANIFEST_FORMAT), version: number }).safeParse(data);
  if (!header.success) throw new InputError('This is not the manifest of a modalbench run.', { file });
  if (header.data.version > MANIFEST_VERSION) {
    const versions = `version ${header.data.version}, and this modalbench reads up to version ${MANIFEST_VERSION}`;
    throw new InputError(`The run is stored in format ${versions}. Update modalbench.`, { file });
  }
  const result = manifestSchema.safeParse(data);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new InputError(`The manifest is damaged at ${path.join('.')}: ${message}.`, { file });
}
