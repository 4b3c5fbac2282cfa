import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { fixture, modalbench, modalbenchJson, scratchFile, scratchFolder } from '../support/command-line.js';

const SWEEP = fixture('dipole-pair/measured/t0.s2p');
const RAW_HFSS =
  '!Data is not renormalized\n# GHZ S RI\n1 0 0\n! Gamma 0 20\n! Port Impedance 30 40\n2 0 0\n! Port Impedance 150 0\n';

describe('inspect', () => {
  it('gives the matrix by row and column', async () => {
    const { ports, frequencies, s, z0, z0ByPoint } = await modalbenchJson(['inspect', SWEEP]);
    expect([ports, frequencies.length, frequencies[0], z0ByPoint]).toEqual([2, 121, 8e8, undefined]);
    expect([s[0][1][0], s[0][0][1], ...z0]).toEqual([
      [0.004376, -0.045784],
      [0.004867, -0.044801],
      [50, 0],
      [50, 0],
    ]);
  });

  it('gives references by point when they vary', async () => {
    const { z0, z0ByPoint } = await modalbenchJson(['inspect', scratchFile('a.s1p', RAW_HFSS)]);
    expect([z0, z0ByPoint]).toEqual([[[30, 40]], [[[30, 40]], [[150, 0]]]]);
  });

  it('sums a file up for people', async () => {
    const { stdout } = await modalbench(['inspect', scratchFile('a.s1p', '# MHz DB R 75\n900 -3 0\n950 -17 0\n')]);
    expect(stdout).toMatch(/900 MHz to 950 MHz, 2 points\nReference +75 Ω/);
    expect(stdout).toMatch(/\|S11\| +-17.00 dB +950 MHz +-3.00 dB +900 MHz/);
  });

  it('exits with 2 and the line of a fault', async () => {
    const file = scratchFile('a.s1p', '# MHz\n2 0 0\n1 0 0\n');
    expect(await modalbench(['inspect', file, '--json'])).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(`${file}:3: `),
    });
  });
});

describe('convert', () => {
  it('renormalises port impedances, and says what it leaves behind', async () => {
    const out = join(scratchFolder(), 'b.s1p');
    const { stderr } = await modalbench(['convert', scratchFile('a.s1p', RAW_HFSS), '--reference', '50', '--out', out]);
    expect(stderr).toContain('a.s1p:4: Comments among the data are not copied');
    const { s, z0 } = await modalbenchJson(['inspect', out]);
    expect([s.flat(3), z0]).toEqual([[0, 0.5, 0.5, 0].map((value) => expect.closeTo(value, 14)), [[50, 0]]]);
  });

  it('writes the form and the grid that were asked for', async () => {
    const out = join(scratchFolder(), 'b.ts');
    const form = ['--parameter', 'z', '--format', 'ma', '--unit', 'mhz', '--reference', '50', '75'];
    await modalbenchJson([
      'convert',
      SWEEP,
      '--out',
      out,
      ...form,
      '--start',
      '1GHz',
      '--stop',
      '1.1G',
      '--points',
      '4',
    ]);
    expect(readFileSync(out, 'utf8')).toMatch(
      /\[Version\] 2.0\n# MHz Z MA R 50\n[^]*Frequencies\] 4\n\[Reference\]\n50 75\n.*\n1000 /,
    );
  });

  it.each([
    ['to extrapolate', 'b.s2p', ['--stop', '2GHz', '--points', '11'], 'never extrapolated'],
    ['a name with the wrong port count', 'b.s3p', [], 'ends in .s2p'],
    ['two references in version 1', 'b.s2p', ['--reference', '50', '75', '--touchstone', '1'], 'Write version 2'],
    ['references joined by a comma', 'b.s2p', ['--reference', '50,75'], 'put spaces between'],
  ])('refuses %s', async (_, name, flags, message) => {
    const out = join(scratchFolder(), name);
    expect(await modalbench(['convert', SWEEP, '--out', out, ...flags])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
    expect(existsSync(out)).toBe(false);
  });

  it('replaces a file only when forced', async () => {
    const out = scratchFile('b.s2p', 'precious');
    expect((await modalbench(['convert', SWEEP, '--out', out])).status).toBe(2);
    expect(readFileSync(out, 'utf8')).toBe('precious');
    expect(await modalbenchJson(['convert', SWEEP, '--out', out, '--force'])).toEqual({
      file: out,
      ports: 2,
      points: 121,
    });
  });
});
