import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { createNetwork, formatTouchstone, readTouchstone, renormalise, selectPoints, type Network } from '#lib/network';
import { fixture, modalbench, modalbenchJson, scratchFile, scratchFolder } from '../support/command-line.js';

const DESIGN = fixture('dipole-pair/design.yaml');
const MEASURED = fixture('dipole-pair/measured');
const sweepOf = (state: string) => readTouchstone(join(MEASURED, `${state}.s2p`));

const save = (name: string, network: Network) => scratchFile(name, formatTouchstone(network));
const editedDesign = (edit: (text: string) => string) => scratchFile('design.yaml', edit(readFileSync(DESIGN, 'utf8')));
const compare = (design: string, ...measured: string[]) =>
  modalbenchJson(['compare', design, ...measured, '--out', scratchFolder()]);

describe('compare', () => {
  it('finds the stray inductance and longer cables of the dipole pair, and agrees once the design has them', async () => {
    const nominal = await compare(DESIGN, MEASURED);
    expect(nominal).toMatchObject({ verdict: 'unjudged', emulated: false, warnings: [] });
    expect(nominal.parameters.delay1).toMatchObject({ value: 2e-10, sigma: null });
    expect(Object.keys(nominal.states)).toEqual(['t0', 't1', 't2', 't3']);
    expect(readFileSync(nominal.report, 'utf8')).toContain('State t3');

    // The values of truth.json, with which nec2c's solution was turned into the "measured" files.
    const truth = editedDesign((text) =>
      text
        .replace('200 ps', '310 ps')
        .replace('200 ps', '365 ps')
        .replace('value: 0 nH', 'value: 1.8 nH')
        .replace('value: 40', 'value: 25'),
    );
    const corrected = await compare(truth, MEASURED);
    for (const state of Object.keys(nominal.states)) {
      expect(nominal.states[state].rmsError).toBeGreaterThan(0.5);
      expect(nominal.states[state].rmsMagnitudeError).toBeLessThan(0.1);
      expect(corrected.states[state].rmsError).toBeLessThan(0.02);
      for (const port of [0, 1]) {
        const [before, after] = [nominal, corrected].map(({ states }) => states[state].resonances[port]);
        expect([before.length, after.length]).toEqual([1, 1]);
        expect(before[0].shift).toBeLessThan(after[0].shift - 5e6);
        expect(Math.abs(after[0].shift / after[0].simulated.frequency)).toBeLessThan(0.01);
      }
    }
  });

  it('takes the rms error over all entries and points', async () => {
    const { states } = await modalbenchJson(['simulate', DESIGN, '--out', scratchFolder()]);
    const network = await readTouchstone(states.t1.file);
    for (const s of network.s) s.set(1, 0, { re: s.get(1, 0).re + 0.06, im: s.get(1, 0).im - 0.08 });
    const result = await compare(DESIGN, save('t1.s2p', network));
    expect(result.states.t1.rmsError).toBeCloseTo(0.1 / 2, 9);
    expect(result.states.t1.totalEfficiency).toEqual(states.t1.totalEfficiency);
    expect(result.warnings).toEqual([expect.stringContaining('is a simulation')]);
    expect(result.findings).toMatchObject([{ kind: 'not passive' }, { kind: 'not reciprocal' }]);
  });

  it('gives the same error against another reference, and says that it renormalised', async () => {
    const plain = await compare(DESIGN, join(MEASURED, 't0.s2p'));
    const other = await compare(DESIGN, save('T0.S2P', renormalise(await sweepOf('t0'), [75, 20])));
    expect(other.states.t0.rmsError).toBeCloseTo(plain.states.t0.rmsError, 12);
    expect(other.warnings).toEqual([expect.stringContaining('from 75, 20 Ω')]);
  });

  it('solves on the union of differing grids, and judges each state on its own', async () => {
    const first = save('t0.s2p', selectPoints(await sweepOf('t0'), [0, 40, 80]));
    const { s } = await sweepOf('t1');
    const second = save('t1.s2p', createNetwork([0.7e9, 1e9 + 0.01, 1.0123e9], s.slice(0, 3)));
    const both = await compare(DESIGN, first, second);
    expect(both.frequencies).toEqual([0.8e9, 1e9, 1.0123e9, 1.2e9]);
    expect([both.states.t0.comparedPoints, both.states.t1.comparedPoints, both.states.t1.ecc.length]).toEqual([
      3, 2, 4,
    ]);
    expect(both.states.t0.rmsError).toBeCloseTo((await compare(DESIGN, first)).states.t0.rmsError, 6);
    expect(both.warnings).toEqual([expect.stringContaining('State t1: 1 of 3 points lie outside')]);
    expect(readFileSync(both.report, 'utf8')).toContain('1 of 3 points lie outside');
  });

  it('takes any one file for a design with one state, and keeps its mark of emulation', async () => {
    const file = scratchFile('monday.s1p', '! EMULATED\n# GHz S RI R 50\n1.1 0.2 0.1\n');
    const result = await compare(fixture('solver/strip-dipole.yaml'), file);
    expect([Object.keys(result.states), result.frequencies, result.emulated]).toEqual([['default'], [1.1e9], true]);
  });

  it.each([
    ['an unknown state', 't4.s2p', '# GHz\n1 0 0 0 0 0 0 0 0\n', 'has no state "t4"'],
    ['a wrong port count', 't1.s1p', '# GHz\n1 0 0\n', 'This is 1-port data'],
    ['a sweep outside the range', 't1.s2p', '# GHz\n5 0 0 0 0 0 0 0 0\n', 'No point of the sweep'],
    ['a state given twice', 't0.ts', '', 'State t0 is given twice'],
  ])('refuses %s before it solves', async (_, name, text, message) => {
    const [file, folder] = [scratchFile(name, text), scratchFolder()];
    const [out, cache] = [join(folder, 'out'), join(folder, 'cache')];
    copyFileSync(join(MEASURED, 't0.s2p'), join(folder, 't0.s2p'));
    const { status, stderr } = await modalbench(['compare', DESIGN, folder, file, '--out', out], {
      env: { MODALBENCH_CACHE: cache },
    });
    expect(status).toBe(2);
    expect(stderr.startsWith(`error: ${file}: `) && stderr).toContain(message);
    expect([existsSync(out), existsSync(cache)]).toEqual([false, false]);
  });
});
