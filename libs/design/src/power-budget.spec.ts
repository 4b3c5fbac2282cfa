import { expect, it } from 'vitest';
import { designOf, DIPOLE } from '../../../test/support/designs.js';
import { PAIR } from '../../../test/support/prototypes.js';
import { buildFieldModel, powerBudgets } from './index.js';

it('accounts for all the power offered, with loss in the metal too', async () => {
  const design = await designOf(`metal: { conductivity: 0.1 MS/m }\n${PAIR}`);
  const model = await buildFieldModel(design);
  for (const { positions } of design.states) {
    for (const { components, ...others } of powerBudgets(design, model, positions, [10, 30, 50])) {
      expect([...components, ...Object.values(others)].reduce((sum, share) => sum + share)).toBeCloseTo(1, 9);
      expect(others.antenna).toBeGreaterThan(1e-3);
    }
  }
});

it('splits the power between resistors in series as their resistances', async () => {
  const circuit =
    '{ R1: { type: resistor, nodes: [p, a], value: 10 }, R2: { type: resistor, nodes: [a, feed], value: 0.01 } }';
  const design = await designOf(`${DIPOLE}circuit: ${circuit}\nports: { P1: p }`);
  const model = await buildFieldModel(design);
  const [{ components, radiated }] = powerBudgets(design, model, new Map(), [8]);
  const { re } = model.admittance[8].inverse().get(0, 0);
  expect(components.map((share) => (share / radiated) * re)).toEqual([expect.closeTo(10, 5), expect.closeTo(0.01, 7)]);
});
