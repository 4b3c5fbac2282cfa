const TAB = 0x09;
const SPACE = 0x20;
const PLUS = 0x2b;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const NINE = 0x39;
const CAPITAL_E = 0x45;
const SMALL_E = 0x65;

/** All that a double holds exactly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

const encoder = new TextEncoder();
/** A line's bytes, which are quicker to walk than a piece of a long string. */
let buffer = new Uint8Array(1024);

/**
 * The numbers of a line in the usual notation, or undefined if it holds anything else. It gives the same doubles as
 * splitting the line and calling Number, without making a string of each word, which is most of a large file's cost.
 */
export function scanPlainNumbers(text: string): number[] | undefined {
  const { length } = text;
  if (buffer.length <= length) buffer = new Uint8Array(2 * length);
  const bytes = buffer;
  if (encoder.encodeInto(text, bytes).written !== length) return undefined;
  // A space ends the last number too.
  bytes[length] = SPACE;
  const numbers: number[] = [];
  for (let at = 0; at < length; at++) {
    const start = at;
    let code = bytes[at];
    if (code === SPACE || code === TAB) continue;
    const isNegative = code === MINUS;
    if (isNegative || code === PLUS) code = bytes[++at];

    let significand = 0;
    let power = 0;
    const first = at;
    for (; code >= ZERO && code <= NINE; code = bytes[++at]) significand = 10 * significand + (code - ZERO);
    const whole = at - first;
    if (code === POINT) {
      for (code = bytes[++at]; code >= ZERO && code <= NINE; code = bytes[++at], power--)
        significand = 10 * significand + (code - ZERO);
    }
    if (whole === 0 && power === 0) return undefined;

    if (code === SMALL_E || code === CAPITAL_E) {
      code = bytes[++at];
      const isFraction = code === MINUS;
      if (isFraction || code === PLUS) code = bytes[++at];
      if (code < ZERO || code > NINE) return undefined;
      let written = 0;
      for (; code >= ZERO && code <= NINE; code = bytes[++at]) written = 10 * written + (code - ZERO);
      power += isFraction ? -written : written;
    }
    if (code !== SPACE && code !== TAB) return undefined;

    // One operation on two exact doubles rounds correctly (Clinger, 1990).
    if (significand > Number.MAX_SAFE_INTEGER || Math.abs(power) >= POWERS_OF_TEN.length) {
      numbers.push(Number.parseFloat(text.slice(start, at)));
    } else {
      const size = power < 0 ? significand / POWERS_OF_TEN[-power] : significand * POWERS_OF_TEN[power];
      numbers.push(isNegative ? -size : size);
    }
  }
  return numbers;
}
