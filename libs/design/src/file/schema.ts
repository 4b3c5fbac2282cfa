import { z } from 'zod';
import { LIMITS, nameSchema, quantitySchema } from '#lib/core';
import { component } from './component-schemas.js';
import { body, conductor, gap, groundPlane, mesh, metal } from './geometry-schemas.js';
import { parameter, sum } from './value-schemas.js';

export const METRES_PER_UNIT = { m: 1, cm: 1e-2, mm: 1e-3, um: 1e-6, in: 0.0254, mil: 0.0254e-3 } as const;

const TOO_MANY_POINTS = `The limit is ${LIMITS.sweepPoints} points`;

const frequencies = z.union([
  z.strictObject({
    start: quantitySchema('Hz').describe('The lowest, such as 700 MHz'),
    stop: quantitySchema('Hz').describe('The highest, such as 2.7 GHz'),
    points: z
      .int()
      .min(1, 'Give at least one point')
      .max(LIMITS.sweepPoints, TOO_MANY_POINTS)
      .describe('Evenly spaced, with both ends'),
  }),
  z.array(quantitySchema('Hz')).min(1, 'Give at least one frequency').max(LIMITS.sweepPoints, TOO_MANY_POINTS),
]);

const antenna = z.strictObject({
  file: z.string().describe("A Touchstone file, relative to this one. It must cover the design's frequencies"),
  gaps: z.array(nameSchema).min(1).describe('A node of the circuit for each of its ports'),
  efficiency: z
    .number()
    .positive()
    .max(1, 'An efficiency is a share, such as 0.8')
    .optional()
    .describe('Radiated over accepted power, up to 1, which is the default'),
});

const port = z.union([
  nameSchema,
  z.strictObject({
    node: nameSchema.describe('A gap or a node of the circuit; the port lies between it and gnd'),
    impedance: quantitySchema('Ω').optional().describe('The reference, in Ω; 50 by default'),
  }),
]);

/** A section may be left empty. */
const section = <Item extends z.ZodType>(item: Item, meaning: string): z.ZodType<Record<string, z.output<Item>>> =>
  z
    .record(z.string(), item)
    .nullish()
    .describe(meaning)
    .transform((entries) => entries ?? {});

export const designSchema = z
  .strictObject({
    name: nameSchema.optional().describe("For reports; by default the file's"),
    units: z
      .enum(Object.keys(METRES_PER_UNIT) as (keyof typeof METRES_PER_UNIT)[])
      .optional()
      .describe('Of every bare length and of mesh files. Required with conductors or dielectrics'),
    frequencies: frequencies.describe('{ start, stop, points }, or a rising list such as [900 MHz, 1.8 GHz]'),
    frequencyScale: sum
      .optional()
      .describe('0.95 lowers each resonance of the antenna by 5 %, as a casing would; 1 by default'),
    antenna: antenna.optional().describe('An antenna known by its S-parameters, in place of conductors and gaps'),
    mesh: mesh.nullish().describe('How polygons and shapes are meshed'),
    metal: metal.optional().describe("The conductors' loss; none by default"),
    groundPlane: groundPlane.optional().describe('An infinite, perfectly conducting plane; free space by default'),
    conductors: z
      .array(conductor)
      .min(1, 'Give at least one conductor')
      .optional()
      .describe('Polygons, mesh files and closed shapes of metal, joined where they touch'),
    dielectrics: z
      .array(body)
      .min(1, 'Give at least one body')
      .optional()
      .describe('Closed dielectric and magnetic bodies'),
    equation: z
      .enum(['efie', 'mfie', 'cfie'])
      .optional()
      .describe('For closed metal; efie by default. cfie has no interior resonances'),
    gaps: section(gap, 'By name: lines across a conductor, or coupling elements. Each is a node against gnd'),
    controls: section(
      z.array(nameSchema).min(1, 'A control has at least one position'),
      'By name: the things that switch, each with a list of its positions',
    ),
    states: section(
      z.record(z.string(), nameSchema),
      'By name: the position of each control. By default every combination',
    ),
    parameters: section(parameter, 'By name: values that others refer to as $name'),
    circuit: section(component, 'By name: the components, wired to the gaps and to gnd'),
    ports: section(port, 'By name, in the order of their numbers: a node, or { node, impedance }'),
  })
  .describe('A modalbench design: an antenna, the circuit on its gaps, and the states that it switches between');

export type DesignData = z.output<typeof designSchema>;
