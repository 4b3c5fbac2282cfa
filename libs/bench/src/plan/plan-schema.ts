import { z } from 'zod';
import { LIMITS, nameSchema, quantitySchema } from '#lib/core';

const MOST_AVERAGES = 65_536;

const frequency = quantitySchema('Hz').refine((value) => value > 0, 'A frequency must be above zero');

const sweepEnd = frequency.refine((value) => value >= 1e3, 'That is below 1 kHz. Give the unit, as in 1.5 GHz');

const level = quantitySchema('dB').refine(
  (value) => value < 0,
  'A limit is the highest |S| allowed, so it is negative: write a return loss of 6 dB as -6 dB',
);

/** One name, or a list of them. */
const names = z
  .union([nameSchema, z.array(nameSchema).min(1, 'The list is empty. Leave the key out to mean all')])
  .transform((given) => [given].flat());

const range = z.union([
  z.string().describe('An LTE band, as LTE 20 or LTE 20 uplink'),
  z
    .strictObject({ start: frequency.describe('As 2.4 GHz'), stop: frequency.describe('As 2.5 GHz') })
    .refine(({ start, stop }) => start < stop, 'The stop must be above the start'),
]);

const wheelerCap = z.strictObject({
  states: names.optional().describe('The states to sweep under the cap. Default: all that are measured'),
  bands: names.optional().describe("Where efficiency is evaluated. Default: each state's own bands"),
});

const sweep = z.strictObject({
  start: sweepEnd.optional().describe("As 700 MHz. Default: the design's"),
  stop: sweepEnd.optional().describe("As 2.7 GHz. Default: the design's"),
  points: z.int().min(1).max(LIMITS.sweepPoints).optional().describe("Evenly spaced. Default: the design's"),
  ifBandwidth: frequency.default(1e3).describe('Default: 1 kHz'),
  power: quantitySchema('dBm')
    .refine((power) => power >= -120 && power <= 30, 'No analyser puts out that power. Give -120 to 30 dBm')
    .default(-10)
    .describe('Of the source. Default: -10 dBm'),
  averages: z.int().min(1).max(MOST_AVERAGES).default(1).describe('Sweeps averaged in each state. Default: 1'),
});

const limit = z.strictObject({
  reflection: level.optional().describe('The highest |Sii| allowed, as -6 dB'),
  coupling: level.optional().describe('The highest |Sij| allowed between two ports, as -12 dB'),
  bands: names.optional().describe('Of this plan, or LTE bands. Default: all under "bands"'),
  states: names.optional().describe('Each must meet the limit. Default: all that are measured'),
  ports: names.optional().describe('Of the design. Default: all'),
});

export const planSchema = z.strictObject({
  name: nameSchema.optional().describe("Names the run's folder. Default: this file's name"),
  design: z.string().min(1).describe('The design file, relative to this one'),
  states: names.optional().describe('Of the design, in the order of measuring. Default: all'),
  repeat: z
    .union([z.boolean(), nameSchema.transform((name) => [name]), z.array(nameSchema)])
    .default(false)
    .describe('States to measure again at the end, to show drift; true for the first. Default: none'),
  wheelerCap: z
    .union([z.boolean(), wheelerCap])
    .default(false)
    .describe('Sweeps again under a Wheeler cap, for efficiency. Default: false'),
  sweep: sweep.prefault({}).describe("The analyser's linear sweep"),
  bands: z
    .record(z.string(), z.union([range, z.array(range).min(1)]))
    .default({})
    .describe('By name: an LTE band, { start, stop }, or a list of these'),
  limits: z.array(limit).default([]).describe('What each band must meet. Default: nothing is judged'),
});

export type PlanSource = z.output<typeof planSchema>;
