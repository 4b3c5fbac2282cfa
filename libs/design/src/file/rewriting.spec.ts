import { expect, it } from 'vitest';
import { designOf, DIPOLE, writeDesign } from '../../../../test/support/designs.js';
import { loadDesign } from './load-design.js';
import { rewriteDesign } from './rewriting.js';

it('changes a fitted value alone, so that a shared range and a comment stay', async () => {
  const file = writeDesign(`${DIPOLE}parameters:
  first:
    value: 2 nH # as fitted
    fit: &range [1 nH, 9 nH]
  second: { value: 3 nH, fit: *range }
circuit: { L: { type: inductor, nodes: [p, feed], value: [$first, $second] } }
ports: { P1: p }
`);
  const text = await rewriteDesign((await loadDesign(file)).withParameters(new Map([['first', 4.5e-9]])), file);
  expect(text).toContain('value: 4.5 nH # as fitted');
  expect((await designOf(text)).parameters).toMatchObject([
    { value: expect.closeTo(4.5e-9, 15) },
    { value: expect.closeTo(3e-9, 15), fit: [1e-9, 9e-9] },
  ]);
});

it.each([
  ['in other letter case, with tabs', 'Parameters:\n\tfirst:\n\t\tValue: 2 nH\n\t\tFit: [1n, 9n]\n\tsecond: 2 nH'],
  ['with a value that another shares', 'parameters: { first: { value: &guess 2n, fit: [1n, 9n] }, second: *guess }'],
  ['with all that another shares', 'parameters: { first: &all { value: 2n, fit: [1n, 9n] }, second: { <<: *all } }'],
])('changes no more and no less than the fitted value in a file %s', async (_, parameters) => {
  const circuit = 'circuit: { L: { type: inductor, nodes: [feed, gnd], value: [$first, $second] } }';
  const file = writeDesign(`${DIPOLE}${parameters}\n${circuit}`);
  const text = await rewriteDesign((await loadDesign(file)).withParameters(new Map([['first', 4.5e-9]])), file);
  expect((await designOf(text)).parameters.map(({ value }) => value)).toEqual([4.5e-9, 2e-9]);
});
