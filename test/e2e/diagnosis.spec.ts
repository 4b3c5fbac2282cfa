import { describe, expect, it } from 'vitest';
import type { MeasuredState } from '#lib/comparison';
import { complex, ComplexMatrix, multiply, polar, scale, type Complex } from '#lib/numerics';
import { designOf } from '../support/designs.js';
import { faultsOf, sweep } from '../support/diagnosis.js';
import { compareStates, mapScattering, PAIR, sweepDesign } from '../support/prototypes.js';

type Entry = (value: Complex, row: number, column: number, frequency: number) => Complex;

const edited = (state: MeasuredState, entry: Entry) =>
  mapScattering(state.network, (s, frequency) =>
    ComplexMatrix.from(2, 2, (row, column) => entry(s.get(row, column), row, column, frequency)),
  );

describe('a fault that needs the model is named', () => {
  it('swapped ports', async () => {
    const swap = (s: ComplexMatrix) => ComplexMatrix.from(2, 2, (row, column) => s.get(1 - row, 1 - column));
    const states = (await sweep(4)).map((state) => ({ ...state, network: mapScattering(state.network, swap) }));
    expect(await faultsOf(states)).toEqual([expect.stringContaining('Ports P1 and P2 are swapped')]);
  });

  it('a wrong component, without the doubts that it casts on the parameters', async () => {
    const states = await sweep(5, undefined, PAIR.replace('18 nH', '27 nH'));
    expect((await compareStates(await designOf(PAIR), states)).findings).toMatchObject([
      { severity: 'fault', text: expect.stringMatching(/^L2 acts as 2[5-9] nH, not as 18 nH/) },
    ]);
  });

  it('a tuned part with a fixed amount too much, and not its twin', async () => {
    const design = PAIR.replace('value: 18 nH', 'value: [$tuned, $stray]');
    const built = design.replace('[b, feed2], value: [', '[b, feed2], value: [10 nH, ');
    const { findings } = await compareStates(await designOf(design), await sweepDesign(await designOf(built)));
    expect(findings.filter(({ severity }) => severity === 'fault').map(({ text }) => text)).toEqual([
      expect.stringMatching(/^L2 acts as (9\.\d|10|11) nH more than it should/),
    ]);
  });
});

describe('a fault that the data shows is named', () => {
  it.each([
    [1, 'open'],
    [-1, 'shorted'],
  ])('a reflection of %i behind a cable: %s', async (sign, word) => {
    const dead: Entry = (value, row, column, frequency) =>
      row + column === 2
        ? polar(0.93 * sign, -4 * Math.PI * frequency * 1.2e-9)
        : row === column
          ? value
          : complex(1e-4);
    const states = (await sweep(7)).map((state) => ({ ...state, network: edited(state, dead) }));
    const comparison = await compareStates(await designOf(PAIR), states);
    expect(comparison.findings.filter(({ severity }) => severity === 'fault').map(({ text }) => text)).toEqual([
      expect.stringContaining(`Port P2 is ${word}, 1.2 ns behind the reference plane, in every state`),
    ]);
    const [{ inferred, bands }] = comparison.states;
    expect([inferred!.prediction.ecc[0][0][1], bands[0].pairs[0].ecc, bands[0].pairs[0].losslessEcc]).toEqual([
      NaN,
      null,
      null,
    ]);
  });

  it.each<[string, Entry]>([
    ['not passive in every state', (value) => scale(value, 1.08)],
    [
      'not reciprocal in every state: S21 and S12 differ',
      (value, row, column) => (row > column ? scale(value, 0.8) : value),
    ],
  ])('%s', async (claim, entry) => {
    const states = (await sweep(8)).map((state) => ({ ...state, network: edited(state, entry) }));
    expect(await faultsOf(states, false)).toEqual([expect.stringContaining(claim)]);
  });

  it('gain, but not noise that looks like it', async () => {
    const noisy = await sweepDesign(await designOf(PAIR), 0.02);
    expect(await faultsOf(noisy, false)).toEqual([]);
    const gained = noisy.map((state) => ({ ...state, network: edited(state, (value) => scale(value, 1.2)) }));
    expect(await faultsOf(gained, false)).toEqual([expect.stringContaining('not passive')]);
  });

  it('drift, but not noise, between two sweeps of a state', async () => {
    const [first, ...others] = await sweep(9);
    const warmed = edited(first, (value, row, column, frequency) =>
      multiply(value, polar(1, -2 * Math.PI * frequency * 2e-12 * (row + column))),
    );
    expect(await faultsOf([{ ...first, repeats: [warmed] }, ...others], false)).toEqual([
      expect.stringMatching(/State low_t0 drifted between its sweeps: S22 .* in phase/),
    ]);
    let sign = 1;
    const noisy = edited(first, ({ re, im }) => complex(re + 0.02 * Math.sin((sign += 1) ** 2), im));
    expect(await faultsOf([{ ...first, repeats: [noisy] }, ...others], false)).toEqual([]);
  });
});
