import { InputError, quote } from './errors.js';
import { mayMarkThousands } from './text/numbers.js';

/** The empty unit is a pure number. Angles stay in degrees, and levels in dB or dBm. */
export type Unit = '' | 'Hz' | 's' | 'm' | 'H' | 'F' | 'Ω' | 'S' | 'V' | 'dB' | 'dBm' | 'deg';

const SPELLINGS: Record<Unit, RegExp> = {
  '': /^$/,
  Hz: /hz$/i,
  s: /s(ec)?$/i,
  m: /m$/i,
  H: /h$/i,
  // A lone "f" is the prefix femto.
  F: /F$|(?<=.)f$/,
  Ω: /(ohms?|[\u03a9\u2126]|R)$/i,
  S: /S$/,
  V: /v$/i,
  dB: /^db$/i,
  dBm: /^dbm$/i,
  deg: /^(deg(rees?)?|°)$/i,
};
const UNPREFIXED: readonly Unit[] = ['dB', 'dBm', 'deg'];

// Letter case decides only between milli and mega: nothing on a bench is measured in peta-units.
// prettier-ignore
const EXPONENTS = new Map(Object.entries({
  '': 0, f: -15, p: -12, P: -12, n: -9, N: -9, u: -6, U: -6, '\u00b5': -6, '\u03bc': -6, m: -3,
  k: 3, K: 3, M: 6, G: 9, g: 9, T: 12,
}));

const NUMBER = /^([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+))(?:[eEdD]([+-]?\d+))?\s*(.*)$/s;
/** The parts-list form, with the prefix as the decimal point: 3n3, 4k7, 2R2. */
const INFIX = /^([+-]?\d+)([fpPnNuU\u00b5\u03bcmkKMgGrR])(\d+)\s*(\D*)$/;
const LONGEST_QUANTITY = 100;

/** A quantity as engineers type it (`2.4 GHz`, `2.4G`, `2.4e9`, `3n3`, `3,5 nH`), in `unit` without a prefix. */
export function parseQuantity(typed: string | number, unit: Unit): number {
  const value = typeof typed === 'number' ? typed : parseText(typed.trim(), unit);
  if (!Number.isFinite(value)) throw new InputError(`${typed} is not a finite number.`);
  return value;
}

function parseText(text: string, unit: Unit): number {
  const match = text.length > LONGEST_QUANTITY ? null : NUMBER.exec(text.replace(INFIX, '$1.$3$2$4'));
  if (match === null) throw new InputError(`${quote(text)} is not ${describe(unit)}.`);
  const [, digits, power = '0', suffix] = match;
  if (mayMarkThousands(digits)) {
    const choices = `${digits.replace(',', '.')} or ${digits.replace(',', '')}`;
    throw new InputError(`The comma in "${text}" could mark decimals or thousands. Write ${choices}.`);
  }
  const exponent = exponentOf(suffix, unit);
  if (exponent === undefined) throw new InputError(`${quote(text)} is not ${describe(unit)}.`);
  // One decimal conversion, so that "2.4 GHz" and 2.4e9 are the same double.
  return Number(`${digits.replace(',', '.')}e${Number(power) + exponent}`);
}

function exponentOf(suffix: string, unit: Unit): number | undefined {
  const prefix = suffix.replace(SPELLINGS[unit], '').trim();
  if (prefix === '') return 0;
  if (UNPREFIXED.includes(unit)) return undefined;
  // Millihertz, megaseconds and megametres are slips of the shift key.
  if (unit === 'Hz' && prefix === 'm') return 6;
  if ((unit === 's' || unit === 'm') && prefix === 'M') return -3;
  if (unit === 'F' && prefix === 'F') return -15;
  if (unit === 'm' && /^c$/i.test(prefix)) return -2;
  return EXPONENTS.get(prefix);
}

function describe(unit: Unit): string {
  const examples: Record<Unit, string> = {
    '': 'a plain number',
    Hz: 'a frequency, such as 2.4 GHz',
    s: 'a time, such as 10 ms',
    m: 'a length, such as 1.6 mm',
    H: 'an inductance, such as 3.3 nH',
    F: 'a capacitance, such as 1.5 pF',
    Ω: 'a resistance, such as 50 ohm',
    S: 'a conductance, such as 20 mS',
    V: 'a voltage, such as 3.3 V',
    dB: 'a level in dB, such as -6 dB',
    dBm: 'a power in dBm, such as -10 dBm',
    deg: 'an angle, such as 180 deg',
  };
  return examples[unit];
}

const PREFIXES = ['f', 'p', 'n', 'µ', 'm', '', 'k', 'M', 'G', 'T'];

/** For people: `2.4 GHz`, to at most `digits` significant digits. */
export function formatQuantity(value: number, unit: Unit, digits: number = 5): string {
  const rounded = Number(value.toPrecision(digits));
  if (unit === '') return String(rounded);
  if (rounded === 0 || !Number.isFinite(rounded) || UNPREFIXED.includes(unit)) return `${rounded} ${unit}`;
  const step = Math.max(-5, Math.min(4, Math.floor(Math.log10(Math.abs(rounded)) / 3 + 1e-12)));
  return `${Number((rounded / 1000 ** step).toPrecision(digits))} ${PREFIXES[step + 5]}${unit}`;
}
