import { z } from 'zod';
import { InputError } from './errors.js';
import { parseQuantity, type Unit } from './quantity.js';

/** A quantity in a YAML file, read into `unit`. */
export function quantitySchema(unit: Unit): z.ZodType<number, string | number> {
  return z.union([z.number(), z.string()]).transform((typed, context) => {
    try {
      return parseQuantity(typed, unit);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.addIssue({ code: 'custom', message: error.reason });
      return z.NEVER;
    }
  });
}

/** A name in a YAML file. It may look like a number, which `parseYaml` hands over as typed: `01` is not `1`. */
export const nameSchema: z.ZodString = z
  .string()
  .min(1)
  .meta({ type: ['string', 'number'] });
