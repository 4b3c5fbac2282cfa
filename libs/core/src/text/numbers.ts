import { InputError, quote, type Place } from '../errors.js';

const NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)([ed][+-]?\d+)?$/i;
const MAYBE_THOUSANDS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

/** NaN unless the word is a number, with a decimal point or comma and an E or Fortran D exponent. */
export function parseNumber(word: string): number {
  return NUMBER.test(word) ? Number(word.replace(',', '.').replace(/d/i, 'e')) : NaN;
}

/** `1,575` may be either of two numbers. */
export function mayMarkThousands(word: string): boolean {
  return word.includes(',') && MAYBE_THOUSANDS.test(word);
}

/** How programs write zero in dB. */
export function isMinusInfinity(word: string): boolean {
  return /^-(inf(inity)?|∞)$/i.test(word);
}

export function wordsOf(text: string): string[] {
  return text.match(/[^\s;]+/g) ?? [];
}

/** value × 10^exponent by moving the decimal point, so that 2.4 GHz and 2.4e9 Hz are the same double. */
export function shiftDecimal(value: number, exponent: number): number {
  if (exponent === 0) return value;
  const [digits, power] = value.toExponential().split('e');
  return Number(`${digits}e${Number(power) + exponent}`);
}

/** Reads the numbers of one file. Its data, `words`, is looked through once a comma turns up. */
export class NumberReader {
  private decimalComma: boolean | undefined;

  constructor(private readonly words: () => Iterable<string>) {}

  /** NaN for all but a finite number. A comma whose meaning the file leaves open is an InputError. */
  read(word: string, { file, line }: Place): number {
    const value = parseNumber(word);
    if (/\d,[-+.\d]/.test(word) && (Number.isNaN(value) || !this.usesDecimalComma())) {
      throw new InputError(
        `The comma in ${quote(word)} is not clearly a decimal comma. Write numbers with a decimal point and no ` +
          'thousands marks, and keep them apart.',
        { file, line },
      );
    }
    return Number.isFinite(value) ? value : NaN;
  }

  /** More numbers must have a comma that cannot mark thousands than have a point, and no point may mark thousands. */
  private usesDecimalComma(): boolean {
    if (this.decimalComma !== undefined) return this.decimalComma;
    let lead = 0;
    for (const word of this.words()) {
      if (!NUMBER.test(word)) continue;
      if (word.includes('.')) lead -= MAYBE_THOUSANDS.test(word) ? Infinity : 1;
      else if (word.includes(',') && !MAYBE_THOUSANDS.test(word)) lead++;
    }
    return (this.decimalComma = lead > 0);
  }
}
