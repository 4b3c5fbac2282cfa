import { z } from 'zod';
import { nameSchema } from '#lib/core';
import { by, value } from './value-schemas.js';

const type = <Name extends string>(name: Name, model: string): z.ZodLiteral<Name> => z.literal(name).describe(model);
const optional = (meaning: string): z.ZodOptional<typeof value> => value.optional().describe(meaning);
const nodes = (count: number, roles: string): z.ZodArray<typeof nameSchema> =>
  z.array(nameSchema).length(count, `Give ${count} nodes: ${roles}`).describe(`${count} nodes: ${roles}`);
const twoEnds = nodes(2, 'its two ends');

const parasitics = {
  q: optional('Quality factor; lossless by default'),
  qAt: optional('The frequency at which q holds; by default it holds at all'),
  resistance: optional('Ω in series, besides that of q; 0 by default'),
  selfResonance: optional('A frequency, such as 6 GHz; none by default'),
};
const matched = {
  impedance: optional('Ω; 50 by default'),
  loss: optional('dB, as a positive number; 0 by default'),
};

export const component = z.discriminatedUnion('type', [
  z.strictObject({
    type: type('resistor', 'R and L in series, C across both'),
    nodes: twoEnds,
    value: value.describe('Ω; 0 is a short'),
    inductance: optional('In series, such as 0.4 nH; 0 by default'),
    capacitance: optional('Across, such as 50 fF; 0 by default'),
  }),
  z.strictObject({
    type: type('inductor', 'With loss in series and a capacitance across'),
    nodes: twoEnds,
    value: value.describe('An inductance, such as 3.3 nH'),
    ...parasitics,
  }),
  z.strictObject({
    type: type('capacitor', 'With loss and an inductance in series'),
    nodes: twoEnds,
    value: value.describe('A capacitance, such as 1.5 pF'),
    ...parasitics,
  }),
  z.strictObject({
    type: type('line', 'A TEM line over gnd. Give one of delay, length and angle'),
    nodes: twoEnds,
    ...matched,
    lossAt: optional('The frequency at which loss holds; it grows as √f. By default it is constant'),
    delay: optional('One way, such as 200 ps'),
    length: optional("With velocityFactor. A bare number is in the design's units"),
    velocityFactor: optional('A share of the speed of light, such as 0.7'),
    angle: optional('Electrical length in degrees, with angleAt'),
    angleAt: optional('The frequency at which angle holds'),
  }),
  z.strictObject({
    type: type('switch', 'A reflective SPnT switch'),
    by,
    common: nameSchema.describe('The node of its pole'),
    throws: z
      .record(z.string(), nameSchema.nullable())
      .describe('The node for each position of the control, or null for all off'),
    onResistance: optional('Ω to the chosen throw; 0 by default'),
    offCapacitance: optional('To each other throw, such as 0.15 pF; 0 by default'),
  }),
  z.strictObject({
    type: type('touchstone', 'A part known by its S-parameters'),
    nodes: z.array(nameSchema).min(1).describe('A node for each port of the file, against gnd'),
    file: z
      .union([
        z.string(),
        z.strictObject({
          by,
          values: z.record(z.string(), z.string()).describe('A file for each position of the control'),
        }),
      ])
      .describe("Relative to this file. It must cover the design's frequencies"),
  }),
  z.strictObject({
    type: type('divider', 'Equal, in phase, matched and isolated'),
    nodes: z
      .array(nameSchema)
      .min(3, 'Give the input and at least two outputs')
      .describe('The input, then the outputs'),
    ...matched,
  }),
  z.strictObject({
    type: type('phaseShifter', 'The same lag at all frequencies'),
    nodes: twoEnds,
    phase: value.describe('Degrees of lag'),
    ...matched,
  }),
  z.strictObject({
    type: type('hybrid', 'A 180° hybrid'),
    nodes: nodes(4, 'sum, difference and the two outputs'),
    ...matched,
  }),
  z.strictObject({
    type: type('transformer', 'An ideal transformer'),
    nodes: nodes(4, 'the ends of the primary, then of the secondary'),
    ratio: value.describe('Primary over secondary voltage'),
  }),
]);

export type ComponentData = z.output<typeof component>;
