import { expect, it } from 'vitest';
import { designOf } from '../../../../test/support/designs.js';
import { PAIR, sweepDesign } from '../../../../test/support/prototypes.js';
import { AntennaTable } from './antenna-table.js';
import { fitAsBuilt } from './as-built.js';
import { derivativesOf } from './derivatives.js';
import { PrototypeModel } from './prototype-model.js';
import { thinEvenly } from './sample.js';
import { freeParameters } from './unknowns.js';

const ISOLATOR = '# GHz S RI R 50\n0.5 0.1 0 0.8 0.2 0.1 0 0 0.1\n2 0.1 0 0.8 -0.2 0.1 0 0 0.1\n';

it.each([
  [
    'reciprocal',
    PAIR.replace('delay: $delay1,', 'delay: $delay1, impedance: 60,').replace(
      'onResistance: 2 ohm',
      'onResistance: 0.01 ohm',
    ),
  ],
  [
    'not reciprocal',
    PAIR.replace('nodes: [p2, a2]', 'nodes: [p2, i2]').replace(
      'circuit:',
      'circuit:\n  I: { type: touchstone, nodes: [i2, a2], file: isolator.s2p }',
    ),
  ],
])('has the derivatives that differences give, in a circuit that is %s', async (_, text) => {
  const design = await designOf(text, { 'isolator.s2p': ISOLATOR });
  const sample = thinEvenly(
    (await sweepDesign(design)).map((state) => ({ ...state, undriven: [] })),
    40,
    5,
  );
  const unknowns = freeParameters(design);
  const free = new PrototypeModel(await AntennaTable.solve(design, design.frequencies, {}), sample, unknowns);
  const { model } = fitAsBuilt(
    free,
    unknowns.map(({ centre }) => centre),
    [],
  );
  const point = model.unknowns.map(({ centre, spread }) => centre + 0.1 * Math.min(spread, 0.1));

  derivativesOf(model, point, model.predict(point)).forEach((column, at) => {
    const [above, below] = [1e-6, -1e-6].map((step) => model.predict(point.with(at, point[at] + step)));
    const error = Math.max(...column.map((value, entry) => Math.abs(value - (above[entry] - below[entry]) / 2e-6)));
    expect(error, JSON.stringify(model.unknowns[at])).toBeLessThan(1e-3 * Math.max(...column.map(Math.abs)) + 1e-7);
  });
});
