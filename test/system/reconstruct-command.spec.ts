import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { hasOutsideCases, outsideCase } from '../support/cases.js';
import { modalbench, modalbenchJson, ROOT, scratchFile, scratchFolder } from '../support/command-line.js';
import { DIPOLE, writeDesign } from '../support/designs.js';
import { asCsv, sampled, shortDipole } from '../support/patterns.js';

const example = (name: string) => join(ROOT, 'examples/reconstruction', name);

it('finds the chassis mode in the example handset', async () => {
  const out = scratchFolder();
  await modalbenchJson(['pattern', example('handset.yaml'), '--frequency', '900MHz', '--out', out]);
  const { modes, budget, pattern } = await modalbenchJson([
    'reconstruct',
    example('chassis.yaml'),
    join(out, 'default.csv'),
  ]);
  expect(pattern.name).toBe('P1');
  expect(Math.hypot(...modes[0].b.matrix) ** 2).toBeGreaterThan(0.9);
  expect(budget.holds).toBe(true);
});

it("prints the example plate's weights and budget", async () => {
  const command = ['reconstruct', example('plate.yaml'), example('plate-scattered.csv')];
  expect(await modalbench(command)).toMatchObject({ status: 2, stderr: expect.stringMatching(/3 frequencies/) });
  const { status, stdout } = await modalbench([...command, '--frequency', '1GHz']);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^1 +-0\.3\d+ +1\.000 ∠ .* 100\.0 %$/m);
  expect(stdout).toMatch(/power budget holds/);
});

it("places a pattern in the design's units, and says plainly when the budget fails", async () => {
  const file = scratchFile('pattern.csv', asCsv(sampled(shortDipole([1, 0, 0], [0, 0.1, 0], 1e9), { frequency: 1e9 })));
  const command = ['reconstruct', writeDesign(`${DIPOLE}ports: { P1: feed }`), file];
  const wrong = await modalbench(command);
  expect(wrong.stdout).toMatch(/power budget FAILS/);
  expect(wrong.stderr).toMatch(/warning: .*pattern.csv: The power budget/);
  const { budget, radiatedPower } = await modalbenchJson([...command, '--position', '0,-100,0']);
  expect(budget.holds).toBe(true);
  expect(radiatedPower).toBeCloseTo(1, 9);
});

it('gives the ports of a pattern file the ECC that simulate finds without sampling', async () => {
  const design = writeDesign(`units: mm
frequencies: [1.2 GHz]
mesh: { maxEdge: 8, grading: false }
conductors:
  - polygon: [[-60, -1, 0], [60, -1, 0], [60, 1, 0], [-60, 1, 0]]
  - polygon: [[-50, 19, 9], [50, 19, 9], [50, 21, 9], [-50, 21, 9]]
gaps:
  a: { from: [0, -1, 0], to: [0, 1, 0], direction: [1, 0, 0] }
  b: { from: [0, 19, 9], to: [0, 21, 9], direction: [1, 0, 0] }
ports: { A: a, B: b }
`);
  const out = scratchFolder();
  const { states } = await modalbenchJson(['simulate', design, '--out', out]);
  await modalbenchJson(['pattern', design, '--frequency', '1.2GHz', '--step', '15', '--out', out]);
  const file = join(out, 'default.csv');
  const { ecc, patterns } = await modalbenchJson(['ecc', file]);
  expect(patterns.map(({ name }: { name: string }) => name)).toEqual(['A', 'B']);
  expect(ecc[0][1]).toBeCloseTo(states.default.ecc[0][0][1], 5);
  // The incident wave of 1 √W carries ½ W.
  const { radiatedPower } = await modalbenchJson(['reconstruct', design, file, '--select', 'B']);
  expect(radiatedPower).toBeCloseTo(states.default.totalEfficiency[0][1] / 2, 5);
});

describe.skipIf(!hasOutsideCases)('ecc of two HFSS files', () => {
  const command = ['ecc', ...[1, 2].map((element) => outsideCase('farfield', `hfss-patch-element-${element}.ffd`))];

  it('takes their positions', async () => {
    const { stdout, stderr } = await modalbench([...command, '--position', '0,0,0', '--position', '0,42.85mm,0']);
    expect(stdout).toMatch(/\(0, 42.85, 0\) mm +0\.026\d +1\.0000/);
    expect(stderr).toBe('');
  });

  it.each([
    [[], /Give --position once for each pattern, or --common-origin/],
    [['--position', '0,42.85mm,0'], /2 patterns but 1 position/],
    [['--position', '0,0,0', '--position', '0,42.85,0'], /give 42.85 a unit/],
  ])('refuses %j', async (flags, message) => {
    expect(await modalbench([...command, ...flags])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });
});
