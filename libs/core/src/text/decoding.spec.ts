import { expect, it } from 'vitest';
import { decodeText } from './decoding.js';

it('decodes each way that an editor saves the same text', () => {
  const text = 'delay: 3 µs\r\nq:\u00a040\r';
  const utf16 = Buffer.from(text, 'utf16le');
  const saved = [
    Buffer.from(text),
    Buffer.from(`\ufeff${text}`),
    Buffer.from(text, 'latin1'),
    Buffer.concat([Buffer.from('delay: 3 µs\n'), Buffer.from('q:\u00a040\n\x1a', 'latin1')]),
    utf16,
    Buffer.from(`\ufeff${text}`, 'utf16le'),
    Buffer.from(utf16).swap16(),
  ];
  for (const bytes of saved) expect(decodeText(bytes)).toBe('delay: 3 µs\nq: 40\n');
});

it('takes a dash before a number for a minus, and leaves one between numbers', () => {
  expect(decodeText(Buffer.from('\x966 dB, 700\x96960', 'latin1'))).toBe('-6 dB, 700–960');
});
