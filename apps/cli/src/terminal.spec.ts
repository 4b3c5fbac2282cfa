import { expect, it } from 'vitest';
import { formatTable, printable } from './terminal.js';

it('shows escape codes as text, and leaves JSON its meaning', () => {
  const name = '\x1b[2J\x9b31m\rpass\u202e';
  expect(printable(`a\n${name}`)).toBe('a\n\\u001b[2J\\u009b31m\\u000dpass\\u202e');
  expect(JSON.parse(printable(JSON.stringify({ name })))).toEqual({ name });
});

it('keeps a row to a line, and its columns under their headings', () => {
  const rows = ['State', '低频', 'e\u0301te\u0301', 'a\nb'].map((name) => [name, '|']);
  expect(formatTable(rows).split('\n')).toEqual(['State  |', '低频   |', 'e\u0301te\u0301    |', 'a b    |']);
});
