import { describe, expect, it } from 'vitest';
import { FREE_SPACE_IMPEDANCE, wavenumberAt } from '#lib/core';
import type { ModalAnalysis, Pair } from '#lib/modes';
import {
  add,
  complex,
  ComplexMatrix,
  divide,
  magnitude,
  polar,
  squaredMagnitude,
  subtract,
  vector3,
} from '#lib/numerics';
import { fixture } from '../../../../test/support/command-line.js';
import { designOf, DIPOLE } from '../../../../test/support/designs.js';
import { fieldSolver } from '../fields.js';
import { buildFieldModel, findModes, predictState, solvePatterns, type ModalOptions } from '../index.js';

import { circuitScattering } from './loading.js';

const analyse = async (text: string, options?: ModalOptions) =>
  (await findModes(await designOf(text), options)).analysis;
const impedances = async (text: string) =>
  (await buildFieldModel(await designOf(text))).admittance.map((matrix) => matrix.inverse());
const toComplex = ([re, im]: Pair) => complex(re, im);
const relative = (found: ReturnType<typeof complex>, expected: typeof found) =>
  magnitude(subtract(found, expected)) / magnitude(expected);
const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);
const strongest = ({ modes }: ModalAnalysis, point: number) =>
  modes.flatMap(({ eigenvalues }) => eigenvalues[point] ?? []).sort((a, b) => Math.abs(a) - Math.abs(b));

async function predict(text: string) {
  const design = await designOf(text);
  return predictState(design, await buildFieldModel(design), design.states[0].positions);
}

const SPHERE = `units: mm\nfrequencies: [477.134516 MHz]\nconductors: [{ file: ${JSON.stringify(fixture('solver/sphere_500.msh'))} }]\n`;
/** ka, at the radius of equal volume. */
const X = 0.992661;
const TWO_FEEDS = `${DIPOLE}  side: { from: [30, -1, 0], to: [30, 1, 0], direction: [1, 0, 0] }\n`;
const COIL = 'circuit: { L: { type: inductor, nodes: [p, feed], value: 20 nH } }\nports: { P1: p }';

describe('weights', () => {
  it('under a plane wave give the Mie power of a sphere', async () => {
    const { modes, excitation } = await analyse(SPHERE, {
      count: 16,
      planeWave: { theta: 70, phi: 200, polarisation: 30 },
    });
    const [j, y] = [Math.sin(X) / X ** 2 - Math.cos(X) / X, -Math.cos(X) / X ** 2 - Math.sin(X) / X];
    const exact = [-(-Math.cos(X) - y) / (Math.sin(X) - j), -y / j];
    exact.forEach((eigenvalue, family) => {
      const power = sum(modes.slice(3 * family, 3 * family + 3).map(({ a }) => Math.hypot(...a![0]!) ** 2));
      const crossSection = (6 * Math.PI) / wavenumberAt(477.134516e6) ** 2 / (1 + eigenvalue ** 2);
      expect(power / (crossSection / (2 * FREE_SPACE_IMPEDANCE))).toBeCloseTo(1, 2);
    });
    expect(excitation!.budget[0]).toBeCloseTo(1, 4);
  });

  it("under a plane wave are the reaction of the pictured current with the wave's field", async () => {
    const design = await designOf(DIPOLE.replace(/, (-?1), 0\]/g, ', $1, 40]').replace('maxEdge: 8', 'maxEdge: 3'));
    const { analysis, structure, pictures } = await findModes(design, {
      count: 2,
      planeWave: { theta: 50, phi: 0, polarisation: 0 },
    });
    const { vertices, triangles } = structure.mesh;
    const [sine, cosine] = [Math.sin((50 * Math.PI) / 180), Math.cos((50 * Math.PI) / 180)];
    (await pictures(1.6e9)).slice(0, 2).forEach(({ currents }, mode) => {
      const terms = currents.map((density, triangle) => {
        const [a, b, c] = vector3.at(triangles, triangle).map((vertex) => vector3.at(vertices, vertex));
        const area = vector3.length(vector3.cross(vector3.subtract(b, a), vector3.subtract(c, a))) / 2;
        return polar(
          area * density[0] * cosine,
          wavenumberAt(1.6e9) * ((sine * (a[0] + b[0] + c[0])) / 3 + cosine * 0.04),
        );
      });
      const { a, eigenvalues } = analysis.modes[mode];
      expect(relative(toComplex(a![16]!), divide(terms.reduce(add), complex(2, 2 * eigenvalues[16]!)))).toBeLessThan(
        0.002,
      );
    });
  });

  it('at a port share out what it does not reflect', async () => {
    const text = `${TWO_FEEDS}ports: { P1: feed, P2: { node: side, impedance: 75 } }`;
    const [{ modes }, { network }] = [await analyse(text, { count: 10, port: 'P2' }), await predict(text)];
    network.s.forEach((s, point) => {
      const kept = 1 - squaredMagnitude(s.get(0, 1)) - squaredMagnitude(s.get(1, 1));
      expect(sum(modes.map(({ c }) => c![point] ?? 0))).toBeCloseTo(kept, 4);
      expect(modes[0].c![point]).toBeCloseTo(Math.hypot(...modes[0].b![point]!) ** 2 * kept, 6);
    });
  });
});

describe('modal admittance and impedance', () => {
  it('sum to the real parts, self and mutual, and leave a capacitance', async () => {
    const { modes, terminals } = await analyse(TWO_FEEDS, { count: 10 });
    for (const [whole, part] of [
      ['admittance', 'admittances'],
      ['impedance', 'impedances'],
    ] as const) {
      terminals![whole].forEach((matrix, point) => {
        for (const [row, column] of [
          [0, 0],
          [1, 1],
          [0, 1],
        ]) {
          const both = (of: readonly (readonly Pair[])[] | null) => (of ? of[row][column][0] + of[column][row][0] : 0);
          expect(Math.abs(sum(modes.map((mode) => both(mode[part]![point]))) / both(matrix) - 1)).toBeLessThan(1e-3);
        }
      });
    }
    expect(terminals!.lines).toMatchObject([{ end: 'open', misfit: expect.closeTo(0, 1) }, { end: 'open' }]);
  });

  it('are all that is left on the characteristic basis', async () => {
    const [full, reduced] = [await analyse(DIPOLE, { count: 3 }), await analyse(DIPOLE, { count: 3, basis: 1 })];
    expect(reduced.modes).toHaveLength(1);
    const alone = full.modes[0].admittances![3]![0][0];
    expect(relative(toComplex(reduced.terminals!.admittance[3][0][0]), toComplex(alone))).toBeLessThan(1e-6);
  });
});

describe('a ground plane', () => {
  const upright = (low: number, ground: string) => `units: mm
frequencies: { start: 0.8 GHz, stop: 1.6 GHz, points: 17 }
mesh: { maxEdge: 5 }
conductors: [{ polygon: [[9, 0, ${low}], [11, 0, ${low}], [11, 0, 67], [9, 0, 67]] }]
gaps: { feed: { from: [9, 0, 7], to: [11, 0, 7], direction: [0, 0, 1] } }
ports: { P1: feed }
${ground}`;
  const [monopole, dipole] = [upright(7, 'groundPlane: { z: 7 }'), upright(-53, '')];

  it("gives a monopole half the dipole's impedance, and twice its directivity", async () => {
    const [half, whole] = [await impedances(monopole), await impedances(dipole)];
    half.forEach((matrix, point) =>
      expect(relative(add(matrix.get(0, 0), matrix.get(0, 0)), whole[point].get(0, 0))).toBeLessThan(0.002),
    );
    const [[above], [free]] = await Promise.all(
      [monopole, dipole].map(async (text) => (await findModes(await designOf(text), { count: 1 })).pictures(1.2e9)),
    );
    expect(above.directivity(1.2, 0.3) / free.directivity(1.2, 0.3)).toBeCloseTo(2, 2);
    expect(above.directivity(2, 0.3)).toBe(0);
  });

  it('acts on a level dipole as its image does', async () => {
    const raised = (z: number) => DIPOLE.replace(/, (-?1), 0\]/g, `, $1, ${z}]`);
    const [polygon, gap] = [raised(-3).split('\n')[4], raised(-3).split('\n')[6].replace('feed', 'image')];
    const grounded = `${raised(3)}groundPlane: { z: 0 }\nports: { P1: feed }`;
    const pair = await impedances(
      `${raised(3).replace('gaps:', `${polygon}\ngaps:`)}${gap}\nports: { P1: feed, P2: image }`,
    );
    (await impedances(grounded)).forEach((matrix, point) => {
      const expected = subtract(pair[point].get(0, 0), pair[point].get(0, 1));
      expect(relative(matrix.get(0, 0), expected)).toBeLessThan(1e-3);
      expect(matrix.get(0, 0).re / expected.re).toBeCloseTo(1, 3);
    });
    const [zenith] = (await solvePatterns(await designOf(grounded), 1.2e9, 90)).of(new Map())[0];
    // A half-wave dipole close over a plane has 9 dBi.
    expect(10 * Math.log10(zenith.realisedGain / (await predict(grounded)).totalEfficiency[8][0])).toBeCloseTo(9, 0);
  });
});

describe('loaded modes', () => {
  it('in the modal basis converge to those found directly', async () => {
    // So coarse a mesh that every one of its modes radiates above rounding.
    const text = DIPOLE.replace('maxEdge: 8', 'maxEdge: 20').replace(/frequencies.*/, 'frequencies: [1.2 GHz]') + COIL;
    const direct = await analyse(text, { count: 1, loaded: true });
    const errors = [];
    for (const basis of [1, 6, 12, 24, direct.unknowns]) {
      errors.push(
        Math.abs(strongest(await analyse(text, { count: 1, loaded: true, basis }), 0)[0] - strongest(direct, 0)[0]),
      );
    }
    expect(errors).toEqual(errors.toSorted((a, b) => b - a));
    expect(errors[0]).toBeGreaterThan(0.1);
    expect(errors.at(-1)).toBeLessThan(1e-6);
  });

  it('leave alone the mode that has no current at the load, and lower the one that has', async () => {
    const wide = DIPOLE.replace('1.6 GHz, points: 17', '2.6 GHz, points: 19') + COIL;
    const [plain, loaded] = [await analyse(wide, { count: 2 }), await analyse(wide, { count: 2, loaded: true })];
    expect(loaded.modes[1].resonances[0] / plain.modes[1].resonances[0]).toBeCloseTo(1, 4);
    expect(loaded.modes[0].resonances[0]).toBeLessThan(0.9 * plain.modes[0].resonances[0]);
  });

  it('of two coupled gaps are the even modes with both open, and the odd ones with half the coil in each', async () => {
    const gaps = TWO_FEEDS.replace('[0, -1, 0], to: [0, 1', '[-30, -1, 0], to: [-30, 1').replace(
      /frequencies.*/,
      'frequencies: [2.2 GHz]',
    );
    const coil = (nodes: string, value: string) => `{ type: inductor, nodes: [${nodes}], value: ${value} }`;
    const [coupled, open, halved] = await Promise.all(
      [
        `circuit: { L: ${coil('feed, side', '5 nH')} }`,
        '',
        `circuit: { A: ${coil('feed, gnd', '2.5 nH')}, B: ${coil('side, gnd', '2.5 nH')} }`,
      ].map(async (circuit) => strongest(await analyse(gaps + circuit, { count: 2, loaded: true }), 0).slice(0, 2)),
    );
    const [even, odd] = [open[0], halved[0]];
    expect(Math.abs(even - odd)).toBeGreaterThan(0.1);
    expect(coupled.toSorted((a, b) => a - b)).toEqual(
      [even, odd].sort((a, b) => a - b).map((value) => expect.closeTo(value, 3)),
    );
  });

  const network = (q: string) => `${TWO_FEEDS}circuit:
  L1: { type: inductor, nodes: [p1, gnd], value: 12 nH${q} }
  C: { type: capacitor, nodes: [p1, a], value: 2 pF${q} }
  T: { type: line, nodes: [a, feed], delay: 70 ps }
  L2: { type: inductor, nodes: [p2, side], value: 9 nH${q} }
  K: { type: capacitor, nodes: [p2, a], value: 0.3 pF }
ports: { P1: p1, P2: p2 }`;

  it.each([
    ['lossless', ''],
    ['lossy', ', q: 8'],
  ])('with a %s network give the S and, by (8.22), the efficiency of the circuit', async (_, q) => {
    const [{ terminals, excitation, modes }, predicted] = [
      await analyse(network(q), { count: 12, loaded: true }),
      await predict(network(q)),
    ];
    predicted.network.s.forEach((s, point) => {
      const y = ComplexMatrix.from(2, 2, (row, column) =>
        toComplex(terminals!.admittance[point][row][column].map((value) => 50 * value) as unknown as Pair),
      );
      const found = ComplexMatrix.identity(2).plus(y).solve(ComplexMatrix.identity(2).minus(y));
      found.data.forEach((value, at) => expect(value).toBeCloseTo(s.data[at], 5));
      expect(excitation!.totalEfficiency![point]).toBeCloseTo(predicted.totalEfficiency[point][0], 5);
      expect(excitation!.modalEfficiencySum[point]).toBeCloseTo(predicted.radiationEfficiency[point][0], 3);
    });
    const least = Math.min(...modes.flatMap(({ efficiencies }) => efficiencies.filter((value) => value !== null)));
    expect(least).toEqual(q === '' ? expect.closeTo(1, 9) : expect.toSatisfy((value: number) => value < 0.5));
  });

  it.each([
    ['lossless', ''],
    ['lossy', ', q: 8'],
  ])('with a %s network keep their far fields orthogonal only without loss', async (_, q) => {
    const { solve } = fieldSolver(await designOf(network(q)), { modes: 8, gaps: 'admittance' }, {});
    const [{ data }] = circuitScattering(await designOf(network(q)), new Map(), 2, [1.2e9]);
    const [{ modeFields }] = await solve([1.2e9], [{ modes: 5, circuit: data }]);
    const overlaps = modeFields.flatMap((a, m) =>
      modeFields.slice(0, m).map((b) => Math.abs(sum([...a].map((value, wave) => value * b[wave])))),
    );
    expect(Math.max(...overlaps)).toSatisfy((value: number) => (q === '' ? value < 1e-7 : value > 0.05));
  });

  it('from the fast sweep are those of point by point', async () => {
    const options = { count: 4, loaded: true };
    const [fast, plain] = [
      await analyse(network(', q: 50'), options),
      await analyse(network(', q: 50'), { ...options, pointByPoint: true }),
    ];
    fast.frequencies.forEach((_, point) =>
      strongest(plain, point)
        .slice(0, 4)
        .forEach((value, mode) =>
          expect(Math.abs(strongest(fast, point)[mode] - value) / Math.max(1, Math.abs(value))).toBeLessThan(1e-4),
        ),
    );
  });

  it('are refused for a circuit that is not reciprocal, or whose ports short each other', async () => {
    const isolated = await designOf(
      `${DIPOLE}circuit: { X: { type: touchstone, nodes: [p, feed], file: i.s2p } }\nports: { P1: p }`,
      {
        'i.s2p': '# GHz S RI R 50\n0.5 0 0 1 0 0 0 0 0\n2 0 0 1 0 0 0 0 0\n',
      },
    );
    await expect(findModes(isolated, { loaded: true })).rejects.toThrow(/design\.yaml:8:.*not reciprocal/);
    await expect(analyse(`${DIPOLE}ports: { P1: feed, P2: feed }`, { loaded: true })).rejects.toThrow(
      /current that nothing limits/,
    );
  });
});

describe('finite conductivity', () => {
  it("gives a sphere's modes the efficiency and the shift of the exact solution", async () => {
    const [perfect, lossy] = [await analyse(SPHERE), await analyse(`${SPHERE}metal: { conductivity: 2000 }`)];
    const resistance = Math.sqrt((wavenumberAt(477.134516e6) * FREE_SPACE_IMPEDANCE) / (2 * 2000));
    const riccati = Math.sin(X) / X - Math.cos(X);
    [Math.sin(X) - riccati / X, riccati].forEach((coupling, family) => {
      const loss = resistance / (FREE_SPACE_IMPEDANCE * coupling ** 2);
      const [before, after] = [perfect, lossy].map(({ modes }) => modes[3 * family]);
      expect((1 / after.efficiencies[0]! - 1) / loss).toBeCloseTo(1, 2);
      expect((after.eigenvalues[0]! - before.eigenvalues[0]!) / loss).toBeCloseTo(1, 2);
    });
  });

  it('gives a loop of thin film its resistance per square', async () => {
    const square = (half: number) =>
      `[[-${half}, -${half}, 0], [${half}, -${half}, 0], [${half}, ${half}, 0], [-${half}, ${half}, 0]]`;
    const loop = (metal: string) => `units: mm
frequencies: [20 MHz]
mesh: { maxEdge: 2 }
conductors: [{ polygon: ${square(21)}, holes: [${square(19)}] }]
gaps: { feed: { from: [0, 19, 0], to: [0, 21, 0], direction: [1, 0, 0] } }
ports: { P1: feed }
metal: ${metal}`;
    const [film] = await impedances(loop('{ conductivity: 1e7, thickness: 100 nm }'));
    // Four sides of 19 squares, and 0.56 for each corner, at 1 Ω a square.
    expect(Math.abs(film.get(0, 0).re / (4 * 19.56) - 1)).toBeLessThan(0.01);
  });

  it('holds through the fast sweep, and agrees with the modal efficiency where one mode carries the power', async () => {
    const text = `${DIPOLE}metal: { conductivity: 1e5 }\nports: { P1: feed }`;
    const design = await designOf(text);
    const [fast, plain] = [await buildFieldModel(design), await buildFieldModel(design, { pointByPoint: true })];
    fast.admittance.forEach((matrix, point) =>
      expect(relative(matrix.get(0, 0), plain.admittance[point].get(0, 0))).toBeLessThan(1e-6),
    );
    const [{ modes, excitation }, { radiationEfficiency }] = [await analyse(text), await predict(text)];
    expect(radiationEfficiency[8][0]).toBeLessThan(0.97);
    expect(modes[0].efficiencies[8]).toBeCloseTo(radiationEfficiency[8][0], 3);
    expect(excitation!.radiationEfficiency[8]).toBeCloseTo(radiationEfficiency[8][0], 6);
  });
});
