import { z } from 'zod';
import { formatQuantity, nameSchema, quantitySchema } from '#lib/core';
import { FIRMATA_BAUD_RATE } from '#lib/instruments';

/** s. A GaAs switch moves in nanoseconds, but its gate lag takes milliseconds to fall to 0.01 dB. */
export const DEFAULT_SETTLING = 0.01;

/** s. A contact travels and bounces. */
const MECHANICAL_SETTLING = 0.05;

/** Pins 0 and 1 carry the serial line, and a pin's number has seven bits. */
export const CONTROL_PINS = { first: 2, last: 127, blinking: 13 } as const;

const LONGEST_WAIT = 60;
const MOST_LINES = 16;
const MOST_BITS = 32;
const MOST_TEMPLATE_LENGTH = 1000;

const wait = quantitySchema('s').refine(
  (time) => time >= 0 && time <= LONGEST_WAIT,
  `It must lie between 0 and ${LONGEST_WAIT} s`,
);
const baudRate = z.int().positive();
const levels = z.array(z.literal([0, 1]));
const codes = z.record(z.string(), z.int().nonnegative());
const firmataPin = z.int().min(CONTROL_PINS.first, 'Pins 0 and 1 carry the serial line').max(CONTROL_PINS.last);

const PINS = 'Numbered as the board numbers them';

const pinKeys = {
  pins: z.array(z.int().min(0).max(CONTROL_PINS.last)).min(1).max(MOST_LINES).optional().describe(PINS),
  truthTable: z
    .record(z.string(), levels)
    .optional()
    .describe('Levels by position, in the order of "pins". Any other levels are forbidden'),
  codes: codes.optional().describe('A code word by position, the least significant bit on the first pin'),
  between: z.array(levels).optional().describe('Levels that a change may pass through, as [[0, 0]]'),
  safe: z.union([nameSchema, levels]).describe('The position, or the levels, for before and after a run'),
};

const firmataControl = z.strictObject({
  ...pinKeys,
  pins: z.array(firmataPin).min(1).max(MOST_LINES).optional().describe(`${PINS}: an Uno's A0 is 14`),
  word: z
    .strictObject({
      data: firmataPin.describe('Its pin, which tuners may share'),
      clock: firmataPin.describe('Its pin, which tuners may share. A bit is taken as it rises'),
      enable: firmataPin.describe('Its pin. Releasing it latches the word'),
      bits: z.int().min(1).max(MOST_BITS).describe('The length of the word'),
      // Parts differ in both, and no read-back would show a wrong guess.
      bitOrder: z.enum(['msbFirst', 'lsbFirst']).describe('From the data sheet'),
      enableLevel: z.enum(['high', 'low']).describe('Of the enable while the word is sent, from the data sheet'),
    })
    .optional()
    .describe('In place of "pins": a three-wire interface, which is sent the "codes"'),
});

const template = nameSchema.refine(
  ({ length }) => length <= MOST_TEMPLATE_LENGTH,
  `A template has up to ${MOST_TEMPLATE_LENGTH} characters`,
);
const query = z.strictObject({
  send: template.describe('The query'),
  reply: template.describe('What the board answers. {any} fits anything'),
});

const protocol = z.strictObject({
  bytes: z.boolean().default(false).describe("Templates are hex bytes, as 'A0 {pin} 01 {sum}'. Default: false"),
  terminator: z
    .enum(['CR', 'LF', 'CRLF', 'none'])
    .optional()
    .describe('Ends each command. Default: LF; none for bytes'),
  prompt: z
    .string()
    .regex(/\S/, 'A prompt cannot be blank')
    .optional()
    .describe('Ends each answer, on a line of its own. Default: a reply is one line'),
  echo: z.boolean().default(false).describe('The board repeats each command before it answers. Default: false'),
  greeting: template.optional().describe('What the board says when it starts, and never else'),
  acknowledgement: template.optional().describe('The reply to every command that sets something. Default: none'),
  startup: wait.optional().describe('A wait after opening the port. Default: 0; 2.5 s with no query and no greeting'),
  pause: wait.default(0).describe('A wait after each command that sets something, as 10 ms. Default: 0'),
  identify: query.optional().describe('Asked until the board has started, and recorded'),
  setHigh: template.optional().describe('Sets one {pin} high'),
  setLow: template.optional().describe('Sets one {pin} low'),
  setAll: template.optional().describe('Sets all pins from {mask}, as relay writeall {mask:02x}'),
  firstPin: z.int().nonnegative().default(0).describe('The number of the pin that is bit 0 of a mask. Default: 0'),
  read: z
    .strictObject({
      send: template.describe('The query, with {pin}'),
      high: template.describe('The reply for a high pin'),
      low: template.describe('The reply for a low pin'),
    })
    .optional()
    .describe('Reads one pin back'),
  readAll: query.optional().describe('Reads all pins back. Its reply holds {mask}'),
});

const templateControl = z.strictObject({
  ...pinKeys,
  set: template.optional().describe('In place of "pins": a command of its own, with {value}'),
  read: query.optional().describe('Reads it back. Its reply holds {value}'),
  values: z.record(z.string(), nameSchema).optional().describe('The {value} by position'),
});

const switchName = z.enum([...'ABCDEFGH']);
const safePosition = nameSchema.describe('The position for before and after a run');

const boxControl = z.strictObject({
  switch: z.union([switchName, z.array(switchName).min(1)]).describe('One switch, or several that move together'),
  ports: codes.describe('The port by position, from 1. 0 connects none'),
  safe: safePosition,
});

const manualControl = z.strictObject({
  positions: z
    .union([z.array(nameSchema).min(1), z.record(z.string(), z.string())])
    .describe('Their names, or by name what the operator is to do'),
  safe: safePosition.optional(),
});

function commonKeys<Control extends z.ZodType>(
  control: Control,
  settling: number,
): { settling: z.ZodDefault<typeof wait>; controls: z.ZodRecord<z.ZodString, Control> } {
  return {
    settling: wait.default(settling).describe(`The wait before a sweep. Default: ${formatQuantity(settling, 's')}`),
    controls: z.record(z.string(), control).describe('By their names in the design'),
  };
}

export const boardSchema = z.discriminatedUnion('driver', [
  z.strictObject({
    driver: z.literal('firmata').describe('An Arduino with StandardFirmata'),
    baudRate: baudRate.default(FIRMATA_BAUD_RATE).describe(`Default: ${FIRMATA_BAUD_RATE}`),
    ...commonKeys(firmataControl, DEFAULT_SETTLING),
  }),
  z.strictObject({
    driver: z.literal('serial').describe('A board with commands of text or of fixed bytes'),
    baudRate: baudRate.describe('As 9600'),
    protocol: protocol.describe("The board's commands and replies"),
    ...commonKeys(templateControl, MECHANICAL_SETTLING),
  }),
  z.strictObject({
    driver: z.literal('mini-circuits').describe('A switch box of the RC series, over the network'),
    type: z.enum(['SPDT', 'SP4T', 'SP6T', 'SP8T']).describe('Of its switches. A transfer switch is SPDT'),
    ...commonKeys(boxControl, MECHANICAL_SETTLING),
  }),
  z.strictObject({
    driver: z.literal('manual').describe('Whatever a person sets'),
    ...commonKeys(manualControl, 0),
  }),
]);

export type BoardSource<Driver = string> = Extract<z.output<typeof boardSchema>, { driver: Driver }>;
export type PinControlSource = z.output<z.ZodObject<typeof pinKeys>>;
