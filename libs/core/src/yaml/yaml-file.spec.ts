import { expect, it } from 'vitest';
import { z } from 'zod';
import { fuzz } from '../../../../test/support/damage.js';
import { nameSchema, quantitySchema } from '../schemas.js';
import { parseYaml } from './yaml-file.js';

const schema = z.strictObject({
  sweep: z.union([z.array(quantitySchema('Hz')), z.strictObject({ start: quantitySchema('Hz'), points: z.int() })]),
  part: z
    .discriminatedUnion('type', [
      z.strictObject({ type: z.literal('inductor') }),
      z.strictObject({ type: z.literal('line') }),
    ])
    .optional(),
  states: z.record(z.string(), z.number()).optional(),
  groundPlane: z.boolean().optional(),
  units: z.enum(['mm', 'm']).optional(),
});

it.each([
  ['sweep:\n  strat: 1G\n  points: 3', 'a.yaml:2:3: sweep: Unknown key "strat". Did you mean "start"?'],
  ['sweep:\n  start: 1G', 'a.yaml:1:1: sweep.points is missing.'],
  ['sweep:\n  - 1G\n  - 2 nH', 'a.yaml:3:5: sweep[1]: "2 nH" is not a frequency'],
  ['sweep: fast', 'Expected a list or a mapping (key: value), found "fast".'],
  ['sweep: []\npart: { type: inducter }', 'a.yaml:2:9: part.type: "inducter" is not allowed. Did you mean "inductor"?'],
  ['sweep: [1,5 GHz]', 'a.yaml:1:9: Inside brackets, the comma in 1,5 GHz'],
  ['sweep: { start: 1,5 GHz, points: 3 }', 'Write 1.5 GHz for one value'],
  ['sweep: []\nsweep: []', 'a.yaml:2:1: The key "sweep" is given twice'],
  ['sweep: []\nSweep: []', 'a.yaml:2:1: Unknown key "Sweep"'],
  ['sweep: []\nstates: { 1: 1, "1": 2 }', 'a.yaml:2:17: The key "1" is given twice'],
  ['sweep: []\nstates: { __proto__: 1 }', 'a.yaml:2:11: This cannot be a key'],
  ['sweep: []\nstates: { a: "1,000" }', 'states.a: Expected a number'],
  ['sweep: [0,5, 1,5]', 'a.yaml:1:9: Inside brackets, the comma in 0,5'],
  ['states:\n  a:\n    b: 1\n\tc: 2', 'a.yaml:4: Tabs and spaces are mixed'],
  ['sweep:\n  start: 1G\n  points:3', 'a.yaml:3:3: Write "points: " with a colon, and a space after it'],
  ['sweep: { start:1G, points: 3 }', 'Put a space after the colon'],
  ['sweep: "C:\\data"', 'Write a path with / or in single quotes'],
  ['sweep: []\n---\nsweep: []', 'a.yaml:2:1: A second document'],
  ['! the band\nsweep: []', 'A comment starts with "#"'],
  ['sweep: "data\\new.s2p"', 'Write a path with / or in single quotes'],
  ['My plan\n# of Monday\nsweep: []', 'a.yaml:1:1: This is no "key: value"'],
  ['sweep: []\n# the li\0\0\0', 'a.yaml:2: There are zero bytes'],
  ['a: 1\nb: 2\nc: 3', 'Is this another kind of file'],
  ['sweep: { <<: { start: 1G, Start: 2G }, points: 3 }', 'Unknown key "Start"'],
  ['sweep: [3,40+$a]', 'sweep[1]: "40+$a" is not a frequency'],
  ['sweep: &loop [*loop]', 'a.yaml:1:15: *loop needs an anchor'],
  ['# nothing', 'a.yaml:1: The file is empty.'],
])('explains %j', (text, message) => {
  expect(() => parseYaml(text, 'a.yaml', schema)).toThrow(message);
});

it('keeps the order of keys and takes lists without spaces', () => {
  const file = parseYaml('sweep: [1,2,3e9]\nstates: { low: 1, 20: 2, 3: 3 }', 'a.yaml', schema);
  expect(file.value.sweep).toEqual([1, 2, 3e9]);
  expect(file.keysOf(['states'])).toEqual(['low', '20', '3']);
});

it('reads names that look like numbers as they were typed, and numbers as numbers', () => {
  const names = z.record(z.string(), z.union([nameSchema, z.array(nameSchema), z.strictObject({ code: z.int() })]));
  const file = parseYaml('01: 1.10\n1: [00, 0x1F, 1e3, 85735313932351901011]\n0x10: { code: 0x10 }', 'a.yaml', names);
  expect(file.value).toEqual({ '01': '1.10', 1: ['00', '0x1F', '1e3', '85735313932351901011'], '0x10': { code: 16 } });
  expect(file.keysOf([])).toEqual(['01', '1', '0x10']);
});

const CLEAN =
  'sweep:\n  start: 2.4 GHz\n  points: 3\npart: { type: line }\nstates: { Low: 1.5 }\ngroundPlane: true\nunits: mm\n';

it.each([
  ['capitals', CLEAN.toUpperCase().replace('LOW', 'Low')],
  ['words joined another way', CLEAN.replace('groundPlane', 'ground_plane')],
  ['tabs', CLEAN.replaceAll('  ', '\t').replace('units: ', 'units:\t')],
  ['a tab among spaces', CLEAN.replace('  points', '\tpoints')],
  ['yes', CLEAN.replace('true', 'Yes')],
  ['numbers in quotes', CLEAN.replace('3', '"3"').replace('1.5', '"1,5"')],
  ['Fortran exponents', CLEAN.replace('2.4 GHz', '2.4D9').replace('1.5', '15d-1')],
  ['curly quotes', CLEAN.replace('Low', '“Low”').replace('mm', '‘mm’')],
  ['document markers', `---\n${CLEAN}---\n`],
  ['a merged mapping', CLEAN.replace('start: 2.4 GHz', '<<: { Start: 2.4 GHz }')],
])('reads the same with %s', (_, text) => {
  expect(parseYaml(text, 'a.yaml', schema).value).toEqual({
    sweep: { start: 2.4e9, points: 3 },
    part: { type: 'line' },
    states: { Low: 1.5 },
    groundPlane: true,
    units: 'mm',
  });
});

it('answers damage with an input error or with finite values', () => {
  fuzz(
    [CLEAN, 'sweep: &a [1G, 2G]\nstates: &b { a: 1, <<: { b: 2 } }\n'],
    ['*a', '*b', '&a ', '<<: ', '? ', ': ', '{', '!!set ', '.inf'],
    (text) => {
      const file = parseYaml(text, 'a.yaml', schema);
      const { sweep, states = {} } = file.value;
      return [...Object.values(sweep), ...file.keysOf(['states']).map((key) => states[key] ?? states[''])];
    },
  );
});
