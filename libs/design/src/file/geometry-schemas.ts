import { z } from 'zod';
import { sum, term } from './value-schemas.js';

const point = z.array(sum).length(3, 'A point has three coordinates, such as [0, 10, 0]');
const direction = z.array(z.number()).length(3, 'A direction has three numbers, such as [1, 0, 0]');
const ring = z.array(point).min(3, 'A polygon has at least three corners');
const length = (meaning: string): typeof sum => sum.describe(`${meaning}. A bare number is in the design's units`);

const gapLine = z.strictObject({
  from: point.describe('[x, y, z] of one end of a line across the conductor'),
  to: point.describe('[x, y, z] of its other end'),
  direction: direction.describe('The way that positive current crosses, such as [1, 0, 0]'),
});

const couplingElement = z.strictObject({
  type: z.enum(['cce', 'ice']).describe('A capacitive or an inductive coupling element'),
  at: point.describe("[x, y, z] on a board's open edge, where the feed strip begins"),
  along: direction.describe('The direction in which it runs along the edge'),
  length: length("Of a CCE's strip, or of an ICE's slit"),
  clearance: length('From the edge to the strip; 3 mm by default').optional(),
  width: length('Of the strip; 3 mm by default').optional(),
  feedWidth: length('Of the feed strip and the short; a third of the width by default').optional(),
  height: length('Of the strip over the board, on upright legs; 0 by default').optional(),
});

export const gap = z.union([gapLine, couplingElement]);

const centres = {
  centre: point.optional().describe('[x, y, z] of its middle'),
  center: point.optional().describe('The same as centre'),
};

const shape = {
  box: z
    .strictObject({
      from: point.optional().describe('[x, y, z] of a corner'),
      to: point.optional().describe('[x, y, z] of the opposite corner'),
      ...centres,
      size: point.optional().describe('Its lengths along x, y and z'),
    })
    .optional()
    .describe('A closed box: from and to, or size with centre or from'),
  cylinder: z
    .strictObject({
      base: point.describe('[x, y, z] of the centre of one end'),
      axis: direction.default([0, 0, 1]).describe('From the base to the other end; [0, 0, 1] by default'),
      radius: length('Its radius'),
      height: length('Along the axis'),
    })
    .optional()
    .describe('A closed cylinder'),
  sphere: z
    .strictObject({ ...centres, radius: length('Its radius') })
    .optional()
    .describe('A sphere, by default round the origin'),
};

export const conductor = z.strictObject({
  polygon: ring.optional().describe("A flat sheet: its corners as [x, y, z], in the design's units"),
  holes: z.array(ring).optional().describe('Polygons to cut out of the polygon'),
  file: z.string().optional().describe("A Gmsh or STL mesh in the design's units, relative to this file"),
  ...shape,
});

export const body = z.strictObject({
  ...shape,
  file: z.string().optional().describe("A closed Gmsh or STL surface in the design's units, relative to this file"),
  maxEdge: length('By default mesh.maxEdge, or a sixth of the wavelength inside and of its length').optional(),
  permittivity: sum.optional().describe('Relative, from 1 (the default) to 10,000'),
  permeability: sum.optional().describe('Relative, from 1 (the default) to 10,000'),
  lossTangent: sum.optional().describe('Electric, from 0 (the default) to 10'),
  magneticLossTangent: sum.optional().describe('From 0 (the default) to 10'),
  conductivity: term.optional().describe('S/m, from 0 (the default) to 100. It adds to the loss tangent'),
});

export const mesh = z.strictObject({
  maxEdge: length('The longest edge; by default a tenth of the shortest wavelength or of the metal').optional(),
  grading: z.boolean().optional().describe('Finer toward edges, corners and gaps; true by default'),
});

export const groundPlane = z.strictObject({ z: length('Its height; the metal lies above') });

export const metal = z.strictObject({
  conductivity: term.describe('S/m. Copper has 58 MS/m'),
  thickness: term.optional().describe('Such as 35 um; by default many skin depths'),
  faces: z
    .literal([1, 2], 'The current flows on 1 face of the metal or on 2')
    .optional()
    .describe('How many carry the current; by default 2, or 1 if all the metal is closed'),
});

export type ConductorData = z.output<typeof conductor>;
export type BodyData = z.output<typeof body>;
export type ShapeData = Pick<BodyData, keyof typeof shape>;
export type CouplingElementData = z.output<typeof couplingElement>;
