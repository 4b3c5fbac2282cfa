import { LineReader, quote, scanPlainNumbers, wordsOf, type TextLine } from '#lib/core';
import type { Vector3 } from '#lib/numerics';

/** Walks a mesh file's lines as keywords and numbers. */
export class WordReader extends LineReader {
  get done(): boolean {
    return this.peek() === undefined;
  }

  /** The next line's first word, in lower case. */
  keyword(expected: string): string {
    return keywordOn(this.take(expected));
  }

  /** The next line, which holds `least` numbers or more. */
  numbers(expected: string, least: number): number[] {
    const line = this.take(expected);
    const numbers = this.numbersIn(line.text, line);
    if (numbers.length < least) throw this.error(`Expected ${expected}, but found ${quote(line.text)}.`);
    return numbers;
  }

  /** The coordinates after the keyword of the line taken last. */
  pointOn(line: TextLine): Vector3 {
    const numbers = this.numbersIn(line.text.replace(/^\S+/, ''), line);
    if (numbers.length !== 3) throw this.error(`A vertex has three coordinates, not ${numbers.length}.`);
    return [numbers[0], numbers[1], numbers[2]];
  }

  expect(keyword: string): void {
    const line = this.take(keyword);
    if (keywordOn(line) !== keyword.toLowerCase())
      throw this.error(`Expected ${keyword}, but found ${quote(line.text)}. Check the counts above it.`);
  }

  private numbersIn(text: string, line: TextLine): number[] {
    const numbers = scanPlainNumbers(text) ?? wordsOf(text).map((word) => line.numbers.read(word, line));
    const bad = numbers.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0) throw this.error(`${quote(wordsOf(text)[bad])} is not a number.`);
    return numbers;
  }
}

export function keywordOn({ text }: TextLine): string {
  return text.split(/\s/, 1)[0].toLowerCase();
}
