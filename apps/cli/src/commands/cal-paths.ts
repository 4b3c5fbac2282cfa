import { InvalidArgumentError, type Command } from 'commander';
import type { PortExtension, PortPath } from '#lib/calibration';
import { InputError, LONGEST_DELAY } from '#lib/core';
import { quantity } from '../arguments.js';
import { warn } from '../terminal.js';

type ByPort<Value> = ReadonlyMap<number, Value>;

export interface PathFlags {
  readonly extend?: ByPort<number>;
  readonly loss?: ByPort<NonNullable<PortExtension['loss']>>;
  readonly fixture?: ByPort<string>;
  readonly turnedFixture?: ByPort<string>;
}

export function addPathOptions(command: Command): Command {
  return command
    .option('--extend <port=delay>', "move a port's plane by a one-way delay", byPort('1=120ps', parseDelay))
    .option(
      '--loss <port=level>',
      "the extension's one-way loss: flat, or 0.2dB@1GHz",
      byPort('1=0.2dB@1GHz', parseLoss),
    )
    .option('--fixture <port=file>', 'remove a two-port whose port 1 faces the analyser', byPort('1=feed.s2p', String))
    .option('--turned-fixture <port=file>', 'remove one whose port 2 faces the analyser', byPort('2=feed.s2p', String));
}

/** A parser for an option that is given once for each port. */
function byPort<Value>(
  example: string,
  parse: (typed: string) => Value,
): (typed: string, earlier?: ByPort<Value>) => ByPort<Value> {
  return (typed, earlier = new Map()) => {
    const match = /^(\d+)[=:](.+)$/.exec(typed);
    if (match === null) throw new InvalidArgumentError(`Give the port too, as ${example}.`);
    const port = Number(match[1]);
    if (earlier.has(port)) throw new InvalidArgumentError(`Port ${port} is given twice.`);
    return new Map([...earlier, [port, parse(match[2])]]);
  };
}

export function parseDelay(typed: string): number {
  const delay = quantity('s')(typed);
  if (Math.abs(delay) > LONGEST_DELAY) throw new InvalidArgumentError('Give the delay its unit, as 120ps.');
  return delay;
}

function parseLoss(typed: string): NonNullable<PortExtension['loss']> {
  const [, written, at] = /^([^@]*)(?:@(.*))?$/s.exec(typed) as (string | undefined)[];
  const level = quantity('dB')(written ?? '');
  if (level < 0) throw new InvalidArgumentError('A loss is positive, as 0.2dB.');
  const frequency = at === undefined ? undefined : quantity('Hz', 'positive')(at);
  if (frequency !== undefined && frequency < 1e3)
    throw new InvalidArgumentError('Give the frequency its unit, as 1GHz.');
  return { level, frequency };
}

export function fixtureFiles({ fixture, turnedFixture }: PathFlags): string[] {
  return [...(fixture?.values() ?? []), ...(turnedFixture?.values() ?? [])];
}

/** By port of the data, whose ports the options know as `ports`. */
export async function readPaths(flags: PathFlags, ports: readonly number[]): Promise<PortPath[]> {
  const { describePorts, selectPorts } = await import('#lib/calibration');
  const { readNetwork } = await import('#lib/network');
  const named = [flags.extend, flags.loss, flags.fixture, flags.turnedFixture].flatMap((map) => [
    ...(map?.keys() ?? []),
  ]);
  const stray = named.find((port) => !ports.includes(port));
  if (stray !== undefined) throw new InputError(`The data has ${describePorts(ports)}, and no port ${stray}.`);
  return Promise.all(
    ports.map(async (port) => {
      const [delay, loss] = [flags.extend?.get(port), flags.loss?.get(port)];
      const extension = delay === undefined && loss === undefined ? undefined : { delay: delay ?? 0, loss };
      const [straight, turned] = [flags.fixture?.get(port), flags.turnedFixture?.get(port)];
      if (straight !== undefined && turned !== undefined) throw new InputError(`Port ${port} is given two fixtures.`);
      const file = straight ?? turned;
      if (file === undefined) return { extension };
      const network = await readNetwork(file, warn);
      if (turned === undefined || network.ports !== 2) return { extension, fixture: { name: file, network } };
      return { extension, fixture: { name: `${file} (turned)`, network: selectPorts(network, [1, 0]) } };
    }),
  );
}
