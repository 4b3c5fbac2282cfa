import { z } from 'zod';
import { LIMITS, LONGEST_DELAY, nameSchema, quantitySchema } from '#lib/core';
import { METHODS, type Method } from '../calibration.js';
import { STANDARD_KINDS } from '../definitions.js';
import { MODEL_ALIASES, MODEL_SHAPE, resistanceSchema, versionSchema } from './model-schema.js';
import { choiceSchema, kindSchema, objectWithAliases } from './spellings.js';

/** The names that makers and books give the same methods. */
const METHOD_NAMES: Record<string, Method> = {
  osl: 'sol',
  osm: 'sol',
  'one-port': 'sol',
  tosm: 'solt',
  '12-term': 'solt',
  'twelve-term': 'solt',
  'one-path-solt': 'one-path',
  'solt-one-path': 'one-path',
  'unknown-through': 'unknown-thru',
  solr: 'unknown-thru',
  uosm: 'unknown-thru',
};

export const ENTRY_KINDS = [...STANDARD_KINDS, 'reflect', 'line', 'isolation'] as const;
export type EntryKind = (typeof ENTRY_KINDS)[number];

const fileSchema = z.string().min(1);
const portSchema = z
  .union([z.int(), z.string().regex(/^\d+$/, 'A port is a whole number')])
  .transform(Number)
  .pipe(z.int().min(1, 'Ports count from 1').max(LIMITS.ports));
const portsSchema = z
  .union([portSchema, z.array(portSchema).min(1)])
  .transform((given) => [given].flat())
  .refine((ports) => new Set(ports).size === ports.length, 'A port is listed twice');
const definitionSchema = z.union([
  z.string().min(1),
  z.number(),
  objectWithAliases(
    { kind: kindSchema(STANDARD_KINDS).optional().describe('Of the standard. It or "type" is needed'), ...MODEL_SHAPE },
    MODEL_ALIASES,
  ),
]);
const DEFINITION = "A kit's standard, an ideal one, a Touchstone file, a constant reflection, or coefficients";

const measuredShape = {
  ports: portsSchema.optional().describe("The analyser's, from 1, in the order of the raw file"),
  raw: fileSchema.describe('Its uncorrected sweep, relative to this file'),
  name: nameSchema.optional().describe('What the standard is called'),
};
const entrySchema = objectWithAliases(
  {
    ...measuredShape,
    kind: kindSchema(ENTRY_KINDS).optional().describe('Default: as its definition says'),
    definition: definitionSchema.optional().describe(DEFINITION),
    estimate: definitionSchema.optional().describe("Roughly what it is: a reflect's definition, or a line's phase"),
    delay: quantitySchema('s')
      .refine((delay) => Math.abs(delay) < LONGEST_DELAY, 'Give the delay its unit, as 80 ps')
      .optional()
      .describe('One way, as 80 ps: of the offset, the thru or the line'),
  },
  { port: 'ports', type: 'kind', role: 'kind', standard: 'kind', delayEstimate: 'delay', estimatedDelay: 'delay' },
);
const verificationSchema = objectWithAliases(
  {
    ...measuredShape,
    definition: definitionSchema.describe(DEFINITION),
    tolerance: z.number().positive().describe('The largest complex difference that passes, as 0.02'),
  },
  { port: 'ports' },
);
const analyserSchema = z.strictObject({
  manufacturer: nameSchema.describe('As *IDN? gives it'),
  model: nameSchema.describe('As *IDN? gives it'),
  serialNumber: nameSchema.describe('As *IDN? gives it'),
});
const sweepSchema = z.strictObject({
  start: quantitySchema('Hz').describe('As 700 MHz'),
  stop: quantitySchema('Hz').describe('As 2.7 GHz'),
  points: z.int().positive().describe('Of each raw file'),
  ifBandwidth: quantitySchema('Hz').describe('As 1 kHz'),
  power: quantitySchema('dBm').describe('As -10 dBm. A run at another power is warned of'),
  averages: z.int().positive().describe('Sweeps averaged for each standard'),
  correction: z.enum(['on', 'interpolated', 'off']).optional().describe("The analyser's own, which a run must match"),
});

export const recipeSchema = objectWithAliases(
  {
    version: versionSchema,
    method: choiceSchema(METHODS, METHOD_NAMES).describe(`${METHODS.join(', ')}, or a maker's name for one of them`),
    kit: fileSchema.optional().describe('A kit file, or ideal. Default: named standards are ideal'),
    reference: resistanceSchema.optional().describe("Of the result, as 50 ohm. Default: the kit's, or the raw files'"),
    standards: z
      .array(entrySchema)
      .min(1, 'List the standards, each as { port: 1, raw: short.s1p, definition: short }')
      .describe('In any order, each as { port: 1, raw: short.s1p, definition: short }'),
    isolation: fileSchema.optional().describe('A raw file of all ports ending in loads. Default: no leakage'),
    switchTerms: z
      .record(z.string(), fileSchema)
      .optional()
      .describe('One-port files, as { forward: FILE, reverse: FILE } or by idle port'),
    verification: z.array(verificationSchema).optional().describe('Standards to correct and compare'),
    measuredAt: z
      .string()
      .refine((typed) => /^\d{4}-\d\d-\d\d/.test(typed) && !isNaN(Date.parse(typed)), 'Write it as 2025-03-14 09:30')
      .optional()
      .describe('As 2025-03-14 09:30, in local time. Default: the time of solving'),
    analyser: analyserSchema.optional().describe('A run on another analyser is refused'),
    sweep: sweepSchema.optional().describe('The settings with which the standards were measured'),
  },
  { switch: 'switchTerms', z0: 'reference', analyzer: 'analyser' },
);

export type RecipeFields = z.output<typeof recipeSchema>;
export type Entry = z.output<typeof entrySchema>;
export type WrittenDefinition = z.output<typeof definitionSchema>;
