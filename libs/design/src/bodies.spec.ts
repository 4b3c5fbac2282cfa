import { describe, expect, it } from 'vitest';
import { FREE_SPACE_IMPEDANCE, SPEED_OF_LIGHT } from '#lib/core';
import { complex, magnitude, subtract } from '#lib/numerics';
import { designOf, DIPOLE } from '../../../test/support/designs.js';
import { eigenvalueOf, mieCoefficient, mieSeries, shellEfficiency } from '../../../test/support/spheres.js';
import { buildFieldModel, findModes, powerBudgets, predictState, solvePatterns, type ModalOptions } from './index.js';

/** A design in which the wavenumber is 1/m. */
const HEAD = `units: m\nfrequencies: [${SPEED_OF_LIGHT / (2 * Math.PI)}]\n`;
const modesOf = async (text: string, options: ModalOptions) =>
  (await findModes(await designOf(text), options)).analysis;

/** In the units of `mieSeries`, from the weights of the modes under 1 V/m. */
async function crossSections(text: string) {
  const { modes, excitation } = await modesOf(text, { count: 6, planeWave: { theta: 40, phi: 70, polarisation: 20 } });
  const listed = modes.reduce((sum, { a }) => sum + Math.hypot(...a![0]!) ** 2, 0);
  const scattering = (2 * FREE_SPACE_IMPEDANCE * listed) / excitation!.budget[0]! / (2 * Math.PI);
  return { scattering, absorption: scattering * (1 / excitation!.radiationEfficiency[0]! - 1) };
}

describe('a sphere', () => {
  it('of permittivity 6 has the exact λ in its first three families', async () => {
    const { modes } = await modesOf(`${HEAD}dielectrics: [{ sphere: { radius: 1 }, permittivity: 6 }]`, { count: 11 });
    const material = { permittivity: complex(6), permeability: complex(1) };
    const exact = (
      [
        ['TM', 1],
        ['TE', 1],
        ['TM', 2],
      ] as const
    ).flatMap(([kind, degree]) => Array(2 * degree + 1).fill(eigenvalueOf(mieCoefficient(kind, degree, 1, material))));
    const errors = exact.map((value, mode) => Math.abs(modes[mode].eigenvalues[0]! / value - 1));
    expect(Math.max(...errors)).toBeLessThan(0.02);
    expect(modes.map(({ efficiencies }) => efficiencies[0])).toEqual(modes.map(() => 1));
  });

  it.each([
    ['with a loss tangent', 'permittivity: 4, lossTangent: 0.2', complex(4, -0.8), complex(1)],
    [
      'with a conductivity',
      `permittivity: 3, conductivity: ${2 / FREE_SPACE_IMPEDANCE} S/m`,
      complex(3, -2),
      complex(1),
    ],
    ['that is magnetic', 'permittivity: 2, permeability: 3, magneticLossTangent: 0.1', complex(2), complex(3, -0.3)],
  ])('%s scatters and absorbs as the Mie series says', async (_, keys, permittivity, permeability) => {
    const found = await crossSections(`${HEAD}dielectrics: [{ sphere: { centre: [3, -1, 2], radius: 1 }, ${keys} }]`);
    const exact = mieSeries(1, { permittivity, permeability });
    const errors = [found.scattering / exact.scattering - 1, found.absorption / exact.absorption - 1];
    expect(Math.max(...errors.map(Math.abs))).toBeLessThan(0.02);
  });

  it('with loss has the exact modal efficiency', async () => {
    const { modes } = await modesOf(
      `${HEAD}dielectrics: [{ sphere: { radius: 1 }, permittivity: 4, lossTangent: 0.05 }]`,
      { count: 6 },
    );
    const efficiencies = (['TM', 'TE'] as const).map((kind) => {
      const coefficient = mieCoefficient(kind, 1, 1, { permittivity: complex(4, -0.2), permeability: complex(1) });
      return magnitude(coefficient) ** 2 / coefficient.re;
    });
    expect([0, 3].map((mode) => modes[mode].efficiencies[0])).toEqual(
      efficiencies.map((value) => expect.closeTo(value, 2)),
    );
  });

  it.each([
    ['mfie', 1],
    ['cfie', 1],
    ['cfie', 2.744],
  ])('of metal scatters as the Mie series says, by the %s at ka = %f', async (equation, radius) => {
    const { scattering } = await crossSections(
      `${HEAD}equation: ${equation}\nmesh: { maxEdge: ${radius / 4} }\nconductors: [{ sphere: { radius: ${radius} } }]`,
    );
    expect(Math.abs(scattering / mieSeries(radius).scattering - 1)).toBeLessThan(0.02);
  });
});

it('mends the normals of a body from a file', async () => {
  const corners = ['0.5 0 0', '-0.5 0 0', '0 0.5 0', '0 -0.5 0', '0 0 0.5', '0 0 -0.5'];
  const outward = ['1 3 5', '3 2 5', '2 4 5', '4 1 5', '3 1 6', '2 3 6', '4 2 6', '1 4 6'];
  const eigenvalues = async (turned: (face: number) => boolean) => {
    const faces = outward.map((face, at) => `${at + 1} 2 0 ${turned(at) ? face.split(' ').reverse().join(' ') : face}`);
    const mesh = [
      '$MeshFormat',
      '2.2 0 8',
      '$EndMeshFormat',
      '$Nodes',
      6,
      ...corners.map((corner, at) => `${at + 1} ${corner}`),
      '$EndNodes',
      '$Elements',
      8,
      ...faces,
      '$EndElements',
      '',
    ];
    const design = await designOf(`${HEAD}dielectrics: [{ file: body.msh, permittivity: 6 }]`, {
      'body.msh': mesh.join('\n'),
    });
    return (await findModes(design, { count: 3 })).analysis.modes.map(({ eigenvalues }) => eigenvalues[0]!);
  };
  const expected = await eigenvalues(() => false);
  // A small dielectric body is capacitive; with its sides exchanged it would be a hole in a dielectric.
  expect(Math.max(...expected)).toBeLessThan(0);
  for (const turned of [(face: number) => face % 3 === 0, () => true])
    expect((await eigenvalues(turned)).map((value, mode) => value / expected[mode])).toEqual(
      [1, 1, 1].map((one) => expect.closeTo(one, 4)),
    );
});

describe('a fed dipole', () => {
  const fed = `${DIPOLE.replace('{ start: 0.8 GHz, stop: 1.6 GHz, points: 17 }', '[1.1 GHz]')}ports: { P1: feed }\n`;
  const predict = async (text: string) => {
    const design = await designOf(text);
    const model = await buildFieldModel(design);
    return { design, model, ...predictState(design, model, new Map()) };
  };

  it.each([
    ['round it', '{ box: { centre: [0, 0, 0], size: [150, 40, 40] }, permittivity: 1, maxEdge: 20 }'],
    [
      'beside it',
      '{ cylinder: { base: [0, 40, -20], axis: [0, 0, 1], radius: 20, height: 40 }, permittivity: 1, maxEdge: 12 }',
    ],
  ])('is not changed by a body of permittivity 1 %s', async (_, body) => {
    const [bare, other] = [await predict(fed), await predict(`${fed}dielectrics: [${body}]`)];
    const change = magnitude(subtract(bare.network.s[0].get(0, 0), other.network.s[0].get(0, 0)));
    const gains = await Promise.all(
      [bare, other].map(
        async ({ design }) => (await solvePatterns(design, 1.1e9, 90)).of(new Map())[0][5].realisedGain,
      ),
    );
    expect(change).toBeLessThan(0.005);
    expect(other.radiationEfficiency[0][0]).toBeCloseTo(1, 2);
    expect(gains[1] / gains[0]).toBeCloseTo(1, 2);
  });

  it('in a hollow, lossy shell accepts what it radiates and what the exact solution dissipates', async () => {
    const { design, model } = await predict(`${HEAD}
conductors: [{ polygon: [[-0.1, -0.01, 0], [0.1, -0.01, 0], [0.1, 0.01, 0], [-0.1, 0.01, 0]] }]
gaps: { feed: { from: [0, -0.01, 0], to: [0, 0.01, 0], direction: [1, 0, 0] } }
ports: { P1: feed }
mesh: { maxEdge: 0.04, grading: false }
dielectrics:
  - { sphere: { radius: 1 }, permittivity: 4, lossTangent: 0.1, maxEdge: 0.34 }
  - { sphere: { radius: 0.7 }, permittivity: 1, maxEdge: 0.24 }
`);
    const exact = shellEfficiency(0.7, 1, complex(4, -0.4));
    const [{ radiated, reflected, dielectrics, antenna }] = powerBudgets(design, model, new Map(), [0]);
    expect(exact).toBeLessThan(0.9);
    expect(Math.abs(radiated / exact / (1 - reflected) - 1)).toBeLessThan(0.01);
    expect([antenna, dielectrics / (1 - reflected)]).toEqual([0, expect.closeTo(1 - exact, 2)]);
  });

  it('has the same loaded modes and metal loss through a body of permittivity 1 as without', async () => {
    const loaded = `${fed.replace('ports: { P1: feed }', 'metal: { conductivity: 0.1 MS/m }\ncircuit: { L: { type: inductor, nodes: [p, feed], value: 8 nH } }\nports: { P1: p }')}`;
    const through = `${loaded}dielectrics: [{ sphere: { centre: [0, 90, 0], radius: 10 }, permittivity: 1, maxEdge: 9 }]`;
    const figures = async (text: string) => {
      const [
        {
          modes: [first],
          excitation,
        },
        { design, model },
      ] = [await modesOf(text, { count: 2, loaded: true }), await predict(text)];
      return [
        first.eigenvalues[0]!,
        first.efficiencies[0]!,
        50 * first.admittances![0]![0][0][0],
        excitation!.totalEfficiency![0]!,
        powerBudgets(design, model, new Map(), [0])[0].antenna,
      ];
    };
    const [expected, found] = [await figures(loaded), await figures(through)];
    expect(found).toEqual(expected.map((value) => expect.closeTo(value, 2)));
  });

  it('on a closed box has the admittance by the CFIE that it has by the EFIE', async () => {
    const text = `units: mm
frequencies: [1.5 GHz]
mesh: { maxEdge: 10.7, grading: false }
conductors:
  - box: { from: [-15, -15, -30], to: [15, 15, 0] }
  - polygon: [[0, 0, 0], [7.5, 0, 0], [7.5, 0, 45], [0, 0, 45]]
gaps: { feed: { from: [0, 0, 5], to: [7.5, 0, 5], direction: [0, 0, 1] } }
ports: { P1: feed }
`;
    const [electric, combined] = [await predict(text), await predict(`${text}equation: cfie`)];
    const change = magnitude(subtract(electric.network.s[0].get(0, 0), combined.network.s[0].get(0, 0)));
    expect(change).toBeLessThan(0.005);
  });
});

describe('is refused', () => {
  const body = (keys: string) => `${DIPOLE}dielectrics:\n  - { permittivity: 4, ${keys} }\n`;
  const tetrahedron = (faces: string[]) =>
    `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n5\n1 0 20 0\n2 10 20 0\n3 0 30 0\n4 0 20 10\n5 -9 15 -9\n$EndNodes\n$Elements\n${faces.length}\n${faces.map((face, at) => `${at + 1} 2 0 ${face}\n`).join('')}$EndElements\n`;
  const closed = ['1 2 3', '1 2 4', '1 3 4', '2 3 4'];

  it.each([
    [body('file: body.msh'), closed.slice(1), /:9:\d+: The body is open at \(5, 20, 0\) mm/],
    [body('file: body.msh'), [...closed, '1 2 5'], /The body is not manifold at \(5, 20, 0\) mm/],
    [body('sphere: { radius: 20 }'), closed, /Metal touches or cuts through the body's surface at \(/],
    [body('box: { from: [-70, -9, -5], to: [70, 9, 0] }'), closed, /Metal printed on a dielectric.* is not supported/],
    [
      `${body('sphere: { centre: [0, 40, 0], radius: 10 }')}  - { permittivity: 2, sphere: { centre: [9, 40, 0], radius: 10 } }`,
      closed,
      /:10:\d+: The body touches or cuts through body 1 at/,
    ],
    [
      `${body('sphere: { centre: [0, 40, 20], radius: 10 }')}groundPlane: { z: -5 }`,
      closed,
      /ground plane are not supported/,
    ],
    [body('box: { from: [0, 9, 0] }'), closed, /Give a box "from" and "to"/],
    [body('sphere: { centre: [0, 40, 0], radius: 10 }, lossTangent: -0.02'), closed, /lossTangent is -0.02/],
    [`${DIPOLE}equation: cfie`, closed, /:8:\d+: .* has only sheets/],
  ])('%#', async (text, faces, message) => {
    const solve = async () => findModes(await designOf(text, { 'body.msh': tetrahedron(faces) }));
    await expect(solve()).rejects.toThrow(message);
  });
});
