import { z } from 'zod';
import { InputError, nameSchema, parseQuantity, quantitySchema, type Unit } from '#lib/core';
import type { StandardKind, StandardModel } from '../definitions.js';

/** No data sheet has a figure this small in its own units, and every figure in SI units is smaller. */
const LEAST_FIGURE = 1e-7;

export const resistanceSchema = quantitySchema('Ω').refine((value) => value > 0, 'It must be above 0 Ω');

/** A bare number is in a data sheet's `sheetUnit`, which is `size` SI units. With `unit`, a quantity will do too. */
function sheetFigure(
  meaning: string,
  size: number,
  sheetUnit: string,
  unit?: Unit,
): z.ZodOptional<z.ZodType<number, string | number>> {
  return z
    .union([z.number(), z.string()])
    .transform((typed, context) => {
      try {
        const bare = typeof typed === 'number' || /^[\d\s.,+-]+([ed][+-]?\d+)?$/i.test(typed);
        if (!bare && unit !== undefined) return parseQuantity(typed, unit);
        const figure = bare ? parseQuantity(typed, '') : NaN;
        if (figure === 0 || (Math.abs(figure) > LEAST_FIGURE && Math.abs(figure) < 1e6)) return figure * size;
        throw new InputError(
          `Give this as a bare number in units of ${sheetUnit}, as data sheets do, not as ${typed}.`,
        );
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        context.addIssue({ code: 'custom', message: error.reason });
        return z.NEVER;
      }
    })
    .optional()
    .describe(`${meaning}, in units of ${sheetUnit}. Default: 0`);
}

export const MODEL_SHAPE = {
  c0: sheetFigure("An open's capacitance", 1e-15, '1e-15 F', 'F'),
  c1: sheetFigure("The term in f of an open's capacitance", 1e-27, '1e-27 F/Hz'),
  c2: sheetFigure("The term in f² of an open's capacitance", 1e-36, '1e-36 F/Hz²'),
  c3: sheetFigure("The term in f³ of an open's capacitance", 1e-45, '1e-45 F/Hz³'),
  l0: sheetFigure('The series inductance of a short or load', 1e-12, '1e-12 H', 'H'),
  l1: sheetFigure('The term in f of the series inductance', 1e-24, '1e-24 H/Hz'),
  l2: sheetFigure('The term in f² of the series inductance', 1e-33, '1e-33 H/Hz²'),
  l3: sheetFigure('The term in f³ of the series inductance', 1e-42, '1e-42 H/Hz³'),
  resistance: resistanceSchema.optional().describe('Of a load, in Ω. Default: the reference'),
  delay: sheetFigure('The one-way delay of the offset line or thru', 1e-12, 'ps', 's'),
  loss: sheetFigure('Its loss at 1 GHz', 1e9, 'GΩ/s'),
  z0: resistanceSchema.optional().describe('Its impedance, in Ω. Default: the reference'),
};
export const MODEL_ALIASES = { offsetDelay: 'delay', offsetLoss: 'loss', offsetZ0: 'z0', type: 'kind' } as const;

type ModelFields = z.output<z.ZodObject<typeof MODEL_SHAPE>>;
type ModelKey = keyof ModelFields;

const CAPACITANCE = ['c0', 'c1', 'c2', 'c3'] as const;
const INDUCTANCE = ['l0', 'l1', 'l2', 'l3'] as const;
const OFFSET = ['delay', 'loss', 'z0'] as const;
const KEYS: Record<StandardKind, readonly ModelKey[]> = {
  open: [...CAPACITANCE, ...OFFSET],
  short: [...INDUCTANCE, ...OFFSET],
  load: ['resistance', ...INDUCTANCE, ...OFFSET],
  thru: OFFSET,
};

export function givenModelKeys(fields: ModelFields): ModelKey[] {
  return (Object.keys(MODEL_SHAPE) as ModelKey[]).filter((key) => fields[key] !== undefined);
}

/** `impedance` is that of a load and of an offset that state none. */
export function modelOf(kind: StandardKind, fields: ModelFields, impedance?: number): StandardModel {
  const foreign = givenModelKeys(fields).find((key) => !KEYS[kind].includes(key));
  if (foreign !== undefined) throw new InputError(`The ${kind} has no ${foreign}. It takes ${KEYS[kind].join(', ')}.`);
  const { delay, loss, z0 = impedance, resistance = impedance } = fields;
  if (loss !== undefined && loss < 0) throw new InputError('An offset loss cannot be negative.');
  const coefficients = (kind === 'open' ? CAPACITANCE : INDUCTANCE).map((key) => fields[key] ?? 0);
  return { kind, coefficients, resistance, delay, loss, impedance: z0 };
}

export const versionSchema = nameSchema
  .refine((typed) => Number(typed) === 1, 'This modalbench reads version 1')
  .optional()
  .describe('Of this format: 1');
