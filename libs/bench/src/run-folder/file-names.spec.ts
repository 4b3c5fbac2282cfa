import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { FileStems, portableName } from './file-names.js';
import { placesAmong } from './input-copies.js';

describe('the name of a file', () => {
  it.each([
    ['low band, 2.4 GHz', 'low band, 2.4 GHz'],
    ['Zuführung 低', 'Zuführung 低'],
    ['../x', '_._x'],
    ['a:b\\c', 'a_b_c'],
    ['CON', 'CON_'],
    ['com1.old', 'com1_.old'],
    ['console', 'console'],
    ['end.', 'end_'],
    ['低'.repeat(100), '低'.repeat(66)],
  ])('for %j is %j', (text, name) => expect(portableName(text)).toBe(name));

  it('differs for any two states, even to a disk that ignores case and the form of accents', () => {
    const piece = fc.constantFrom(...'aA_./\\: \n\0é', 'e\u0301', '\ud800', 'CON', '低'.repeat(70));
    const states = fc.uniqueArray(fc.string({ unit: piece, maxLength: 3 }), { maxLength: 30, size: 'max' });
    const property = fc.property(states, (names) => {
      const stems = new FileStems();
      const given = names.map((name) => stems.stemOf(name));
      expect(new Set(given.map((stem) => stem.normalize().toLowerCase())).size).toBe(names.length);
      expect(names.map((name) => stems.stemOf(name))).toEqual(given);
      expect(given.filter((stem) => /[/\\:\p{Cc}]|^\.|[. ]$|^con(\.|$)/iu.test(stem))).toEqual([]);
      expect(given.filter((stem) => Buffer.byteLength(`${stem}.s256p.01234567.partial`) > 255)).toEqual([]);
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });
});

it.each([
  ['/', ['/lab/a/plan.yaml', '/lab/A/x\\y.yaml'], ['a/plan.yaml', 'A/x_y.yaml']],
  ['/', ['/lab/plan.yaml'], ['plan.yaml']],
  ['\\', ['C:\\Lab\\a\\plan.yaml', 'c:\\lab\\board.yaml'], ['a/plan.yaml', 'board.yaml']],
  ['\\', ['C:\\lab\\plan.yaml', 'D:\\cal.json'], ['C/lab/plan.yaml', 'D/cal.json']],
  ['\\', ['\\\\nas\\plans\\plan.yaml', '\\\\nas\\kits\\cal.json'], ['plans/plan.yaml', 'kits/cal.json']],
  ['\\', ['\\\\?\\C:\\plan.yaml', '\\\\nas\\kits\\cal.json'], ['_/C/plan.yaml', 'nas/kits/cal.json']],
])('copies of inputs keep their places: %s %j', (separator, files, places) => {
  expect(placesAmong(files, separator)).toEqual(places);
});
