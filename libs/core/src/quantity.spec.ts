import { describe, expect, it } from 'vitest';
import { formatQuantity, parseQuantity } from './quantity.js';

describe('parseQuantity', () => {
  it.each([
    ['2.4 GHz', 'Hz', 2.4e9],
    ['2.4GHz', 'Hz', 2.4e9],
    ['2.4G', 'Hz', 2.4e9],
    ['2.4e9', 'Hz', 2.4e9],
    ['0.24D+10', 'Hz', 2.4e9],
    ['2G4', 'Hz', 2.4e9],
    ['700 mhz', 'Hz', 7e8],
    ['8N2', 'H', 8.2e-9],
    ['80 FF', 'F', 8e-14],
    ['3n3', 'H', 3.3e-9],
    ['3,5 nH', 'H', 3.5e-9],
    ['0,125 uH', 'H', 1.25e-7],
    ['1 µH', 'H', 1e-6],
    ['1 \u03bcH', 'H', 1e-6],
    ['50 \u2126', 'Ω', 50],
    ['80 fF', 'F', 8e-14],
    ['80f', 'F', 8e-14],
    ['1.5 pf', 'F', 1.5e-12],
    ['4k7', 'Ω', 4700],
    ['2R2', 'Ω', 2.2],
    ['50 Ohm', 'Ω', 50],
    ['5 mΩ', 'Ω', 0.005],
    ['1 MΩ', 'Ω', 1e6],
    ['10 ms', 's', 0.01],
    ['2 m', 'm', 2],
    ['1.6mm', 'm', 0.0016],
    ['-6 dB', 'dB', -6],
    ['180°', 'deg', 180],
  ] as const)('reads %s', (typed, unit, value) => {
    expect(parseQuantity(typed, unit)).toBe(value);
  });

  it.each([
    ['3 pF', 'H', /not an inductance/],
    ['1,575 GHz', 'Hz', /1\.575 or 1575/],
    ['-10 dBm', 'dB', /not a level/],
    ['1.2.3', '', /not a plain number/],
    ['', 'Hz', /not a frequency/],
    ['1e999', 'Hz', /finite/],
  ] as const)('refuses "%s"', (typed, unit, message) => {
    expect(() => parseQuantity(typed, unit)).toThrow(message);
  });
});

it('formats with the prefix of the rounded value', () => {
  expect(formatQuantity(999.9999e6, 'Hz')).toBe('1 GHz');
  expect(formatQuantity(-3.3e-9, 'H')).toBe('-3.3 nH');
  expect(formatQuantity(0, 's')).toBe('0 s');
});
