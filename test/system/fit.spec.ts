import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import type { Comparison } from '#lib/comparison';
import { buildFieldModel } from '#lib/design';
import { magnitude, subtract } from '#lib/numerics';
import { fixture, modalbench, modalbenchJson, scratchFolder } from '../support/command-line.js';
import { designOf, DIPOLE, writeDesign } from '../support/designs.js';
import { compareStates, PAIR, sweepDesign } from '../support/prototypes.js';

const DESIGN = fixture('dipole-pair/design.yaml');
const MEASURED = fixture('dipole-pair/measured');
const truth = JSON.parse(readFileSync(join(MEASURED, 'truth.json'), 'utf8'));

const fitted = ({ fit }: Comparison, name: string) => fit!.parameters.find((parameter) => parameter.name === name)!;
const texts = ({ findings }: Comparison) => findings.map(({ text }) => text);
const fitTo = async (design: string, built: string, noise?: number) =>
  compareStates(await designOf(design), await sweepDesign(await designOf(built), noise));

describe("on nec2c's dipole pair", () => {
  it('finds the hidden values, the efficiency and the ECC, and writes a design that has them', async () => {
    const out = scratchFolder();
    const { parameters, states, frequencies, findings, fittedDesign } = await modalbenchJson([
      'compare',
      DESIGN,
      MEASURED,
      '--fit',
      '--out',
      out,
    ]);
    expect(findings).toEqual([]);
    for (const [name, value] of Object.entries<number>(truth.parameters))
      expect(parameters[name].interval, name).toSatisfy(([low, high]: number[]) => low < value && value < high);
    for (const delay of ['delay1', 'delay2'])
      expect(Math.abs(parameters[delay].value - truth.parameters[delay])).toBeLessThan(5e-12);
    expect(Math.abs(parameters.q.value / truth.parameters.q - 1)).toBeLessThan(0.2);

    const simulated = await modalbenchJson(['simulate', fittedDesign, '--out', scratchFolder()]);
    for (const [state, known] of Object.entries<Record<string, { totalEfficiency: number; ecc: number }>>(
      truth.port1,
    )) {
      const { rmsError, predictionError, totalEfficiency, ecc, bands } = states[state];
      expect(Math.max(rmsError, predictionError)).toBeLessThan(0.015);
      for (const [frequency, figures] of Object.entries(known)) {
        const point = frequencies.indexOf(Number(frequency));
        expect(Math.abs(totalEfficiency[point][0] - figures.totalEfficiency)).toBeLessThan(0.03);
        expect(Math.abs(ecc[point][0][1] - figures.ecc)).toBeLessThan(0.03);
        expect(simulated.states[state].totalEfficiency[point][0]).toBeCloseTo(totalEfficiency[point][0], 4);
      }
      const [{ ports, pairs }] = bands;
      expect(pairs[0].eccFromModes).toBeCloseTo(pairs[0].ecc, 3);
      expect(pairs[0].eccBounds).toSatisfy(([low, high]: number[]) => low < pairs[0].ecc && pairs[0].ecc < high);
      expect(ports[0].modes[0].efficiency + ports[0].modes[1].efficiency).toBeCloseTo(ports[0].totalEfficiency, 3);
      expect(Math.abs(pairs[0].modes[0].phase - pairs[0].modes[1].phase)).toBeCloseTo(180, 0);
    }
    expect(JSON.parse(readFileSync(join(out, 'report.json'), 'utf8')).states).toEqual(states);
    const figures: Record<string, string>[] = parse(readFileSync(join(out, 'figures.csv')), { columns: true });
    expect(figures.find(({ figure }) => figure === 'total efficiency')).toMatchObject({
      state: 't0',
      ports: 'P1',
      source: 'inferred',
      value: String(states.t0.bands[0].ports[0].totalEfficiency),
    });
    expect(parse(readFileSync(join(out, 'curves.csv')))).toHaveLength(1 + 4 * 121);
  });

  it.each([
    [['t0', 't0', 't2', 't2'], 'Bit 0 of control tuner is stuck at 0'],
    [['t0', 't2', 't1', 't3'], 'States t1 and t2 are swapped'],
  ])('names the fault in files that hold %j, and fails it in JUnit', async (sources, claim) => {
    const [folder, out] = [scratchFolder(), scratchFolder()];
    sources.forEach((source, state) => copyFileSync(join(MEASURED, `${source}.s2p`), join(folder, `t${state}.s2p`)));
    expect((await modalbench(['compare', DESIGN, folder, '--fit', '--out', out])).stdout).toContain(`fault: ${claim}`);
    expect(readFileSync(join(out, 'junit.xml'), 'utf8')).toContain(`<failure message="${claim}`);
    expect(readFileSync(join(out, 'report.html'), 'utf8')).toContain('unreliable, since a fault was found');
  });

  it('judges loose files by a plan, and blames the prototype or the design', async () => {
    const plan = join(scratchFolder(), 'plan.yaml');
    const limits = '[{ states: t0, bands: upper, reflection: -10 dB }, { states: t3, bands: upper, coupling: -20 dB }]';
    writeFileSync(
      plan,
      `design: ${JSON.stringify(DESIGN)}\nbands: { upper: { start: 1140 MHz, stop: 1160 MHz } }\nlimits: ${limits}\n`,
    );
    const { status, stdout } = await modalbench(['compare', DESIGN, MEASURED, '--plan', plan, '--out', dirname(plan)]);
    expect(status).toBe(1);
    expect(stdout).toMatch(/fails its coupling limit .* state t3.* the cause is in the design/);
    expect(stdout).toMatch(/fails its reflection limit .* state t0.* The simulation passes .* dip lies 1.9 % lower/);
    expect(readFileSync(join(dirname(plan), 'junit.xml'), 'utf8')).toContain('tests="3" failures="2"');
  });
});

describe('the fit', () => {
  it('finds cables of metres from guesses of centimetres', async () => {
    const design = PAIR.replaceAll('3 ns]', '20 ns]');
    const comparison = await fitTo(
      design,
      design.replace('300 ps', '7.13 ns').replace('400 ps', '15.6 ns').replace('value: 1 nH', 'value: 3.6 nH'),
    );
    expect(['delay1', 'delay2', 'stray'].map((name) => 1e9 * fitted(comparison, name).value)).toEqual(
      [7.13, 15.6, 3.6].map((value) => expect.closeTo(value, 2)),
    );
    expect(comparison.findings).toEqual([]);
  });

  it('has the uncertainty of the noise where the model is exact', async () => {
    const sigmas = [];
    for (const noise of [1e-3, 1e-2]) {
      const { value, sigma } = fitted(await fitTo(PAIR, PAIR, noise), 'delay1');
      expect(Math.abs(value - 300e-12)).toBeLessThan(3 * sigma);
      sigmas.push(sigma);
    }
    expect(sigmas[1] / sigmas[0]).toSatisfy((ratio: number) => ratio > 4 && ratio < 12);
    expect(sigmas[1]).toBeLessThan(2e-12);
  });

  it('names parameters that act alike, that do nothing, and that end on a bound', async () => {
    const design = PAIR.replace('[$tuned, $stray]', '[$tuned, $stray, $trace]')
      .replace('value: 10 pF', 'value: 10 pF, selfResonance: $far')
      .replace(
        'parameters:',
        'parameters:\n  trace: { value: 1 nH, fit: [0 nH, 4 nH] }\n  far: { value: 2000 GHz, fit: [1000 GHz, 3000 GHz] }',
      );
    const comparison = await fitTo(design.replace('value: 30, fit: [5,', 'value: 40, fit: [33,'), design);
    expect(texts(comparison)).toEqual([
      expect.stringContaining('cannot tell trace from stray'),
      expect.stringContaining('does not determine far'),
      expect.stringContaining('q ends on its lower bound, 33'),
    ]);
    expect(fitted(comparison, 'trace').interval).toEqual([0, 4e-9]);
  });

  it('says that a narrow sweep leaves a cable in doubt', async () => {
    const narrow = PAIR.replace('0.8 GHz, stop: 1.5 GHz, points: 71', '1.1 GHz, stop: 1.1001 GHz, points: 11');
    expect(texts(await fitTo(narrow, narrow, 3e-3))).toContainEqual(
      expect.stringMatching(/Parameter delay\d fits about as well at/),
    );
  });

  it('cannot predict a state whose own part no other state shows', async () => {
    const design = PAIR.replace('t3: 14 nH', 't3: $last')
      .replace('parameters:', 'parameters:\n  last: { value: 14 nH, fit: [5 nH, 20 nH] }')
      .replace(
        'parameters:',
        'states: { a: { band: low, tuner: t0 }, b: { band: high, tuner: t1 }, c: { band: low, tuner: t3 } }\nparameters:',
      );
    const { states } = await fitTo(design, design.replace('value: 14 nH', 'value: 10 nH'));
    expect(states.map(({ inferred }) => [inferred!.rmsError < 1e-3, inferred!.predictionError! < 1e-3])).toEqual([
      [true, true],
      [true, true],
      [true, false],
    ]);
  });

  it('refuses a range that no part can have, with its place', async () => {
    const file = writeDesign(PAIR.replace('[0 nH, 4 nH]', '[-9 nH, 4 nH]'));
    const { states } = await modalbenchJson(['simulate', file, '--out', scratchFolder()]);
    const { status, stderr } = await modalbench([
      'compare',
      file,
      states.low_t0.file,
      '--fit',
      '--out',
      scratchFolder(),
    ]);
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(/design.yaml:17:\d+: The fit range of \$stray goes too far/),
    ]);
  });
});

describe('a prototype whose metal is 10 % larger', () => {
  const larger = PAIR.replace(
    /(?<=\[|, )(-?)(60|52|39|41|1|40)(?=, [-\d])/g,
    (_, sign, size) => `${sign}${1.1 * Number(size)}`,
  )
    .replace(/direction: \[1\.1/g, 'direction: [1')
    .replace('maxEdge: 6', 'maxEdge: 6.6');

  it('is no fault, and asks for a frequency scale', async () => {
    const comparison = await fitTo(PAIR, larger);
    expect(comparison.findings.filter(({ severity }) => severity === 'fault')).toEqual([]);
    expect(texts(comparison)).toContainEqual(expect.stringMatching(/whole antenna resonates 9\.[01] % lower/));
  });

  it('is fitted by one', async () => {
    const comparison = await fitTo(
      `frequencyScale: $casing\n${PAIR.replace('parameters:', 'parameters:\n  casing: { value: 1, fit: [0.8, 1.05] }')}`,
      larger,
    );
    expect(fitted(comparison, 'casing').value).toBeCloseTo(1 / 1.1, 3);
    expect(comparison.fit!.rmsError).toBeLessThan(2e-3);
  });
});

describe('modal feedback', () => {
  it('takes the circuit off, and finds the admittance of the antenna that was built', async () => {
    const built = PAIR.replaceAll('52', '51');
    const { modal } = await fitTo(PAIR.replace(/, fit: \[.*?\]/g, ''), built, 0);
    const { admittance } = await buildFieldModel(await designOf(built));
    const { measured, model } = modal!.admittances[1];
    const errors = (series: typeof measured) =>
      series.flatMap((value, point) =>
        value && measured[point] ? magnitude(subtract(value, admittance[point].get(1, 1))) : [],
      );
    expect(errors(measured).length).toBeGreaterThan(40);
    expect(Math.max(...errors(measured))).toBeLessThan(1e-5);
    expect(Math.max(...errors(model))).toBeGreaterThan(1e-3);
  });

  const wide = `${DIPOLE.replace('1.6 GHz, points: 17', '3 GHz, points: 111').replace('maxEdge: 8', 'maxEdge: 5')}ports: { P1: feed }\n`;
  const fedAt = (x: number) => wide.replace('[0, -1, 0], to: [0, 1, 0]', `[${x}, -1, 0], to: [${x}, 1, 0]`);

  it('names the mode whose resonance moved, of two unlike dipoles', async () => {
    const crossed = PAIR.replace(
      '[[-52, 39, 0], [52, 39, 0], [52, 41, 0], [-52, 41, 0]]',
      '[[-1, 20, -52], [1, 20, -52], [1, 20, 52], [-1, 20, 52]]',
    ).replace('[0, 39, 0], to: [0, 41, 0], direction: [1, 0, 0]', '[-1, 20, 0], to: [1, 20, 0], direction: [0, 0, 1]');
    const { modal, findings } = await fitTo(crossed, crossed.replaceAll('52', '54'));
    const [first, second] = modal!.moves.map(({ frequency }) => frequency.change);
    expect([first, second]).toEqual([expect.closeTo(0, 2), expect.closeTo(52 / 54 - 1, 2)]);
    expect(findings.filter(({ kind }) => kind === 'mode moved').map(({ subjects }) => subjects[0])).toEqual(['J2']);
  });

  it('names the mode whose coupling changed, when a feed moves along a dipole', async () => {
    const { modal } = await fitTo(fedAt(15), fedAt(10));
    const [first, second] = modal!.moves;
    // The currents are nearly cos(πx/L) and sin(2πx/L).
    expect(Math.abs(first.coupling.change - (Math.cos(Math.PI / 12) / Math.cos(Math.PI / 8) - 1))).toBeLessThan(0.03);
    expect(Math.abs(second.coupling.change - (Math.sin(Math.PI / 6) / Math.sin(Math.PI / 4) - 1))).toBeLessThan(0.03);
  });
});

it('fits a design whose antenna is a Touchstone file, and moves its paths with the fitted design', async () => {
  const folder = scratchFolder();
  const bare = writeDesign(`${PAIR.slice(0, PAIR.indexOf('controls:'))}ports: { A: feed1, B: feed2 }`);
  await modalbenchJson(['simulate', bare, '--out', join(folder, 'data')]);
  const built = await modalbenchJson([
    'simulate',
    writeDesign(PAIR.replace('300 ps', '850 ps')),
    '--out',
    join(folder, 'measured'),
  ]);
  const head =
    'frequencies: { start: 0.8 GHz, stop: 1.5 GHz, points: 71 }\nantenna: { file: data/default.s2p, gaps: [feed1, feed2] }\n';
  writeFileSync(join(folder, 'design.yaml'), head + PAIR.slice(PAIR.indexOf('controls:')));
  mkdirSync(join(folder, 'out'));
  const result = await modalbenchJson(['compare', 'design.yaml', 'measured', '--fit', '--out', 'out/deep'], {
    cwd: folder,
  });
  expect(1e12 * result.parameters.delay1.value).toBeCloseTo(850, 1);
  expect(result.warnings).toContainEqual(expect.stringContaining('taken as lossless'));
  const again = await modalbenchJson(['simulate', result.fittedDesign, '--out', scratchFolder()]);
  expect(again.states.low_t1.ecc[30][0][1]).toBeCloseTo(built.states.low_t1.ecc[30][0][1], 3);
  expect((await modalbench(['modes', result.fittedDesign])).stderr).toContain(
    'the antenna comes from a Touchstone file',
  );
});
