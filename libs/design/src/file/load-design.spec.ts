import { describe, expect, it } from 'vitest';
import { InputError } from '#lib/core';
import { designOf, DIPOLE, VARIABLE_DIPOLE, writeDesign } from '../../../../test/support/designs.js';
import { meshDesign } from '../meshing.js';
import { loadDesign } from './load-design.js';

const part = (text: string, more = '') => `${DIPOLE}ports: { P1: p }\ncircuit:\n  X: { ${text} }\n${more}`;
const coil = (value: string, more = '') => part(`type: inductor, nodes: [p, feed], value: ${value}`, more);

describe('states', () => {
  it('are every combination unless they are named', async () => {
    const names = async (more: string) => (await designOf(DIPOLE + more)).states.map(({ name }) => name);
    expect(await names('')).toEqual(['default']);
    expect(await names('controls: { band: [low, high], 1: [0, 1] }')).toEqual(['low_0', 'low_1', 'high_0', 'high_1']);
    expect(await names('controls: { band: [low, high] }\nstates: { 20: { band: low }, 3: { band: high } }')).toEqual([
      '20',
      '3',
    ]);
  });
});

describe('values', () => {
  it.each([
    ['3n3', '', [3.3, 3.3, 3.3]],
    ['[$a, 1 nH]', 'parameters:\n  a: 2,5 nH', [3.5, 3.5, 3.5]],
    ['2*$a - 1e-9 + $b/4', 'parameters: { a: 2 nH, b: [$a, $a] }', [4, 4, 4]],
    ['{ by: t, from: 1 nH, to: $a }', 'parameters: { a: { value: 2 nH, fit: [0, 5n] } }', [1, 1.5, 2]],
    ['[$a, 1n]', 'parameters: { a: { by: t, values: { 0: 5n, 1: 0, 2: [1n, 1n] } } }', [6, 1, 3]],
  ])('reads %s', async (value, parameters, nanohenries) => {
    const design = await designOf(coil(value, `controls: { t: [0, 1, 2] }\n${parameters}`));
    const found: number[] = [];
    for (const { positions } of design.states) {
      design.components[0].elements({ positions, overrides: new Map() }, [], ({ value }) => found.push(value * 1e9));
    }
    expect(found).toEqual(nanohenries.map((value) => expect.closeTo(value, 9)));
  });

  it('move the geometry, in the units of the design or their own', async () => {
    const design = await designOf(VARIABLE_DIPOLE.replace('length: 120', 'length: [10 cm, 20]'));
    const extent = (each: typeof design) => Math.max(...meshDesign(each).mesh.vertices);
    expect(design.parameters).toMatchObject([
      { name: 'length', unit: 'm', value: expect.closeTo(0.12, 12), shapesGeometry: true },
      { name: 'coil', unit: 'H', value: 0, shapesGeometry: false },
    ]);
    expect(extent(design)).toBeCloseTo(0.06, 12);
    expect(extent(design.withParameters(new Map([['length', 0.1]])))).toBeCloseTo(0.05, 12);
    expect(() => design.withParameters(new Map([['coil', -1e-9]]))).toThrow(/cannot be negative/);
  });
});

it.each([
  [DIPOLE.replace('units: mm\n', ''), 1, 'units is missing'],
  [DIPOLE.replace('0.8 GHz', '0.8'), 2, 'prefix missing'],
  [DIPOLE.replace('1.6 GHz', '600 MHz'), 2, 'above the start'],
  [DIPOLE.replace('units: mm', 'units: m'), 1, 'Are the units and the frequencies right?'],
  [DIPOLE.replace('maxEdge: 8', 'maxEdge: 0.01'), 3, 'unknowns'],
  [DIPOLE.replace('polygon', 'poligon'), 5, 'Did you mean "polygon"?'],
  [DIPOLE.replace('[60, -1, 0]', '[60, -1]'), 5, 'three coordinates'],
  [DIPOLE.replace(/- polygon.*/, '- file: missing.msh'), 5, 'no such file'],
  [`${DIPOLE}dielectrics: []`, 8, 'at least one body'],
  [`${DIPOLE}ports: { P1: fed }`, 8, 'Did you mean "feed"?'],
  [`${DIPOLE}controls: { a: [x, X] }`, 8, 'would share a file'],
  [`${DIPOLE}controls: { a: ["\\u00e9", "e\\u0301"] }`, 8, 'would share a file'],
  [`${DIPOLE}controls: { a: [../x] }`, 8, 'cannot hold "/"'],
  [`${DIPOLE}controls: { a: [Aux, main] }`, 8, 'for a device'],
  [`${DIPOLE}states: { v1.: {} }`, 8, 'end with a dot'],
  [`${DIPOLE}states: { ${'天'.repeat(90)}: {} }`, 8, '200 bytes'],
  [`${DIPOLE}controls: { a: [__proto__] }`, 8, '__proto__'],
  [DIPOLE.replace('1.6 GHz', '1600'), 2, 'prefix missing'],
  [coil('3n3, selfResonance: 6 MHz'), 10, '210 nF across it'],
  [`${DIPOLE}controls: { a: [x, y] }\nstates: { s: {} }`, 9, 'where "a" stands'],
  [`${DIPOLE}controls: { a: [x, y] }\nstates: { s: { a: z } }`, 9, 'no position "z"'],
  [coil('3.3'), 10, 'prefix missing'],
  [coil('3 pF'), 10, 'not an inductance'],
  [coil('3,5 nH'), 10, 'Write 3.5 nH'],
  [coil('1n, q: 0'), 10, 'above zero'],
  [coil('1n, qAt: 1G'), 10, 'needs "q"'],
  [coil('$stary', 'parameters: { stray: 1n }'), 10, 'Did you mean "stray"?'],
  [coil('$a', 'parameters: { a: $b, b: $a }'), 11, 'defined by itself'],
  [coil('$a*$a', 'parameters: { a: 1n }'), 10, 'Cannot read'],
  [coil('$a, q: $a', 'parameters: { a: 1n }'), 10, 'elsewhere as a quantity in H'],
  [coil('$a', 'parameters: { a: { value: 9n, fit: [0, 5n] } }'), 11, 'contain the value'],
  [coil('{ by: t, values: { a: 1n } }', 'controls: { t: [a, b] }'), 10, 'position "b"'],
  [coil('{ by: t, values: { a: 1n, b: -1n } }', 'controls: { t: [a, b] }'), 10, 'with t at b'],
  [part('type: inductor, nodes: [p, feeed], value: 1n'), 10, 'Did you mean "feed"?'],
  [part('type: line, nodes: [p, feed], length: 10'), 10, 'needs "velocityFactor"'],
  [part('type: line, nodes: [p, feed]'), 10, 'one of "delay"'],
  [part('type: line, nodes: [p, feed], delay: 1n, loss: -1 dB'), 10, 'positive number'],
  [part('type: touchstone, nodes: [p, feed], file: part.s2p'), 10, 'never extrapolated'],
  [part('type: touchstone, nodes: [p, feed, gnd], file: part.s2p'), 10, 'has 2 ports'],
  [VARIABLE_DIPOLE.replace('length: 120', 'length: { value: 120, fit: [100, 130] }'), 5, 'cannot have a fit range'],
  [
    `${VARIABLE_DIPOLE.replace('length: 120', 'length: { by: t, from: 1, to: 2 }')}controls: { t: [a, b] }`,
    5,
    'cannot follow a control',
  ],
])('refuses mistake %#', async (text, line, cause) => {
  const file = writeDesign(text, { 'part.s2p': '# GHz S RI R 50\n1 0 0 1 0 1 0 0 0\n2 0 0 1 0 1 0 0 0\n' });
  const error = await loadDesign(file)
    .then((design) => meshDesign(design))
    .catch((error) => error);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(`${file}:${line}:`);
  expect(error.message).toContain(cause);
});

it.each([
  [coil('1n', 'parameters: { stray: 1n }'), /Nothing uses the parameter "stray"/],
  [part('type: line, nodes: [p, fed], delay: 1n'), /"fed" is left open.*"feed".*\n.*gap "feed", so it is an open cut/],
  [coil('$a', 'parameters: { a: { value: 1n, fit: [0, 6] } }'), /ends at 6 H. Is its prefix missing/],
  [DIPOLE.replace('units: mm', 'units: um'), /units and the frequencies right/],
])('warns of likely mistake %#', async (text, warning) => {
  const warnings: string[] = [];
  const warn = (message: string) => void warnings.push(message);
  const design = await loadDesign(writeDesign(text), { warn });
  meshDesign(design, { warn });
  expect(warnings.join('\n')).toMatch(warning);
});
