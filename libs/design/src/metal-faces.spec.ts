import { expect, it } from 'vitest';
import { designOf } from '../../../test/support/designs.js';
import { meshDesign } from './meshing.js';
import { facesOf } from './metal-faces.js';

const BOX = '{ box: { from: [0, 0, 0], to: [30, 30, 10] } }';
const STRIP = '{ polygon: [[40, 0, 0], [70, 0, 0], [70, 10, 0], [40, 10, 0]] }';

it.each([
  [STRIP, '', 2, 0],
  [BOX, '', 1, 0],
  [`${BOX}, ${STRIP}`, '', 2, 1],
  [`${BOX}, ${STRIP}`, 'faces: 1', 1, 0],
])('%s with "%s" carries current on %i faces, with %i warnings', async (conductors, typed, faces, count) => {
  const design = await designOf(
    `units: mm\nfrequencies: [2 GHz]\nconductors: [${conductors}]\nmetal: { conductivity: 58M, ${typed} }`,
  );
  const warnings: string[] = [];
  expect(facesOf(design, meshDesign(design), (warning) => warnings.push(warning))).toBe(faces);
  expect(warnings).toHaveLength(count);
});
