import { errorAt, LineReader, type TextLine } from '#lib/core';
import { linearGrid } from '#lib/numerics';
import type { SampledPattern } from '../sampled/sampled-pattern.js';
import { checkedCount, checkedFrequency, fieldFrom, numbersOn, requireEnd } from './rows.js';

/** HFSS .ffd. The rows hold no angles, and φ varies fastest. */
export function parseHfss(lines: readonly TextLine[]): SampledPattern[] {
  const reader = new LineReader(lines);
  const [thetaAxis, phiAxis] = ['θ', 'φ'].map((angle) => {
    const line = reader.take(`the range of ${angle}`);
    const [start, stop, count] = numbersOn(line, 3, `the start, stop and count of ${angle}`);
    return [start, stop, checkedCount(count, line, angle)] as const;
  });

  const block = (start: TextLine, frequency?: number): SampledPattern => {
    const rows = reader.takeRows(thetaAxis[2] * phiAxis[2]);
    const [thetas, phis] = [linearGrid(...thetaAxis), linearGrid(...phiAxis)];
    const points = rows.map((row, index) => ({
      line: row.line,
      theta: thetas[Math.floor(index / phis.length)],
      phi: phis[index % phis.length],
      field: fieldFrom(numbersOn(row, 4, 'the real and imaginary parts of Eθ and Eφ')),
    }));
    return { place: { file: start.file, line: start.line }, frequency, points, inVolts: true };
  };

  const patterns: SampledPattern[] = [];
  if (/^frequenc/i.test(reader.peek()?.text ?? '')) {
    const heading = reader.take('its frequencies');
    const count = checkedCount(valueAfter('Frequencies', heading), heading, 'frequencies');
    while (patterns.length < count) {
      const line = reader.take(`frequency ${patterns.length + 1} of ${count}`);
      patterns.push(block(line, checkedFrequency(valueAfter('Frequency', line), line)));
    }
  } else patterns.push(block(lines[0]));
  requireEnd(reader);
  return patterns;
}

function valueAfter(keyword: string, line: TextLine): number {
  if (!line.text.toLowerCase().startsWith(keyword.toLowerCase()))
    throw errorAt(line, `Expected "${keyword}" here. Do the counts on the first two lines fit the rows?`);
  return numbersOn({ ...line, text: line.text.slice(keyword.length).trim() }, 1, `a number after "${keyword}"`)[0];
}
