// A strip of width w behaves as a wire of radius w/4, so nec2c is an independent check of gaps and coupling.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { buildStructure } from '#lib/geometry';
import { ComplexMatrix, magnitude, subtract } from '#lib/numerics';
import { scratchFolder } from '../support/command-line.js';
import { millimetres, solve } from '../support/structures.js';
import { thinWireImpedance } from '../support/thin-wires.js';

const HALF_WIDTH = 0.1;
type Wire = [from: number[], to: number[], segments: number];

/** The input impedance at the middle of the first wire, by frequency. */
function byNec(wires: Wire[], megahertz: number[]) {
  const folder = scratchFolder();
  const cards = [
    'CE',
    ...wires.map(
      ([from, to, segments], tag) =>
        `GW ${tag + 1} ${segments} ${millimetres(from, to).flat().join(' ')} ${HALF_WIDTH / 2000}`,
    ),
    'GE 0',
    `EX 0 1 ${(wires[0][2] + 1) / 2} 0 1 0`,
    ...megahertz.flatMap((frequency) => [`FR 0 1 0 0 ${frequency} 0`, 'XQ']),
    'EN',
  ];
  writeFileSync(join(folder, 'in.nec'), `${cards.join('\n')}\n`);
  execFileSync('nec2c', ['-i', 'in.nec', '-o', 'out.txt'], { cwd: folder });
  return [...readFileSync(join(folder, 'out.txt'), 'utf8').matchAll(/ANTENNA INPUT PARAMETERS.*\n.*\n.*\n(.*)/g)].map(
    ([, line]) => {
      const [re, im] = line.trim().split(/\s+/).slice(6).map(Number);
      return { re, im };
    },
  );
}

function byStrips(polygons: number[][][], megahertz: number[]) {
  const [from, to] = millimetres([0, -HALF_WIDTH], [0, HALF_WIDTH]);
  const conductors = polygons.map((corners) => ({ polygon: millimetres(...corners) }));
  const structure = buildStructure(conductors, [{ name: 'feed', from, to, direction: [1, 0, 0] }], {
    highestFrequency: 1.3e9,
    maxEdge: 0.004,
  });
  const { points } = solve(
    structure,
    megahertz.map((frequency) => 1e6 * frequency),
  );
  return points.map(({ admittance }) => new ComplexMatrix(1, 1, admittance).inverse().get(0, 0));
}

const w = HALF_WIDTH;
const arm = (half: number) => [
  [-half, -w],
  [half, -w],
  [half, w],
  [-half, w],
];

it.each([
  { name: 'a dipole', wires: [[[-60, 0, 0], [60, 0, 0], 41]] as Wire[], polygons: [arm(60)], megahertz: [1150, 1250] },
  {
    name: 'a dipole before a longer one in another plane',
    wires: [
      [[-60, 0, 0], [60, 0, 0], 41],
      [[-64, 0, 40], [64, 0, 40], 43],
    ] as Wire[],
    polygons: [arm(60), arm(64).map(([x, y]) => [x, 0, 40 + y])],
    megahertz: [1140, 1200],
  },
])('$name resonates where nec2c has it, with the same resistance', ({ wires, polygons, megahertz }) => {
  const [theirs, ours] = [byNec(wires, megahertz), byStrips(polygons, megahertz)].map(([low, high]) => {
    const share = low.im / (low.im - high.im);
    return {
      share,
      frequency: megahertz[0] + share * (megahertz[1] - megahertz[0]),
      resistance: low.re + share * (high.re - low.re),
    };
  });
  expect(Math.abs(theirs.share - 0.5)).toBeLessThan(0.5);
  expect(Math.abs(ours.frequency / theirs.frequency - 1)).toBeLessThan(0.005);
  expect(Math.abs(ours.resistance / theirs.resistance - 1)).toBeLessThan(0.01);
});

// At a junction of three wires nec2c does not converge, so there the reference is another method, tried first on a bend.
describe('a dipole with a bar at each end', () => {
  const withBars = (bar: (x: number) => [number[], number[], number]): Wire[] => [
    [[-30, 0, 0], [30, 0, 0], 60],
    bar(-30),
    bar(30),
  ];
  const byGalerkin = (wires: Wire[]) =>
    thinWireImpedance(
      wires.map(([from, to, segments]) => [millimetres(from)[0], millimetres(to)[0], segments]),
      w / 2000,
      1.2e9,
    );

  it('bent, is the same by nec2c as by thin-wire Galerkin', () => {
    const wires = withBars((x) => [[x, 0, 0], [x, 20, 0], 20]);
    const [nec] = byNec(wires.with(0, [wires[0][0], wires[0][1], 61]), [1200]);
    expect(magnitude(subtract(byGalerkin(wires), nec)) / magnitude(nec)).toBeLessThan(0.01);
  });

  it('as a T, whose three sheets meet on one edge, has the impedance of thin wires', () => {
    const bar = (x: number) => [
      [x, -w, -20],
      [x, w, -20],
      [x, w, 20],
      [x, -w, 20],
    ];
    const [strips] = byStrips([arm(30), bar(-30), bar(30)], [1200]);
    expect(magnitude(subtract(strips, byGalerkin(withBars((x) => [[x, 0, -20], [x, 0, 20], 40]))))).toBeLessThan(2);
  });
});

it('a copper strip loses a quarter less than Cockcroft’s formula, which follows the current into its edges', () => {
  const [radius, width, thickness, corners, frequency] = [100, 2, 0.035, 32, 20e6];
  const ring = (size: number) =>
    millimetres(
      ...Array.from({ length: corners }, (_, at) =>
        [Math.cos, Math.sin].map((part) => size * part((2 * Math.PI * at) / corners)),
      ),
    );
  const [outer, inner] = [ring(radius + width / 2), ring(radius - width / 2)];
  const structure = buildStructure(
    [{ polygon: outer, holes: [inner] }],
    [{ name: 'feed', from: inner[0], to: outer[0], direction: [0, 1, 0] }],
    { highestFrequency: frequency, maxEdge: 0.005 },
  );
  // Without a thickness the skin effect is fully grown, as the formula takes it to be.
  const [{ admittance, radiation }] = solve(structure, [frequency], {
    metal: { conductivity: 5.8e7, faces: 2 },
  }).points;
  const resistance = (admittance[0] - radiation[0]) / Math.hypot(...admittance) ** 2;
  const surfaceResistance = Math.sqrt((Math.PI * frequency * 4e-7 * Math.PI) / 5.8e7);
  const squares = (2 * Math.PI * radius) / width;
  const exact = (surfaceResistance * squares * (Math.PI + Math.log((4 * Math.PI * width) / thickness))) / Math.PI ** 2;
  expect(resistance / exact).toBeGreaterThan(0.74);
  expect(resistance / exact).toBeLessThan(0.78);
});
