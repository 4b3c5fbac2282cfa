import fc from 'fast-check';
import { expect, it } from 'vitest';
import { scanPlainNumbers } from './plain-numbers.js';

it('gives the very doubles that Number gives, and refuses what it refuses', () => {
  const wellFormed = fc.stringMatching(/^[+-]?\d{0,9}\.\d{1,18}([eE][+-]?0?\d{1,2})?$/);
  const words = fc.array(fc.oneof(wellFormed, fc.stringMatching(/^[\d.eE+-]{1,6}$/)), { minLength: 1, maxLength: 3 });
  const property = fc.property(words, (line) => {
    const numbers = line.map(Number);
    expect(scanPlainNumbers(line.join(' \t'))).toEqual(numbers.some(Number.isNaN) ? undefined : numbers);
  });
  fc.assert(property, { seed: 1, numRuns: 10_000 });
});
