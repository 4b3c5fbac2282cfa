import { describe, expect, it } from 'vitest';
import { designOf } from '../support/designs.js';
import { faultsOf, remapped, sweep } from '../support/diagnosis.js';
import { compareStates, PAIR } from '../support/prototypes.js';

describe('a fault that needs the model is named', () => {
  it.each([
    ['Control band is stuck at low', remapped('band', { high: 'low' })],
    ['Control tuner is stuck at t2', remapped('tuner', { t0: 't2', t1: 't2', t3: 't2' })],
    ['Bit 0 of control tuner is stuck at 0', remapped('tuner', { t1: 't0', t3: 't2' })],
    ['Bit 1 of control tuner is stuck at 1', remapped('tuner', { t0: 't2', t1: 't3' })],
  ])('%s', async (claim, taken) => {
    expect(await faultsOf(await sweep(2, taken))).toEqual([
      expect.stringMatching(`^${claim}, which spoils states .*rms error falls from`),
    ]);
  });

  it('two states under each other’s names', async () => {
    const states = await sweep(3);
    [states[1], states[2]] = [
      { ...states[1], network: states[2].network },
      { ...states[2], network: states[1].network },
    ];
    expect(await faultsOf(states)).toEqual([expect.stringContaining('States low_t1 and low_t2 are swapped')]);
  });

  it('one state saved twice', async () => {
    const states = await sweep(3);
    states[7] = { ...states[7], network: states[6].network };
    expect(await faultsOf(states)).toEqual([expect.stringContaining('State high_t3 measures as high_t2 should')]);
  });

  it.each([
    ['10 pF', '1 pF', /^C2 acts as (9\d0 fF|1(\.1)? pF), not as 10 pF/],
    ['value: 1 pF', 'value: 2.2 pF', /^C1 acts as 2(\.[1-4])? pF, not as 1 pF/],
    ['18 nH', '1 mH', /^L2 acts as an open circuit/],
  ])('%s built as %s', async (right, wrong, claim) => {
    expect(await faultsOf(await sweep(5, undefined, PAIR.replace(right, wrong)))).toEqual([
      expect.stringMatching(claim),
    ]);
  });

  it('a stuck bit among more states than are searched, with all that it spoils', async () => {
    const steps = Array.from({ length: 20 }, (_, step) => `t${step}`);
    const text = PAIR.replace('t0, t1, t2, t3', steps.join()).replace(/values: \{.*?\}/, 'from: 1 nH, to: 30 nH');
    const even = Object.fromEntries(steps.map((step, at) => [step, steps[at & ~1]]));
    const { findings } = await compareStates(await designOf(text), await sweep(2, remapped('tuner', even), text));
    expect(findings[0].text).toMatch(/^Bit 0 of control tuner is stuck at 0, which spoils states .* and 14 more:/);
  });

  it('two faults at once', async () => {
    const faults = await faultsOf(
      await sweep(6, remapped('tuner', { t1: 't0', t3: 't2' }), PAIR.replace('18 nH', '10 nH')),
    );
    expect(faults.toSorted()).toEqual([
      expect.stringContaining('Bit 0 of control tuner'),
      expect.stringContaining('L2 acts as'),
    ]);
  });
});
