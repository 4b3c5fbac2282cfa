import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { formatTouchstone, readTouchstone, renormalise, selectPoints } from '#lib/network';
import { ComplexMatrix, multiply, polar } from '#lib/numerics';
import { hasOutsideCases, outsideCase } from '../support/cases.js';
import { fixture, modalbench, modalbenchJson, scratchFile, scratchFolder } from '../support/command-line.js';
import { mapScattering } from '../support/prototypes.js';

const MEASURED = fixture('dipole-pair/measured');
const T1 = join(MEASURED, 't1.s2p');
const compare = (...args: string[]) => modalbenchJson(['compare', ...args, '--out', scratchFolder()]);

describe('compare against a reference', () => {
  it('takes another grid and other references', async () => {
    const network = await readTouchstone(T1);
    const coarse = selectPoints(
      network,
      [...network.frequencies.keys()].filter((point) => point % 2 === 0 && point <= 100),
    );
    const { states, source, warnings, findings } = await compare(
      scratchFile('other.s2p', formatTouchstone(renormalise(coarse, [75, 30]))),
      T1,
    );
    expect([source, states.t1.comparedPoints, findings]).toEqual(['reference', 101, []]);
    expect(states.t1.rmsError).toBeLessThan(0.005);
    expect(warnings).toEqual([
      expect.stringContaining('20 of 121 points lie outside'),
      expect.stringContaining('from 75, 30 Ω'),
    ]);
  });

  it('leaves out what a one-path reference lacks', async () => {
    const onePath = mapScattering(await readTouchstone(T1), (s) =>
      ComplexMatrix.from(2, 2, (row, column) => (column ? polar(0, 0) : s.get(row, 0))),
    );
    const { states, findings, warnings } = await compare(scratchFile('t1.s2p', formatTouchstone(onePath)), T1);
    expect([states.t1.rmsError, findings]).toEqual([expect.closeTo(0, 6), []]);
    expect(warnings).toEqual([expect.stringContaining('In the reference, every S-parameter from port 2')]);
  });

  it('names a longer cable, and a state that measures as another', async () => {
    const longer = mapScattering(await readTouchstone(T1), (s, frequency) =>
      ComplexMatrix.from(2, 2, (row, column) =>
        multiply(s.get(row, column), polar(1, -2 * Math.PI * frequency * 1.25e-9 * (row + column))),
      ),
    );
    expect((await compare(MEASURED, scratchFile('t1.s2p', formatTouchstone(longer)))).findings).toMatchObject([
      { text: expect.stringContaining('P2 has 1.25 ns more cable') },
    ]);
    const folder = scratchFolder();
    for (const state of ['t0', 't3']) copyFileSync(join(MEASURED, 't0.s2p'), join(folder, `${state}.s2p`));
    expect((await compare(MEASURED, folder)).findings).toMatchObject([{ kind: 'wrong state', subjects: ['t3', 't0'] }]);
  });

  it("judges by a golden run's limits, and sums a run up in its own bands", async () => {
    const design = readFileSync(fixture('dipole-pair/design.yaml'), 'utf8').replace('maxEdge: 3', 'maxEdge: 8');
    const plan = scratchFile(
      'plan.yaml',
      `design: ${JSON.stringify(scratchFile('design.yaml', design))}\nstates: t1\nbands: { b: { start: 1125 MHz, stop: 1145 MHz } }\nlimits: [{ reflection: -9 dB }]\n`,
    );
    const { run } = await modalbenchJson(['run', plan, '--out', scratchFolder()]);
    expect(await compare(run, run)).toMatchObject({ verdict: 'pass', states: { t1: { rmsError: 0 } } });
    expect((await modalbench(['compare', run, run, '--out', scratchFolder()])).stdout).toContain('pass (emulated');
    expect((await modalbenchJson(['mimo', run])).states.t1.bands).toMatchObject([{ name: 'b' }]);
    const { status, stdout } = await modalbench(['compare', run, T1, '--out', scratchFolder()]);
    expect([status, stdout]).toEqual([
      1,
      expect.stringMatching(/b fails .* The reference passes .* dip lies 1\.\d % lower/),
    ]);
  });
});

describe('mimo', () => {
  it("bounds nec2c's far-field ECC, given its efficiency, where the lossless formula is far off", async () => {
    const known = JSON.parse(readFileSync(join(MEASURED, 'truth.json'), 'utf8')).port1.t3['1050000000'];
    const figuresWith = async (...flags: string[]) =>
      (await modalbenchJson(['mimo', join(MEASURED, 't3.s2p'), ...flags])).states.t3;
    const { ports, frequencies } = await figuresWith();
    const point = frequencies.indexOf(1.05e9);
    const {
      pairs: [{ losslessEcc, leastEcc, greatestEcc }],
    } = await figuresWith('--efficiency', String(known.totalEfficiency / ports[0].mismatchBound[point]));
    expect(known.ecc - losslessEcc[point]).toBeGreaterThan(0.1);
    expect([leastEcc[point] < known.ecc, known.ecc < greatestEcc[point]]).toEqual([true, true]);
  });

  it('gives the closed forms of a simple two-port, and says what each assumes', async () => {
    const file = scratchFile('pair.s2p', '# GHz S RI R 50\n1 0.3 0 0.4 0 0.4 0 0.3 0\n2 0.3 0 0.4 0 0.4 0 0.3 0\n');
    const { stdout } = await modalbench(['mimo', file, '--band', '1G:2G']);
    // 1 − 0.25 = 0.75 is accepted; the even mode reflects 0.7; ρ = 0.24/0.75.
    expect(stdout).toMatch(
      /upper bound +75 %[^]*gain, upper bound +-4.3 dB[^]*TARC, worst phase +-3.1 dB\n.*lossless antennas only\) +0.102\n.* 9.8 dB\n.* -1.5 dB/,
    );
    expect(await modalbench(['mimo', file, '--band', 'LTE 7'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('does not cover'),
    });
  });
});

describe.skipIf(!hasOutsideCases)('real files', () => {
  it('compares the measured ring slot with S11 of its simulation', async () => {
    const [simulated, measured] = ['simulated.s2p', 'measured.s1p'].map((name) =>
      outsideCase('touchstone', `antenna-ringslot-${name}`),
    );
    const { states, warnings, findings } = await compare(simulated, measured);
    const [{ comparedPoints, resonances, rmsMagnitudeError }] = Object.values<{
      comparedPoints: number;
      rmsMagnitudeError: number;
      resonances: { shift: number }[][];
    }>(states);
    expect([comparedPoints, findings.filter(({ severity }: { severity: string }) => severity === 'fault')]).toEqual([
      101,
      [],
    ]);
    expect(Math.abs(resonances[0][0].shift)).toBeLessThan(1.5e9);
    expect(rmsMagnitudeError).toBeLessThan(0.1);
    expect(warnings).toContainEqual(expect.stringContaining('has 2 ports. Its first is compared'));
  });

  it("flags the Vivaldi's second port, claims no ECC, and still bounds its first", async () => {
    const { states, findings } = await modalbenchJson([
      'mimo',
      outsideCase('touchstone', 'antenna-vivaldi-measured.s2p'),
      '--efficiency',
      '90%',
    ]);
    expect(findings[0]).toMatchObject({
      subjects: ['P2'],
      text: expect.stringContaining('P2 is open, 8.9 ns ahead of the reference plane'),
    });
    const {
      ports,
      pairs: [{ ports: _, ...curves }],
    } = states['antenna-vivaldi-measured'];
    expect(new Set(Object.values(curves).flat())).toEqual(new Set([null]));
    expect([ports[0].mismatchBound[700] > 0.9, ports[1].mismatchBound[700], _]).toEqual([true, null, [0, 1]]);
  });
});
