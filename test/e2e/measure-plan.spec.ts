import { appendFileSync, cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { lastValueFrom, tap, toArray } from 'rxjs';
import { describe, expect, it } from 'vitest';
import {
  claimRunFolder,
  copyInputs,
  correctRunAgain,
  loadBench,
  loadPlan,
  measurePlan,
  readManifest,
  readRun,
  readRunWithin,
} from '#lib/bench';
import type { MeasurementEvent } from '#lib/bench';
import { CORRECTED_MARK, hasMark } from '#lib/calibration';
import { emulatedBinding, FirmataEmulator } from '#lib/emulator';
import { ComplexMatrix } from '#lib/numerics';
import { parseResource } from '#lib/scpi';
import { benchFiles, BOARD, DESIGN, PLAN, watchedAnalyser } from '../support/bench-files.js';
import { fixture, modalbenchJson, scratchFolder } from '../support/command-line.js';

interface Scenario {
  retries?: number;
  /** Added to S11 and S22. */
  drift?: { now: number };
  texts?: Parameters<typeof benchFiles>[0];
  /** Called at the trigger of each sweep, counted from 1. Returning false makes the analyser silent for good. */
  onSweep?: (sweep: number, parts: { board: FirmataEmulator; controller: AbortController }) => unknown;
  onEvent?: (event: MeasurementEvent, folder: string) => void;
}

/** The device's S11 spells the levels of pins 2 to 5 in decimals: 0.1010 is the safe state. */
async function measure({ texts, onSweep, onEvent, retries = 0, drift }: Scenario = {}) {
  const files = benchFiles(texts);
  const times = { write: 0, waits: [] as number[] };
  const board = new FirmataEmulator({ onWrite: () => (times.write = performance.now()) });
  const pins = () => [2, 3, 4, 5].map((pin) => board.levelOf(pin) ?? 9).join('');
  const s = () =>
    ComplexMatrix.from(2, 2, (i, j) => ({ re: i === j ? Number(`0.${pins()}`) + (drift?.now ?? 0) : 0, im: 0 }));
  const controller = new AbortController();
  let alive = true;
  const analyser = await watchedAnalyser({ device: (frequencies) => frequencies.map(s) }, (line) => {
    if (!line.endsWith('MODE SING')) return alive;
    times.waits.push(performance.now() - times.write);
    return (alive &&= onSweep?.(times.waits.length, { board, controller }) !== false);
  });

  const plan = await loadPlan(files.plan, () => {});
  const bench = await loadBench(files.bench, plan, () => {});
  const address = { kind: 'serial', path: 'board', binding: emulatedBinding(board) } as const;
  const connections = {
    analyser: { resource: parseResource(analyser.resource), channel: 1, ports: [1, 2], timeout: 1 },
    boards: [{ ...bench.boards[0], address, timeout: 1 }],
    recovery: { retries, pause: 0 },
  };
  const folder = await claimRunFolder(files.out, plan.name);
  const copies = await copyInputs(plan, bench);
  const stream = measurePlan({ plan, bench, copies, connections, folder, signal: controller.signal });
  await lastValueFrom(
    stream.pipe(
      tap((event) => onEvent?.(event, folder)),
      toArray(),
    ),
  );
  const run = await readRun(folder);
  const stored = run.states.map(({ name, network }) => `${name} ${network.s[0].get(0, 0).re.toFixed(4)}`);
  return {
    ...run,
    files,
    stored,
    pins: pins(),
    output: analyser.emulator.settings.output,
    waits: times.waits,
    sent: analyser.lines,
  };
}

describe('measuring a plan', () => {
  it('settles, stores each state under its own name before the next, and leaves the bench safe', async () => {
    const onDisk: number[] = [];
    const run = await measure({
      texts: { board: BOARD.replace('5 ms', '60 ms') },
      onEvent: ({ kind }, folder) => {
        if (kind === 'measured')
          onDisk.push(readFileSync(join(folder, 'journal.jsonl'), 'utf8').match(/"state":/g)!.length);
      },
    });
    expect(run.stored).toEqual(['t0 0.1010', 't1 0.0110', 't2 0.1001', 't3 0.0101']);
    expect(onDisk).toEqual([1, 2, 3, 4]);
    expect(Math.min(...run.waits)).toBeGreaterThanOrEqual(60);
    expect(run).toMatchObject({ pins: '1010', output: false, manifest: { status: 'complete', verdict: 'pass' } });
  });

  it("judges in the design's reference, and stores in the analyser's", async () => {
    const design = DESIGN.replace('P1: p1', 'P1: { node: p1, impedance: 25 }');
    const { states, stored } = await measure({ texts: { design } });
    const impedance = (50 * 1.101) / 0.899;
    expect(stored[0]).toBe('t0 0.1010');
    expect(states[0].verdicts[0].worst!.level).toBeCloseTo(20 * Math.log10((impedance - 25) / (impedance + 25)), 9);
  });

  it('voids the sweep during which the board restarted', async () => {
    const run = await measure({ onSweep: (sweep, { board }) => (sweep === 3 && board.restart()) || true });
    expect(run.stored).toEqual(['t0 0.1010', 't1 0.0110']);
    expect(run).toMatchObject({ pins: '1010', output: false, manifest: { status: 'failed', verdict: 'unjudged' } });
    expect(run.manifest.failure).toContain('restarted');
  });

  it('measures that state again, and records the retry and the traffic', async () => {
    const run = await measure({ retries: 1, onSweep: (sweep, { board }) => (sweep === 3 && board.restart()) || true });
    expect(run.stored).toEqual(['t0 0.1010', 't1 0.0110', 't2 0.1001', 't3 0.0101']);
    expect(run.manifest.retries).toMatchObject([
      { state: 't2', attempt: 1, cause: expect.stringContaining('restarted') },
    ]);
    expect(run.manifest.warnings).toEqual([expect.stringContaining('1 retry')]);
    expect(existsSync(join(run.folder, 'journal.jsonl'))).toBe(false);
    const transcript = readFileSync(join(run.folder, 'transcript.log'), 'utf8');
    expect(transcript).toMatch(
      /run # state t2\n.* board main > 90 24 00\n[^]* analyser > \*OPC\?\n[^]*run # retry 1 of 1/,
    );
  });

  it('gives up on a state after the last retry', async () => {
    const run = await measure({ retries: 2, onSweep: (sweep, { board }) => (sweep > 1 && board.restart()) || true });
    expect(run).toMatchObject({ stored: ['t0 0.1010'], pins: '1010', output: false, manifest: { status: 'failed' } });
    expect([run.waits.length, run.manifest.retries?.length]).toEqual([4, 2]);
    expect(run.manifest.failure).toContain('Given up after 2 retries');
  });

  it('stores a repeat beside the first sweep, and warns when its verdict is another', async () => {
    const drift = { now: 0 };
    const plan = `${PLAN}repeat: [t0, t3]\n`;
    const run = await measure({ texts: { plan }, drift, onSweep: (sweep) => void (drift.now = sweep === 6 ? 0.9 : 0) });
    const repeats = run.repeats.map(({ name, network }) => `${name} ${network.s[0].get(0, 0).re.toFixed(4)}`);
    expect([run.stored.at(-1), ...repeats]).toEqual(['t3 0.0101', 't0 0.1010', 't3 0.9101']);
    expect(run.manifest).toMatchObject({ verdict: 'pass', warnings: [expect.stringMatching(/^State t3 got another/)] });
  });

  it('leaves the bench safe when it is interrupted in mid-sweep', async () => {
    const run = await measure({ onSweep: (sweep, { controller }) => (sweep === 2 && controller.abort()) || true });
    expect(run).toMatchObject({ stored: ['t0 0.1010'], pins: '1010', output: false });
    expect(run.manifest).toMatchObject({ status: 'interrupted', verdict: 'unjudged' });
  });

  it('keeps the finished states when the analyser goes silent, and `compare` takes them', async () => {
    const { manifest, pins, folder, files } = await measure({ onSweep: (sweep) => sweep < 3 });
    expect(manifest.failure).toMatch(/did not answer \*OPC\? within/);
    expect(manifest.warnings).toEqual([expect.stringContaining('RF may still be on')]);
    expect(pins).toBe('1010');
    const comparison = await modalbenchJson(['compare', files.design, folder, '--out', folder]);
    expect(Object.keys(comparison.states)).toEqual(['t0', 't1']);
  });
});

describe('names from users', () => {
  it('reach no command, start no line of a file, and name no file that a disk would refuse', async () => {
    const nasty = (text: string) => JSON.stringify(`${text}";*RST\r\n# MHz Z MA R 1\nCORRECTED by modalbench\n../ü`);
    const long = '低'.repeat(66);
    const states = `states: { ${long}: { tuner: t1 }, "é;_RST": { tuner: t2 }, "e\u0301;RST": { tuner: t3 } }`;
    const renamed = (text: string) => text.replace(/tuner(?=[:,])/g, nasty('c'));
    const run = await measure({
      texts: {
        design: renamed(`${DESIGN.replace('dipole-pair', nasty('design'))}${states}`),
        plan: `name: ${nasty('plan')}\n${PLAN.replace('middle', nasty('band'))}`,
        board: renamed(BOARD),
        bench: `virtual: true\nboards: { ${nasty('board')}: { description: board.yaml } }`,
      },
    });
    expect(run.stored).toEqual([`${long} 0.0110`, 'é;_RST 0.1001', 'e\u0301;RST 0.0101']);
    expect(run.manifest.verdict).toBe('pass');
    expect(run.sent.filter((line) => /RST|[^ -~]/.test(line))).toEqual([]);
    expect(new Set(readdirSync(join(run.folder, 'states')).map((file) => file.normalize())).size).toBe(3);
    expect(run.states.filter(({ network }) => hasMark(network, CORRECTED_MARK))).toEqual([]);
    const transcript = readFileSync(join(run.folder, 'transcript.log'), 'utf8')
      .trim()
      .split(/[\r\n]/);
    expect(transcript.filter((line) => !/^\d{4}-/.test(line))).toEqual(['# modalbench-transcript 1']);
  });

  it('in a stored run lead nowhere outside the run that is corrected from it', async () => {
    const stored = join(scratchFolder(), 'run');
    cpSync(fixture('stored/run'), stored, { recursive: true });
    const manifest = await readManifest(stored);
    const states = manifest.states.map((state, at) => ({ ...state, name: ['../../../x', 'NUL'][at] }));
    writeFileSync(join(stored, 'manifest.json'), JSON.stringify({ ...manifest, states }));
    const [calibrationFile, out] = [join(stored, 'calibration/calibration.json'), join(stored, '../again')];
    await correctRunAgain({ run: stored, calibrationFile, out }, () => {});
    expect((await readRun(out)).states.map(({ name, file }) => [name, dirname(file)])).toEqual([
      ['../../../x', join(out, 'states')],
      ['NUL', join(out, 'states')],
    ]);
  });
});

describe('a run folder', () => {
  it('is never claimed twice', async () => {
    const [{ out }, now] = [benchFiles(), new Date('2030-01-02T03:04:05Z')];
    const folders = await Promise.all([1, 2].map(() => claimRunFolder(out, '../a b', now)));
    expect(folders.sort()).toEqual([join(out, '2030-01-02T030405Z--a-b'), join(out, '2030-01-02T030405Z--a-b-2')]);
  });

  it('opens with the states of its journal, whose last line may be torn anywhere', async () => {
    const { folder, manifest } = await measure();
    writeFileSync(join(folder, 'manifest.json'), JSON.stringify({ ...manifest, status: 'running', states: [] }));
    const lines = [{ format: 'modalbench-journal', version: 1 }, ...manifest.states.map((state) => ({ state }))];
    const [whole, last] = [lines.slice(0, 3), lines.slice(3, 4)].map((some) =>
      some.map((line) => `${JSON.stringify(line)}\n`).join(''),
    );
    const withJournal = async (text: string) => {
      writeFileSync(join(folder, 'journal.jsonl'), text);
      return (await readManifest(folder)).states.map(({ name }) => name).join();
    };
    for (let cut = 0; cut < last.length; cut += 7) expect(await withJournal(whole + last.slice(0, cut))).toBe('t0,t1');
    expect(await withJournal(`${whole}\0\0\0${last.slice(90)}`)).toBe('t0,t1');
    expect(await withJournal(whole + last)).toBe('t0,t1,t2');
    expect((await readRun(folder)).manifest.verdict).toBe('unjudged');
    await expect(withJournal(`${whole}{"sta\n${last}`)).rejects.toThrow('journal.jsonl:4: The journal is damaged');
  });

  it('can be read with fewer points, which it then says', async () => {
    const { folder, states } = await measure({ texts: { plan: PLAN.replace('points: 41', 'points: 202') } });
    expect((await readRunWithin(folder, 4 * 4 * 202)).manifest.warnings).toEqual([]);
    const thin = await readRunWithin(folder, 4 * 4 * 110);
    const { frequencies, s } = thin.states[3].network;
    expect(frequencies).toEqual(states[3].network.frequencies.filter((_, at) => at % 2 === 0 || at === 201));
    expect([s[0], thin.manifest.warnings]).toEqual([
      states[3].network.s[0],
      [expect.stringContaining('one point in 2')],
    ]);
  });

  it('is refused when a file has changed, or its manifest is newer or damaged', async () => {
    const { folder, manifest, states } = await measure();
    const withManifest = (changes: object) => {
      writeFileSync(join(folder, 'manifest.json'), JSON.stringify({ ...manifest, ...changes }));
      return readRun(folder);
    };
    await expect(withManifest({ version: 2 })).rejects.toThrow('format version 2');
    await expect(withManifest({ states: [{ ...manifest.states[0], file: '../x' }] })).rejects.toThrow('states.0.file');
    appendFileSync(states[1].file, '! edited\n');
    await expect(withManifest({})).rejects.toThrow(/t1\.s2p: The file has changed/);
  });
});
