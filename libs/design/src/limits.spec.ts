import { expect, it } from 'vitest';
import { designOf, DIPOLE, many } from '../../../test/support/designs.js';
import { meshDesign } from './meshing.js';
import { checkSimulationSize } from './simulation.js';

const coil = (value: string, parameters: string) =>
  `${DIPOLE}circuit: { L: { type: inductor, nodes: [feed, gnd], value: ${value} } }\nparameters: { ${parameters} }`;
const solids = (maxEdge: number, shapes: string) =>
  `units: mm\nfrequencies: [1 GHz]\nmesh: { maxEdge: ${maxEdge} }\nconductors: [${shapes}]`;
const chain = `${many(70, (at) => `a${at}: $a${at + 1}`)}, a70: 1n`;

it.each([
  ['ports', `${DIPOLE}ports: { ${many(257, (at) => `P${at}: feed`)} }`, '257 ports'],
  ['combinations', `${DIPOLE}controls: { ${many(200, (at) => `c${at}: [a, b]`)} }`, 'over a billion states'],
  ['a chain of parameters', coil('$a0', chain), 'in a chain'],
  ['a chain that is met from its end', coil(`[${many(70, (at) => `$a${69 - at}`)}]`, chain), 'in a chain'],
  [
    'solids that pass one by one',
    solids(
      9,
      many(150, (at) => `{ sphere: { centre: [${3 * at}, 0, 0], radius: 1 } }`),
    ),
    'past the limit',
  ],
  [
    'states × points',
    `${DIPOLE.replace('17', '10001')}ports: { P1: feed }\ncontrols: { ${many(9, (at) => `c${at}: [a, b]`)} }`,
    '512 states × 10001 points',
  ],
])('refuses too much: %s', async (_, text, cause) => {
  const attempt = designOf(text).then((design) => [checkSimulationSize(design), meshDesign(design)]);
  await expect(attempt).rejects.toThrow(new RegExp(`design.yaml:\\d+:\\d+: .*${cause}`));
});

it('works each parameter out once, however often it is used', async () => {
  const halves = `${many(60, (at) => `a${at}: $a${at + 1}/2 + $a${at + 1}/2`)}, a60: 1n`;
  const design = await designOf(coil('$a0', halves));
  expect(design.parameters[0].value).toBe(1e-9);
  expect(design.withParameters(new Map([['a60', 2e-9]])).parameters[0].value).toBe(2e-9);
});
