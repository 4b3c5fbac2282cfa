import { expect, it } from 'vitest';
import { designOf } from '../support/designs.js';
import { compareStates, PAIR, sweepPrototype } from '../support/prototypes.js';

it('holds the truth of 50 virtual prototypes in its 95 % intervals, and finds no fault in any', async () => {
  const design = await designOf(PAIR);
  const errors = new Map<string, { inside: boolean; sigmas: number }[]>();
  for (let seed = 1; seed <= 50; seed++) {
    const { states, truth } = await sweepPrototype(design, seed);
    const { fit, findings } = await compareStates(design, states);
    expect(
      findings.filter(({ severity }) => severity === 'fault'),
      `seed ${seed}`,
    ).toEqual([]);
    for (const { name, value, sigma, interval } of fit!.parameters) {
      const actual = truth.parameters.find((parameter) => parameter.name === name)!.value!;
      const error = {
        inside: interval[0] <= actual && actual <= interval[1],
        sigmas: Math.abs(value - actual) / sigma,
      };
      errors.set(name, [...(errors.get(name) ?? []), error]);
    }
  }
  for (const [name, each] of errors) {
    const [share, median] = [
      each.filter(({ inside }) => inside).length / 50,
      each.map(({ sigmas }) => sigmas).sort((a, b) => a - b)[25],
    ];
    console.log(`${name}: inside for ${Math.round(100 * share)} %; the median error is ${median.toFixed(2)} sigma`);
    expect(share, name).toBeGreaterThanOrEqual(0.85);
    // An interval that is merely wide would pass the above. A normal error has a median of 0.67.
    expect(median, name).toBeGreaterThan(0.2);
  }
}, 600_000);
