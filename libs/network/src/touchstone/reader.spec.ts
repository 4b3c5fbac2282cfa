import { describe, expect, it } from 'vitest';
import { InputError } from '#lib/core';
import { complex } from '#lib/numerics';
import { fuzz } from '../../../../test/support/damage.js';
import { parseTouchstone } from './reader.js';

const OPTIONS = '# GHz S RI R 50\n';
const TWO_PORT = '1 .1 .2 .3 .4 .5 .6 .7 .8\n2 .1 .2 .3 .4 .5 .6 .7 .8\n';
const VERSION_2 = `[Version] 2.0\n${OPTIONS}[Number of Ports] 2\n[Two-Port Data Order] 12_21\n[Number of Frequencies] 2\n`;
const FIXED_WIDTH = [1, 2, 3, 4].map((frequency) => `${frequency} 1.2500e-01 2.5000e-03`).join('\n');

function read(text: string, file = 'a.s1p') {
  const warnings: string[] = [];
  return { ...parseTouchstone(text, file, (warning) => warnings.push(warning)), warnings };
}

describe('reading Touchstone', () => {
  it.each([
    ['decimal commas', '# GHz S RI R 50,0\n2,4 0,25 -5,0E-1\n'],
    ['semicolons', `${OPTIONS}2,4;0,25;-0,5\n`],
    ['D exponents', `${OPTIONS}0.24D+01 2.5d-1 -5D-01\n`],
    ['a unit that touches the #, in any order and case', '#mhz r 50 ri\n2400 .25 -.5\n'],
    ['a reference with its unit', '# GHz S RI R=50Ω\n2.4 .25 -.5\n'],
    ['mHz for MHz, and empty rows', '# mHz S RI R 50 Ohm\n;;\n2400 .25 -.5\n;;\n'],
    ['CR line ends and Ctrl-Z', '# GHz S RI R 50\r2.4\t0.25\t-0.5\r\x1a'],
  ])('takes %s', (_, text) => {
    const { frequencies, s, references, warnings } = read(text);
    expect([frequencies, s[0].get(0, 0), references[0], warnings]).toEqual([
      [2.4e9],
      complex(0.25, -0.5),
      [complex(50)],
      [],
    ]);
  });

  it('reads -inf dB as zero', () => {
    expect(read('# DB\n1 -inf 0\n').s[0].get(0, 0)).toEqual(complex(0));
  });

  it('undoes the normalisation of version 1 G-parameters', () => {
    // 100 Ω in series.
    const { s } = read('# G RI R 50\n1 0 0 1 0 -1 0 2 0\n', 'a.s2p');
    expect([...s[0].data]).toEqual([0.5, 0, 0.5, 0, 0.5, 0, 0.5, 0].map((value) => expect.closeTo(value, 14)));
  });

  it('reads a .s2p that holds one port as one port, although three of its lines hold nine numbers', () => {
    const { ports, frequencies, warnings } = read(`${OPTIONS}1 .1 .2\n2 .1 .2\n3 .1 .2\n`, 'a.s2p');
    expect([ports, frequencies.length]).toEqual([1, 3]);
    expect(warnings).toEqual([expect.stringContaining('a.s2p:2: The name says 2-port, but the data is 1-port')]);
  });

  it('takes the port count from the data when the name has none', () => {
    expect(read(OPTIONS + TWO_PORT, 'export.txt').s[0].get(1, 0)).toEqual(complex(0.3, 0.4));
  });

  it('moves the noise reflection from the option line to [Reference]', () => {
    const text = `${VERSION_2}[Number of Noise Frequencies] 1\n[Reference] 75 50\n[Network Data]\n${TWO_PORT}[Noise Data]\n1 2 .5 0 9\n`;
    expect(read(text).noise![0].optimumReflection.re).toBeCloseTo(1 / 3, 14);
  });

  it.each([
    ['a falling frequency', 'a.s1p', `${OPTIONS}2 0 0\n1 0 0\n`, ':3: Frequencies must rise, but 1 GHz follows 2 GHz'],
    ['a fall that is not noise data', 'a.s2p', OPTIONS + TWO_PORT + TWO_PORT, ':4: Frequencies must rise'],
    ['a repeated frequency', 'a.s1p', `${OPTIONS}1 0 0\n1 0 0\n`, ':3: Frequencies must rise, but 1 GHz is repeated'],
    ['a cut inside a point', 'a.s2p', `${OPTIONS}${TWO_PORT}3 .1 .2 .3 .4`, ':4: The data ends after 5 numbers'],
    ['a cut inside a number', 'a.s1p', OPTIONS + FIXED_WIDTH.slice(0, -4), ':5: The file is cut off'],
    [
      'a cut between points',
      'a.ts',
      `${VERSION_2}[Network Data]\n${TWO_PORT.slice(0, 26)}`,
      ':5: [Number of Frequencies] is 2',
    ],
    ['a lost number', 'a.s2p', `${OPTIONS}0 .1 .2 .3 .4 .5 .6 .7\n${TWO_PORT}`, ':2: This point has 8 numbers'],
    ['more ports than the name', 'a.s1p', OPTIONS + TWO_PORT, ':2: The name says 1-port, but the data is 2-port'],
    ['no option line', 'a.s1p', '1 0 0\n', ':1: "1 0 0" comes before any option line'],
    ['an unknown unit', 'a.s1p', '# THz S RI\n1 0 0\n', ':1: "THz" does not belong'],
    ['two units', 'a.s1p', '# GHz MHz\n1 0 0\n', ':1: "MHz" does not belong'],
    ['a complex R', 'a.s1p', '# R (50+50j)\n1 0 0\n', ':1: A reference must be a real resistance'],
    ['a comma that may mark thousands', 'a.s1p', `${OPTIONS}1,000 0 0\n`, ':2: The comma in "1,000"'],
    ['a point that may mark thousands', 'a.s1p', `${OPTIONS}1.000 0,5 0,5\n`, ':2: The comma in "0,5"'],
    ['an end of zero bytes', 'a.s1p', `${OPTIONS}1 0 0\n\0\0\0`, ':3: There are zero bytes'],
    ['a damaged first point', 'a.s1p', `${OPTIONS}l 0 0\n2 0 0\n`, ':2: "l" is not a number'],
    ['commas between numbers', 'a.s1p', `${OPTIONS}1,0.5,0.5\n`, ':2: The comma in'],
    ['a hexadecimal number', 'a.s1p', `${OPTIONS}1 0x1 0\n`, ':2: "0x1" is not a number'],
    ["an analyser's NaN", 'a.s1p', `${OPTIONS}1 9.91E37 0\n`, ':2: This point holds an infinite value'],
    ['dB under an MA heading', 'a.s1p', '# GHz\n1 -12 40\n', ':2: A magnitude is negative'],
    [
      'mixed-mode data',
      'a.ts',
      `${VERSION_2}[Mixed-Mode Order] D1,2 C1,2\n[Network Data]\n${TWO_PORT}`,
      ':6: This is mixed-mode',
    ],
    ['H for one port', 'a.s1p', '# H\n1 0 0\n', ':1: H-parameters are for two-ports'],
    ['too few references', 'a.ts', `${VERSION_2}[Reference] 50\n[Network Data]\n${TWO_PORT}`, ':6: [Reference] needs'],
    ['a lost port impedance', 'a.s1p', '#\n1 0 0\n! Port Impedance 40 0\n2 0 0\n', ':4: This point lacks'],
    ['no data', 'a.s1p', OPTIONS, ':1: The file holds no network data'],
  ])('refuses %s', (_, file, text, message) => {
    expect(() => read(text, file)).toThrow(file + message);
  });

  it.each([
    ['a last number that cannot be checked', `${OPTIONS}1 0 0.5`, 'may be cut off', 50],
    ['a title', `2.4 GHz patch\n${OPTIONS}1 0 0\n`, ':1: "2.4 GHz patch" is no data', 50],
    ['a title behind #', `# Measured on Monday\n${OPTIONS}1 0 0\n`, ':1: "# Measured on Monday" is no data', 50],
    ['headings', `${OPTIONS}freq re im\n1 0 0\n`, ':2: "freq re im" is no data', 50],
    ['mixed-mode names in a comment', `! freq ReSdd11 ImSdd11\n${OPTIONS}1 0 0\n`, 'mixed-mode', 50],
    ['raw HFSS data without impedances', '!Data is not renormalized\n# GHz\n1 0 0\n', '50 Ω is assumed', 50],
    ['impedances beside R', `${OPTIONS}1 0 0\n! Port Impedance 40 0\n`, 'The stated one is used', 50],
    [
      'R beside raw data',
      `!Data is not renormalized\n${OPTIONS}1 0 0\n! Port Impedance 40 0\n`,
      'comments are used',
      40,
    ],
  ])('warns of %s', (_, text, warning, resistance) => {
    const { warnings, references } = read(text);
    expect([warnings, references]).toEqual([[expect.stringContaining(warning)], [[complex(resistance)]]]);
  });

  it('takes the diagonal of a terminal impedance matrix', () => {
    const { references } = read(`#\n${TWO_PORT.slice(0, 26)}! Port Impedance40 1 0 0\n! 0 0 60 2\n`, 'a.s2p');
    expect(references).toEqual([[complex(40, 1), complex(60, 2)]]);
  });

  it('gives a wrong number silently for no cut of a file', () => {
    const text = `${OPTIONS}${FIXED_WIDTH}\n`;
    let accepted = 0;
    for (let length = 0; length <= text.length; length++) {
      try {
        const { s, warnings } = read(text.slice(0, length));
        if (warnings.length > 0) continue;
        expect(s.at(-1)!.get(0, 0)).toEqual(complex(0.125, 0.0025));
        accepted++;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
    expect(accepted).toBe(5);
  });

  it('answers damage with an input error or with finite data', () => {
    const whole = `${VERSION_2}[Reference] 50 75\n[Network Data]\n${TWO_PORT}[End]\n`;
    const words = [' Z ', '! Port Impedance 1', '[Noise Data]', '[Matrix Format] Lower'];
    fuzz([whole, OPTIONS + TWO_PORT], words, (text) => read(text, 'a.s2p').s.flatMap(({ data }) => [...data]));
  });
});
