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

/**
 * The numbers of a line in the usual notation, or undefined if it holds anything else. It gives the same doubles as
 * splitting the line and calling Number, without making a string of each word, which is most of a large file's cost.
 */
export function scanPlainNumbers(text: string): number[] | undefined {
  const numbers: number[] = [];
  const { length } = text;
  for (let at = 0; at < length; at++) {
    const start = at;
    let code = text.charCodeAt(at);
    if (code === SPACE || code === TAB) continue;
    const sign = code === MINUS ? -1 : 1;
    if (code === MINUS || code === PLUS) at++;

    let significand = 0;
    let digits = 0;
    let pointAt = -1;
    for (; at < length; at++) {
      code = text.charCodeAt(at);
      if (code >= ZERO && code <= NINE) {
        significand = 10 * significand + (code - ZERO);
        digits++;
      } else if (code === POINT && pointAt < 0) pointAt = digits;
      else break;
    }
    if (digits === 0) return undefined;

    let power = pointAt < 0 ? 0 : pointAt - digits;
    if (code === SMALL_E || code === CAPITAL_E) {
      code = ++at < length ? text.charCodeAt(at) : SPACE;
      const powerSign = code === MINUS ? -1 : 1;
      if (code === MINUS || code === PLUS) at++;
      const firstDigit = at;
      let written = 0;
      for (; at < length && (code = text.charCodeAt(at)) >= ZERO && code <= NINE; at++)
        written = 10 * written + (code - ZERO);
      if (at === firstDigit) return undefined;
      power += powerSign * written;
    }
    if (at < length && code !== SPACE && code !== TAB) return undefined;

    // One operation on two exact doubles rounds correctly (Clinger, 1990).
    if (significand > Number.MAX_SAFE_INTEGER || Math.abs(power) >= POWERS_OF_TEN.length) {
      numbers.push(Number.parseFloat(text.slice(start, at)));
    } else {
      numbers.push(sign * (power < 0 ? significand / POWERS_OF_TEN[-power] : significand * POWERS_OF_TEN[power]));
    }
  }
  return numbers;
}
