import fc from 'fast-check';
import { expect } from 'vitest';
import { InputError } from '#lib/core';

const SLIPS = [
  '',
  '\n',
  ' ',
  '\t',
  ',',
  ';',
  '.',
  '-',
  '"',
  '#',
  '!',
  '[',
  '0',
  '9',
  'e999',
  '1e9',
  '-inf',
  'NaN',
  '\0',
  'é',
];

/** FUZZ_RUNS asks for a longer search than the tests' own. */
const RUNS = Number(process.env.FUZZ_RUNS ?? 1500);

/** A text with up to four pieces cut out, put in or repeated. */
function damaged(whole: string, words: string[]): fc.Arbitrary<string> {
  const piece = fc.tuple(fc.nat(whole.length), fc.nat(60)).map(([at, length]) => whole.slice(at, at + length));
  const cut = fc.oneof({ weight: 9, arbitrary: fc.nat(12) }, { weight: 1, arbitrary: fc.nat(whole.length) });
  const edit = fc.tuple(fc.nat(whole.length), cut, fc.oneof(fc.constantFrom(...SLIPS, ...words), piece));
  return fc
    .array(fc.noBias(edit), { minLength: 1, maxLength: 4 })
    .map((edits) => edits.reduce((so, [at, length, added]) => so.slice(0, at) + added + so.slice(at + length), whole));
}

/** However the samples are damaged, `read` gives finite numbers, or an InputError that names the file. */
export function fuzz(samples: string[], words: string[], read: (text: string) => Iterable<number>): void {
  const outcomes = { read: 0, refused: 0 };
  const property = fc.property(fc.oneof(...samples.map((sample) => damaged(sample, words))), (text) => {
    try {
      const numbers = [...read(text)];
      outcomes.read++;
      return numbers.every(Number.isFinite);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      outcomes.refused++;
      return error.place?.file !== undefined;
    }
  });
  fc.assert(property, { seed: 1, numRuns: RUNS });
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(0);
}
