import { describe, expect, it } from 'vitest';
import { fuzz } from '../../../../test/support/damage.js';
import { networkFilesAmong, parseNetwork } from '../index.js';

function read(text: string, file = 'a.csv') {
  const warnings: string[] = [];
  return { ...parseNetwork(text, file, (warning) => warnings.push(warning)), warnings };
}
const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 5));

// Each has S11 = 0.5j at 2.4 GHz, and −0.1 at 2.5 GHz.
const ONE_PORTS = Object.entries({
  'PNA, real and imaginary':
    '!CSV A.01.01\n!Date: Friday, May 1\n\nBEGIN CH1_DATA\nFreq(Hz),S11(REAL),S11(IMAG)\n2400000000,0,0.5\n2500000000,-0.1,0\nEND\n',
  'PNA, as displayed':
    'BEGIN CH1_DATA\nFreq(Hz),S11 Log Mag(dB),S11 Phase(°),S11 SWR(U)\n2.4e9,-6.0206,90,3\n2.5e9,-20,180,1.2\nEND',
  'PNA, saved again by a spreadsheet':
    '"!CSV A.01.01";;\nBEGIN CH1_DATA;;\nFreq(Hz);S11(MAG);S11(DEG)\n2,40E+09;0,5;90\n2,50E+09;0,1;180\nEND;;\n;;\n',
  'R&S ZNB': '# Version 1.00\n#\nfreq[Hz];db:Trc1_S11;ang:Trc1_S11;\n2,4E9;-6,0206;90;\n2,5E9;-20;-180;\n',
  'R&S ZVA, with a memory trace':
    'freq;reTrc1_S11;imTrc1_S11;reMem2[Trc1]_S11;imMem2[Trc1]_S11;\n2400000000.0;0;0.5;1;1;\n2500000000.0;-0.1;0;1;1;\n',
  'Copper Mountain':
    '! Date: 01.05.2026\n! Stimulus(Hz), S11(dB), S11(deg)\n+2.4E+09, -6.0206, 90\n+2.5E+09, -20, 180\n',
  'headings above BEGIN': '! DATA Freq,S11 Real,S11 Imag\n! FREQ UNIT Hz\nBEGIN\n2.4e9,0,.5\n2.5e9,-.1,0\nEND\n',
  Anritsu: 'MS46122B\n!PARAMETER:,S11\nPNT,FREQ1.GHZ,LOGMAG1,PHASE1.DEG\n1,2.4,-6.0206,90\n2,2.5,-20,180\n',
  'LibreVNA, whose magnitude is in dB': 'Frequency,S11_Magnitude,S11_Phase,\n2.4e9,-6.0206,90,\n2.5e9,-20,180,\n',
  HFSS: '"Freq [GHz]","mag(S(1,1)) []","ang_rad(S(1,1)) [rad]"\n2.4,0.5,1.5707963\n2.5,0.1,3.1415927\n',
  'a title, tabs and mHz':
    'Frequency\tsweep\nFrequency\t1 GHz\n\nf (mHz)\tIm S11\tRe S11\n2400\t5D-1\t0\n2500\t0\t-1D-1\n',
  'thousands marks': 'Freq (Hz),|S11|,∠S11\n"2,400,000,000",0.5,90\n"2,500,000,000",0.1,180\n',
  'units in the cells': 'frequency;s11_re;s11_im\n2,4 GHz;0;0,5\n2500 MHz;-0,1;0\n',
  'a row of units': 'Frequency,S11,S11 Phase\n[MHz],dB,deg\n2400,-6.0206,90\n2500,-20,180\n',
  'R&S, with a renamed trace': 'freq[Hz];re:Ant_1_S11;im:Ant_1_S11;\n2.4e9;0;0.5;\n2.5e9;-0.1;0;\n',
  'titles that read like headings':
    'S11 vs frequency\n! Frequency, S11 and more\nf (GHz),S11 (dB),Phase (º)\n# frequency domain data\n2.4,-6.0206,90\n2.5,-20,180\n',
  'a variation of HFSS': `"Freq [GHz]","dB(St(Port1,Port1)) [] - L='5mm'","cang_deg(St(Port1,Port1)) [deg] - L='5mm'"\n2.4,-6.0206,90\n2.5,-20,180\n`,
  'blanks before units': 'Freq (GHz)  S11 (dB)  S11 (deg)\n2.4 -6.0206 90\n2.5 -20 180\n',
  'a phase, and the same unwrapped':
    'Frequency,S11_Magnitude,S11_Unwrapped Phase,S11_Phase\n2.4e9,-6.0206,450,90\n2.5e9,-20,540,180\n',
  blanks: '% freq/MHz reS11 imS11\n 2400  0  0.5\n 2500 -0.1  0\n',
});
const TWO_PORT =
  'Freq(Hz),S21(REAL),S21(IMAG),S11(REAL),S11(IMAG),S22(REAL),S22(IMAG),S12(REAL),S12(IMAG)\n1e9,.21,0,.11,0,.22,0,.12,0\n';
const HEADINGS = 'Freq(Hz),S11(REAL),S11(IMAG)\n';

describe('reading CSV', () => {
  it.each(ONE_PORTS)('takes %s', (_, text) => {
    const { frequencies, s, warnings } = read(text);
    expect([frequencies, warnings]).toEqual([[2.4e9, 2.5e9], []]);
    expect(s.flatMap(({ data }) => [...data])).toEqual(near(0, 0.5, -0.1, 0));
  });

  it('places each entry by its heading', () => {
    expect([...read(TWO_PORT).s[0].data]).toEqual([0.11, 0, 0.12, 0, 0.21, 0, 0.22, 0]);
  });

  it('takes a reference that is stated above the headings, and keeps those lines', () => {
    const { references, comments } = read(`! Z0 (ohm): 75\n${HEADINGS}1e9,0,0\n`);
    expect([references[0][0].re, comments]).toEqual([75, ['Z0 (ohm): 75']]);
  });

  it.each([
    `! Z0: 7.500000E+01\n${HEADINGS}1e9,0,0\n`,
    `Reference impedance,0.075 kohm\n${HEADINGS}1e9,0,0\n`,
    'f (GHz),S11 re,S11 im,Ref.Imp. [Re],Ref.Imp. [Im]\n1,0,0,75,0\n',
  ])('takes 75 Ω from %j', (text) => {
    expect(read(text)).toMatchObject({ references: [[{ re: 75, im: 0 }]], warnings: [] });
  });

  it('tells the format by its content under another name', () => {
    expect(read(`${HEADINGS}1e9,0.5,0\n`, 'a.txt').s).toEqual(read('! a, b\n# GHz S RI R 50\n1 0.5 0\n', 'a.csv').s);
  });

  it.each([
    ['S12: not in the file', TWO_PORT.replace(',S12(REAL),S12(IMAG)', '').replace(',.12,0', '')],
    ["The analyser's port 2 is read as port 1", 'Freq(Hz),S22(REAL),S22(IMAG)\n1e9,0,0\n'],
    ['the data is read as S11', 'Frequency,Re,Im\n1e9,0,0\n'],
    ['is read as linear', 'Frequency,S11_Magnitude,S11_Phase\n1e9,0.3,80\n'],
    ['Are these impedances', `${HEADINGS}1e9,48,-3\n`],
    ['return losses with the opposite sign', 'Freq(Hz),S11(DB),S11(DEG)\n1e9,12,30\n'],
    ['The reference is taken to be 50 Ω', `! transformer, Z0 = 35 ohm\n${HEADINGS}1e9,0,0\n`],
    ['"S21 delay" is not understood', 'Freq(Hz),S11 re,S11 im,S21 delay\n1e9,0,0,1\n'],
    ['The highest frequency is 1000000 THz', 'Freq(GHz),S11 re,S11 im\n1e9,0,0\n'],
    ['may be cut off', `${HEADINGS}1e9,0.25,0.2`],
  ])('warns: %s', (warning, text) => {
    expect(read(text).warnings).toEqual([expect.stringContaining(warning)]);
  });

  it.each([
    [':1: "S11 Log Mag(dB)" lacks its phase', 'Freq(Hz),S11 Log Mag(dB)\n1e9,-3\n'],
    [':2: No heading names an S-parameter', '"# Trace 1"\nFrequency, Formatted Data, Formatted Data\n1e9,0,0\n'],
    [':1: No heading names an S-parameter', 'Freq(Hz),S11 Impedance Real,S11 Impedance Imag\n1e9,0.9,0\n'],
    [': There is no Touchstone option line, and no line of CSV headings', '1e9,0,0\n2e9,0,0\n'],
    [':1: This 2-port data lacks S22', 'Freq(Hz),S11 re,S11 im,S21 re,S21 im\n1e9,0,0,0,0\n'],
    [':1: "Freq" names no unit', 'Freq,S11 re,S11 im\n2400,0,0\n'],
    [':1: "S11 phase" could be in degrees or in radians', 'Freq(Hz),S11 dB,S11 phase\n1e9,-3,1.5\n'],
    [':1: "Sdd11(REAL)" is mixed-mode', 'Freq(Hz),Sdd11(REAL),Sdd11(IMAG)\n1e9,0,0\n'],
    [':1: "S11 re" and "re:Trc2_S11", in columns 2 and 4', 'Freq(Hz),S11 re,S11 im,re:Trc2_S11\n1e9,0,0,1\n'],
    [':2: The comma in "2,400"', 'Freq(MHz);S11 re;S11 im\n2,400;0;0\n'],
    [':2: The row has 5 cells under 3 headings. A decimal comma', `${HEADINGS}1e9,0,5,0,5\n`],
    [':3: Frequencies must rise, but 1 GHz is repeated', `${HEADINGS}1.00E+09,0,0\n1.00E+09,0,0\n`],
    [':2: This point holds an infinite value', `${HEADINGS}1e9,9.91E37,0\n`],
    [':2: "#N/A" under "Freq(Hz)"', `${HEADINGS}#N/A,0,0\n2e9,0,0\n`],
    [':2: "145.779.162" has thousands marks', 'Freq(Hz);S11(MAG);S11(DEG)\n1500000000;0.563880;145.779.162\n'],
    [':1: "S11 (deg)" lacks its magnitude', 'Freq(Hz),|S11|^2,S11 (deg)\n1e9,0.25,10\n'],
    [':1: "S11 mag" is nowhere negative', 'Freq(Hz),S11 mag,S11 deg,S21 mag,S21 deg\n1e9,0.1,0,-20,0\n'],
    [':1: The stated references differ', 'f (GHz),S11 re,S11 im,Z0\n1,0,0,75\n2,0,0,73\n'],
    [':2: An empty cell under "S11(REAL)"', `${HEADINGS}1e9,,0\n`],
    [':3: The table has a BEGIN but no END', `BEGIN CH1_DATA\n${HEADINGS}1e9,0,0\n`],
    [
      ':6: The headings come again',
      `BEGIN CH1_DATA\n${HEADINGS}1e9,0,0\nEND\nBEGIN CH2_DATA\n${HEADINGS}2e9,0,0\nEND\n`,
    ],
    [':2: The traces have different frequencies', 'Freq,S11 re,Freq,S11 im\n1e9,0,2e9,0\n'],
  ])('refuses with a.csv%s', (message, text) => {
    expect(() => read(text)).toThrow(`a.csv${message}`);
  });

  it('answers damage with an input error or with finite data', () => {
    const samples = [TWO_PORT, ...ONE_PORTS.map(([, text]) => text)];
    fuzz(samples, ['S21', 'S0', 'END\n', 'Hz', '(dB)'], (text) => {
      const { frequencies, s } = read(text);
      return [...frequencies, ...s.flatMap(({ data }) => [...data])];
    });
  });
});

it("takes a folder's CSV files only where it has no Touchstone", () => {
  expect(networkFilesAmong(['b.CSV', 'a.csv', '._a.csv', 'notes.txt'])).toEqual(['a.csv', 'b.CSV']);
  expect(networkFilesAmong(['a.csv', 'a.S2P'])).toEqual(['a.S2P']);
});
