import { atPlace, InputError, quote, type Place, type Warn } from '../errors.js';

/** How many lines from a file's end `checkLastNumber` can use. */
export const LINES_COMPARED = 20;
/** With fewer lines or digits, a short number is as likely typed as cut. */
const ENOUGH_EVIDENCE = { lines: 3, digits: 4 };

/**
 * For a file with no line end after its last number. One that is cut inside that number still parses, and 1.5e-03
 * becomes 1.5. `lastWords` end with it, and those from the lines above show how long it should be.
 */
export function checkLastNumber(lastWords: readonly string[], { file, line }: Place, warn?: Warn): void {
  const last = lastWords[lastWords.length - 1];
  const tailLength = (word: string): number => word.replace(/^[+-]?\d*[.,]?/, '').length;
  const earlier = lastWords.slice(0, -1);
  const lengths = earlier.map(tailLength);
  const isFixedWidth = lengths.length >= ENOUGH_EVIDENCE.lines && lengths[0] > 0 && new Set(lengths).size === 1;
  if (isFixedWidth && tailLength(last) >= lengths[0]) return;
  const hasExponent = (word: string): boolean => /[ed][+-]?\d+$/i.test(word);
  const lostExponent = earlier.length >= ENOUGH_EVIDENCE.lines && earlier.every(hasExponent) && !hasExponent(last);
  const advice = 'If that number is whole, add a line end after it.';
  if (lostExponent || (isFixedWidth && lengths[0] >= ENOUGH_EVIDENCE.digits)) {
    throw new InputError(
      `The file is cut off: it stops at ${quote(last)}, which is shorter than the numbers above. ${advice}`,
      { file, line },
    );
  }
  warn?.(atPlace({ file, line }, `The file stops at ${quote(last)} with no line end, so it may be cut off. ${advice}`));
}
