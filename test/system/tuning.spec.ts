import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { buildFieldModel, predictState, type Positions } from '#lib/design';
import { buildPrototype } from '#lib/emulator';
import { createNetwork } from '#lib/network';
import { Random } from '#lib/numerics';
import { bandTableHeader } from '#lib/report';
import { scratchFolder } from '../support/command-line.js';
import { withNoise } from '../support/prototypes.js';
import { loadTunerPlan, shortfalls, tuneWith } from '../support/tuning.js';

const plan = await loadTunerPlan();

async function worstShortfall(scattering: Parameters<typeof shortfalls>[2], seed: number) {
  const [frequencies, random] = [[...plan.design.frequencies], new Random(seed)];
  const { bands, sweeps } = await tuneWith(plan, (positions) =>
    withNoise(createNetwork(frequencies, scattering(positions, frequencies)), random, 2e-4),
  );
  expect(sweeps).toBeLessThanOrEqual(40);
  return { shortfall: Math.max(...shortfalls(plan, bands, scattering)), sweeps };
}

const summary = (results: { shortfall: number; sweeps: number }[]) =>
  results.map(({ shortfall, sweeps }) => `${shortfall.toFixed(2)} dB in ${sweeps}`).join(', ');

it('gets within 0.5 dB of the best of 1,024 states, in every band and at every port, for 19 of 20 virtual prototypes', async () => {
  const results = [];
  for (let seed = 1; seed <= 20; seed++)
    results.push(await worstShortfall((await buildPrototype(plan, seed)).scattering, seed));
  console.log(summary(results));
  expect(results.filter(({ shortfall }) => shortfall <= 0.5).length).toBeGreaterThanOrEqual(19);
}, 600_000);

it('does so for tuners whose steps are bowed by 8 % and uneven by 0.3 %, which no model of ours has', async () => {
  const [model, results] = [await buildFieldModel(plan.design), []];
  for (let seed = 1; seed <= 4; seed++) {
    const scattering = (positions: Positions, frequencies: number[]) => {
      const points = frequencies.map((frequency) => model.frequencies.indexOf(frequency));
      const part = {
        ...model,
        frequencies,
        admittance: points.map((point) => model.admittance[point]),
        radiation: points.map((point) => model.radiation[point]),
      };
      return predictState(plan.design, part, positions, {
        adjust({ component, key, value }) {
          const step = Number(positions.get(component.slice(1, -1))?.slice(1));
          if (key !== 'value' || Number.isNaN(step)) return value;
          return (
            value *
            (1 +
              0.08 * (-1) ** seed * Math.sin((Math.PI * step) / 31) +
              0.003 * new Random(1000 * seed + 40 * component.length + step).normal())
          );
        },
      }).network.s;
    };
    results.push(await worstShortfall(scattering, seed));
  }
  console.log(summary(results));
  expect(Math.max(...results.map(({ shortfall }) => shortfall))).toBeLessThanOrEqual(0.5);
}, 600_000);

it('writes a header that a C compiler reads back, whatever the names', () => {
  const [folder, name] = [scratchFolder(), '*/ "µ??/\\\n'];
  const band = {
    band: { name, ranges: [{ start: 5.15e9, stop: 5.85e9 }] },
    ports: [1],
    state: plan.states[70],
    level: -9,
    levelAgain: -9,
    confirmed: true,
    settled: true,
    verdicts: [],
    outcome: 'pass' as const,
  };
  writeFileSync(
    join(folder, 'bands.h'),
    bandTableHeader({
      design: { ...plan.design, name: `a${name}` },
      boards: [],
      bands: [band],
      emulated: false,
      measuredAt: 'today',
    }),
  );
  const print =
    'printf("%s|%u|%u|%d|%d|%s", row.band, (unsigned)row.stop_khz, (unsigned)row.ports, row.positions[0], row.positions[1], modalbench_a__controls[1]);';
  writeFileSync(
    join(folder, 'main.c'),
    `#include <stdio.h>\n#include "bands.h"\nint main(void) { modalbench_a__band row = modalbench_a__bands[0]; ${print} return 0; }\n`,
  );
  execFileSync('gcc', ['-std=c99', '-Wall', '-Werror', '-pedantic', '-o', 'main', 'main.c'], { cwd: folder });
  expect(execFileSync(join(folder, 'main'), { encoding: 'utf8' })).toBe(`${name}|5850000|2|2|6|shunt`);
});
