import { describe, expect, it } from 'vitest';
import { drawCouplingElements } from '#lib/geometry';
import { designOf } from '../../../../test/support/designs.js';
import { build, measure, polygon, rectangle, signedInflows } from '../../../../test/support/geometry.js';
import { meshDesign } from '../meshing.js';

const BOARD = '[[0, 0, 0], [60, 0, 0], [60, 30, 0], [0, 30, 0]]';
const designWith = (gaps: string, more = '', board = BOARD) =>
  designOf(`units: mm
frequencies: [1 GHz]
mesh: { maxEdge: 12, grading: false }
conductors: [{ polygon: ${board} }]
gaps: { ${gaps} }
${more}`);
const element = (keys: string, at = '[5, 30, 0]') => `feed: { at: ${at}, along: [1, 0, 0], ${keys} }`;
const extreme = ({ mesh }, axis, pick = Math.max) =>
  1e3 * pick(...mesh.vertices.filter((_, index) => index % 3 === axis));

describe('a coupling element', () => {
  it.each([
    ['type: cce, length: 10', 33, 36, 0],
    ['type: ICE, length: 10', 42, 36, 0],
    ['type: cce, length: 70, clearance: 2, width: 1, feedWidth: 2', 74, 33, 0],
    ['type: cce, length: 10, height: 5', 38, 36, 5],
    ['type: cce, length: 10, height: 5, clearance: 0', 35, 33, 5],
    ['type: ice, length: 10, height: 4, clearance: -5', 48, 30, 4],
  ])('is one piece with its board, and fed from it: %s', async (keys, area, top, height) => {
    const warnings: string[] = [];
    const structure = meshDesign(await designWith(element(keys)), { warn: (text) => warnings.push(text) });
    expect(measure(structure.mesh)).toMatchObject({ area: expect.closeTo(1800 + area, 6), pieces: 1 });
    expect([extreme(structure, 1), extreme(structure, 2)]).toEqual([expect.closeTo(top), expect.closeTo(height)]);
    const inflows = signedInflows(structure, ([, y, z]) => y > 0.03 + 1e-9 || z > 1e-9);
    // Current enters an ICE by its short too, where there is no gap.
    expect(new Set(inflows.map((inflow) => inflow + 0))).toEqual(new Set(/ice/i.test(keys) ? [0, 1] : [1]));
    expect(warnings).toEqual([]);
  });

  it('finds the way off any edge, follows parameters, and is a node in the order of the file', async () => {
    const design = await designWith(
      'b: { type: cce, at: [0, 30, 0], along: [0, -2, 0], length: $l }, a: { from: [30, 0, 0], to: [30, 30, 0], direction: [1, 0, 0] }',
      'parameters: { l: 10 }\nports: { P1: a, P2: b }',
    );
    const longer = meshDesign(design.withParameters(new Map([['l', 0.04]])));
    expect([extreme(longer, 0, Math.min), extreme(longer, 1, Math.min)]).toEqual([
      expect.closeTo(-6),
      expect.closeTo(-10),
    ]);
    expect(longer.gaps.map(({ name }) => name)).toEqual(design.nodes);
    expect(design.ports.map(({ node }) => node)).toEqual([1, 0]);
  });

  it('stands on a mesh file', () => {
    const board = { mesh: build([polygon(rectangle(0, 0, 60, 30))]).mesh };
    const [{ metal, gap }] = drawCouplingElements(
      [{ name: 'feed', type: 'ice', at: [0.005, 0, 0], along: [1, 0, 0], length: 0.02 }],
      [board],
    );
    expect(build([board, ...metal], [gap])).toMatchObject({ area: expect.closeTo(1872, 6), pieces: 1, warnings: [] });
    expect(gap.direction[1]).toBeCloseTo(-1);
  });

  it.each([
    [element('type: cce, length: 10', '[5, 31, 0]'), 'does not touch a conductor: its feed at .* is 1 mm from'],
    [element('type: cce, length: 10', '[5, 20, 0]'), 'not on an open edge'],
    [element('type: cce, length: 10', '[0, 20, 0]'), 'not on an open edge'],
    [element('type: ice, length: 56'), 'its short at'],
    [element('type: cce, length: -10'), 'length above zero'],
    [element('type: cce, length: 10, clearance: 0'), 'clearance above zero'],
    [element('type: cce'), 'length is missing'],
    [element('type: cce, length: 10, hieght: 3'), 'Unknown key "hieght"'],
    [element('type: pifa, length: 10'), '"pifa" is not allowed'],
    [
      `${element('type: cce, length: 30')}, other: { type: cce, at: [60, 30, 0], along: [-1, 0, 0], length: 30 }`,
      'runs into "other"',
    ],
  ])('is refused: %s', async (gaps, message) => {
    await expect(designWith(gaps).then(meshDesign)).rejects.toThrow(new RegExp(`design.yaml:5:\\d+: .*${message}`));
  });

  it('is refused where its board would short it', async () => {
    const stepped = '[[0, 0, 0], [60, 0, 0], [60, 50, 0], [30, 50, 0], [30, 30, 0], [0, 30, 0]]';
    await expect(designWith(element('type: cce, length: 25'), '', stepped).then(meshDesign)).rejects.toThrow(
      'runs into its board',
    );
    expect(meshDesign(await designWith(element('type: cce, length: 24'), '', stepped)).gaps).toHaveLength(1);
  });
});

describe('groundPlane', () => {
  it('is in the units of the design, and takes parameters', async () => {
    const design = await designWith('', 'parameters: { h: 4 }\ngroundPlane: { z: -$h }');
    expect(meshDesign(design).ground).toBe(-4e-3);
  });
});
