import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadPlan, readRun } from '#lib/bench';
import { buildFieldModel, predictState } from '#lib/design';
import { drawDeviations } from '../../libs/emulator/src/deviations.js';
import { modalbenchJson, ROOT, scratchFolder } from '../support/command-line.js';

const TIMEOUT = 400_000;

const example = (antenna: string, file: string) => join(ROOT, 'examples', antenna, `${file}.yaml`);
const reportOf = (run: string) => JSON.parse(readFileSync(join(run, 'report.json'), 'utf8'));

/** Equation (10.1) of the thesis: each mode is shared alike, with or against the strongest, and the two groups cancel. */
function expectOpposedModes({ ports, pairs: [{ modes, ecc }] }) {
  const groups = [0, 0];
  for (const { name, size, phase } of modes) {
    const [first, second] = ports.map((port) => port.modes.find((mode) => mode.name === name)?.share);
    if (size > 0.1) expect(second / first).toBeCloseTo(1, 2);
    const alignment = Math.cos(((phase - modes[0].phase) * Math.PI) / 180);
    expect(Math.abs(alignment)).toBeGreaterThan(0.99);
    groups[alignment > 0 ? 0 : 1] += size;
  }
  expect(Math.min(...groups)).toBeGreaterThan(0.35);
  expect(ecc).toBeLessThan(0.05);
}

/** The report against the virtual prototype's own parts, which the fit never sees. */
async function expectTruthFound(antenna: string, report, seed = 1) {
  const plan = await loadPlan(example(antenna, 'plan'), expect.unreachable);
  const { design, adjust } = drawDeviations(plan.design, seed);
  expect(report.fit.quality).toBe('good');
  expect(report.findings.filter(({ severity }) => severity !== 'note')).toEqual([]);
  for (const delay of ['delay1', 'delay2'])
    expect(Math.abs(report.parameters[delay].value - design.overrides.get(delay)!)).toBeLessThan(5e-12);
  const model = await buildFieldModel(design);
  for (const { name, positions } of design.states) {
    const truth = predictState(design, model, positions, { adjust }).totalEfficiency;
    for (const { start, stop, ports } of report.states[name].bands) {
      const inBand = truth.filter((_, point) => model.frequencies[point] >= start && model.frequencies[point] <= stop);
      for (const { port, totalEfficiency } of ports) {
        const mean = inBand.reduce((sum, point) => sum + point[port], 0) / inBand.length;
        expect(Math.abs(totalEfficiency - mean)).toBeLessThan(0.03);
      }
    }
  }
}

describe('the terminal', () => {
  it('is the demo: it passes from any folder, marked as emulated', { timeout: TIMEOUT }, async () => {
    const cwd = scratchFolder();
    const result = await modalbenchJson(['demo'], { cwd });
    expect(result).toMatchObject({ verdict: 'pass', emulated: true, report: join(result.run, 'report.html') });
    expect(result.states).toEqual(['low_low', 'low_high', 'high_low', 'high_high']);
    expect(readdirSync(join(cwd, 'measurements'))).toHaveLength(1);
    expect(readFileSync(result.report, 'utf8')).toMatch(/emulated/i);
    const { manifest, states } = await readRun(result.run);
    expect(manifest.emulated).toBe(true);
    for (const { file, network, verdicts } of states) {
      expect(readFileSync(file, 'utf8')).toMatch(/^! ?EMULATED/);
      expect([network.ports, verdicts.length > 0]).toEqual([2, true]);
    }

    const report = reportOf(result.run);
    await expectTruthFound('terminal', report);
    expect(report.states.high_high.bands).toHaveLength(2);
    report.states.high_high.bands.forEach(expectOpposedModes);

    // At 700 MHz the line is too short to oppose the two elements, and both ports drive one mode.
    const [{ ports, pairs }] = report.states.low_low.bands;
    expect(pairs[0].modes[0].size).toBeGreaterThan(0.9);
    expect(ports[0].totalEfficiency).toBeLessThan(0.2);
    expect(report.findings).toMatchObject([{ kind: 'correlation', subjects: ['700 MHz', 'P1', 'P2'] }]);
  });
});

describe('the mirror', () => {
  it('passes, with opposed modes in every band', { timeout: TIMEOUT }, async () => {
    // In this copy, modes that the ports hardly see can absorb the error of the mesh.
    const [seed, bench] = [3, join(scratchFolder(), 'bench.yaml')];
    const text = readFileSync(example('mirror', 'bench'), 'utf8');
    writeFileSync(bench, text.replace('seed: 1', `seed: ${seed}`).replace('../..', ROOT));
    const files = [example('mirror', 'plan'), '--bench', bench];
    const { run, verdict } = await modalbenchJson(['run', ...files, '--out', scratchFolder()]);
    expect(verdict).toBe('pass');
    const report = reportOf(run);
    await expectTruthFound('mirror', report, seed);
    expect(report.findings).toEqual([]);
    const bands = ['t0', 't1', 't2', 't3'].flatMap((state) => report.states[state].bands);
    expect(bands).toHaveLength(6);
    bands.forEach(expectOpposedModes);
  });
});
