import fc from 'fast-check';
import { expect, it } from 'vitest';
import { rigUp, SWEEP } from '../../../../test/support/analysers.js';
import { FUZZING } from '../../../../test/support/wire-fuzzing.js';
import { ANALYSER_FAMILIES } from './families.js';

const VALUES = [
  '',
  '0',
  '-1',
  '1e999',
  '-1e999',
  '2.5',
  'MAX',
  'MIN',
  'ON',
  '"',
  "'a','b'",
  'S99',
  'S21',
  'REAL,64',
  ',',
];

it.each(ANALYSER_FAMILIES.filter((family) => !family.startsWith('nanovna')))(
  "the %s emulator answers or refuses its driver's commands in any order and with any values",
  async (family) => {
    const { connect, sent, ask, emulator } = await rigUp(family, { sweepDuration: 0 });
    const analyser = await connect();
    await analyser.configure({ ...SWEEP, averages: 2 }, [1, 2]);
    await analyser.sweep();
    await analyser.close();
    // The largest sweep, and a wait for a trigger, are slow by right.
    const known = fc.constantFrom(...new Set(sent.filter((line) => !/POIN|COUN|AVG|\*OPC/.test(line))));
    const changed = fc
      .tuple(known, fc.constantFrom(...VALUES))
      .map(([line, value]) => `${line.split(' ')[0]} ${value}`);
    const property = fc.asyncProperty(fc.array(fc.oneof(known, changed)), async (lines) => {
      for (const line of lines) await ask(line);
      emulator.stop();
      expect(await ask('*IDN?')).toContain('EMULATED');
    });
    await fc.assert(property, { ...FUZZING, numRuns: FUZZING.numRuns / 10 });
  },
);
