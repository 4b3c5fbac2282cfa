import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { defaultBench, loadBench, loadPlan } from '#lib/bench';
import { InputError } from '#lib/core';
import { pinsOf, type PinControl } from '#lib/instruments';
import { benchFiles, BOARD, DESIGN, hardwareBench, PLAN } from '../support/bench-files.js';
import { ROOT } from '../support/command-line.js';
import { many } from '../support/designs.js';

const BENCH = hardwareBench('TCPIP::127.0.0.1::5025::SOCKET', 'COM3');
const TEXTS = { plan: PLAN, board: BOARD, bench: BENCH };

async function load(texts: Parameters<typeof benchFiles>[0]) {
  const files = benchFiles({ bench: BENCH, ...texts });
  writeFileSync(join(files.folder, 'spare.yaml'), 'driver: firmata\ncontrols: {}');
  const warnings: string[] = [];
  const plan = await loadPlan(files.plan, (message) => warnings.push(message));
  return { plan, bench: await loadBench(files.bench, plan, (message) => warnings.push(message)), warnings };
}

describe('a wrong file', () => {
  it.each([
    ['plan', 'design.yaml', 'absent.yaml', 1, 'there is no such file'],
    ['plan', 'sweep:', 'states: [t0, t9]\nsweep:', 2, 'The design has no state "t9"'],
    ['plan', 'sweep:', 'states: [t0, t0]\nsweep:', 2, '"t0" is listed twice'],
    ['plan', 'sweep:', 'states: []\nsweep:', 2, 'The list is empty'],
    ['plan', 'points', 'pionts', 2, 'Did you mean "points"?'],
    ['plan', 'stop: 1.3 GHz', 'stop: 0.8 GHz', 2, 'must rise'],
    ['plan', '0.9 GHz, stop: 1.3 GHz', '0.9 MHz, stop: 1.3 MHz', 2, 'No point of the sweep'],
    ['plan', 'points: 41', 'points: 3', 4, 'has 1 of its points in 1.08 GHz to 1.12 GHz'],
    ['plan', '{ start: 1.08 GHz, stop: 1.12 GHz }', 'LTE 8', 4, 'does not cover 880 MHz to 915 MHz'],
    ['plan', '{ start: 1.08 GHz, stop: 1.12 GHz }', 'GSM', 4, '"GSM" is not a band'],
    ['plan', '-1 dB', '6 dB', 6, 'so it is negative'],
    ['plan', 'reflection: -1 dB', 'bands: middle', 6, 'judges nothing'],
    ['plan', 'reflection: -1 dB', '{ coupling: -9 dB, ports: P1 }', 6, 'has only one'],
    ['plan', '-1 dB', '-1 dB\n    bands: [midle]', 7, 'Did you mean "middle"?'],
    ['plan', '-1 dB', '-1 dB\n    bands: LTE 3', 7, 'does not cover 1.71 GHz'],
    ['plan', '-1 dB', '-1 dB\n    ports: [P3]', 7, 'The design has no port "P3"'],
    ['plan', '-1 dB', '-1 dB\n    states: t1\nstates: t0', 7, 'The plan measures no state "t1"'],
    ['plan', /bands:\n.*\n/, '', 4, 'no band to judge'],
    ['plan', 'sweep:', 'states: [t0, t1]\nrepeat: t2\nsweep:', 3, 'The plan measures no state "t2"'],
    [
      'bench',
      'path: COM3',
      "path: com12\n  spare: { description: spare.yaml, path: '\\\\.\\COM12' }",
      8,
      'Two boards are at COM12',
    ],
    ['bench', 'path: COM3', 'path: COM3\n    serialNumber: A7', 8, 'not both'],
    ['bench', 'path: COM3', 'host: a b', 7, 'is not a host'],
    ['bench', 'path: COM3', 'host: http://box', 7, 'Only a Mini-Circuits box'],
    ['bench', 'analyser:', 'retries: -1\nanalyser:', 1, 'retries'],
    ['bench', '::5025::SOCKET', '::SOCKET', 2, 'Write TCPIP::127.0.0.1::5025::SOCKET'],
    ['bench', 'timeout: 5 s', 'ports: { P1: 2 }', 3, 'port "P2" needs a port'],
    ['bench', 'timeout: 5 s', 'ports: { P1: 2, P2: 2 }', 3, 'used twice'],
    ['bench', /boards:.*/s, '', 1, `No board sets the design's control "tuner"`],
    ['bench', '    path: COM3\n', '', 5, 'needs a path'],
    ['bench', 'analyser:', 'virtual: true\nanalyser:', 2, 'starts its own instruments'],
    ['bench', 'board.yaml', 'absent.yaml', 6, 'there is no such file'],
    ['board', 'tuner:', 'tunr:', 4, 'The design has no "tunr"'],
    ['board', 't3:', 't4:', 4, 'no position "t3", which state "t3" needs'],
    ['board', '[2, 3,', '[1, 3,', 5, 'serial line'],
    ['board', '[2, 3,', '[3, 3,', 5, 'Pin 3 already belongs'],
    ['board', '[2, 3,', '[8, 3,', 5, 'which is not in its truth table'],
    ['board', '[0, 1, 1, 0]', '[0, 1, 1]', 8, 'does not fit the 4 pins'],
    ['board', '[0, 1, 1, 0]', '[1, 0, 1, 0]', 8, 'same levels as "t0"'],
    ['board', /truthTable:.*\]/s, 'codes: { t0: 0, t1: 1, t2: 2, t3: 16 }', 6, '16 does not fit the 4 pins'],
    ['board', 'safe: t0', 'safe: off', 11, 'no position "off"'],
    ['board', '    safe: t0\n', '', 4, 'safe is missing'],
  ] as const)('%s: %s → %j', async (file, from, to, line, cause) => {
    const error = await load({ [file]: TEXTS[file].replace(from, to) }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.reason).toContain(cause);
    expect([basename(error.place.file), error.place.line]).toEqual([`${file}.yaml`, line]);
  });
});

describe('a wrong board description', () => {
  it.each([
    ['numato-relays', 'writeall {mask:02x}', 'writeall {mask:2h}', 12, '{mask:2h} is not a field'],
    ['numato-relays', 'writeall {mask:02x}', 'writeall {pin}', 12, 'There is no field {pin} here'],
    ['numato-relays', "reply: '{mask:02x}'", 'reply: ff', 13, 'must hold the field {mask}'],
    ['numato-relays', / +setAll.*\n/, '', 16, 'the protocol needs setAll'],
    ['numato-relays', 'send: ver', 'send: "ver\\r"', 11, 'one line of plain ASCII'],
    ['numato-relays', 'driver: serial', 'driver: serail', 3, 'Did you mean "serial"?'],
    ['lcus-relays', / +between.*\n/, '', 18, 'add "between: [[0, 0]]"'],
    ['lcus-relays', 'A0 {pin} 01', '0xA0 {pin} 01', 12, 'pairs of hex digits'],
    ['lcus-relays', '[1, 2]', '[0, 2]', 18, 'run from its firstPin, 1'],
    ['own-sketch', 't1: 12', 't1: 31', 23, 'same value as "t1"'],
    ['own-sketch', 'BAND {value}\n', 'BAND {value:02d}\n', 17, '"L" must be a whole number'],
    ['uno-serial-tuners', 'bits: 8', 'bits: 4', 10, '16 does not fit the 4 bits'],
    ['uno-serial-tuners', 'enable: 5', 'enable: 4', 14, 'Pin 4 already belongs to "series"'],
    ['uno-serial-tuners', 'data: 2, clock: 3, enable: 5', 'data: 3, clock: 2, enable: 5', 14, 'Pin 3 already'],
    ['uno-serial-tuners', ', enableLevel: high', '', 9, 'enableLevel is missing'],
    ['mini-circuits-spdt', 'low: 1', 'low: 0', 9, 'has the ports 1 to 2'],
    ['by-hand', '    positions:', '    safe: t9\n    positions:', 6, 'no position "t9"'],
  ] as const)('%s: %s → %j', async (name, from, to, line, cause) => {
    const board = readFileSync(join(ROOT, `firmware-config/${name}.yaml`), 'utf8').replace(from, to);
    const error = await load({ board }).catch((thrown) => thrown);
    expect(error.reason).toContain(cause);
    expect([basename(error.place.file), error.place.line]).toEqual(['board.yaml', line]);
  });
});

describe('a file past a limit', () => {
  const bands = (count: number) => `bands: { ${many(count, (at) => `b${at}: LTE 8`)} }`;
  const longest = 'sweep: { points: 200001 }';
  const manyStates = DESIGN.replace('controls:', `controls:\n  spare: [${many(200, (at) => `s${at}`)}]`);
  const rows = many(257, (at) => `t${at}: [${[...at.toString(2).padStart(9, '0')].join(', ')}]`);

  it.each([
    ['points', { plan: 'sweep: { points: 200002 }' }, '200001'],
    ['ports', { plan: longest, design: `${DESIGN}  P3: a1\n  P4: a2\n  P5: feed1\n` }, '5² ports × 200001 points'],
    ['sweeps', { plan: `${longest}\nrepeat: true\nwheelerCap: true`, design: manyStates }, '1601 sweeps × 2² ports'],
    ['bands', { plan: bands(1001) }, 'There are 1001 bands'],
    ['limits', { plan: `${bands(101)}\nlimits: [${many(100, () => 'reflection: -6')}]` }, 'There are 10100 limits'],
    [
      'rows',
      {
        plan: '',
        board: `driver: firmata\ncontrols: { tuner: { pins: [${many(9, (at) => `${at + 2}`)}], truthTable: { ${rows} }, safe: t0 } }`,
      },
      'There are 257 rows',
    ],
  ])('of %s is refused', async (_, texts, cause) => {
    const error = await load({ ...texts, plan: `design: design.yaml\n${texts.plan}` }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.reason).toContain(cause);
  });
});

describe('a good file', () => {
  it("takes the sweep and the states from the design, and an LTE band from a limit's list", async () => {
    const { plan } = await load({
      plan: 'design: design.yaml\nlimits: [{ reflection: -6, coupling: -10 dB, bands: LTE 8 downlink, states: t3 }]',
    });
    expect(plan.sweep).toEqual({ start: 0.8e9, stop: 1.4e9, points: 121, ifBandwidth: 1e3, power: -10, averages: 1 });
    expect(plan.states.map(({ name }) => name)).toEqual(['t0', 't1', 't2', 't3']);
    expect(plan.bands).toEqual([{ name: 'LTE 8 downlink', ranges: [{ start: 925e6, stop: 960e6 }] }]);
    expect(plan.limits).toEqual([
      { quantity: 'reflection', maximum: -6, band: 'LTE 8 downlink', states: ['t3'], ports: [0, 1] },
      { quantity: 'coupling', maximum: -10, band: 'LTE 8 downlink', states: ['t3'], ports: [0, 1] },
    ]);
  });

  it('maps ports by name, and puts the least significant bit of a code on the first pin', async () => {
    const { bench } = await load({
      bench: BENCH.replace('timeout: 5 s', 'ports: { P2: 1, P1: 4 }'),
      board: BOARD.replace(/truthTable:.*\]/s, 'codes: { t0: 0, t1: 1, t2: 2, t3: 13 }'),
    });
    expect(bench).toMatchObject({ analyser: { ports: [4, 1] } });
    expect(bench.boards[0].description.controls[0].positions.get('t3')).toEqual([1, 0, 1, 1]);
  });

  it('derives a board whose pairs stay within a port and off the blinking pin', async () => {
    const pairs = [...'abcdef'].map((name) => `  ${name}: [x, y]\n`).join('');
    const design = DESIGN.replace('controls:\n', `controls:\n  five: [a, b, c, d, e]\n${pairs}`);
    const plan = await loadPlan(benchFiles({ design }).plan, () => {});
    const pins = defaultBench(plan).boards[0].description.controls.map((control) =>
      pinsOf(control as PinControl).join(),
    );
    expect(pins).toEqual(['2,3,4', '5,6', '8,9', '10,11', '12,14', '16,17', '18,19', '20,21']);
  });
});
