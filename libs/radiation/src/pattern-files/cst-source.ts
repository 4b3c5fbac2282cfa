import { errorAt, InputError, LineReader, parseNumber, type TextLine } from '#lib/core';
import type { SampledPattern } from '../sampled/sampled-pattern.js';
import {
  checkedCount,
  checkedFrequency,
  fieldFrom,
  numbersOn,
  positionUnlessZero,
  requireAxis,
  requireEnd,
} from './rows.js';
import { requireGrid } from './grid.js';

/** CST .ffs, version 3.0. Other programs reword the captions, so the values are known by their order. */
export function parseCstSource(lines: readonly TextLine[]): SampledPattern[] {
  const values = lines.filter((line) => !line.text.startsWith('//'));
  if (values.length === 0) throw new InputError('The file has captions but no values.', { file: lines[0].file });
  const reader = new LineReader(values);
  const take = (count: number, meaning: string): [number[], TextLine] => {
    const line = reader.take(meaning);
    return [numbersOn(line, count, meaning), line];
  };

  const versionLine = reader.take('the version');
  if (parseNumber(versionLine.text) !== 3)
    throw errorAt(versionLine, `This is version ${versionLine.text}. Only version 3.0 is read.`);
  const type = reader.take('the data type');
  if (type.text.toLowerCase() !== 'farfield')
    throw errorAt(type, `The data type is "${type.text}". Only "Farfield" is read: export the source as that.`);
  const [[count], countLine] = take(1, 'the count of frequencies');
  checkedCount(count, countLine, 'frequencies');
  const position = positionUnlessZero(take(3, 'the position')[0]);
  const [zAxis, zLine] = take(3, 'the z axis');
  requireAxis(zAxis, [0, 0, 1], zLine);
  const [xAxis, xLine] = take(3, 'the x axis');
  requireAxis(xAxis, [1, 0, 0], xLine);

  const frequencies: number[] = [];
  while (frequencies.length < count) {
    for (const power of ['radiated', 'accepted', 'stimulated']) take(1, `the ${power} power`);
    const [[frequency], line] = take(1, 'a frequency');
    frequencies.push(checkedFrequency(frequency, line));
  }

  const patterns = frequencies.map((frequency) => {
    const [counts, start] = take(2, 'the counts of φ and θ');
    const [phis, thetas] = counts.map((value) => checkedCount(value, start, 'angles'));
    const points = reader.takeRows(phis * thetas).map((row) => {
      const [phi, theta, ...parts] = numbersOn(row, 6, 'φ, θ, and the real and imaginary parts of Eθ and Eφ');
      return { line: row.line, theta, phi, field: fieldFrom(parts) };
    });
    requireGrid(points, start, [thetas, phis]);
    return { place: { file: start.file, line: start.line }, frequency, position, points, inVolts: true };
  });
  requireEnd(reader);
  return patterns;
}
