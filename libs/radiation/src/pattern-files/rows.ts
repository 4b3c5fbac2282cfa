import {
  checkLastNumber,
  errorAt,
  LINES_COMPARED,
  LOWEST_PLAUSIBLE_FREQUENCY,
  quote,
  scanPlainNumbers,
  wordsOf,
  type LineReader,
  type TextLine,
  type Warn,
} from '#lib/core';
import { complex, vector3, type Vector3 } from '#lib/numerics';
import type { FarField } from '../far-field.js';

/** Exactly `count` numbers. */
export function numbersOn(line: TextLine, count: number, meaning: string): number[] {
  const values = scanPlainNumbers(line.text) ?? wordsOf(line.text).map((word) => line.numbers.read(word, line));
  const bad = values.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) throw errorAt(line, `${quote(wordsOf(line.text)[bad])} is not a number. Expected here: ${meaning}.`);
  if (values.length !== count)
    throw errorAt(line, `The line has ${values.length} numbers instead of ${count}: ${meaning}.`);
  return values;
}

export function checkedCount(value: number, line: TextLine, meaning: string): number {
  if (Number.isInteger(value) && value >= 1) return value;
  throw errorAt(line, `The count of ${meaning} must be a whole number from 1 up.`);
}

export function checkedFrequency(value: number, line: TextLine): number {
  if (value >= LOWEST_PLAUSIBLE_FREQUENCY) return value;
  throw errorAt(line, `${quote(line.text)} is not a radio frequency in Hz.`);
}

/** From re and im of E_θ, then of E_φ. */
export function fieldFrom([a, b, c, d]: readonly number[]): FarField {
  return { theta: complex(a, b), phi: complex(c, d) };
}

export function positionUnlessZero([x, y, z]: readonly number[]): Vector3 | undefined {
  return x === 0 && y === 0 && z === 0 ? undefined : [x, y, z];
}

export function requireAxis([x, y, z]: readonly number[], axis: Vector3, line: TextLine): void {
  if (vector3.distance(vector3.unit([x, y, z]), axis) < 1e-6) return;
  throw errorAt(line, "The pattern is in turned axes, which are not read. Export it in the model's global axes.");
}

/** A file that is cut inside its last number still has all its rows. */
export function requireWholeEnding(text: string, lines: readonly TextLine[], warn?: Warn): void {
  if (/\s/.test(text.slice(-1))) return;
  const rows = lines.slice(-LINES_COMPARED).map((line) => wordsOf(line.text));
  const isLikeLast = (words: readonly string[]): boolean =>
    words.length === rows[rows.length - 1].length && /^[\d.+-]/.test(words[0]);
  const lastWords = rows.filter(isLikeLast).map((words) => words[words.length - 1]);
  if (lastWords.length === 0) return;
  checkLastNumber(lastWords, lines[lines.length - 1], warn);
}

export function requireEnd(reader: LineReader): void {
  const line = reader.peek();
  if (line !== undefined) throw errorAt(line, "The file goes on after the rows that its header's counts announce.");
}
