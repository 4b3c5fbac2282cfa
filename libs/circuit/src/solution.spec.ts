import { describe, expect, it } from 'vitest';
import {
  add,
  complex,
  ComplexMatrix,
  divide,
  magnitude,
  multiply,
  polar,
  scale,
  subtract,
  type Complex,
} from '#lib/numerics';
import { divider, hybrid, line, phaseShifter, transformer } from './distributed.js';
import { GROUND, type Element } from './elements.js';
import { capacitor, inductor, reflectiveSwitch, resistor } from './lumped.js';
import { solveCircuit } from './solution.js';

const GIGAHERTZ = 1e9;
const OMEGA = 2 * Math.PI * GIGAHERTZ;
const IDEAL = { impedance: 50, loss: 0 };

/** The ports are on the first nodes. */
function scattering(elements: Element[], references: number[], frequency = GIGAHERTZ) {
  const ports = references.map((reference, node) => ({ node, reference }));
  return solveCircuit({ nodes: 8, elements, ports }, [frequency], [new ComplexMatrix(0, 0)])[0].s;
}

function inputImpedance(elements: Element[], frequency = GIGAHERTZ) {
  const reflection = scattering(elements, [50], frequency).get(0, 0);
  return scale(divide(add(complex(1), reflection), subtract(complex(1), reflection)), 50);
}

function expectClose(found: Complex, expected: Complex) {
  expect(magnitude(subtract(found, expected))).toBeLessThan(1e-9 * Math.max(1, magnitude(expected)));
}

describe('lumped parts', () => {
  it('have the Q that they are given, where they are given it', () => {
    const quality = (part: Element, frequency: number) => {
      const { re, im } = inputImpedance([part], frequency);
      return im / re;
    };
    expect(quality(inductor([0, GROUND], { value: 5e-9, q: 40 }), 4e9)).toBeCloseTo(40, 6);
    expect(quality(inductor([0, GROUND], { value: 5e-9, q: 40, qAt: 1e9 }), 4e9)).toBeCloseTo(80, 6);
    expect(quality(capacitor([0, GROUND], { value: 2e-12, q: 100 }), 4e9)).toBeCloseTo(-100, 6);
    expect(quality(capacitor([0, GROUND], { value: 2e-12, q: 100, qAt: 1e9 }), 4e9)).toBeCloseTo(-25, 6);
  });

  it('become an open and a short at self-resonance', () => {
    const coil = inductor([0, GROUND], { value: 5e-9, selfResonance: 2e9 });
    expectClose(inputImpedance([coil]), complex(0, (OMEGA * 5e-9) / (1 - 0.25)));
    expectClose(scattering([coil], [50], 2e9).get(0, 0), complex(1));
    expectClose(
      scattering([capacitor([0, GROUND], { value: 2e-12, selfResonance: 2e9 })], [50], 2e9).get(0, 0),
      complex(-1),
    );
  });

  it('pass power between unequal references', () => {
    const s = scattering([resistor([0, 1], 25)], [50, 75]);
    expectClose(s.get(0, 0), complex(50 / 150));
    expectClose(s.get(1, 1), complex(0));
    expectClose(s.get(1, 0), complex((2 * Math.sqrt(50 * 75)) / 150));
  });

  it('switch with the insertion loss and isolation of their parasitics', () => {
    const spdt = (onResistance: number, offCapacitance: number) =>
      scattering(
        reflectiveSwitch({ common: 0, throws: [1, 2], selected: 1, onResistance, offCapacitance }),
        [50, 50, 50],
      );
    expectClose(spdt(3, 0).get(1, 0), complex(100 / 103));
    const off = complex(50, -1 / (OMEGA * 1e-13));
    const load = divide(scale(off, 50), add(off, complex(50)));
    expectClose(
      spdt(0, 1e-13).get(2, 0),
      multiply(divide(scale(load, 2), add(load, complex(50))), divide(complex(50), off)),
    );
  });
});

describe('lines and couplers', () => {
  it.each([
    [0, 20],
    [0.25, 75 ** 2 / 20],
    [0.5, 20],
  ])('a line of %d wavelengths shows a 20 Ω load as %d Ω', (wavelengths, expected) => {
    const elements = [
      line([0, 1], { impedance: 75, loss: 0, delay: wavelengths / GIGAHERTZ }),
      resistor([1, GROUND], 20),
    ];
    expectClose(inputImpedance(elements), complex(expected));
  });

  it('a line lags, and loses as the root of frequency', () => {
    const s = scattering([line([0, 1], { impedance: 50, delay: 1e-11, loss: 1, lossAt: 1e9 })], [50, 50], 4e9);
    expectClose(s.get(1, 0), polar(10 ** (-2 / 20), -4 * OMEGA * 1e-11));
  });

  it('an open stub is a capacitance, and a shorted one an inductance', () => {
    const stub = (end: number) => inputImpedance([line([0, end], { ...IDEAL, delay: 0.1 / GIGAHERTZ })]);
    expectClose(stub(1), complex(0, -50 / Math.tan(0.2 * Math.PI)));
    expectClose(stub(GROUND), complex(0, 50 * Math.tan(0.2 * Math.PI)));
  });

  it('a transformer scales by the square of its ratio, with a floating secondary too', () => {
    expectClose(inputImpedance([transformer([0, GROUND], [1, 2], 3), resistor([1, 2], 10)]), complex(90));
    expectClose(scattering([transformer([0, GROUND], [GROUND, 1], 1)], [50, 50]).get(1, 0), complex(-1));
  });

  it.each([
    [0, 1],
    [180, 2],
  ])('a divider with a %d° arm reaches only port %d of a hybrid', (degrees, reached) => {
    const s = scattering(
      [divider([0, 3, 4], IDEAL), phaseShifter([4, 5], IDEAL, degrees), hybrid([1, 2, 3, 5], IDEAL)],
      [50, 50, 50],
    );
    for (const port of [0, 1, 2]) expectClose(s.get(port, 0), complex(port === reached ? 1 : 0));
  });

  it('a divider is a Wilkinson but for its 90°', () => {
    const arm = { impedance: 50 * Math.SQRT2, loss: 0, delay: 0.25 / GIGAHERTZ };
    const wilkinson = scattering([line([0, 1], arm), line([0, 2], arm), resistor([1, 2], 100)], [50, 50, 50]);
    const ideal = scattering([phaseShifter([0, 3], IDEAL, 90), divider([3, 1, 2], IDEAL)], [50, 50, 50]);
    ideal.data.forEach((value, at) => expect(value).toBeCloseTo(wilkinson.data[at], 9));
  });
});

it('solves loops of shorts and islands of floating parts', () => {
  const wire = line([0, 1], { ...IDEAL, delay: 0 });
  const island = [resistor([3, 4], 10), inductor([4, 5], { value: 0 }), capacitor([1, 3], { value: 0 })];
  const s = scattering([resistor([0, 1], 0), resistor([0, 1], 0), wire, wire, ...island], [50, 50]);
  expectClose(s.get(1, 0), complex(1));
  expectClose(s.get(0, 0), complex(0));
});
