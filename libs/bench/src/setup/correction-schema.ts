import { z } from 'zod';
import { METHODS } from '#lib/calibration';
import { LONGEST_DELAY, quantitySchema } from '#lib/core';

/** s: a day. */
export const DEFAULT_MAX_AGE = 86_400;
const AGE = /^(\d+(?:[.,]\d{1,2})?)\s*(min(?:ute)?s?|h(?:ours?)?|d(?:ays?)?)$/i;
const SECONDS: Record<string, number> = { m: 60, h: 3600, d: 86_400 };

const text = z.string().trim().min(1);
const delay = quantitySchema('s').refine(
  (time) => Math.abs(time) < LONGEST_DELAY,
  'Give the delay its unit, as 120 ps',
);
const age = z.union([z.string(), z.number()]).transform((typed, context) => {
  const [, count = '0', unit = 'h'] = AGE.exec(String(typed).trim()) ?? [];
  const seconds = Number(count.replace(',', '.')) * SECONDS[unit[0].toLowerCase()];
  if (!(seconds > 0)) context.addIssue({ code: 'custom', message: 'Write the age as 30 min, 8 h or 7 d' });
  return seconds;
});

const calibration = z
  .strictObject({
    file: text.optional().describe('From "cal run" or "cal solve", relative to this file'),
    method: z
      .enum(METHODS)
      .optional()
      .describe('In place of a file: each run begins with the standards of this method'),
    kit: text.optional().describe('A kit file, or ideal. TRL needs none'),
    delay: delay.optional().describe("The rough delay of an unknown thru, or of TRL's line, as 80 ps"),
    verifyWith: text.optional().describe("The kit's standard that verifies each port. Default: the short again"),
    tolerance: z.number().positive().optional().describe('The largest complex error that verifies. Default: 0.02'),
    maxAge: age.default(DEFAULT_MAX_AGE).describe('An older calibration is refused. As 30 min or 7 d. Default: 24 h'),
  })
  .refine(
    ({ file, method, kit, delay, verifyWith, tolerance }) =>
      file === undefined ? method !== undefined : (method ?? kit ?? delay ?? verifyWith ?? tolerance) === undefined,
    'Give either the file of a solved calibration, or the method and kit with which each run calibrates',
  );

export const calibrationSchema = z.union([
  text.transform((file): z.output<typeof calibration> => ({ file, maxAge: DEFAULT_MAX_AGE })),
  calibration,
]);

export const deembedSchema = z.record(
  z.string(),
  z
    .strictObject({
      delay: delay.optional().describe('Of a matched line, one way, as 120 ps'),
      loss: quantitySchema('dB')
        .refine((level) => level >= 0, 'A loss is positive, as 0.2 dB')
        .optional()
        .describe('Of that line, one way, as 0.2 dB'),
      lossAt: quantitySchema('Hz')
        .refine((frequency) => frequency >= 1e3, 'Give the frequency its unit, as 1 GHz')
        .optional()
        .describe('The frequency of that loss, from which it grows as √f. Default: a flat loss'),
      fixture: text.optional().describe('A two-port file behind the line, whose port 1 faces the analyser'),
      turned: z.boolean().default(false).describe("The fixture's port 2 faces the analyser. Default: false"),
    })
    .refine(({ loss, lossAt }) => loss !== undefined || lossAt === undefined, '"lossAt" needs a "loss"')
    .refine(({ fixture, turned }) => fixture !== undefined || !turned, '"turned" needs a "fixture"')
    .refine(
      ({ delay, loss, fixture }) => (delay ?? loss ?? fixture) !== undefined,
      'Give a delay, a loss or a fixture',
    ),
);
