import { z } from 'zod';
import { nameSchema } from '#lib/core';

/** A quantity, `$name`, or a sum of such in one text. Its unit is known only where it is used. */
export const term = z.union([z.number(), z.string()]);
export const sum = z.union([term, z.array(term).min(1)]);

export const by = nameSchema.describe('The control that it follows');
const table = z.strictObject({
  by,
  values: z.record(z.string(), sum).describe('A value for each position of the control'),
});
const steps = z.strictObject({
  by,
  from: sum.describe('At the first position; the others follow in equal steps'),
  to: sum.describe('At the last position'),
});
export const value = z.union([term, z.array(z.union([term, table, steps])).min(1), table, steps]);

export const parameter = z.union([
  ...value.options,
  z.strictObject({
    value: term.describe('The first guess, in the unit of the places that use it'),
    fit: z.tuple([term, term]).optional().describe('[lowest, highest]: the range within which it is fitted'),
  }),
]);

export type ValueData = z.output<typeof value>;
