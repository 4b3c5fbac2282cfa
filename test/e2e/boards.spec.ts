import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { loadBoardDescription } from '#lib/bench';
import { emulatedBinding, MiniCircuitsEmulator, serveLine } from '#lib/emulator';
import { findPort, openBoard, type BoardWiring, type Instruction, type SerialBinding } from '#lib/instruments';
import { benchFiles } from '../support/bench-files.js';
import { ROOT } from '../support/command-line.js';
import { forbiddenSettings, startBoard } from '../support/emulated-boards.js';
import { Kmtronic, Lcus, Numato } from '../support/relay-boards.js';

const SP6T = `driver: mini-circuits
type: SP6T
controls:
  path: { switch: B, ports: { none: 0, a: 3, b: 6 }, safe: none }
`;
const SHIPPED = readdirSync(join(ROOT, 'firmware-config')).filter((name) => name.endsWith('.yaml'));
const TEXTS: Record<string, string> = {
  ...Object.fromEntries(SHIPPED.map((name) => [name, readFileSync(join(ROOT, 'firmware-config', name), 'utf8')])),
  SP6T,
};
const OPTIONS = { timeout: 0.3 };

const describedBy = (text: string) =>
  loadBoardDescription(join(benchFiles({ board: text }).folder, 'board.yaml'), () => {});
const set = (positions: Record<string, string>) => new Map(Object.entries(positions));

/** Each control in its position number `step`, counted round. */
const stateAt = ({ controls }: BoardWiring, step: number) =>
  new Map(controls.map(({ name, positions }, at) => [name, [...positions.keys()][(step + at) % positions.size]]));

async function connect(name: string, bootTime?: number) {
  const wiring = await describedBy(TEXTS[name]);
  const emulated = await startBoard(wiring, bootTime);
  const board = await openBoard(wiring, emulated.address, { timeout: OPTIONS.timeout + 4 * (bootTime ?? 0) });
  onTestFinished(() => board.disconnect());
  return { wiring, emulated, board };
}

it.each([
  ['{value}', ['007', '0x1F', '0b11']],
  ['{value:02X}', ['7', '31', '3']],
])('takes positions as typed, and for %s their values as %j', async (field, values) => {
  const control = `{ set: 'T ${field}', values: { 00: 007, 01: 0x1F, 1: 0b11 }, safe: 01 }`;
  const { controls } = await describedBy(
    `driver: serial\nbaudRate: 9600\nprotocol: {}\ncontrols: { tuner: ${control} }`,
  );
  expect(['00', '01', '1'].map((name) => controls[0].positions.get(name))).toEqual(values);
  expect(controls[0].safe).toBe(values[1]);
});

describe.each(Object.keys(TEXTS))('the driver of %s', (name) => {
  const isManual = name === 'by-hand.yaml';

  it('commands nothing until it takes control, sets every position, and ends safe with nothing forbidden', async () => {
    const { wiring, emulated, board } = await connect(name, 0.05);
    await board.read();
    expect(emulated.commanded.size).toBe(0);
    await board.takeControl();
    const safe = emulated.positions();
    for (const step of [0, 1, 2, 3, 1, 0, 2]) {
      await board.apply(stateAt(wiring, step));
      await board.verify();
      expect(emulated.positions()).toEqual(stateAt(wiring, step));
      for (const [control, position] of await board.read()) expect(position).toBe(stateAt(wiring, step).get(control));
    }
    await board.apply(stateAt(wiring, 1));
    await board.close();
    if (!isManual) {
      expect([...safe.values()]).toEqual([...TEXTS[name].matchAll(/safe: (\w+)/g)].map(([, position]) => position));
      expect(emulated.positions()).toEqual(safe);
    }
    expect(emulated.commanded.size).toBe(wiring.controls.length);
    expect(forbiddenSettings(wiring, emulated)).toEqual([]);
  });

  it.skipIf(isManual || name === 'lcus-relays.yaml').each(['restart', 'silence', 'unplug'] as const)(
    'does not confirm a state after a fault: %s',
    async (fault) => {
      const { wiring, emulated, board } = await connect(name);
      await board.takeControl();
      await board.apply(stateAt(wiring, 1));
      emulated.line!.inject(fault);
      await expect(board.verify()).rejects.toThrow(/^The switch board at /);
    },
  );
});

describe('relay boards, against their own protocols', () => {
  it.each([
    ['numato-relays.yaml', new Numato(19_200), [0b0001, 0b1010, 0b0101, 0b0001]],
    ['lcus-relays.yaml', new Lcus(9600), [0, 0b0001, 0, 0b0010, 0b1010, 0b1000, 0b1001, 0b1101, 0b0101, 0b0001]],
    ['kmtronic-relays.yaml', new Kmtronic(9600), [0b01, 0, 0b10, 0, 0b01]],
  ])('%s', async (name, relays, history) => {
    const address = { kind: 'serial', path: 'relays', binding: emulatedBinding(relays) } as const;
    const board = await openBoard(await describedBy(TEXTS[name]), address, { timeout: 2 });
    await board.takeControl();
    await board.apply(set({ band: 'high', tuner: 't2' }));
    await board.apply(set({ band: 'low', tuner: 't1' }));
    await board.close();
    expect(relays.history.filter((coils, at) => coils !== relays.history[at - 1])).toEqual(history);
  });

  it("leaves a Numato's other relays alone, after half a command from another program", async () => {
    const relays = new Numato(19_200);
    relays.coils = 0b1000_0010;
    relays.receive(Buffer.from('relay wri'));
    const address = { kind: 'serial', path: 'relays', binding: emulatedBinding(relays) } as const;
    const board = await openBoard(await describedBy(TEXTS['numato-relays.yaml']), address, { timeout: 2 });
    expect([board.identity, await board.read()]).toEqual(['00000008', set({ band: 'high', tuner: 't0' })]);
    await board.close();
    expect(relays.history).toEqual([0b1000_0001]);
  });
});

describe('a Mini-Circuits box', () => {
  async function serve(box: MiniCircuitsEmulator) {
    const server = await serveLine(box);
    onTestFinished(() => server.close());
    return server.address;
  }

  it("is sent the vendor's commands over HTTP", async () => {
    const [box, paths] = [new MiniCircuitsEmulator({ switches: 2, throws: 2 }), [] as string[]];
    const server = createServer(({ url = '' }, response) => response.end(paths.push(url) && box.execute(url.slice(1))));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    const address = { kind: 'http', host: '127.0.0.1', port: (server.address() as AddressInfo).port } as const;
    const board = await openBoard(await describedBy(TEXTS['mini-circuits-spdt.yaml']), address, { timeout: 2 });
    await board.apply(set({ band: 'high' }));
    expect(paths).toEqual(['/MN?', '/SN?', '/SETA=1', '/SETB=1', '/SWPORT?']);
    expect([board.identity, box.execute('SWPORT?')]).toEqual(['RC-2SPDT-A18 EMULATED', '3']);
  });

  it('is refused when it is another model, and names a missing supply', async () => {
    const wiring = await describedBy(SP6T);
    const open = async (box: MiniCircuitsEmulator) => openBoard(wiring, await serve(box), { timeout: 2 });
    await expect(open(new MiniCircuitsEmulator({ switches: 2, throws: 4 }))).rejects.toThrow('description says SP6T');
    await expect(open(new MiniCircuitsEmulator({ switches: 1, throws: 6 }))).rejects.toThrow('has no switch B');
    const board = await open(Object.assign(new MiniCircuitsEmulator({ switches: 2, throws: 6 }), { powered: false }));
    await expect(board.close()).rejects.toThrow('refused SP6TB:STATE:0 with "2". Its 24 V supply is missing');
  });
});

describe('controls that are set by hand', () => {
  it('are asked for only when they change, and never while closing', async () => {
    const wiring = await describedBy(`${TEXTS['by-hand.yaml']}  lid: { positions: [open, shut], safe: open }\n`);
    const said: string[] = [];
    const operator = {
      ask: async ({ text }: Instruction) => void said.push(text),
      tell: ({ text }: Instruction) => void said.push(`(${text})`),
    };
    await expect(openBoard(wiring, { kind: 'operator' }, OPTIONS)).rejects.toThrow('there is none to ask');
    const board = await openBoard(wiring, { kind: 'operator' }, { ...OPTIONS, operator });
    await board.takeControl();
    for (const lid of ['open', 'open', 'shut']) await board.apply(set({ tuner: 't1', lid }));
    await board.close();
    expect(said).toEqual([
      'Set lid to open.',
      'Set tuner to t1: fit the 5 nH inductors.',
      'Set lid to shut.',
      '(To leave the bench safe: Set lid to open.)',
    ]);
  });
});

describe('a USB serial number', () => {
  it('finds its port, and otherwise says what is there', async () => {
    const ports = [
      { path: 'COM1' },
      ...['A7', 'B8', 'B8'].map((serialNumber, at) => ({ path: `COM${at + 2}`, serialNumber })),
    ];
    const binding = { list: async () => ports } as SerialBinding;
    const find = (serialNumber: string) => findPort({ kind: 'serial', serialNumber, binding });
    expect(await find('a7')).toBe('COM2');
    await expect(find('B8')).rejects.toThrow('COM3 and COM4 share');
    await expect(find('C9')).rejects.toThrow('Present: A7 at COM2, B8 at COM3');
  });
});
