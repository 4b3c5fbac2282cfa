import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse, stringify } from 'yaml';
import {
  copyInputs,
  correctRunAgain,
  defaultBench,
  loadBench,
  loadBoardDescription,
  loadPlan,
  outputsFor,
  planDryRun,
  readRun,
  summariseManifest,
} from '#lib/bench';
import { applyCalibration, readCalibration, readKit, solveRecipe } from '#lib/calibration';
import { InputError } from '#lib/core';
import { createNetwork, formatTouchstone, readTouchstone } from '#lib/network';
import { complex, ComplexMatrix, polar } from '#lib/numerics';
import { benchFiles } from '../support/bench-files.js';
import { fixture, ROOT, scratchFolder } from '../support/command-line.js';

const quiet = () => {};
const ODD_VALUES = [
  ...[
    null,
    true,
    0,
    -1,
    1,
    2,
    0.5,
    257,
    1e9,
    1e308,
    2 ** 53,
    Infinity,
    NaN,
    '',
    ' ',
    '.',
    '..',
    '\0',
    '1e999',
    '-0 dB',
  ],
  ...['__proto__', 'constructor', '{mask:9999999999x}', 'a\nb', [], [[]], [1, 1], [2, 1], [1, 2, 3], {}, { a: {} }],
];
const ODD_KEYS = ['__proto__', 'constructor', '', 'null', '1', 'a b'];

function placesIn(node) {
  if (typeof node !== 'object' || node === null) return [];
  // The first entries of a long list of numbers stand for the rest.
  const keys = Object.keys(node).slice(0, Array.isArray(node) && node.length > 10 ? 2 : Infinity);
  return keys.flatMap((key) => [{ node, key }, ...placesIn(node[key])]);
}

const put = (node, key, value) =>
  Object.defineProperty(node, key, {
    value: structuredClone(value),
    enumerable: true,
    writable: true,
    configurable: true,
  });
const remove = (node, key) => (Array.isArray(node) ? node.splice(Number(key), 1) : Reflect.deleteProperty(node, key));
const rename = (node, key, name) => Array.isArray(node) || (put(node, name, node[key]) && remove(node, key));

/** `other` is any place of the document, and `pick` any whole number. */
const MUTATIONS = [
  ({ node, key }) => remove(node, key),
  ({ node, key }, other, pick) => put(node, key, ODD_VALUES[pick % ODD_VALUES.length]),
  ({ node, key }, other) => put(node, key, other.node[other.key]),
  ({ node, key }, other, pick) => rename(node, key, ODD_KEYS[pick % ODD_KEYS.length]),
  ({ node, key }, other) =>
    put(node, Array.isArray(node) ? node.length : other.key, Array.isArray(node) ? node[key] : other.node[other.key]),
];

/** Each mutant of the documents, written to `file`, must load or be refused as input. Some must do each. */
async function fuzz(file, documents, load) {
  const write = (document) => writeFileSync(file, (file.endsWith('.json') ? JSON.stringify : stringify)(document));
  for (const document of documents) {
    write(document);
    await load(file);
  }
  const pick = fc.noBias(fc.nat());
  const steps = fc.array(fc.tuple(fc.noBias(fc.constantFrom(...MUTATIONS)), pick, pick), {
    minLength: 1,
    maxLength: 2,
  });
  const mutants = fc.tuple(fc.noBias(fc.constantFrom(...documents)), steps).map(([document, chosen]) => {
    const mutant = structuredClone(document);
    for (const [mutate, first, second] of chosen) {
      const places = placesIn(mutant);
      mutate(places[first % places.length], places[second % places.length], second);
    }
    return mutant;
  });
  const outcomes = new Set();
  const property = fc.asyncProperty(mutants, async (mutant) => {
    write(mutant);
    try {
      await load(file);
      outcomes.add('loaded');
    } catch (error) {
      if (!(error instanceof InputError) || /\[object |(?<!received )undefined/.test(error.message)) throw error;
      outcomes.add('refused');
    }
  });
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 60), endOnFailure: true });
  expect([...outcomes].sort()).toEqual(['loaded', 'refused']);
}

const read = (file) => parse(readFileSync(file, 'utf8'));
const allIn = (folder) => readdirSync(join(ROOT, folder)).map((file) => read(join(ROOT, folder, file)));

function storedRun() {
  const run = join(scratchFolder(), 'run');
  cpSync(fixture('stored/run'), run, { recursive: true });
  return run;
}

describe('a mutated file loads or is refused with its cause', () => {
  it('plan', async () => {
    const plan = parse(`
      { name: p, design: design.yaml, states: [t0, t1], repeat: [t0], wheelerCap: { states: t1, bands: [middle] },
        sweep: { start: 0.85 GHz, stop: 1.3 GHz, points: 41, ifBandwidth: 1 kHz, power: -10 dBm, averages: 2 },
        bands: { middle: { start: 1.08 GHz, stop: 1.12 GHz }, low: [LTE 8, { start: 1 GHz, stop: 1.1 GHz }] },
        limits: [{ reflection: -6 dB, bands: [low, B8 DL], states: t0, ports: P1 }, { coupling: -10 }] }`);
    await fuzz(benchFiles().plan, [plan], async (file) => {
      const loaded = await loadPlan(file, quiet);
      expect(planDryRun({ plan: loaded, bench: defaultBench(loaded), copies: [] }).estimatedTime).toBeGreaterThan(0);
    });
  });

  it('bench', async () => {
    const files = benchFiles();
    const plan = await loadPlan(files.plan, quiet);
    const benches = parse(`
      - { name: lab, retries: 2, retryPause: 1 s, calibration: { file: board.yaml, maxAge: 8 h },
          analyser: { resource: 'TCPIP::127.0.0.1::5025::SOCKET', channel: 1, ports: { P1: 2, P2: 1 }, timeout: 5 s },
          boards: { main: { description: board.yaml, host: '127.0.0.1:23', timeout: 1 s } },
          deembed: { P1: { delay: 1 ns, loss: 1 dB, lossAt: 1 GHz }, P2: { fixture: board.yaml, turned: true } } }
      - { virtual: { seed: 2, corrected: false }, boards: { main: { description: board.yaml } },
          calibration: { method: solt, kit: ideal, verifyWith: open, tolerance: 0.1 } }`);
    await fuzz(files.bench, benches, async (file) => copyInputs(plan, await loadBench(file, plan, quiet)));
  });

  it('board', async () => {
    await fuzz(join(scratchFolder(), 'board.yaml'), allIn('firmware-config'), async (file) =>
      outputsFor([{ name: 'main', description: await loadBoardDescription(file, quiet) }], new Map()),
    );
  });

  it('kit', async () => {
    await fuzz(join(scratchFolder(), 'kit.yaml'), allIn('calibration/kits'), async (file) => {
      for (const { definition } of (await readKit(file, quiet)).standards.values()) definition.at([0, 1e9], 50);
    });
  });

  it('recipe', async () => {
    const folder = join(storedRun(), 'calibration');
    const write = (name, ports, reflection, transmission) => {
      const s = ComplexMatrix.from(ports, ports, (row, column) =>
        row === column ? complex(reflection) : transmission,
      );
      writeFileSync(
        join(folder, `${name}.s${ports}p`),
        formatTouchstone(createNetwork([1e9, 1.1e9, 1.2e9], [s, s, s])),
      );
    };
    for (const [name, reflection] of Object.entries({ short: -1, open: 1, load: 0 }))
      write(name, 2, reflection, complex(0));
    write('thru', 2, 0, complex(1));
    write('line', 2, 0, polar(1, -1));
    write('idle', 1, 0);
    const sol =
      '{ raw: short.s2p, definition: short }, { raw: open.s2p, definition: { kind: open, c0: 1 } }, { raw: load.s2p, definition: 0 }';
    const switchTerms = 'switchTerms: { forward: idle.s1p, reverse: idle.s1p }';
    const others = parse(`
      - { method: solt, isolation: load.s2p, standards: [${sol}, { ports: [1, 2], raw: thru.s2p, definition: thru.s2p }] }
      - { method: one-path, standards: [${sol}, { raw: thru.s2p }], verification: [{ raw: line.s2p, definition: flush, tolerance: 1 }] }
      - { method: unknown-thru, ${switchTerms}, standards: [${sol}, { kind: thru, raw: line.s2p, estimate: 100 ps }] }
      - { method: trl, ${switchTerms}, standards: [{ kind: thru, raw: thru.s2p }, { kind: line, raw: line.s2p, estimate: -60 deg },
          { kind: reflect, raw: short.s2p, estimate: short, delay: 1 ps }] }`);
    const file = join(folder, 'recipe.yaml');
    await fuzz(file, [read(file), ...others], () => solveRecipe(file, quiet));
  });

  it('calibration', async () => {
    const folder = join(storedRun(), 'calibration');
    const [file, raw] = [join(folder, 'calibration.json'), await readTouchstone(join(folder, 'bare.s1p'), quiet)];
    await fuzz(file, [read(file)], async () => applyCalibration(await readCalibration(file), raw, [1], quiet));
  });

  it('manifest', async () => {
    const run = storedRun();
    const [file, out] = [join(run, 'manifest.json'), join(run, '../again')];
    await fuzz(file, [read(file)], async () => {
      summariseManifest('run', (await readRun(run)).manifest);
      rmSync(out, { recursive: true, force: true });
      await correctRunAgain({ run, calibrationFile: join(run, 'calibration/calibration.json'), out }, quiet);
    });
  });
});
