import { expect, it } from 'vitest';
import { createNetwork, formatTouchstone, parseTouchstone } from '#lib/network';
import { complex, ComplexMatrix } from '#lib/numerics';
import { deembed } from './deembedding.js';

const line = createNetwork([1e9], [ComplexMatrix.from(2, 2, (row, column) => complex(row === column ? 0 : 0.9))]);

it.each([
  ['feed.s2p', 'feed.s2p', 1],
  ['Zuführung 50Ω.s2p', 'Zuführung 50Ω.s2p', 1],
  ['Zuführung.s2p', 'feed.s2p', 0],
])('removing %s from a file, and then %s, gives %d warnings', (first, second, count) => {
  const warnings = [];
  const remove = (network, name) =>
    deembed(network, [{ fixture: { name, network: line } }], (message) => warnings.push(message));
  remove(parseTouchstone(formatTouchstone(remove(line, first)), 'once.s2p'), second);
  expect(warnings).toEqual(Array(count).fill(expect.stringContaining('done again')));
});
