import { describe, expect, it } from 'vitest';
import { magnitude, phase, type Complex } from '#lib/numerics';
import { fuzz } from '../../../../test/support/damage.js';
import { choosePattern, foldPattern, parsePatternFile } from '../index.js';

const parse = (text: string, file = 'f.csv') => parsePatternFile(text, file);
const firstField = (text: string, file?: string) => parse(text, file)[0].points[0].field!;
const inPolar = (value: Complex) => [magnitude(value), (phase(value) * 180) / Math.PI];
const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 3));

describe('CSV', () => {
  // Each holds 2 V at 90° and 0.5 V at 0°, toward θ = 30°, φ = 60°.
  it.each([
    'theta (deg),phi (deg),re rEtheta (V),im rEtheta (V),re rEphi (V),im rEphi (V)\n30,60,0,2,0.5,0',
    '"Phi [deg]","Theta [deg]","re(rETheta) [mV]","im(rETheta) [V]","re(rEPhi) [mV]","im(rEPhi) [uV]"\n60,30,0,2,500,0',
    'Theta[deg],Phi[deg],mag(rETheta)[V],ang_deg(rETheta)[deg],mag(rEPhi)[V],ang_rad(rEPhi)[rad]\n30,60,2,90,0.5,0',
    'Range 2\n\nθ [°];φ [°];|Eθ| [V];Phase Eθ [°];|Eφ| [V];Phase Eφ [°];\n30;60;2,0;90;0,5;0;\n;;;;;;\n',
    'theta_rad\tphi_rad\tEtheta_re\tEtheta_im\tEphi_re\tEphi_im\n0.5235988\t1.0471976\t0\t2\t0.5\t0',
    '# theta,phi,Etheta_dB,Etheta_phase,Ephi_dB,Ephi_phase\n30,60,6.0206,90,-6.0206,0',
    'Theta,Phi,Gain Theta (linear),Phase Theta (deg),Gain Phi (linear),Phase Phi (deg)\n30,60,4,90,0.25,0',
    'Theta,Phi,Gain Theta (dBi),Phase Theta (deg),Gain Phi (dBi),Phase Phi (deg)\n30,60,6.0206,90,-6.0206,0',
  ])('reads %j', (text) => {
    const [{ theta, phi, field }] = parse(text)[0].points;
    expect([theta, phi, ...inPolar(field!.theta), ...inPolar(field!.phi)]).toEqual(near(30, 60, 2, 90, 0.5, 0));
  });

  const FIELDS = 're Etheta,im Etheta,re Ephi,im Ephi';
  it.each([
    [`theta,phi,${FIELDS}\n1.5,3,1,1,1,1`, /f.csv:1: "theta" could be in degrees or in radians/],
    [`theta,phi,${FIELDS}\n10,0,1,1,1,1\n\n20,0,1,x,1,1`, /f.csv:4: "x" under "im Etheta" is not a number/],
    [`title\ntheta,phi,${FIELDS}\n10,0,1,,1,1`, /f.csv:3: An empty cell/],
    [`theta,phi,${FIELDS}\n10,0,1,1,1,1\n20,0,1,1`, /f.csv:3: .* cut short/],
    [`theta,phi,${FIELDS}\n10,0,1,5,1,1,1`, /f.csv:2: .* decimal comma/],
    [`theta,phi,freq,${FIELDS}\n10,0,2400,1,1,1,1`, /f.csv:2: 2400 is not a radio frequency/],
    [`theta,phi,${FIELDS},real Ephi\n10,0,1,1,1,1,1`, /"re Ephi" and "real Ephi" mean the same/],
    ['theta,phi,mag Etheta,phase Etheta\n10,0,-3,90', /f.csv:2: .* If it is in dB/],
    ['theta,phi,gain theta,phase theta\n10,0,3,90', /could be in dB or not/],
    ['theta,phi,mag Etheta (W),phase Etheta\n10,0,3,90', undefined],
    [
      'theta,phi,Etheta (dBm),phase Etheta,mag Ephi (V),phase Ephi\n10,0,3,90,3,90',
      /Etheta is in dBm, but Ephi is in V/,
    ],
    ['Azimuth (deg),Elevation (deg),Gain (dBi)\n0,0,1', /f.csv:1: Azimuth and elevation are not read/],
    ['10,0,1,1,1,1\n20,0,1,1,1,1', /no line has CSV headings/],
    [`theta,phi,${FIELDS}\n`, /No rows/],
    [' \n', /empty/],
  ])('gives no field for %j', (text, message) => {
    if (message) expect(() => parse(text)).toThrow(message);
    else expect(() => foldPattern(parse(text)[0])).toThrow(/lacks the phase.*Not understood: "mag Etheta \(W\)"/);
  });

  it('does not take ten times the logarithm of a field for its level', () => {
    const [pattern] = parse('theta,phi,dB10(rETheta),phase Etheta,dB10(rEPhi),phase Ephi\n10,0,3,90,3,90');
    expect(pattern.whyNoField).toContain('Not understood: "dB10(rETheta)"');
  });

  it('tells ports and frequencies apart, and makes the user choose', () => {
    const rows = ['A,900', 'B,900', 'A,1800', 'B,1800'].map((start, index) => `${start},10,0,${index},0,0,0`);
    const patterns = parse(`port,f (MHz),theta,phi,${FIELDS}\n${rows.join('\n')}`);
    expect(choosePattern(patterns, { name: 'A', frequency: 1.8e9 }).points[0].field!.theta.re).toBe(2);
    expect(() => choosePattern(patterns)).toThrow(/2 frequencies: 900 MHz, 1.8 GHz. Choose one with --frequency/);
    expect(() => choosePattern(patterns, { frequency: 9e8 })).toThrow(/2 patterns: A, B. Choose one with --select/);
    expect(() => choosePattern(patterns, { frequency: 9.01e8 })).toThrow(/no pattern at 901 MHz/);
    expect(() => choosePattern(patterns, { name: 'C' })).toThrow(/no pattern named "C"/);
  });
});

describe('CST ASCII', () => {
  const table = (total: string, unit: string, [a, b]: string[], row: string, angles = 'Theta [deg.]  Phi   [deg.]') =>
    `${angles}  Abs(${total})[${unit}]  Abs(${a})[${unit}]  Phase(${a})[deg.]  Abs(${b})[${unit}]  Phase(${b})[deg.]  Ax.Ratio[dB ]\n-----\n${row}\n`;
  const SPHERICAL = ['Theta', 'Phi  '];

  it.each([
    ['Dir.', '      ', '25 9 10 16 20', 'directivity'],
    ['Grlz', 'dB    ', '13.979 9.5424 10 12.0412 20', 'realised gain'],
    ['Gain', '', '25 9 10 16 20', 'gain'],
    ['P   ', 'W/m2', '25 9 10 16 20', undefined],
    ['E   ', 'V/m', '5 3 10 4 20', undefined],
    ['E   ', 'dB(V/m)', '13.979 9.5424 10 12.0412 20', undefined],
  ])('takes amplitudes from Abs(%s)[%s]', (total, unit, values, gainKind) => {
    const [pattern] = parse(table(total, unit, SPHERICAL, `30 60 ${values} 40`), 'f.txt');
    const { theta, phi } = pattern.points[0].field!;
    expect([...inPolar(theta), ...inPolar(phi)]).toEqual(near(3, 10, 4, 20));
    expect(pattern).toMatchObject({ gainKind, inVolts: false });
  });

  it('knows components by their captions, not by their order', () => {
    const { theta, phi } = firstField(table('V', 'V', ['Verti', 'Horiz'], '30 90 5 3 0 4 0 40'), 'f.txt');
    expect([theta.re, phi.re]).toEqual(near(3, -4));
  });

  it.each([
    [['Left ', 'Right'], /Left and Right/],
    [['Cross', 'Copol'], /Copol and Cross/],
  ])('keeps the gain of %j, and refuses their fields by name', (components, message) => {
    const [pattern] = parse(table('Dir.', '', components, '30 60 25 9 10 16 20 40'), 'f.txt');
    expect(pattern.points[0].gain).toBeCloseTo(25);
    expect(() => foldPattern(pattern)).toThrow(message);
  });

  it.each([
    [table('RCS', 'dBsm', SPHERICAL, '0 0 5 3 0 4 0 1'), /f.txt:1: The quantity "Abs\(RCS\)\[dBsm\]"/],
    [table('V', 'V', ['Azimu', 'Eleva'], '0 0 5 3 0 4 0 1', 'Elev. [deg.] Azim. [deg.]'), /angles "Elev/],
    [table('V', 'V', ['Alpha', 'Epsil'], '0 0 5 3 0 4 0 1'), /components "Abs\(Alpha\)/],
    [table('V', 'V', SPHERICAL, '0 0 25 9 0 16 0 1'), /f.txt:3: The two components do not add up/],
  ])('refuses what it cannot be sure of (%#)', (text, message) => {
    expect(() => parse(text, 'f.txt')).toThrow(message);
  });
});

describe('Feko', () => {
  const block = (request: string, more = '') =>
    `#Request Name: ${request}\n#Frequency: 1E+009\n${more}#No. of Theta Samples: 1\n#No. of Phi Samples: 1\n` +
    '# "Theta" "Phi" "Re(Etheta)""Im(Etheta)" "Re(Ephi)" "Im(Ephi)"\n30 60 1 2 3 4\n\n';

  it('keeps the requests of one frequency apart, and takes their origins', () => {
    const patterns = parse(block('Cut') + block('Whole', '#Origin: (0.01, 0, -2E-2)\n') + block('Cut'), 'f.ffe');
    expect(patterns.map(({ name, position }) => [name, position])).toEqual([
      ['Cut', undefined],
      ['Whole', [0.01, 0, -0.02]],
      ['Cut_2', undefined],
    ]);
  });

  it.each([
    ['#Result Type: RCS\n', /f.ffe:3: This is a radar cross section/],
    ['#Coordinate System: Cartesian\n', /f.ffe:3: The coordinate system is Cartesian/],
    ['#U-Vector: (0, 1, 0)\n', /f.ffe:3: The pattern is in turned axes/],
    ['##File Type: Electric near field\n', /not a far field/],
  ])('refuses %j', (line, message) => {
    expect(() => parse(block('A', line), 'f.ffe')).toThrow(message);
  });
});

describe('CST source files', () => {
  const source =
    '// CST\n3.0\nFarfield\n1\n0 0 0.01\n0 0 1\n1 0 0\n-1\n-1\n-1\n1e9\n1 2\n60 30 1 2 3 4\n60 40 1 2 3 4\n';

  it('have φ first, and a position', () => {
    const [{ points, position }] = parse(source, 'f.ffs');
    expect([points[0].theta, points[0].phi, position]).toEqual([30, 60, [0, 0, 0.01]]);
  });

  it.each([
    ['Farfield', 'Multipoles', /f.ffs:3: The data type is "Multipoles"/],
    ['3.0', '1.1', /f.ffs:2: This is version 1.1/],
    ['\n1 0 0', '\n0 1 0', /f.ffs:7: .* turned axes/],
    ['\n1 2\n', '\n2 1\n', /f.ffs:12: .* announces 1 and 2/],
  ])('are refused with %j changed to %j', (from, to, message) => {
    expect(() => parse(source.replace(from, to), 'f.ffs')).toThrow(message);
  });
});

it.each([
  ['0 180 1\n0 360 1\n1 2 3 4\n1 2 3 4\n', /f.ffd:4: The file goes on/],
  ['0 180 2.5\n0 360 1\n1 2 3 4\n', /f.ffd:1: The count of θ/],
  ['0 180 1e9\n0 360 1e9\n1 2 3 4\n', /cut short/],
  ['0 0 1\n0 0 1\nFrequencies 2\nFrequency 1e9\n1 2 3 4\n', /ends before frequency 2 of 2/],
  [
    '0 0 1\n0 0 1\nFrequencies 2\nFrequency 1e9\n1 2 3 4\nFrequency 1e9\n1 2 3 4\n',
    /f.ffd:6: 1 GHz comes a second time/,
  ],
  ['0 0 1\n0 0 1\n1 nan 3 4\n', /f.ffd:3: "nan" is not a number/],
])('refuses the HFSS file %j', (text, message) => {
  expect(() => parse(text, 'f.ffd')).toThrow(message);
});

describe('every format', () => {
  const SAMPLES = Object.entries({
    ffd: '30 30 1\n60 60 1\nFrequencies 1\nFrequency 1.0E+09\n3.0E+00 0.0 4.0 0.0\n',
    ffs: '// CST\n3.0\nFarfield\n1\n0 0 0\n0 0 1\n1 0 0\n-1\n-1\n-1\n1.0E+09\n1 1\n60 30 3.0E+00 0.0 4.0 0.0\n',
    ffe: '#Frequency: 1.0E+09\n#No. of Theta Samples: 1\n#No. of Phi Samples: 1\n# "Theta" "Phi" "Re(Etheta)" "Im(Etheta)" "Re(Ephi)" "Im(Ephi)"\n30 60 3.0E+00 0.0 4.0 0.0\n',
    txt: 'Theta [deg.] Phi [deg.] Abs(V)[V] Abs(Theta)[V] Phase(Theta)[deg.] Abs(Phi)[V] Phase(Phi)[deg.]\n---\n30 60 5.0 3.0E+00 0.0 4.0 0.0\n',
    csv: 'f (GHz);theta;phi;re Etheta;im Etheta;re Ephi;im Ephi\n1.0;30;60;3.0E+00;0.0;4.0;0.0\n',
  });
  const HABITS = Object.entries({
    'decimal commas': (text: string) => text.replace(/(\d)\.(\d)/g, '$1,$2'),
    'D exponents': (text: string) => text.replace(/E\+/g, 'D+'),
    'a title and blank rows': (text: string) => `Patch 2, chamber\n\n${text.replaceAll('\n', '\r\n\r\n')}`,
    capitals: (text: string) => text.toUpperCase(),
    tabs: (text: string) => text.replace(/(?<=\d) (?=\d)/g, '\t'),
  });

  it.each(SAMPLES.flatMap(([ending, text]) => HABITS.map(([habit, save]) => [ending, habit, save(text)])))(
    'reads .%s with %s',
    (ending, _, text) => {
      for (const file of [`f.${ending}`, 'f.dat'])
        expect(parse(text, file)[0].points).toMatchObject([
          { theta: 30, phi: 60, field: { theta: { re: 3 }, phi: { re: 4 } } },
        ]);
    },
  );

  it.each(SAMPLES)('says when .%s may have lost the end of its last number', (ending, sample) => {
    const warnings: string[] = [];
    parsePatternFile(sample.trimEnd(), `f.${ending}`, (warning) => warnings.push(warning));
    expect(warnings).toEqual([expect.stringContaining('may be cut off')]);
  });

  it.each(SAMPLES)('answers damage to .%s with an input error or with finite fields', (ending, sample) => {
    fuzz([sample], ['#Origin: (', '(dB)', 'Frequency '], (text) =>
      parse(text, `f.${ending}`).flatMap(({ points, frequency = 0 }) =>
        points.flatMap(({ theta, phi, field }) => [frequency, theta, phi, field?.theta.re ?? 0, field?.phi.im ?? 0]),
      ),
    );
  });
});
